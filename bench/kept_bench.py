"""Large generated lists and hostile text, beside release 0.1.0."""

from database import Database
from markdown import print_table
from racing import all_matches, first_hit, hyperscan, print_targets, race, speed_cells, targets
from workloads import HOSTILE, SCALE


def report(db: Database, rounds: int) -> None:
    every: dict[str, float] = {}
    first: dict[str, float] = {}

    def row(name: str) -> list[str]:
        keywords = db.array(db.keywords(name))
        ours, released = f"ac_compile({keywords})", f"released_compile({keywords})"
        # Hyperscan calls back for each match, and hostile text has up to a thousand a byte.
        peer = hyperscan(db, name)[:1] if name in SCALE else ()
        results = race(
            db,
            name,
            rounds,
            [first_hit(ours), first_hit(released, "released")],
            [all_matches(ours), all_matches(released, "released"), *peer],
        )
        first[name] = results[0].speed / results[1].speed
        every[name] = results[2].speed / results[3].speed
        over_peer = speed_cells(results[2], results[4])[1:] if peer else ["", ""]
        return [name, *speed_cells(*results[2:4]), *over_peer, *speed_cells(*results[:2])]

    print_table(
        "Scale and hostile text, MB/s",
        ["Workload", "All matches", "0.1.0", "×", "Hyperscan", "×", "First hit", "0.1.0", "×"],
        map(row, db.chosen([*SCALE, *HOSTILE])),
    )
    print_targets(
        "Scale and hostile text over 0.1.0",
        targets("All matches", every, lowest=0.9),
        targets("First hit", first, lowest=0.9),
    )
