"""One backend and an empty schema, with ways to load workloads and to time statements."""

import itertools
import time
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import psycopg
from timing import Run, Side
from workloads import keywords_of, rows_of

SCHEMA = "sql_bench"
# In no workload. Splitting a string on the server is much quicker than sending it an array.
SEPARATOR = "\uffff"

SETUP = f"""
CREATE EXTENSION IF NOT EXISTS aho_corasick;
CREATE EXTENSION IF NOT EXISTS pg_prewarm;
CREATE EXTENSION IF NOT EXISTS pg_trgm;
CREATE SCHEMA {SCHEMA};
SET search_path = {SCHEMA}, public;
SET jit = off;
SET max_parallel_workers_per_gather = 0;
-- Tables repeat their rows only to be larger, and a lateral call must not gain by that.
SET enable_memoize = off;
SET plan_cache_mode = force_generic_plan;

CREATE UNLOGGED TABLE lists (name text PRIMARY KEY, keywords text[]);
ALTER TABLE lists ALTER keywords SET STORAGE EXTERNAL;
-- Immutable, so that the planner makes a constant of it, as it would of a literal.
CREATE FUNCTION list(text) RETURNS text[] IMMUTABLE PARALLEL SAFE
RETURN (SELECT keywords FROM lists WHERE name = $1);

CREATE FUNCTION race(rows text[], entrants text[], simd text[], automata bytea[], rounds integer)
RETURNS float8[] AS 'aho_corasick_race' LANGUAGE C STRICT;
CREATE FUNCTION hyperscan_compile(keywords text[], caseless boolean)
RETURNS bytea AS 'aho_corasick_race' LANGUAGE C STRICT;

LOAD 'aho_corasick';
"""


@dataclass(frozen=True)
class Settings:
    cache: Path
    chart: Path
    workloads: list[str]
    row_limit: int | None
    keyword_limit: int | None
    # Values of aho_corasick.simd. A part that has no column for each uses the first.
    engines: list[str]

    @property
    def simd(self) -> str:
        return self.engines[0]


class Database:
    def __init__(self, settings: Settings) -> None:
        self.connection = psycopg.connect(autocommit=True, prepare_threshold=None)
        self.settings = settings
        self.row_limit = settings.row_limit
        self.keyword_limit = settings.keyword_limit
        self.numbers = itertools.count()
        self.execute(SETUP)
        self.connection.execute("SELECT set_config('aho_corasick.simd', %s, false)", [settings.simd])
        # For the connections that a part opens itself.
        self.execute("ALTER DATABASE postgres SET aho_corasick.simd FROM CURRENT")

    def __enter__(self) -> "Database":
        return self

    def __exit__(self, *exception: object) -> None:
        if not self.connection.closed:
            self.execute(f"DROP SCHEMA {SCHEMA} CASCADE")
        self.connection.close()

    def execute(self, sql: str) -> None:
        self.connection.execute(sql)

    def value(self, sql: str) -> Any:
        return self.connection.execute(sql).fetchall()[0][0]

    def chosen(self, workloads: Iterable[str]) -> list[str]:
        """Those of the workloads that the command line has not left out."""
        return [name for name in workloads if name in self.settings.workloads]

    def rows(self, workload: str) -> list[str]:
        return rows_of(self.settings.cache / "workloads", workload)[: self.row_limit]

    def keywords(self, workload: str) -> list[str]:
        return keywords_of(self.settings.cache / "workloads", workload)[: self.keyword_limit]

    def array(self, items: Iterable[str]) -> str:
        """A constant expression for these strings."""
        name = f"list_{next(self.numbers)}"
        insert = "INSERT INTO lists VALUES (%s, string_to_array(%s, %s))"
        self.connection.execute(insert, [name, SEPARATOR.join(items), SEPARATOR])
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

    def documents(self, rows: Iterable[str], times: int = 1) -> str:
        """A table (id, body) that holds the rows that many times over."""
        return self.table(f"""
            SELECT row_number() OVER ()::int AS id, body
            FROM (SELECT unnest({self.array(rows)}) AS body FROM generate_series(1, {times})) AS rows""")

    @cached_property
    def english(self) -> str:
        """Enough English prose for a scan to outweigh its statement."""
        return self.documents(self.rows("blocklist-prose"), 8)

    def plan(self, sql: str, settings: str = "") -> str:
        with self.connection.transaction():
            self.execute(settings)
            return "\n".join(line for (line,) in self.connection.execute(f"EXPLAIN {sql}"))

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
