"""Times two statements in turn."""

import sys
from collections.abc import Callable, Iterable
from dataclasses import KW_ONLY, dataclass
from typing import Any

from markdown import print_table

# A pair that has run this long gets no more rounds.
PATIENCE_SECONDS = 4


@dataclass(frozen=True)
class Run:
    seconds: float
    result: Any


Side = Callable[[], Run]


@dataclass(frozen=True)
class Comparison:
    what: str
    subject: Side
    baseline: Side
    _: KW_ONLY
    # Shown as baseline over subject.
    is_speed_up: bool = False
    writes: bool = False


def measure(comparison: Comparison, rounds: int) -> tuple[float, float]:
    """Each side's best time, after one run that is not timed. Their results must be equal.

    Statements that write vary too much for that: they get three times the rounds, and the round with
    the median ratio counts.
    """
    times: list[tuple[float, float]] = []
    for _ in range(1 + (3 * rounds if comparison.writes else rounds)):
        subject, baseline = comparison.subject(), comparison.baseline()
        if subject.result != baseline.result:
            sys.exit(f"{comparison.what}: results differ: {subject.result}, {baseline.result}")
        times.append((subject.seconds, baseline.seconds))
        if not comparison.writes and len(times) > 1 and sum(a + b for a, b in times) > PATIENCE_SECONDS:
            break
    del times[0]
    if comparison.writes:
        return sorted(times, key=lambda pair: pair[0] / pair[1])[len(times) // 2]
    return min(subject for subject, _ in times), min(baseline for _, baseline in times)


def duration(seconds: float) -> str:
    return f"{seconds * 1e3:,.1f} ms" if seconds >= 1e-3 else f"{seconds * 1e6:.0f} µs"


def print_comparisons(title: str, comparisons: Iterable[Comparison], rounds: int) -> None:
    def row(comparison: Comparison) -> list[str]:
        subject, baseline = measure(comparison, rounds)
        ratio = baseline / subject if comparison.is_speed_up else subject / baseline
        return [
            comparison.what,
            duration(subject),
            duration(baseline),
            f"{ratio:,.2f}× {'as fast' if comparison.is_speed_up else 'the time'}",
        ]

    print_table(title, ["A / B", "A", "B", "Ratio"], map(row, comparisons))
