"""Draws the benchmark's chart: a pair of bars for each workload, on a logarithmic scale."""

import math
from html import escape

WIDTH = 720
LEFT = 120
TOP = 64
ROW = 28
BAR = 10
SCALE = (0.25, 0.5, 1, 2, 4, 8, 16)
SERIES = (("all matches", "#1f6fb2"), ("first hit", "#e08a1e"))


def x_of(ratio: float) -> float:
    place = math.log(ratio / SCALE[0]) / math.log(SCALE[-1] / SCALE[0])
    return LEFT + min(max(place, 0), 1) * (WIDTH - LEFT - 50)


def text(x: float, y: float, content: str, anchor: str = "start", extra: str = "") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}"{extra}>{escape(content)}</text>'


def draw(title: str, ratios: dict[str, tuple[float, float]]) -> str:
    """Bars start at 1, so a loss points the other way."""
    bottom = TOP + ROW * len(ratios)
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{bottom + 30}" '
        'font-family="sans-serif" font-size="12">',
        '<rect width="100%" height="100%" fill="white"/>',
        text(12, 22, title, extra=' font-size="15" font-weight="bold"'),
    ]
    for index, (name, colour) in enumerate(SERIES):
        parts.append(f'<rect x="{LEFT + 120 * index}" y="36" width="12" height="12" fill="{colour}"/>')
        parts.append(text(LEFT + 120 * index + 18, 46, name))
    for tick in SCALE:
        stroke = "#444" if tick == 1 else "#ddd"
        parts.append(f'<path d="M{x_of(tick):.0f} {TOP - 6}V{bottom}" stroke="{stroke}"/>')
        parts.append(text(x_of(tick), bottom + 16, f"{tick:g}×", "middle"))
    for row, (workload, pair) in enumerate(ratios.items()):
        parts.append(text(12, TOP + ROW * row + BAR + 4, workload))
        for index, ratio in enumerate(pair):
            left, right = sorted((x_of(1), x_of(ratio)))
            y = TOP + ROW * row + (BAR + 1) * index
            parts.append(
                f'<rect x="{left:.0f}" y="{y}" width="{right - left:.0f}" height="{BAR}" '
                f'fill="{SERIES[index][1]}"/>'
            )
            x, anchor = (right + 4, "start") if ratio >= 1 else (left - 4, "end")
            parts.append(text(x, y + BAR - 1, f"{ratio:.2f}", anchor, ' font-size="10"'))
    return "\n".join([*parts, "</svg>\n"])
