"""Published lists on real text, beside Hyperscan."""

import chart
from database import Database
from markdown import print_table
from racing import all_matches, first_hit, hyperscan, print_targets, race, speed_cells, targets
from workloads import HEADLINE, ROW_LENGTHS


def report(db: Database, rounds: int) -> None:
    every: dict[str, float] = {}
    first: dict[str, float] = {}

    def row(name: str) -> list[str]:
        automaton, (peer_all, peer_first) = db.constant(name), hyperscan(db, name)
        results = race(
            db, name, rounds, [all_matches(automaton), peer_all], [first_hit(automaton), peer_first]
        )
        if name in HEADLINE:
            every[name] = results[0].speed / results[1].speed
            first[name] = results[2].speed / results[3].speed
        return [
            name,
            f"{len(db.keywords(name)):,}",
            (HEADLINE | ROW_LENGTHS)[name],
            f"{results[0].count:,}",
            *speed_cells(*results[:2]),
            *speed_cells(*results[2:]),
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
    )
    if len(every) == len(HEADLINE):
        pairs = {name: (every[name], first[name]) for name in HEADLINE}
        title = f"Speed over Hyperscan, {db.settings.simd.upper()}"
        db.settings.chart.write_text(chart.draw(title, pairs), "utf-8")
