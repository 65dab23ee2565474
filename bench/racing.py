"""Races over rows held in memory, which race.cpp runs, and the targets for their ratios."""

import hashlib
import pickle
import sys
import time
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from statistics import geometric_mean

from database import Database
from markdown import print_table
from timing import verdict


@dataclass(frozen=True)
class Entrant:
    function: str
    automaton: str  # an SQL expression


@dataclass(frozen=True)
class Result:
    speed: float  # MB/s
    count: int


@dataclass(frozen=True)
class Compiled:
    value: bytes
    seconds: float


def all_matches(automaton: str, library: str = "ac") -> Entrant:
    return Entrant(f"{library}_match_count(text, bytea, text)", automaton)


def first_hit(automaton: str, library: str = "ac") -> Entrant:
    return Entrant(f"{library}_contains(text, bytea)", automaton)


def hyperscan_compiled(db: Database, workload: str, caseless: bool = False, native: bool = False) -> Compiled:
    """Kept from run to run, since a large list takes Hyperscan many seconds."""
    keywords = db.keywords(workload)
    key = hashlib.sha256("\0".join([str(caseless), str(native), *keywords]).encode()).hexdigest()
    file = db.settings.cache / "hyperscan" / key
    if not file.exists():
        sql = f"SELECT hyperscan_compile({db.array(keywords)}, {caseless}, {native})"
        start = time.perf_counter()
        ((value,),) = db.connection.execute(sql, binary=True)
        seconds = time.perf_counter() - start
        file.parent.mkdir(exist_ok=True)
        file.write_bytes(pickle.dumps((value, seconds)))
    return Compiled(*pickle.loads(file.read_bytes()))


def hyperscan(
    db: Database, workload: str, caseless: bool = False, native: bool = False
) -> tuple[Entrant, Entrant]:
    """For all matches, and for the first hit: with AVX2, or natively with all that the CPU has."""
    table = f"hyperscan_{next(db.numbers)}"
    db.execute(f"CREATE UNLOGGED TABLE {table} (value bytea)")
    db.execute(f"ALTER TABLE {table} ALTER value SET STORAGE EXTERNAL")
    value = hyperscan_compiled(db, workload, caseless, native).value
    db.connection.execute(f"INSERT INTO {table} VALUES (%b)", [value])
    name, automaton = f"hyperscan_{'native' if native else 'avx2'}", f"(TABLE {table})"
    return Entrant(f"{name}_all", automaton), Entrant(f"{name}_first", automaton)


def race(db: Database, workload: str, rounds: int, *groups: Iterable[Entrant]) -> list[Result]:
    """A result for each entrant, in order. Those of one group must count the same."""
    entrants = [(place, entrant) for place, group in enumerate(groups) for entrant in group]
    rows = db.rows(workload)
    functions = db.array(entrant.function for _, entrant in entrants)
    automata = ", ".join(entrant.automaton for _, entrant in entrants)
    figures = db.value(f"SELECT race({db.array(rows)}, {functions}, ARRAY[{automata}], {rounds})")

    megabytes = len("".join(rows).encode()) / 1e6
    results = [Result(megabytes / figures[i], int(figures[i + 1])) for i in range(0, len(figures), 2)]
    agreed: dict[int, int] = {}
    for (group, entrant), result in zip(entrants, results, strict=True):
        if agreed.setdefault(group, result.count) != result.count:
            sys.exit(f"{workload}: {entrant.function} counted {result.count}, not {agreed[group]}")
    return results


def speed_cells(ours: Result, theirs: Result) -> list[str]:
    return [f"{ours.speed:,.0f}", f"{theirs.speed:,.0f}", f"{ours.speed / theirs.speed:.2f}"]


def targets(
    what: str, ratios: dict[str, float], mean: float | None = None, lowest: float | None = None
) -> Iterator[list[str]]:
    """Rows for print_targets(), from each workload's ratio."""
    if ratios and mean is not None:
        measured = geometric_mean(ratios.values())
        yield [f"{what}, geometric mean", f"{measured:.2f}×", *verdict(measured, mean, True)]
    if ratios and lowest is not None:
        measured, name = min((ratio, name) for name, ratio in ratios.items())
        yield [f"{what}, lowest ({name})", f"{measured:.2f}×", *verdict(measured, lowest, True)]


def summary(what: str, ratios: dict[str, float]) -> Iterator[list[str]]:
    """The same rows, for figures that have no target."""
    for row in targets(what, ratios, mean=0, lowest=0):
        yield [*row[:2], "", ""]


def print_targets(title: str, *groups: Iterable[list[str]]) -> None:
    print_table(title, ["", "Measured", "Target", ""], (row for group in groups for row in group))
