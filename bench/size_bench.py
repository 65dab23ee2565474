"""Compile time and size, beside Hyperscan's."""

import time

from database import Database
from markdown import print_table
from racing import hyperscan_compiled
from timing import duration

LISTS = ["one-keyword", "countries", "first-names", "hash-10k", "dictionary", "cities", "url-100k"]
HASHES = 2_000_000


def compiled(db: Database, keywords: str) -> tuple[float, int]:
    """The seconds that it takes, and its size."""
    # An option that exact search ignores, and that is new each time, so nothing is remembered.
    call = f"ac_compile({keywords}, word_chars => '{next(db.numbers):04}')"
    start = time.perf_counter()
    size = db.value(f"SELECT octet_length({call})")
    return time.perf_counter() - start, size


def kilobytes(size: int) -> str:
    return f"{size / 1e3:,.1f}"


def report(db: Database, rounds: int) -> None:
    def row(name: str) -> list[str]:
        keywords = db.keywords(name)
        array = db.array(keywords)
        seconds, size = min(compiled(db, array) for _ in range(rounds))
        peer = hyperscan_compiled(db, name)
        sizes = [size, len(peer.value), len("".join(keywords).encode())]
        return [name, f"{len(keywords):,}", duration(seconds), duration(peer.seconds), *map(kilobytes, sizes)]

    def hashes() -> list[str]:
        count = db.keyword_limit or HASHES
        table = db.table(f"SELECT encode(sha256(int4send(i)), 'hex') FROM generate_series(1, {count}) AS i")
        seconds, size = compiled(db, f"ARRAY(TABLE {table})")
        sizes = [kilobytes(size), "", kilobytes(64 * count)]
        return ["SHA-256 hashes", f"{count:,}", duration(seconds), "", *sizes]

    print_table(
        "Compile time and size",
        ["List", "Keywords", "Compile", "Hyperscan", "Size, kB", "Hyperscan", "The keywords alone"],
        [*map(row, db.chosen(LISTS)), *([hashes()] if db.chosen(["hash-10k"]) else [])],
    )
