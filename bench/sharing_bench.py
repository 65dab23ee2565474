"""Sharing an automaton between connections."""

import itertools
import re
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import psycopg
from database import SCHEMA, Database
from markdown import print_table
from timing import Comparison, Run

CONNECTIONS = 30
# Fewer would make an automaton that is too small to be shared.
FEWEST_KEYWORDS = 20_000

versions = itertools.count()


def connect() -> psycopg.Connection[Any]:
    return psycopg.connect(autocommit=True, options=f"-c search_path={SCHEMA},public -c jit=off")


def timed(connection: psycopg.Connection[Any], sql: str) -> Run:
    start = time.perf_counter()
    cursor = connection.execute(sql)
    return Run(time.perf_counter() - start, cursor.fetchall() if cursor.description else None)


def numbers(db: Database, count: int) -> str:
    return f"generate_series(1, {max(FEWEST_KEYWORDS, min(count, db.keyword_limit or count))}) n"


def new_automaton(db: Database) -> str:
    """Every one finds the same, and has bytes that the server has not seen."""
    return f"""(SELECT ac_compile(array_agg(left(md5(n::text), 20)) || '{{version-{next(versions)}}}')
                FROM {numbers(db, 350_000)})"""


def documents(db: Database) -> str:
    """Half of them hold a keyword."""
    body = "'see ' || md5((n * (n % 2 * 2 - 1))::text)"
    return db.table(f"SELECT {body} AS body FROM {numbers(db, 200_000)}")


def first_searches(db: Database) -> Comparison:
    db.execute("CREATE TABLE pooled (automaton bytea)")
    db.execute("ALTER TABLE pooled ALTER automaton SET STORAGE EXTERNAL")

    def search() -> Run:
        with connect() as connection:
            # What any statement on this table pays in a new connection is not the search's.
            connection.execute("SELECT length(md5('1')), length(automaton) FROM pooled")
            return timed(connection, "SELECT ac_contains(md5('1'), automaton) FROM pooled")

    def first() -> Run:
        db.execute(f"TRUNCATE pooled; INSERT INTO pooled VALUES ({new_automaton(db)})")
        return search()

    first()
    megabytes = db.value("SELECT length(automaton) / 1e6 FROM pooled")
    what = f"first search with {megabytes:.0f} MB: a later connection / the first"
    return Comparison(what, search, first)


def searches(db: Database) -> Comparison:
    table = documents(db)
    shared = db.stored(new_automaton(db), "STORAGE EXTERNAL")
    # The values of a temporary table are never shared.
    db.execute(f"""
        CREATE TEMPORARY TABLE own (automaton bytea);
        ALTER TABLE own ALTER automaton SET STORAGE EXTERNAL;
        INSERT INTO own VALUES ({new_automaton(db)})""")
    return Comparison(
        "searches: shared / private",
        db.count(table, f"ac_contains(body, {shared})"),
        db.count(table, "ac_contains(body, (SELECT automaton FROM own))"),
    )


def comparisons(db: Database) -> Iterator[Comparison]:
    yield first_searches(db)
    yield searches(db)


def proportional_bytes(connection: psycopg.Connection[Any]) -> int:
    """The backend's memory, where a page that n processes map counts as 1/n."""
    summary = Path(f"/proc/{connection.info.backend_pid}/smaps_rollup").read_text()
    return 1024 * int(re.findall(r"^Pss:\s*(\d+)", summary, re.MULTILINE)[0])


def memory_of_pool(db: Database, together: bool) -> list[str]:
    """The connections meet a new automaton all at once, or one after another."""
    table = documents(db)
    automaton = db.stored(new_automaton(db), "STORAGE EXTERNAL")
    size = db.value(f"SELECT length({automaton})")
    with ExitStack() as stack:
        pool = [stack.enter_context(connect()) for _ in range(CONNECTIONS)]
        threads = stack.enter_context(ThreadPoolExecutor(CONNECTIONS if together else 1))

        def memory_after_searching(argument: str) -> int:
            sql = f"""SET max_parallel_workers_per_gather = 0;
                      SELECT count(*) FROM {table} WHERE ac_contains(body, {argument})"""
            for search in [threads.submit(timed, connection, sql) for connection in pool]:
                search.result()
            return sum(map(proportional_bytes, pool))

        before = memory_after_searching(db.stored("ac_compile('{absent}')"))
        added = memory_after_searching(automaton) - before
    return [
        f"{CONNECTIONS}, {'all at once' if together else 'in turn'}",
        f"{size / 1e6:.1f} MB",
        f"{added / 1e6:.1f} MB",
        f"{added / size:.2f}",
    ]


def report(db: Database, rounds: int) -> None:
    print_table(
        "Memory of a pool",
        ["Connections", "Automaton", "Added PSS", "Copies"],
        [memory_of_pool(db, together) for together in (False, True)],
    )
