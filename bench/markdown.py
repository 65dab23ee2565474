from collections.abc import Iterable, Sequence


def print_table(title: str, columns: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """Every column but the first is aligned to the right."""
    print(f"### {title}\n")
    for row in [columns, ["---"] + ["---:"] * (len(columns) - 1), *rows]:
        print(f"| {' | '.join(row)} |")
    print(flush=True)
