"""What ignore_punctuation and typos cost, with names of cities in English prose."""

import itertools
import time
from collections.abc import Callable, Iterator

import psycopg
from database import Database
from markdown import print_table
from timing import Run, Side, duration

SIZES = [5_000, 100_000]
OPTIONS = {
    "defaults": "{}",
    "`ignore_punctuation`": '{"ignore_punctuation": true}',
    '`"typos": 2`': '{"typos": 2}',
    "both": '{"ignore_punctuation": true, "typos": 2}',
}
# pg_trgm compares each name with each row, so it gets only this many pairs.
TRIGRAM_PAIRS = 100_000


def names(db: Database, size: int) -> list[str]:
    cities = db.keywords("cities")
    size = min(size, len(cities))
    return [cities[i * len(cities) // size] for i in range(size)]


def best_of(rounds: int, side: Side) -> Run:
    """The quickest run, after one that is not timed."""
    return min([side() for _ in range(rounds + 1)][1:], key=lambda run: run.seconds)


def counting(db: Database, table: str, automaton: str) -> Side:
    return db.query(f"SELECT sum(ac_match_count(body, {automaton})) FROM {table}", table)


def compiling(db: Database, keywords: str, options: str, numbers: Iterator[int]) -> Side:
    """Times a compile with the first search, which builds what the options need."""

    def run() -> Run:
        # One more keyword makes it a list that no cache has.
        automaton = f"ac_compile_with({keywords} || 'name {next(numbers)}'::text, '{options}')"
        start = time.perf_counter()
        db.execute(f"SELECT ac_contains('', {automaton})")
        return Run(time.perf_counter() - start, None)

    return run


def loaded_bytes(db: Database, automaton: str) -> int:
    """The size of a stored automaton in shared memory, where the most recently used comes first."""
    with psycopg.connect(autocommit=True) as connection:
        connection.execute(f"SELECT ac_contains('a', {automaton})")
    return int(db.value("SELECT bytes FROM ac_shared_automata() LIMIT 1"))


def one_row_statements(db: Database, table: str, automaton: str) -> Side:
    """Searches 200 rows in a statement each, as a trigger would, and gives the time of one."""
    count = 200
    loop = f"""
        DO $$ DECLARE line text; BEGIN
            FOR line IN SELECT body FROM {table} LIMIT {count} LOOP
                EXECUTE $q$ SELECT ac_match_count($1, {automaton}) $q$ USING line;
            END LOOP;
        END $$"""

    def run() -> Run:
        start = time.perf_counter()
        db.execute(loop)
        return Run((time.perf_counter() - start) / count, None)

    return run


def cost_rows(db: Database, table: str, rounds: int) -> Iterator[list[str]]:
    numbers = itertools.count()
    shows: list[Callable[[float], str]] = [duration, duration, duration, lambda size: f"{size / 1e6:.1f} MB"]
    for size in SIZES:
        chosen = names(db, size)
        keywords = db.array(chosen)
        defaults: list[float] = []
        for title, options in OPTIONS.items():
            compiled = f"ac_compile_with({keywords}, '{options}')"
            stored = db.stored(compiled)
            scan = best_of(rounds, counting(db, table, stored))
            figures = [
                scan.seconds,
                best_of(rounds, one_row_statements(db, table, stored)).seconds,
                best_of(min(rounds, 3), compiling(db, keywords, options, numbers)).seconds,
                loaded_bytes(db, stored),
            ]
            defaults = defaults or figures
            cells = [
                f"{show(ours)} ({ours / base:.2f}×)"
                for show, ours, base in zip(shows, figures, defaults, strict=True)
            ]
            yield [f"{len(chosen):,}", title, f"{scan.result[0][0]:,}", *cells]


def trigram_rows(db: Database, rounds: int) -> Iterator[list[str]]:
    for size in SIZES:
        chosen = names(db, size)
        keywords = db.array(chosen)
        rows = db.rows("cities")[: max(1, TRIGRAM_PAIRS // len(chosen))]
        sample = db.documents(rows)
        listed = db.table(f"SELECT unnest({keywords}) AS name")
        join = f"SELECT count(*) FROM {sample} JOIN {listed} ON strict_word_similarity(name, body) >= 0.6"
        stored = db.stored(f"""ac_compile_with({keywords}, '{{"typos": 2}}')""")
        theirs = best_of(1, db.query(join, sample)).seconds
        ours = best_of(rounds, counting(db, sample, stored)).seconds
        ratio = f"{theirs / ours:,.0f}×"
        yield [f"{len(chosen):,}", f"{len(rows):,}", duration(ours), duration(theirs), ratio]


def report(db: Database, rounds: int) -> None:
    # The rows are not repeated, since a search for typos remembers words within a statement.
    table = db.documents(db.rows("cities"))
    print_table(
        "Punctuation and typos (in brackets: over the defaults)",
        ["Names", "Options", "Matches", "Table scan", "One-row statement", "Compile and load", "Loaded size"],
        cost_rows(db, table, rounds),
    )
    print_table(
        "Typos, beside a join on pg_trgm's `strict_word_similarity`",
        ["Names", "Rows", '`"typos": 2`', "pg_trgm", "As fast"],
        trigram_rows(db, rounds),
    )
