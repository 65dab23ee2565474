"""Filtering a table that is in shared buffers but in no CPU cache, over a scan that reads no text."""

import itertools
import sys
from collections.abc import Iterator

from database import Database
from racing import first_hit, hyperscan, race
from ratios import Row, print_ratios
from timing import Side
from workloads import PHRASES

TABLE_BYTES = 300 << 20
# Mails are too long to be stored in their rows, and a scan would time their decompression.
LISTS = [name for name, text in PHRASES.items() if text != "mails"]
# One scan is long enough to vary little.
MOST_ROUNDS = 3


def large_table(db: Database, rows: list[str]) -> tuple[str, int]:
    """A table (id, body) of the rows, and how many times over it holds them."""
    once, table = db.documents(rows), f"large_{next(db.numbers)}"
    db.execute(f"CREATE UNLOGGED TABLE {table} (LIKE {once}) WITH (autovacuum_enabled = off)")
    size = 0 if db.row_limit else TABLE_BYTES
    times = 0
    while times == 0 or db.value(f"SELECT pg_relation_size('{table}')") < size:
        db.execute(f"INSERT INTO {table} TABLE {once}")
        times += 1
    db.execute(f"VACUUM (FREEZE) {table}")
    return table, times


def best_times(sides: list[tuple[Side, int]], rounds: int) -> list[float]:
    """The sides take turns, and each must give its count."""

    def seconds(side: Side, count: int) -> float:
        run = side()
        if run.result != [(count,)]:
            sys.exit(f"a scan counted {run.result}, not {count}")
        return run.seconds

    turns = [[seconds(*side) for side in sides] for _ in range(rounds)]
    return [min(each) for each in zip(*turns, strict=True)]


def report(db: Database, rounds: int) -> None:
    engines = db.settings.engines

    def row(name: str, rows: list[str], table: str, times: int) -> Row:
        exact, words = db.constant(name), f"ac_compile_words({db.array(db.keywords(name))})"
        # What the scans must count, by Hyperscan and by the scalar code.
        expected = race(db, name, 1, [hyperscan(db, name)[1]], [first_hit(words, "off")])
        # It passes no row, as a selective filter does: counting them all would flatter the others.
        sides = [(db.count(table, "octet_length(body) < 0"), 0)]
        for automaton, result in zip([exact, words], expected, strict=True):
            for simd in engines:
                setting = f"SET LOCAL aho_corasick.simd = {simd}"
                scan = db.count(table, f"ac_contains(body, {automaton})", setting)
                sides.append((scan, times * result.count))
        bare, *ours = best_times(sides, min(rounds, MOST_ROUNDS))
        ratios = [seconds / bare for seconds in ours]
        return [
            name,
            f"{len(db.keywords(name)):,}",
            PHRASES[name],
            f"{len(''.join(rows).encode()) / len(rows):,.0f}",
            *(f"{seconds / times / len(rows) * 1e9:,.0f}" for seconds in [bare, *ours[:: len(engines)]]),
            ratios[: len(engines)],
            ratios[len(engines) :],
            [w / e for e, w in zip(ours[: len(engines)], ours[len(engines) :], strict=True)],
        ]

    def all_rows() -> Iterator[Row]:
        for _, group in itertools.groupby(db.chosen(LISTS), PHRASES.get):
            names = list(group)
            rows = db.rows(names[0])
            table, times = large_table(db, rows)
            yield from (row(name, rows, table, times) for name in names)
            db.execute(f"DROP TABLE {table}")

    print_ratios(
        "Filtering a 300 MB table, over a bare scan",
        engines,
        ["List", "Keywords", "Text", "Bytes a row"]
        + ["Bare, ns a row", "Exact", "Words", "Exact, ×", "Words, ×", "Words over exact"],
        all_rows(),
        lower_is_better=True,
    )
