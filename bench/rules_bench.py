"""Saved searches: `ac_keyword_ids` against a table of `tsquery`.

Rules have two to six words, drawn by their frequency in the text. Three in five join them with AND
alone; the others end in an OR or a NOT. Documents are cut down to their ASCII words, which
PostgreSQL's parser and ours read alike. Each side starts from a document's text and ends with an
array of the rules that hold. The larger the set, the fewer documents, since `tsquery` takes so long.
"""

import random
import re
import sys
import time
from collections.abc import Iterator
from dataclasses import dataclass

from database import Database
from markdown import print_table
from timing import Side, duration

TEXTS = {"posts": "blocklist-prose", "mails": "blocklist-mail"}
# How many documents of each text a set of that many rules is timed on.
SAMPLES = {
    1_000: {"posts": 3_000, "mails": 200},
    50_000: {"posts": 100, "mails": 20},
    1_000_000: {"posts": 8},
}
# A statement that has run this long gets no more rounds.
PATIENCE_SECONDS = 1

WITH_INDEX = "SET LOCAL enable_seqscan = off; SET LOCAL work_mem = '256MB'"
WITHOUT_INDEX = "SET LOCAL enable_indexscan = off; SET LOCAL enable_bitmapscan = off"


@dataclass(frozen=True)
class Contender:
    ids: str  # a query for an array of ids a document
    settings: str = ""


def words_of(document: str) -> list[str]:
    return [word for word in re.findall("[A-Za-z]+", document) if len(word) <= 40]


def draw_rules(words: list[str], count: int) -> Iterator[str]:
    rng = random.Random(count)
    for number in range(count):
        size = 2 + number // 5 % 5
        while len(set(chosen := rng.choices(words, k=size))) < size:
            pass
        if number % 5 == 3:
            chosen[-2:] = [f"({chosen[-2]} OR {chosen[-1]})"]
        elif number % 5 == 4:
            chosen[-1] = f"NOT {chosen[-1]}"
        yield " AND ".join(chosen)


def best_time(side: Side, rounds: int) -> float:
    times: list[float] = []
    while len(times) < rounds and sum(times) < PATIENCE_SECONDS:
        times.append(side().seconds)
    return min(times)


def time_compile(db: Database, rules: str) -> float:
    start = time.perf_counter()
    db.value(f"SELECT length(ac_compile_rules({rules}))")
    return time.perf_counter() - start


def tsquery_table(db: Database, rules: str) -> str:
    table = db.table(f"""
        SELECT id::int, replace(replace(replace(rule, 'AND', '&'), 'OR', '|'), 'NOT', '!')::tsquery AS query
        FROM unnest({rules}) WITH ORDINALITY AS rules (rule, id)""")
    db.execute(f"CREATE INDEX ON {table} USING rum (query)")
    return table


def race(db: Database, rules: str, documents: str, rounds: int) -> tuple[float, list[float]]:
    """How many rules hold for a document, and the seconds that each contender takes for one."""
    automaton = db.stored(f"ac_compile_rules({rules})", "STORAGE EXTERNAL")
    queries = tsquery_table(db, rules)
    joined = f"""
        SELECT ARRAY(SELECT id FROM {queries} WHERE query @@ vector) AS ids
        FROM (SELECT to_tsvector('simple', body) AS vector FROM {documents} OFFSET 0) AS parsed"""
    if "Index Scan" not in db.plan(joined, WITH_INDEX):
        sys.exit("the tsquery table cannot use its RUM index")
    contenders = [
        Contender(f"SELECT ac_keyword_ids(body, {automaton}) AS ids FROM {documents}"),
        Contender(joined, WITH_INDEX),
        Contender(joined, WITHOUT_INDEX),
    ]

    def side(contender: Contender, result: str) -> Side:
        return db.query(f"SELECT {result} FROM ({contender.ids}) AS found", documents, contender.settings)

    digest = "md5(string_agg(ARRAY(SELECT unnest(ids) ORDER BY 1)::text, ''))"
    if len({side(contender, digest)().result[0] for contender in contenders}) != 1:
        sys.exit("the rules and the tsquery table give different results")
    timed = [side(contender, "avg(cardinality(ids))::float8") for contender in contenders]
    count = db.value(f"SELECT count(*) FROM {documents}")
    return timed[0]().result[0][0], [best_time(each, rounds) / count for each in timed]


def microseconds(seconds: float) -> str:
    return f"{seconds * 1e6:,.{1 if seconds < 1e-4 else 0}f}"


def report(db: Database, rounds: int) -> None:
    db.execute("CREATE EXTENSION IF NOT EXISTS rum SCHEMA public")
    db.execute("SET maintenance_work_mem = '512MB'")
    searches = []
    for name, workload in TEXTS.items():
        texts = [words for words in map(words_of, db.rows(workload)) if words]
        words = [word.lower() for text in texts for word in text]
        for size, sample_sizes in SAMPLES.items():
            if name not in sample_sizes:
                continue
            count = min(size, db.keyword_limit or size)
            rules = db.array(draw_rules(words, count))
            sample = random.Random(0).sample(texts, min(len(texts), sample_sizes[name]))
            holding, times = race(db, rules, db.documents(map(" ".join, sample)), rounds)
            speed_up = min(times[1:]) / times[0]
            searches.append(
                [f"{count:,} rules, {len(sample):,} {name}", f"{holding:,.0f}", *map(microseconds, times)]
                + [f"{speed_up:,.1f}×", duration(time_compile(db, rules))]
            )
    print_table(
        "Saved searches, in microseconds a document",
        ["Workload", "Rules that hold", "`ac_keyword_ids`", "`tsquery`, RUM", "`tsquery`, no index"]
        + ["Over the faster", "Compiling the rules"],
        searches,
    )
