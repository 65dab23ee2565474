"""Published lists on real text, beside Hyperscan."""

import chart
from database import Database
from markdown import print_table
from racing import all_matches, first_hit, hyperscan, print_targets, race, speed_cells, summary, targets
from workloads import HEADLINE, ROW_LENGTHS


def report(db: Database, rounds: int) -> None:
    every: dict[str, float] = {}
    first: dict[str, float] = {}
    every_native: dict[str, float] = {}
    first_native: dict[str, float] = {}

    def row(name: str) -> list[str]:
        automaton = db.constant(name)
        peer, native = hyperscan(db, name), hyperscan(db, name, native=True)
        results = race(
            db,
            name,
            rounds,
            [all_matches(automaton), peer[0], native[0]],
            [first_hit(automaton), peer[1], native[1]],
        )
        if name in HEADLINE:
            every[name], every_native[name] = (results[0].speed / each.speed for each in results[1:3])
            first[name], first_native[name] = (results[3].speed / each.speed for each in results[4:6])
        return [
            name,
            f"{len(db.keywords(name)):,}",
            (HEADLINE | ROW_LENGTHS)[name],
            f"{results[0].count:,}",
            *speed_cells(*results[0:2]),
            *speed_cells(*results[3:5]),
        ]

    peer = ["Hyperscan", "×"]
    print_table(
        "Exact search, MB/s",
        ["List", "Keywords", "Text", "Matches", "All matches", *peer, "First hit", *peer],
        map(row, db.chosen(HEADLINE | ROW_LENGTHS)),
    )
    whole_dictionary = {name: ratio for name, ratio in every.items() if name == "dictionary"}
    print_targets(
        "Exact search over Hyperscan",
        targets("All matches", every, mean=2, lowest=1),
        targets("First hit", first, mean=1.7, lowest=1),
        targets("All matches of a whole dictionary", whole_dictionary, lowest=5),
        summary("All matches, Hyperscan with all the CPU has", every_native),
        summary("First hit, Hyperscan with all the CPU has", first_native),
    )
    if len(every) == len(HEADLINE):
        pairs = {name: (every[name], first[name]) for name in HEADLINE}
        title = f"Speed over Hyperscan, {db.settings.simd.upper()}"
        db.settings.chart.write_text(chart.draw(title, pairs), "utf-8")
