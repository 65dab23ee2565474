#!/usr/bin/env python3
"""Time the SQL functions against their targets, and print a Markdown table.

    scripts/with-server /usr/bin/python3 bench/sql_bench.py WORKLOAD_DIR [GROUP ...]

WORKLOAD_DIR comes from make_workloads.py. The two sides of a row take turns and must give the same
result. Each is planned and run once before it is timed, and its best time counts. Statements
that write vary too much for that: they get nine times the rounds, and the median round counts.
"""

import argparse
import itertools
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import psycopg

SCHEMA = "sql_bench"

SETUP = f"""
CREATE EXTENSION IF NOT EXISTS aho_corasick;
CREATE EXTENSION IF NOT EXISTS pg_prewarm;
CREATE EXTENSION IF NOT EXISTS pg_trgm;
CREATE SCHEMA {SCHEMA};
SET search_path = {SCHEMA}, public;
SET jit = off;
SET max_parallel_workers_per_gather = 0;
SET plan_cache_mode = force_generic_plan;

CREATE TABLE lists (name text PRIMARY KEY, keywords text[]);
-- Immutable, so that the planner makes a constant of it, as it would of a literal.
CREATE FUNCTION list(text) RETURNS text[] IMMUTABLE PARALLEL SAFE
RETURN (SELECT keywords FROM lists WHERE name = $1);
"""


@dataclass(frozen=True)
class Run:
    seconds: float
    result: Any


Side = Callable[[], Run]


@dataclass(frozen=True)
class Comparison:
    what: str
    subject: Side
    baseline: Side
    # Subject over baseline is at most this or, for a speed-up, baseline over subject at least.
    target: float | None = None
    is_speed_up: bool = False
    writes: bool = False


class Database:
    def __init__(self, workloads: Path, row_limit: int | None) -> None:
        self.connection = psycopg.connect(autocommit=True, prepare_threshold=None)
        self.workloads = workloads
        self.row_limit = row_limit
        self.numbers = itertools.count()
        self.execute(SETUP)

    def execute(self, sql: str) -> None:
        self.connection.execute(sql)

    def value(self, sql: str) -> Any:
        return self.connection.execute(sql).fetchall()[0][0]

    def lines(self, file: str) -> list[str]:
        return (self.workloads / file).read_bytes().decode().split("\n")[:-1]

    def rows(self, workload: str) -> list[str]:
        return self.lines(f"{workload}.rows")[: self.row_limit]

    def keywords(self, workload: str) -> list[str]:
        return self.lines(f"{workload}.keywords")

    def array(self, items: Iterable[str]) -> str:
        """A constant expression for these strings."""
        name = f"list_{next(self.numbers)}"
        self.connection.execute("INSERT INTO lists VALUES (%s, %s)", [name, list(items)])
        return f"list('{name}')"

    def constant(self, workload: str) -> str:
        return f"ac_compile({self.array(self.keywords(workload))})"

    def stored(self, automaton: str, column_setting: str = "STORAGE EXTENDED") -> str:
        """A subquery that reads the automaton from a table."""
        table = f"automaton_{next(self.numbers)}"
        self.execute(f"""
            CREATE TABLE {table} (automaton bytea);
            ALTER TABLE {table} ALTER automaton SET {column_setting};
            INSERT INTO {table} VALUES ({automaton});
            ANALYZE {table}""")
        return f"(SELECT automaton FROM {SCHEMA}.{table})"

    def table(self, query: str) -> str:
        name = f"table_{next(self.numbers)}"
        self.execute(f"CREATE TABLE {name} WITH (autovacuum_enabled = off) AS {query}")
        self.execute(f"VACUUM (FREEZE, ANALYZE) {name}")
        return name

    def documents(self, rows: Iterable[str]) -> str:
        self.execute("CREATE TEMPORARY TABLE loaded (id int, body text)")
        with self.connection.cursor().copy("COPY loaded FROM STDIN") as copy:
            for row in enumerate(rows, 1):
                copy.write_row(row)
        name = self.table("TABLE loaded")
        self.execute("DROP TABLE loaded")
        return name

    @cached_property
    def english(self) -> str:
        return self.documents(self.rows("en-10k"))

    def plan(self, sql: str, settings: str = "") -> str:
        with self.connection.transaction():
            self.execute(settings)
            return str(self.connection.execute(f"EXPLAIN {sql}").fetchall())

    def query(self, sql: str, warm: str, settings: str = "", arguments: str = "") -> Side:
        """Times a prepared statement, with the table `warm` read into shared buffers first."""
        name = f"statement_{next(self.numbers)}"
        self.execute(f"PREPARE {name} AS {sql}")

        def run() -> Run:
            self.execute(f"SELECT pg_prewarm('{warm}')")
            with self.connection.transaction():
                self.execute(settings)
                start = time.perf_counter()
                cursor = self.connection.execute(f"EXECUTE {name} {arguments}")
                seconds = time.perf_counter() - start
                return Run(seconds, cursor.fetchall() if cursor.description else None)

        return run

    def count(self, table: str, condition: str, settings: str = "") -> Side:
        return self.query(f"SELECT count(*) FROM {table} WHERE {condition}", table, settings)


