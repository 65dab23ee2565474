"""Races over rows held in memory, which race.cpp runs."""

import hashlib
import pickle
import sys
import time
from collections.abc import Iterable
from dataclasses import dataclass

from database import Database


@dataclass(frozen=True)
class Entrant:
    function: str
    automaton: str  # an SQL expression
    simd: str | None = None


@dataclass(frozen=True)
class Result:
    speed: float  # MB/s
    count: int


@dataclass(frozen=True)
class Compiled:
    value: bytes
    seconds: float


def all_matches(automaton: str, simd: str | None = None) -> Entrant:
    return Entrant("ac_match_count(text, bytea, text)", automaton, simd)


def first_hit(automaton: str, simd: str | None = None) -> Entrant:
    return Entrant("ac_contains(text, bytea)", automaton, simd)


def hyperscan_compiled(db: Database, workload: str, caseless: bool = False) -> Compiled:
    """Kept from run to run, since a large list takes Hyperscan many seconds."""
    keywords = db.keywords(workload)
    key = hashlib.sha256("\0".join([str(caseless), *keywords]).encode()).hexdigest()
    file = db.settings.cache / "hyperscan" / key
    if not file.exists():
        sql = f"SELECT hyperscan_compile({db.array(keywords)}, {caseless})"
        start = time.perf_counter()
        ((value,),) = db.connection.execute(sql, binary=True)
        seconds = time.perf_counter() - start
        file.parent.mkdir(exist_ok=True)
        file.write_bytes(pickle.dumps((value, seconds)))
    return Compiled(*pickle.loads(file.read_bytes()))


def hyperscan(db: Database, workload: str, caseless: bool = False) -> tuple[Entrant, Entrant]:
    """For all matches, and for the first hit."""
    table = f"hyperscan_{next(db.numbers)}"
    db.execute(f"CREATE UNLOGGED TABLE {table} (value bytea)")
    db.execute(f"ALTER TABLE {table} ALTER value SET STORAGE EXTERNAL")
    value = hyperscan_compiled(db, workload, caseless).value
    db.connection.execute(f"INSERT INTO {table} VALUES (%b)", [value])
    return Entrant("hyperscan_all", f"(TABLE {table})"), Entrant("hyperscan_first", f"(TABLE {table})")


def race(db: Database, workload: str, rounds: int, *groups: Iterable[Entrant]) -> list[Result]:
    """A result for each entrant, in order. Those of one group must count the same."""
    entrants = [(place, entrant) for place, group in enumerate(groups) for entrant in group]
    rows = db.rows(workload)
    functions = db.array(entrant.function for _, entrant in entrants)
    engines = db.array(entrant.simd or db.settings.simd for _, entrant in entrants)
    automata = ", ".join(entrant.automaton for _, entrant in entrants)
    figures = db.value(f"SELECT race({db.array(rows)}, {functions}, {engines}, ARRAY[{automata}], {rounds})")

    megabytes = len("".join(rows).encode()) / 1e6
    results = [Result(megabytes / figures[i], int(figures[i + 1])) for i in range(0, len(figures), 2)]
    agreed: dict[int, int] = {}
    for (group, entrant), result in zip(entrants, results, strict=True):
        if agreed.setdefault(group, result.count) != result.count:
            sys.exit(f"{workload}: {entrant.function} counted {result.count}, not {agreed[group]}")
    return results


def speed_cells(ours: Result, theirs: Result) -> list[str]:
    return [f"{ours.speed:,.0f}", f"{theirs.speed:,.0f}"]


def speed_ups(ours: Iterable[Result], theirs: Result) -> list[float]:
    return [result.speed / theirs.speed for result in ours]
