from collections.abc import Iterable, Sequence
from itertools import chain


def print_table(title: str, columns: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """Prints each row as it comes. Every column but the first is aligned to the right."""
    print(f"### {title}\n")
    for row in chain([columns, ["---"] + ["---:"] * (len(columns) - 1)], rows):
        print(f"| {' | '.join(row)} |", flush=True)
    print(flush=True)