def scan(db: Database) -> Iterator[Comparison]:
    def evaluate(expression: str) -> Side:
        return db.query(f"SELECT count({expression}) FROM {db.english}", db.english)

    search = evaluate(f"ac_contains(body, {db.constant('en-10k')})")
    yield Comparison("`ac_contains`, en-10k / a scan that does nothing", search, evaluate("body"))
    yield Comparison(
        "`ac_contains`, en-10k / a scan with `hashtext`", search, evaluate("hashtext(body)"), 1.5
    )


def builtins(db: Database) -> Iterator[Comparison]:
    for workload, step in [("en-100", 10), ("en-1k", 50)]:
        sample = db.table(f"SELECT * FROM {db.english} WHERE id % {step} = 0")
        keywords = db.keywords(workload)
        patterns = db.array("%" + re.sub(r"[%_\\]", r"\\\g<0>", word) + "%" for word in keywords)
        alternation = db.array(["|".join(map(re.escape, keywords))])
        search = db.count(sample, f"ac_contains(body, {db.constant(workload)})")
        for rival, condition in [
            ("`LIKE ANY`", f"body LIKE ANY ({patterns})"),
            ("a regex alternation", f"body ~ ({alternation})[1]"),
        ]:
            what = f"`ac_contains` / {rival}, {workload}, every {step}th row"
            yield Comparison(what, search, db.count(sample, condition), is_speed_up=True)


def stored(db: Database) -> Iterator[Comparison]:
    for workload in ["en-10k", "en-100k"]:
        constant = db.constant(workload)
        yield Comparison(
            f"Stored automaton / constant, {workload}",
            db.count(db.english, f"ac_contains(body, {db.stored(constant)})"),
            db.count(db.english, f"ac_contains(body, {constant})"),
            1.5,
        )


def tagging(db: Database) -> Iterator[Comparison]:
    keywords = db.keywords("en-10k")
    labels = (f"topic {place % 100}" for place in range(len(keywords)))
    automaton = db.stored(f"ac_compile({db.array(keywords)}, {db.array(labels)})")
    source = db.table(
        f"SELECT *, ac_tags(body, {automaton}) AS ready, NULL::text[] AS tags FROM {db.english}"
    )
    target = db.table(f"TABLE {source} WITH NO DATA")

    def update(tags: str) -> Side:
        statement = db.query(f"UPDATE {target} SET tags = {tags}", target)

        def run() -> Run:
            db.execute(f"TRUNCATE {target}; INSERT INTO {target} TABLE {source}")
            db.execute(f"VACUUM {target}")
            db.execute("CHECKPOINT")
            seconds = statement().seconds
            return Run(seconds, db.value(f"SELECT sum(hashtext(id || tags::text)) FROM {target}"))

        return run

    what = "`UPDATE` with `ac_tags`, en-10k / with tags computed beforehand"
    yield Comparison(what, update(f"ac_tags(body, {automaton})"), update("ready"), 1.25, writes=True)


