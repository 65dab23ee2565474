"""Runs the parts of the benchmark against the server that bench/run has started.

The part NAME is NAME_bench.py. It has comparisons(db), which yields pairs of statements to time, or
report(db, rounds), which prints tables of its own, or both. Its docstring's first line is its title.
"""

import argparse
import importlib
import re
import sys
import time
from pathlib import Path

import workloads
from database import Database, Settings
from timing import print_comparisons

# These come first, in this order.
LEADING = ["scans", "builtins", "search", "words", "scale", "size"]
PARTS = LEADING + sorted(
    {file.stem.removesuffix("_bench") for file in Path(__file__).parent.glob("*_bench.py")} - set(LEADING)
)


def names(text: str) -> list[str]:
    return text.split(",")


def positive(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("must be at least 1")
    return int(text)


def cpu() -> dict[str, str]:
    first = Path("/proc/cpuinfo").read_text().split("\n\n")[0]
    return dict(re.findall(r"^(.+?)\s*: (.*)$", first, re.MULTILINE))


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="bench/run")
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(PARTS))
    parser.add_argument(
        "--only",
        type=names,
        default=workloads.ALL,
        help=f"lists for the parts that have a row for each: {', '.join(workloads.ALL)}",
    )
    parser.add_argument("--rounds", type=positive, default=5, help="timed runs of each side (5)")
    parser.add_argument("--rows", type=positive, help="use only this many rows, for a quick check")
    parser.add_argument("--keywords", type=positive, help="and only this many keywords")
    parser.add_argument(
        "--simd",
        type=names,
        default=["auto", "avx2"] if {"avx512vbmi", "gfni"} <= set(cpu()["flags"].split()) else ["auto"],
        help="the value of aho_corasick.simd, and any to show beside it (auto, and avx2 where that differs)",
    )
    parser.add_argument("--cache", type=Path, required=True, help=argparse.SUPPRESS)
    parser.add_argument("--chart", type=Path, required=True, help=argparse.SUPPRESS)
    arguments = parser.parse_intermixed_args()
    if unknown := (set(arguments.parts) - set(PARTS)) | (set(arguments.only) - set(workloads.ALL)):
        parser.error(f"no such part or workload: {', '.join(sorted(unknown))}")
    return arguments


def describe_machine(db: Database) -> str:
    model = cpu()
    return (
        f"{model['model name']} (family {model['cpu family']}, model {model['model']}), "
        f"`aho_corasick.simd = {db.settings.simd}`, PostgreSQL {db.value('SHOW server_version')}.\n"
    )


def main() -> None:
    arguments = parse_arguments()
    settings = Settings(
        arguments.cache, arguments.chart, arguments.only, arguments.rows, arguments.keywords, arguments.simd
    )
    for place, name in enumerate(arguments.parts or PARTS):
        start = time.perf_counter()
        part = importlib.import_module(f"{name}_bench")
        with Database(settings) as db:
            if place == 0:
                print(describe_machine(db))
            if hasattr(part, "comparisons"):
                title = (part.__doc__ or name).strip().splitlines()[0].rstrip(".")
                print_comparisons(title, part.comparisons(db), arguments.rounds)
            if hasattr(part, "report"):
                part.report(db, arguments.rounds)
        print(f"{name} took {time.perf_counter() - start:.0f} s", file=sys.stderr)


if __name__ == "__main__":
    main()
