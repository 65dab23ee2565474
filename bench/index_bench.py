"""The index, beside a scan, full-text search and pg_trgm.

Each time includes planning, unless the statement is said to be prepared. Every search of ours must
give the rows that a scan gives. Full-text search has other tokens, so its rows may differ a little.
"""

import re
import statistics
import sys
import time
from collections.abc import Iterator
from dataclasses import dataclass

import index_corpus
from database import Database
from index_corpus import Vocabulary
from markdown import print_table
from psycopg.sql import quote
from sources import Sources
from timing import Comparison, Run, Side, duration, measure, print_comparisons

SCAN = "SET LOCAL enable_bitmapscan = off"
# For a long tsquery the planner would choose a scan, which is far slower than the index.
INDEX = "SET LOCAL enable_seqscan = off"
OURS = "gin (body ac_text_ops)"
THEIRS = "gin (to_tsvector('simple', body))"


@dataclass(frozen=True)
class Corpus:
    name: str
    rows: list[str]
    # The first has our index. The second has a stored tsvector, with GIN.
    table: str
    peer: str


def seconds_for(db: Database, sql: str) -> float:
    start = time.perf_counter()
    db.execute(sql)
    return time.perf_counter() - start


def statement(db: Database, sql: str, settings: str, is_checked: bool) -> Side:
    """A quick statement is run for a hundredth of a second, and its least time counts."""

    def run() -> Run:
        times: list[float] = []
        with db.connection.transaction():
            db.execute(settings)
            while sum(times) < 0.01:
                start = time.perf_counter()
                cursor = db.connection.execute(sql)
                times.append(time.perf_counter() - start)
        return Run(min(times), cursor.fetchall() if is_checked else None)

    return run


def search(db: Database, table: str, condition: str, settings: str = "", is_checked: bool = True) -> Side:
    return statement(db, f"SELECT count(*), sum(id) FROM {table} WHERE {condition}", settings, is_checked)


def prepared_search(db: Database, table: str, condition: str, argument: str) -> Side:
    """With a generic plan, as an application's search box would be."""
    name = f"statement_{next(db.numbers)}"
    db.execute(f"PREPARE {name}(text) AS SELECT count(*), sum(id) FROM {table} WHERE {condition}")
    return statement(db, f"EXECUTE {name}({quote(argument)})", "", is_checked=False)


def beside_scan(db: Database, corpus: Corpus, what: str, automaton: str, is_speed_up: bool) -> Comparison:
    condition = f"ac_contains(body, {automaton})"
    rows = db.value(f"SELECT count(*) FROM {corpus.table} WHERE {condition}")
    if "@~" not in db.plan(f"SELECT count(*), sum(id) FROM {corpus.table} WHERE {condition}"):
        what += ", for which the planner chooses the scan"
    ours, scan = search(db, corpus.table, condition), search(db, corpus.table, condition, SCAN)
    return Comparison(f"{what} ({rows:,} rows)", ours, scan, is_speed_up=is_speed_up)


def beside_peer(db: Database, corpus: Corpus, what: str, automaton: str, query: str) -> Comparison:
    condition = f"ac_contains(body, {automaton})"
    found = search(db, corpus.table, condition)().result
    if found != search(db, corpus.table, condition, SCAN)().result:
        sys.exit(f"{what}: the index and the scan give different rows")
    return Comparison(
        f"{corpus.name}: {what} ({found[0][0]:,} rows)",
        search(db, corpus.table, condition, is_checked=False),
        search(db, corpus.peer, f"words @@ {query}", INDEX, is_checked=False),
        is_speed_up=True,
    )


def words(db: Database, keywords: list[str], arguments: str = "") -> str:
    """A constant, which is compiled before the clock starts."""
    return constant(db, f"ac_compile_words({db.array(keywords)}{arguments})", "bytea", "bytea")


def any_of(db: Database, keywords: list[str]) -> str:
    """The same for a tsquery. A long one cannot be stored, so each statement reads it from its text."""
    phrases = (" <-> ".join(re.findall(r"[^\W_]+", keyword)) for keyword in keywords)
    query = quote(" | ".join(filter(None, phrases)))
    return constant(db, f"to_tsquery('simple', {query})::text", "text", "tsquery")


def constant(db: Database, value: str, stored_type: str, result_type: str) -> str:
    """An immutable function that reads the value from a table, as a driver would send a parameter."""
    name = f"constant_{next(db.numbers)}"
    db.execute(f"""
        CREATE TABLE {name} (value {stored_type});
        ALTER TABLE {name} ALTER value SET STORAGE EXTERNAL;
        INSERT INTO {name} VALUES ({value});
        CREATE FUNCTION {name}() RETURNS {result_type} IMMUTABLE
        RETURN (SELECT value::{result_type} FROM {name})""")
    return f"{name}()"