def matches(db: Database) -> Iterator[Comparison]:
    table, automaton = db.english, db.constant("en-10k")
    yield Comparison(
        "`ac_matches` in a lateral join / `ac_match_count`, en-10k",
        db.query(f"SELECT count(*) FROM {table}, LATERAL ac_matches(body, {automaton})", table),
        db.query(f"SELECT sum(ac_match_count(body, {automaton})) FROM {table}", table),
        2,
    )

    chinese = db.constant("zh-10k")
    tenth = "\n".join(db.rows("zh-10k"))[:1_000_000] + "\n"

    def repeated(times: int) -> Side:
        document = db.documents([tenth * times])
        sql = f"SELECT count(*) / {times} FROM {document}, ac_matches(body, {chinese})"
        # Or only the longer one might spill.
        return db.query(sql, document, "SET LOCAL work_mem = '1GB'")

    megabytes = 10 * len(tenth.encode()) / 1e6
    what = f"`ac_matches`, zh-10k, one document of {megabytes:.0f} MB / a tenth of it"
    yield Comparison(what, repeated(10), repeated(1), 11)


def forms(db: Database) -> Iterator[Comparison]:
    def search(keywords: str, cte: str = "", arguments: str = "") -> Side:
        # The server times the scan from its first match, by when compiling once is over.
        sql = f"""
            {cte and f"WITH k AS ({cte})"}
            SELECT count(*), clock_timestamp() - min(clock_timestamp()) FILTER (WHERE id < 1000)
            FROM {db.english} {cte and "CROSS JOIN k"}
            WHERE ac_contains(body, ac_compile({keywords}))"""
        statement = db.query(sql, db.english, arguments=arguments)

        def run() -> Run:
            ((count, elapsed),) = statement().result
            return Run(elapsed.total_seconds(), count)

        return run

    for size in [3_000, 100_000]:
        array = db.array(db.keywords("en-100k")[:size])
        words = db.table(f"SELECT unnest({array}) AS word")
        constant = search(array)
        for form, side in [
            ("`ac_compile(ARRAY(SELECT …))`", search(f"ARRAY(SELECT word FROM {words})")),
            ("A joined CTE", search("k.words", f"SELECT array_agg(word) AS words FROM {words}")),
            ("`ac_compile($1)` in a generic plan", search("$1", arguments=f"({array})")),
        ]:
            what = f"{form} / constant, {size:,} keywords, compile time aside"
            yield Comparison(what, side, constant, 1.5)


def pgbench(sql: str) -> Side:
    """The mean time of a statement, without the first, which loads the automaton."""

    def run() -> Run:
        with tempfile.TemporaryDirectory() as directory:
            command = "pgbench --no-vacuum --protocol=prepared --transactions=2000 --log --file=-"
            subprocess.run(
                command.split(), input=sql.encode(), cwd=directory, check=True,
                stdout=subprocess.DEVNULL,
            )
            (log,) = Path(directory).iterdir()
            microseconds = [int(line.split()[2]) for line in log.read_text().splitlines()[1:]]
        return Run(statistics.mean(microseconds) / 1e6, len(microseconds))

    return run


def statements(db: Database) -> Iterator[Comparison]:
    one_row = db.table(f"TABLE {db.english} LIMIT 1")
    automata = [db.constant("en-100k"), db.constant("en-10")]

    def search(automaton: str) -> Side:
        return pgbench(f"SELECT ac_contains(body, {automaton}) FROM {SCHEMA}.{one_row}")

    for name, setting in [
        ("pglz", "COMPRESSION pglz"),
        ("lz4", "COMPRESSION lz4"),
        ("no compression", "STORAGE EXTERNAL"),
    ]:
        large, small = (db.stored(automaton, setting) for automaton in automata)
        what = f"One-row statement, stored en-100k / en-10, {name}"
        if name in setting and db.value(f"SELECT pg_column_compression({large})") is None:
            what += " (which leaves en-100k uncompressed)"
        yield Comparison(what, search(large), search(small), 2)


