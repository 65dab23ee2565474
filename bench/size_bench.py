"""Compile time and size: beside release 0.1.0 and Hyperscan, and at both extremes."""

import time
from collections.abc import Iterator

from database import Database
from markdown import print_table
from racing import hyperscan_compiled, print_targets
from timing import Comparison, Run, Side, duration, measure, verdict
from workloads import HEADLINE, SCALE

LARGE_LIST = 10_000

# The size is NULL if the list is refused.
COMPILE_HASHES = """
CREATE FUNCTION compile_hashes(kind text, count integer, OUT size integer, OUT seconds float8) AS $$
DECLARE
    hashes text[] := ARRAY(
        SELECT CASE kind WHEN 'MD5' THEN md5(int4send(i)) ELSE encode(sha256(int4send(i)), 'hex') END
        FROM (SELECT generate_series(1, count)) AS numbers(i));
    start timestamptz := clock_timestamp();
BEGIN
    BEGIN
        size := octet_length(ac_compile(hashes));
    EXCEPTION WHEN program_limit_exceeded THEN
    END;
    seconds := extract(epoch FROM clock_timestamp() - start);
END $$ LANGUAGE plpgsql
"""


def compiling(db: Database, function: str, keywords: str, sizes: dict[str, int]) -> Side:
    def run() -> Run:
        # An option that exact search ignores, and that is new each time, so nothing is remembered.
        call = f"{function}({keywords}, word_chars => '{next(db.numbers):04}')"
        start = time.perf_counter()
        sizes[function] = db.value(f"SELECT octet_length({call})")
        return Run(time.perf_counter() - start, None)

    return run


def highest(what: str, ratios: dict[str, float]) -> Iterator[list[str]]:
    if ratios:
        ratio, name = max((ratio, name) for name, ratio in ratios.items())
        title = f"{what} over 0.1.0's, {LARGE_LIST:,} keywords or more, highest ({name})"
        yield [title, f"{ratio:.2f}×", *verdict(ratio, 1.2, False)]


def smallest(db: Database) -> Iterator[list[str]]:
    size = db.value("SELECT octet_length(ac_compile('{password}'))")
    yield ["One keyword, stored", f"{size:,} bytes", *verdict(size, 400, False, " bytes")]
    plan = db.plan("SELECT FROM lists WHERE ac_contains(name, ac_compile('{password,secret}'))")
    yield ["EXPLAIN of a filter with two keywords", f"{len(plan):,} bytes", "", ""]


def threat_lists(db: Database) -> Iterator[list[str]]:
    db.execute(COMPILE_HASHES)
    for kind, millions, must_fit in [("SHA-256", 2, True), ("MD5", 4, True), ("SHA-256", 8, False)]:
        count = db.keyword_limit or millions * 1_000_000
        ((size, seconds),) = db.connection.execute("SELECT * FROM compile_hashes(%s, %s)", [kind, count])
        outcome = "refused" if size is None else f"{size / 2**20:,.0f} MiB"
        goal = ["fits", "**missed**" if size is None else "met"] if must_fit else ["", ""]
        yield [f"{count:,} {kind} hashes", f"{outcome} in {seconds:.1f} s", *goal]


def report(db: Database, rounds: int) -> None:
    time_ratios: dict[str, float] = {}
    size_ratios: dict[str, float] = {}

    def row(name: str) -> list[str]:
        keywords = db.keywords(name)
        array = db.array(keywords)
        sizes: dict[str, int] = {}
        sides = [compiling(db, function, array, sizes) for function in ["ac_compile", "released_compile"]]
        ours, released = measure(Comparison(name, sides[0], sides[1]), rounds)
        if len(keywords) >= LARGE_LIST:
            time_ratios[name] = ours / released
            size_ratios[name] = sizes["ac_compile"] / sizes["released_compile"]
        peer = hyperscan_compiled(db, name)
        all_sizes = [*sizes.values(), len(peer.value), len("".join(keywords).encode())]
        return [
            name,
            *map(duration, [ours, released, peer.seconds]),
            *(f"{size / 1e3:,.1f}" for size in all_sizes),
        ]

    print_table(
        "Compile time and size",
        ["List", "Compile", "0.1.0", "Hyperscan", "Size, kB", "0.1.0", "Hyperscan", "The keywords alone"],
        map(row, db.chosen(HEADLINE | SCALE)),
    )
    print_targets(
        "Size",
        highest("Compile time", time_ratios),
        highest("Size", size_ratios),
        smallest(db),
        threat_lists(db) if db.chosen(["hash-10k"]) else [],
    )
