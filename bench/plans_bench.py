"""Short statements, parallel scans and the trigram index."""

import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from database import SCHEMA, Database
from timing import Comparison, Run, Side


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
    automata = [db.constant("en-100k"), db.constant("five-keywords")]

    def search(automaton: str) -> Side:
        return pgbench(f"SELECT ac_contains(body, {automaton}) FROM {SCHEMA}.{one_row}")

    large, small = map(db.stored, automata)
    yield Comparison("One-row statement, stored en-100k / five keywords", search(large), search(small))


def parallel(db: Database) -> Iterator[Comparison]:
    table = db.table(f"SELECT d.* FROM generate_series(1, 8), {db.english} AS d")
    one_worker = "SET LOCAL max_parallel_workers_per_gather = 1"
    for name, condition in [
        ("the blocklist", f"ac_contains(body, {db.stored(db.constant('blocklist-en'))})"),
        ("stored en-100k", f"ac_match_count(body, {db.stored(db.constant('en-100k'))}) > 9"),
        ("a scan with `hashtext`", "hashtext(body) = 0"),
    ]:
        what = f"Two cores / one, {name}"
        if "Gather" not in db.plan(f"SELECT count(*) FROM {table} WHERE {condition}", one_worker):
            what += " (the planner chose one)"
        two, one = db.count(table, condition, one_worker), db.count(table, condition)
        yield Comparison(what, two, one, is_speed_up=True)


def trigram(db: Database) -> Iterator[Comparison]:
    table = db.table(f"TABLE {db.english}")
    db.execute(f"CREATE INDEX ON {table} USING gin (body gin_trgm_ops)")
    condition = f"ac_contains(body, {db.constant('five-keywords')})"
    sql = f"SELECT count(*) FROM {table} WHERE {condition}"
    with_index, without = "SET LOCAL enable_seqscan = off", "SET LOCAL enable_bitmapscan = off"
    if "Bitmap Index Scan" not in db.plan(sql, with_index):
        sys.exit("ac_contains cannot use the trigram index")
    choice = "the index" if "Bitmap Index Scan" in db.plan(sql) else "the scan"
    yield Comparison(
        f"Trigram index / sequential scan, five keywords (the planner chooses {choice})",
        db.query(sql, table, with_index),
        db.query(sql, table, without),
        is_speed_up=True,
    )


def comparisons(db: Database) -> Iterator[Comparison]:
    for group in (statements, parallel, trigram):
        yield from group(db)
