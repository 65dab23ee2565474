"""ac_compile_words beside Hyperscan's caseless mode, which folds only ASCII and knows no words."""

import random

from database import Database
from markdown import print_table
from racing import all_matches, hyperscan, print_targets, race, speed_cells, targets
from workloads import HEADLINE, ROW_LENGTHS


def moderated(db: Database, workload: str) -> str:
    """The list with a tenth of its entries wildcards, 100 exceptions and the leet map."""
    keywords, rng = db.keywords(workload), random.Random(0)
    words = " ".join(db.rows(workload)[:1000]).split()
    exceptions = [f"{rng.choice(keywords)} {rng.choice(words)[:20]}" for _ in range(100)]
    keywords[::10] = [rng.choice(["{}*", "*{}", "*{}*"]).format(keyword) for keyword in keywords[::10]]
    return f"""ac_compile_words({db.array(keywords)}, exceptions => {db.array(exceptions)},
                                wildcards => true, char_map => ac_char_map('leet'))"""


def report(db: Database, rounds: int) -> None:
    over_peer: dict[str, float] = {}
    over_defaults: dict[str, float] = {}

    def row(name: str) -> list[str]:
        defaults, peer, extras = race(
            db,
            name,
            rounds,
            [all_matches(f"ac_compile_words({db.array(db.keywords(name))})")],
            [hyperscan(db, name, caseless=True)[0]],
            [all_matches(moderated(db, name))],
        )
        if name in HEADLINE:
            over_peer[name] = defaults.speed / peer.speed
            over_defaults[name] = extras.speed / defaults.speed
        counts = [f"{result.count:,}" for result in (defaults, peer, extras)]
        extras_speed, _, extras_ratio = speed_cells(extras, defaults)
        return [name, *speed_cells(defaults, peer), extras_speed, extras_ratio, " / ".join(counts)]

    print_table(
        "Words, all matches, MB/s",
        ["List", "Defaults", "Hyperscan, caseless", "×", "With extras", "× defaults", "Matches of each"],
        map(row, db.chosen(HEADLINE | ROW_LENGTHS)),
    )
    print_targets(
        "Words",
        targets("`ac_compile_words` over caseless Hyperscan", over_peer, mean=1.5, lowest=0.8),
        targets("Wildcards, exceptions and `leet` over the defaults", over_defaults, mean=0.5),
    )
