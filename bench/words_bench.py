"""ac_compile_words beside Hyperscan's caseless mode, which folds only ASCII and knows no words."""

import random

from database import Database
from racing import all_matches, hyperscan, race, speed_cells, speed_ups
from ratios import Row, print_ratios
from workloads import OTHER_SIZES, PHRASES


def moderated(db: Database, workload: str) -> str:
    """The list with a tenth of its entries wildcards, 100 exceptions and the leet map."""
    keywords, rng = db.keywords(workload), random.Random(0)
    words = " ".join(db.rows(workload)[:1000]).split()
    exceptions = [f"{rng.choice(keywords)} {rng.choice(words)[:20]}" for _ in range(100)]
    keywords[::10] = [rng.choice(["{}*", "*{}", "*{}*"]).format(keyword) for keyword in keywords[::10]]
    return f"""ac_compile_words({db.array(keywords)}, exceptions => {db.array(exceptions)},
                                wildcards => true, char_map => ac_char_map('leet'))"""


def report(db: Database, rounds: int) -> None:
    engines = db.settings.engines

    def row(name: str) -> Row:
        automaton = f"ac_compile_words({db.array(db.keywords(name))})"
        *ours, peer, extras = race(
            db,
            name,
            rounds,
            [all_matches(automaton, simd) for simd in engines],
            [hyperscan(db, name, caseless=True)[0]],
            [all_matches(moderated(db, name))],
        )
        counts = f"{ours[0].count:,} / {peer.count:,}"
        ratios = [speed_ups(ours, peer), speed_ups([extras], ours[0])]
        return [name, counts, *speed_cells(ours[0], peer), *ratios]

    columns = ["List", "Matches of each", "MB/s", "Hyperscan", "×", "Extras over defaults, ×"]
    for what, names in [("50 to 2,000 phrases", PHRASES), ("shorter and longer lists", OTHER_SIZES)]:
        print_ratios(f"Words over caseless Hyperscan, {what}", engines, columns, map(row, db.chosen(names)))