def load(db: Database, name: str, rows: list[str], costs: list[list[str]]) -> Corpus:
    """Builds the tables, and adds a line to `costs` for each thing that the index costs."""
    table = db.documents(rows)
    peer = db.table(f"SELECT *, to_tsvector('simple', body) AS words FROM {table}")
    db.execute(f"CREATE INDEX ON {peer} USING gin (words)")
    megabytes = db.value(f"SELECT pg_table_size('{table}')") / 1e6
    label = f"{name} ({len(rows):,} rows, {megabytes:,.0f} MB)"

    builds, sizes = [], []
    for index, method in [("ours", OURS), ("theirs", THEIRS)]:
        builds.append(seconds_for(db, f"CREATE INDEX {table}_{index} ON {table} USING {method}"))
        sizes.append(db.value(f"SELECT pg_relation_size('{table}_{index}')") / 1e6)
    db.execute(f"DROP INDEX {table}_theirs")
    costs.append([f"{label}: size", *(f"{size:,.1f} MB" for size in sizes), f"{sizes[0] / sizes[1]:.2f}×"])
    costs.append([f"{name}: build", *map(duration, builds), f"{builds[0] / builds[1]:.2f}×"])

    def insert(method: str) -> Side:
        """The time includes emptying the pending list, which a later insert or VACUUM would do."""
        target = db.table(f"TABLE {table} LIMIT 0")
        db.execute(f"CREATE INDEX {target}_index ON {target} USING {method}")
        sql = f"""
            INSERT INTO {target} TABLE {table} LIMIT 20000;
            SELECT gin_clean_pending_list('{target}_index')"""
        return lambda: Run(seconds_for(db, sql), None)

    ours, theirs = measure(Comparison("insert", insert(OURS), insert(THEIRS), writes=True), 1)
    costs.append([f"{name}: insert 20,000 rows", duration(ours), duration(theirs), f"{ours / theirs:.2f}×"])
    return Corpus(name, rows, table, peer)


def few_words(
    db: Database, prose: Corpus, logs: Corpus, vocabulary: Vocabulary, is_prepared: bool
) -> Iterator[Comparison]:
    size = len(prose.rows)
    rare, scarce, usual, common = (vocabulary.near(size * share) for share in [1e-5, 3e-4, 5e-3, 5e-2])
    for corpus, rule, query in [
        (prose, rare, rare),
        (prose, scarce, scarce),
        (prose, usual, usual),
        (prose, common, common),
        (prose, f"{rare} OR {scarce} OR {usual}", f"{rare} | {scarce} | {usual}"),
        (prose, f"{usual} {common}", f"{usual} & {common}"),
        (prose, f"{usual} -{common}", f"{usual} & !{common}"),
        (prose, '"united states"', "united <-> states"),
        (prose, '"of the"', "of <-> the"),
        (prose, "(money OR cash) (bank* OR loan*)", "(money | cash) & (bank:* | loan:*)"),
        (logs, logs.rows[-1][-16:], logs.rows[-1][-16:]),
        (logs, "error timeout web3", "error & timeout & web3"),
        (logs, "warn", "warn"),
    ]:
        automaton = f"ac_compile_rules(ARRAY[{quote(rule)}])"
        written = beside_peer(db, corpus, f"`{rule}`", automaton, f"to_tsquery('simple', {quote(query)})")
        if is_prepared:
            ours = prepared_search(db, corpus.table, "ac_contains(body, ac_compile_rules(ARRAY[$1]))", rule)
            theirs = prepared_search(db, corpus.peer, "words @@ to_tsquery('simple', $1)", query)
            yield Comparison(written.what, ours, theirs)
        else:
            yield written


