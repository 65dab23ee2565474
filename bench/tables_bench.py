"""Compressed rows, tagging and reporting."""

from collections.abc import Iterator

from database import Database
from timing import Comparison, Run, Side

ARTICLE_SIZE = 10_000


def evaluate(db: Database, table: str, expression: str) -> Side:
    return db.query(f"SELECT count({expression}) FROM {table}", table)


def articles(db: Database) -> Iterator[Comparison]:
    text = "\n\n".join(db.rows("blocklist-prose"))
    table = db.documents((text[at : at + ARTICLE_SIZE] for at in range(0, len(text), ARTICLE_SIZE)), 8)
    absent = [keyword for keyword in db.keywords("blocklist-prose") if keyword not in text]
    no_hit, early_hit = db.array(absent), db.array([*absent, " the "])

    def search(keywords: str) -> Side:
        return evaluate(db, table, f"ac_contains(body, ac_compile({keywords}))")

    what, hashing = "Compressed 10 kB articles", evaluate(db, table, "hashtext(body)")
    yield Comparison(f"{what}, an early hit / `hashtext`", search(early_hit), hashing)
    yield Comparison(f"{what}, no hit / `hashtext`", search(no_hit), hashing)


def reports(db: Database) -> Iterator[Comparison]:
    table, keywords = db.english, db.array(db.keywords("sentiment"))
    top_keywords = f"""
        SELECT sum(total) FROM (
            SELECT keyword, sum(count) AS total
            FROM {table}, LATERAL ac_count(body, ac_compile({keywords}))
            GROUP BY keyword ORDER BY total DESC) AS report"""
    scan = db.query(f"SELECT sum(ac_match_count(body, ac_compile({keywords}))) FROM {table}", table)
    what = "Top keywords of the sentiment lexicon"
    yield Comparison(f"{what} / `ac_match_count`", db.query(top_keywords, table), scan)
    matches = f"SELECT count(*) FROM {table}, LATERAL ac_matches(body, ac_compile({keywords}))"
    yield Comparison("`ac_matches` in a lateral join / `ac_match_count`", db.query(matches, table), scan)


def tagging(db: Database) -> Iterator[Comparison]:
    keywords = db.keywords("first-names")
    labels = (f"topic {place % 100}" for place in range(len(keywords)))
    automaton = db.stored(f"ac_compile({db.array(keywords)}, {db.array(labels)})")
    source = db.table(
        f"SELECT *, ac_tags(body, {automaton}) AS ready, NULL::text[] AS tags FROM {db.english}"
    )
    target = db.table(f"TABLE {source} WITH NO DATA")

    def update(tags: str) -> Side:
        statement = db.query(f"UPDATE {target} SET tags = {tags}", target)

        def run() -> Run:
            db.execute(f"TRUNCATE {target}; INSERT INTO {target} TABLE {source} LIMIT 50000")
            db.execute(f"VACUUM {target}")
            db.execute("CHECKPOINT")
            seconds = statement().seconds
            return Run(seconds, db.value(f"SELECT sum(hashtext(id || tags::text)) FROM {target}"))

        return run

    what = "`UPDATE` with `ac_tags`, first names / with tags computed beforehand"
    yield Comparison(what, update(f"ac_tags(body, {automaton})"), update("ready"), writes=True)


def long_documents(db: Database) -> Iterator[Comparison]:
    automaton = db.constant("sentiment")
    tenth = "\n".join(db.rows("blocklist-all"))[:200_000] + "\n"
    tables = {times: db.documents([tenth * times]) for times in (10, 1)}

    def rows_of(function: str, times: int) -> Side:
        sql = f"SELECT count(*) / {times} FROM {tables[times]}, {function}(body, {automaton})"
        # Or only the longer one might spill.
        return db.query(sql, tables[times], "SET LOCAL work_mem = '1GB'")

    for function in ["ac_matches", "ac_snippets"]:
        what = f"`{function}`, one document of {10 * len(tenth.encode()) / 1e6:.1f} MB / a tenth of it"
        yield Comparison(what, rows_of(function, 10), rows_of(function, 1))


def comparisons(db: Database) -> Iterator[Comparison]:
    for group in (articles, reports, tagging, long_documents):
        yield from group(db)
