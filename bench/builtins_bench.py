"""Beside what PostgreSQL has built in."""

import re
from collections.abc import Iterator

from database import Database
from timing import Comparison

LISTS = ["five-keywords", "blocklist-prose", "first-names"]
# A longer alternation takes PostgreSQL minutes.
MOST_ALTERNATIVES = 1000


def substrings(db: Database) -> Iterator[Comparison]:
    table = db.documents(db.rows("blocklist-prose")[::4])
    for workload in LISTS:
        keywords = db.keywords(workload)
        patterns = db.array("%" + re.sub(r"[%_\\]", r"\\\g<0>", word) + "%" for word in keywords)
        rivals = {"`LIKE ANY`": f"body LIKE ANY ({patterns})"}
        if len(keywords) <= MOST_ALTERNATIVES:
            rivals["a regular expression"] = f"body ~ ({db.array(['|'.join(map(re.escape, keywords))])})[1]"
        search = db.count(table, f"ac_contains(body, {db.constant(workload)})")
        for rival, condition in rivals.items():
            what = f"Substrings, {len(keywords):,} keywords: `ac_contains` / {rival}"
            yield Comparison(what, search, db.count(table, condition), is_speed_up=True)


def words(db: Database) -> Iterator[Comparison]:
    """On letters and spaces alone, so that all agree on what a word is."""
    rows = [re.sub("[^A-Za-z]+", " ", row) for row in db.rows("blocklist-prose")[::3]]
    table = db.documents(rows)
    vectors = db.table(f"SELECT id, to_tsvector('simple', body) AS vector FROM {table}")
    indexed = db.table(f"TABLE {vectors}")
    db.execute(f"CREATE INDEX ON {indexed} USING gin (vector)")
    for workload in LISTS:
        keywords = [word for word in db.keywords(workload) if re.fullmatch("[A-Za-z]+", word)]
        alternation = f"({db.array(['|'.join(keywords)])})[1]"
        query = f"to_tsquery('simple', {alternation})"
        rivals = {
            "full-text search": db.count(table, f"to_tsvector('simple', body) @@ {query}"),
            "the same with stored vectors": db.count(vectors, f"vector @@ {query}"),
            "the same with a GIN index": db.count(
                indexed, f"vector @@ {query}", "SET LOCAL enable_seqscan = off"
            ),
        }
        if len(keywords) <= MOST_ALTERNATIVES:
            rivals["a regular expression"] = db.count(table, rf"body ~* ('\m(' || {alternation} || ')\M')")
        search = db.count(table, f"ac_contains(body, ac_compile_words({db.array(keywords)}))")
        for rival, side in rivals.items():
            what = f"Words in any case, {len(keywords):,} keywords: `ac_contains` / {rival}"
            yield Comparison(what, search, side, is_speed_up=True)


def comparisons(db: Database) -> Iterator[Comparison]:
    yield from substrings(db)
    yield from words(db)
