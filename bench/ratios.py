"""Tables with a row for each list, whose ratios are summed up in the last rows."""

from collections.abc import Callable, Iterator, Sequence
from statistics import geometric_mean

from markdown import print_table

# A ratio for each value of aho_corasick.simd is one cell.
Cell = str | list[float]
Row = Sequence[Cell]


def text_of(cell: Cell) -> str:
    if isinstance(cell, str):
        return cell
    return f"{cell[0]:.2f}" + "".join(f" ({ratio:.2f})" for ratio in cell[1:])


def summary(title: str, rows: Sequence[Row], combine: Callable[[Sequence[float]], float]) -> Row:
    def of_column(cells: Sequence[Cell]) -> Cell:
        ratios = [cell for cell in cells if not isinstance(cell, str)]
        return [combine(each) for each in zip(*ratios, strict=True)] if ratios else ""

    return [f"**{title}**", *map(of_column, list(zip(*rows, strict=True))[1:])]


def print_ratios(
    title: str,
    engines: Sequence[str],
    columns: Sequence[str],
    rows: Iterator[Row],
    lower_is_better: bool = False,
) -> None:
    def with_summary() -> Iterator[Row]:
        seen = []
        for row in rows:
            seen.append(row)
            yield row
        if seen:
            yield summary("Geometric mean", seen, geometric_mean)
            yield summary("Highest", seen, max) if lower_is_better else summary("Lowest", seen, min)

    if len(engines) > 1:
        title += f" (in brackets: {', '.join(engines[1:])})"
    print_table(title, columns, (list(map(text_of, row)) for row in with_summary()))
