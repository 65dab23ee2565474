"""Ways to write the list, compile time aside."""

from collections.abc import Iterator

from database import Database
from timing import Comparison, Run, Side


def search(db: Database, automaton: str, cte: str = "", arguments: str = "") -> Side:
    # The server times the scan from its first match, by when compiling once is over.
    sql = f"""
        {cte and f"WITH k AS {cte}"}
        SELECT count(*), clock_timestamp() - min(clock_timestamp()) FILTER (WHERE id < 1000)
        FROM {db.english} {cte and "CROSS JOIN k"}
        WHERE ac_contains(body, {automaton})"""
    statement = db.query(sql, db.english, arguments=arguments)

    def run() -> Run:
        ((count, elapsed),) = statement().result
        return Run(elapsed.total_seconds(), count)

    return run


def in_function(db: Database) -> Iterator[Comparison]:
    """A typed search as an application offers it."""
    table = db.table(f"TABLE {db.english}")
    count = f"SELECT count(*) FROM {table} WHERE ac_contains(body, ac_compile_rules(ARRAY[ac_rule({{}})]))"
    db.execute(f"CREATE FUNCTION search(q text) RETURNS bigint LANGUAGE sql AS '{count.format('q')}'")
    typed = "'money or power w/5 people'"
    for what in ["", ", with the index"]:
        if what:
            db.execute(f"CREATE INDEX ON {table} USING gin (body ac_text_ops)")
        yield Comparison(
            f"A typed search in an SQL function / written out{what}",
            db.query(f"SELECT search({typed})", table),
            db.query(count.format(typed), table),
        )


def comparisons(db: Database) -> Iterator[Comparison]:
    yield from in_function(db)
    for size in [3_000, 100_000]:
        # One common word, so that the clock starts in the first rows.
        keywords = ["people", *db.keywords("en-100k")[: size - 1]]
        array = db.array(keywords)
        compiled = f"ac_compile(ARRAY(SELECT word FROM {db.table(f'SELECT unnest({array}) AS word')}))"
        cte = f"(SELECT {compiled} AS automaton)"
        constant = search(db, f"ac_compile({array})")
        for form, side in [
            ("A stored automaton", search(db, db.stored(compiled))),
            ("`ac_compile(ARRAY(SELECT …))`", search(db, compiled)),
            ("A CTE that holds such a call", search(db, "k.automaton", cte)),
            ("The same, `MATERIALIZED`", search(db, "k.automaton", f"MATERIALIZED {cte}")),
            ("`ac_compile($1)` in a generic plan", search(db, "ac_compile($1)", arguments=f"({array})")),
        ]:
            yield Comparison(f"{form} / a constant, {len(keywords):,} keywords", side, constant)
