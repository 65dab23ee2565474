"""Large generated lists, and hostile text."""

from database import Database
from markdown import print_table
from racing import all_matches, first_hit, hyperscan, race
from workloads import HOSTILE, SCALE


def report(db: Database, rounds: int) -> None:
    def row(name: str) -> list[str]:
        automaton = db.constant(name)
        # Hyperscan calls back for each match, and hostile text has up to a thousand a byte.
        peer = hyperscan(db, name)[:1] if name in SCALE else ()
        results = race(db, name, rounds, [first_hit(automaton)], [all_matches(automaton), *peer])
        speeds = [f"{result.speed:,.0f}" for result in results]
        return [name, f"{len(db.keywords(name)):,}", *speeds, *([] if peer else [""])]

    print_table(
        "Scale and hostile text, MB/s",
        ["Workload", "Keywords", "First hit", "All matches", "Hyperscan, all matches"],
        map(row, db.chosen([*SCALE, *HOSTILE])),
    )