def parallel(db: Database) -> Iterator[Comparison]:
    table = db.table(f"SELECT d.* FROM generate_series(1, 8), {db.english} AS d")
    one_worker = "SET LOCAL max_parallel_workers_per_gather = 1"
    for name, condition, target in [
        ("stored en-10k", f"ac_contains(body, {db.stored(db.constant('en-10k'))})", 1.7),
        ("stored en-100k", f"ac_match_count(body, {db.stored(db.constant('en-100k'))}) > 9", 1.7),
        ("a scan with `hashtext`", "hashtext(body) = 0", None),
    ]:
        what = f"Two cores / one, {name}, the rows 8 times over"
        if "Gather" not in db.plan(f"SELECT count(*) FROM {table} WHERE {condition}", one_worker):
            what += " (the planner chose one)"
        two, one = db.count(table, condition, one_worker), db.count(table, condition)
        yield Comparison(what, two, one, target, is_speed_up=True)


def trigram(db: Database) -> Iterator[Comparison]:
    table = db.table(f"TABLE {db.english}")
    db.execute(f"CREATE INDEX ON {table} USING gin (body gin_trgm_ops)")
    condition = f"ac_contains(body, {db.constant('en-10')})"
    sql = f"SELECT count(*) FROM {table} WHERE {condition}"
    with_index, without = "SET LOCAL enable_seqscan = off", "SET LOCAL enable_bitmapscan = off"
    if "Bitmap Index Scan" not in db.plan(sql, with_index):
        sys.exit("ac_contains cannot use the trigram index")
    choice = "the index" if "Bitmap Index Scan" in db.plan(sql) else "the scan"
    yield Comparison(
        f"Trigram index / sequential scan, en-10 (the planner chooses {choice})",
        db.query(sql, table, with_index),
        db.query(sql, table, without),
        is_speed_up=True,
    )


GROUPS = {
    group.__name__: group
    for group in (scan, builtins, stored, tagging, matches, forms, statements, parallel, trigram)
}


def measure(comparison: Comparison, rounds: int) -> tuple[float, float]:
    if comparison.writes:
        rounds *= 9
    pairs = [(comparison.subject(), comparison.baseline()) for _ in range(1 + rounds)]
    for subject, baseline in pairs:
        if subject.result != baseline.result:
            sys.exit(f"{comparison.what}: results differ: {subject.result}, {baseline.result}")
    times = [(subject.seconds, baseline.seconds) for subject, baseline in pairs[1:]]
    if comparison.writes:
        return sorted(times, key=lambda pair: pair[0] / pair[1])[rounds // 2]
    return min(subject for subject, _ in times), min(baseline for _, baseline in times)


def duration(seconds: float) -> str:
    return f"{seconds * 1e3:,.1f} ms" if seconds >= 1e-3 else f"{seconds * 1e6:.0f} µs"


def table_row(comparison: Comparison, subject: float, baseline: float) -> str:
    target = comparison.target
    if comparison.is_speed_up:
        ratio, bound, unit = baseline / subject, "at least", "× as fast"
        is_met = target is not None and ratio >= target
    else:
        ratio, bound, unit = subject / baseline, "at most", "× the time"
        is_met = target is not None and ratio <= target
    verdict = "met" if is_met else "**missed**"
    times = [duration(subject), duration(baseline)]
    goal = ["", ""] if target is None else [f"{bound} {target}×", verdict]
    return "| " + " | ".join([comparison.what, *times, f"{ratio:,.2f}{unit}", *goal]) + " |"


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("workloads", type=Path, metavar="WORKLOAD_DIR")
    parser.add_argument("groups", nargs="*", metavar="GROUP", help=", ".join(GROUPS))
    parser.add_argument("--rows", type=int, help="use only this many rows, for a quick check")
    parser.add_argument("--rounds", type=int, default=5, help="timed runs of each side (5)")
    arguments = parser.parse_intermixed_args()
    if unknown := set(arguments.groups) - set(GROUPS):
        parser.error(f"unknown group: {', '.join(sorted(unknown))}")
    if arguments.rounds < 1:
        parser.error("--rounds must be at least 1")

    db = Database(arguments.workloads, arguments.rows)
    try:
        print("| What: A / B | A | B | Ratio | Target | Result |\n|---|---:|---:|---:|---|---|")
        for group in arguments.groups or GROUPS:
            for comparison in GROUPS[group](db):
                print(table_row(comparison, *measure(comparison, arguments.rounds)), flush=True)
    finally:
        db.execute(f"DROP SCHEMA {SCHEMA} CASCADE")


if __name__ == "__main__":
    main()
