"""Evidence: the same function with the option and without it.

Each rule is a name, `first NEAR/2 last` or `first PRE/1 last`. The first names are real. Up to one
rule in five takes its last name from a capitalised word that follows a first name in the text, so that it
holds somewhere, and the others take the name of a city.
"""

import itertools
import random
from collections.abc import Iterator

from database import Database
from rules_bench import words_of
from timing import Comparison, Run, Side

SIZES = [5_000, 100_000]
CALLS = {
    "ac_highlight": "sum(length(ac_highlight(body, {})))",
    "ac_match_count": "sum(ac_match_count(body, {}))",
    "ac_matches": "sum((SELECT count(*) FROM ac_matches(body, {})))",
}


def draw_rules(db: Database, count: int) -> list[str]:
    rng = random.Random(count)
    first_names = [name.lower() for name in db.keywords("first-names") if name.isalpha()]
    cities = [name.lower() for name in db.keywords("cities") if name.isalpha()]
    known = set(first_names)
    in_text = {
        (first.lower(), last.lower())
        for row in db.rows("blocklist-prose")
        for first, last in itertools.pairwise(words_of(row))
        if first.lower() in known and first.istitle() and last.istitle()
    }
    names = rng.sample(sorted(in_text), min(len(in_text), count // 5))
    names += [(rng.choice(first_names), rng.choice(cities)) for _ in range(count - len(names))]
    return [f"{first} {rng.choice(['NEAR/2', 'PRE/1'])} {last}" for first, last in names]


def comparisons(db: Database) -> Iterator[Comparison]:
    prose = db.documents(db.rows("blocklist-prose"), 2)

    def side(total: str) -> Side:
        statement = db.query(f"SELECT {total} FROM {prose}", prose)
        # The two sides are meant to give different results.
        return lambda: Run(statement().seconds, None)

    for size in SIZES:
        rules = draw_rules(db, min(size, db.keyword_limit or size))
        array = db.array(rules)
        without, evidence = (
            db.stored(f"ac_compile_with({array}, '{options}', kind => 'rules')", "STORAGE EXTERNAL")
            for options in ["{}", '{"evidence": true}']
        )
        share = db.value(f"SELECT avg(ac_contains(body, {without})::int) FROM {prose}")
        what = f"{len(rules):,} rules of names, which hold in {share:.0%} of the rows"
        for name, call in CALLS.items():
            subject, baseline = side(call.format(evidence)), side(call.format(without))
            yield Comparison(f"`{name}` with `evidence` / without, {what}", subject, baseline)
        yield Comparison(
            f"`ac_headline` / `ac_highlight` without `evidence`, {what}",
            side(f"sum(length(ac_headline(body, {without})))"),
            side(CALLS["ac_highlight"].format(without)),
        )