def lists(db: Database, prose: Corpus, logs: Corpus, vocabulary: Vocabulary) -> Iterator[Comparison]:
    for corpus, name, keywords in [
        (prose, "the blocklist", db.keywords("blocklist-en")),
        (prose, "languages", db.keywords("languages")),
        (prose, "rare words", vocabulary.rare(1000)),
        (prose, "rare words", vocabulary.rare(5000)),
        (logs, "request ids", [row[-16:] for row in logs.rows[:: len(logs.rows) // 1000 + 1]]),
    ]:
        yield beside_peer(db, corpus, f"{name}, {len(keywords):,}", words(db, keywords), any_of(db, keywords))


def narrowed(db: Database, prose: Corpus, vocabulary: Vocabulary) -> Iterator[Comparison]:
    def name(keyword: str, options: str) -> str:
        return f"ac_compile_with(ARRAY['{keyword}'], '{{\"ignore_punctuation\": true{options}}}')"

    for what, automaton in [
        ("100 rare words", words(db, vocabulary.rare(100))),
        ("1,000 rare words", words(db, vocabulary.rare(1000))),
        ("The blocklist", words(db, db.keywords("blocklist-en"))),
        ("`Coca Cola`, ignoring punctuation", name("Coca Cola", "")),
        ("`Hewlett Packard`, ignoring punctuation", name("Hewlett Packard", "")),
        ("`Hewlett Packard`, with typos too", name("Hewlett Packard", ', "typos": 2')),
        ("`Shakespeare`, with typos too", name("Shakespeare", ', "typos": 2')),
        ("Chinese, one character", "ac_compile_words('{猫}')"),
        ("Chinese, two characters", "ac_compile_words('{朋友}')"),
    ]:
        yield beside_scan(db, prose, what, automaton, is_speed_up=True)


def hard_cases(db: Database, prose: Corpus, vocabulary: Vocabulary) -> Iterator[Comparison]:
    def both_ways(what: str, automaton: str) -> Iterator[Comparison]:
        yield beside_scan(db, prose, what, automaton, is_speed_up=False)
        yield beside_scan(db, prose, f"{what}, unseen", db.stored(automaton), is_speed_up=False)

    common = vocabulary.words[:30]
    yield from both_ways("The 100 commonest words", words(db, vocabulary.words[:100]))
    phrases = [f"{a} {b} {a}" for a in common for b in common]
    yield from both_ways("900 phrases of common words", words(db, phrases))
    yield from both_ways("60,000 fragments", words(db, index_corpus.fragments(prose.rows, 60_000)))
    yield from both_ways("100,000 dictionary words", words(db, db.keywords("en-100k")))
    disguised = words(db, db.keywords("blocklist-en"), ", disguises => true")
    yield from both_ways("The blocklist with disguises", disguised)
    # This many rows nearly fill the pending list's default 4 MB.
    db.execute(f"INSERT INTO {prose.table} TABLE {prose.table} LIMIT 7000")
    yield from both_ways("1,000 rare words and a full pending list", words(db, vocabulary.rare(1000)))
    db.execute(f"SELECT gin_clean_pending_list('{prose.table}_ours')")


def substrings(db: Database, prose: Corpus) -> Iterator[Comparison]:
    copy = db.table(f"TABLE {prose.table}")
    db.execute(f"CREATE INDEX ON {copy} USING gin (body gin_trgm_ops)")
    for what, automaton, condition in [
        ("`*coin`", "ac_compile_rules('{*coin}')", r"body ~* 'coin\M'"),
        ("`ectrolyt`", "ac_compile('{ectrolyt}')", "body LIKE '%ectrolyt%'"),
        ("`United States of`", "ac_compile('{United States of}')", "body LIKE '%United States of%'"),
        ("Chinese, two characters", "ac_compile_words('{朋友}')", "body LIKE '%朋友%'"),
    ]:
        ours = search(db, prose.table, f"ac_contains(body, {automaton})")
        yield Comparison(what, ours, search(db, copy, condition), is_speed_up=True)


def report(db: Database, rounds: int) -> None:
    rows = index_corpus.prose(Sources(db.settings.cache / "downloads"), db.row_limit)
    vocabulary = Vocabulary(rows)
    costs: list[list[str]] = []
    prose = load(db, "Prose", rows, costs)
    logs = load(db, "Logs", index_corpus.logs(vocabulary.words[:20_000], db.row_limit), costs)
    print_table("The index's cost", ["", "`ac_text_ops`", "GIN on `to_tsvector`", "Ratio"], costs)

    for title, is_prepared in [("One rule", False), ("One rule, prepared", True)]:
        rules = few_words(db, prose, logs, vocabulary, is_prepared)
        timed = [(each.what, *measure(each, rounds)) for each in rules]
        lines = [[what, duration(a), duration(b), f"{b / a:.2f}×"] for what, a, b in timed]
        mean = statistics.geometric_mean(b / a for _, a, b in timed)
        lines.append(["Geometric mean", "", "", f"{mean:.2f}×"])
        print_table(title, ["Rule", "The index", "Full-text search", "As fast"], lines)

    print_comparisons("Lists: the index / full-text search", lists(db, prose, logs, vocabulary), rounds)
    print_comparisons("The index / a scan", narrowed(db, prose, vocabulary), rounds)
    print_comparisons("Where it cannot help: the index / a scan", hard_cases(db, prose, vocabulary), rounds)
    print_comparisons("Parts of words: the index / pg_trgm's", substrings(db, prose), rounds)
