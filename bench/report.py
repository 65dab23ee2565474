"""Runs core_bench and prints its figures beside their targets.

report.py CORE_BENCH WORKLOAD_DIR CHART.svg
"""

import subprocess
import sys
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from statistics import geometric_mean

import chart
from markdown import print_table
from peers import PEERS

OTHER_LISTS = ["ru-10k", "mixed-1k", "phrase-10k", "hash-10k"]
HOSTILE = ["nested", "every-position", "shared-prefix", "near-misses", "two-letters"]
SCALED = ["en-10k", "en-100k", "dna-10k"]

# By workload, then by figure. Times are in seconds, sizes in bytes.
Results = dict[str, dict[str, float]]
Target = tuple[str, str, str, str]


def measure(kind: str, names: Iterable[str]) -> Results:
    command = [sys.argv[1], sys.argv[2], kind, *names]
    results: Results = defaultdict(dict)
    for line in subprocess.run(command, check=True, text=True, stdout=subprocess.PIPE).stdout.splitlines():
        workload, figure, value = line.split("\t")
        results[workload][figure] = float(value)
    return results


def ratios(results: Results, above: str, below: str) -> dict[str, float]:
    return {name: figures[above] / figures[below] for name, figures in results.items()}


def over_fastest(exact: Results, figure: str) -> dict[str, float]:
    first_hit = figure == "any"
    over_hyperscan = ratios(exact, "peer_any" if first_hit else "peer_all", figure)
    return {
        name: over_hyperscan[name] / (peers.first_hit_factor if first_hit else peers.all_factor)
        for name, peers in PEERS.items()
    }


def print_speeds(exact: Results) -> None:
    fastest = {figure: over_fastest(exact, figure) for figure in ("all", "any")}

    def cells(name: str, figure: str) -> list[str]:
        figures = exact[name]
        speeds = [f"{figures['row_bytes'] / figures[side] / 1e6:,.0f}" for side in (figure, f"peer_{figure}")]
        scaled = f"{fastest[figure][name]:.2f}" if name in PEERS else ""
        return [*speeds, f"{figures[f'peer_{figure}'] / figures[figure]:.2f}", scaled]

    sides = ["Hyperscan", "× Hyperscan", "× fastest peer"]
    print_table(
        "Search, MB/s",
        ["Workload", "Matches", "All matches", *sides, "First hit", *sides],
        (
            [name, f"{figures['count_all']:,.0f}", *cells(name, "all"), *cells(name, "any")]
            for name, figures in exact.items()
        ),
    )
    pairs = {name: (fastest["all"][name], fastest["any"][name]) for name in PEERS}
    Path(sys.argv[3]).write_text(chart.draw("Speed over the fastest peer", pairs), "utf-8")


def print_builds(exact: Results) -> None:
    print_table(
        "Compile, load and size",
        ["Workload", "Compile, ms", "Hyperscan", "Load, ms", "Size, kB", "Of which keywords", "Hyperscan"],
        (
            [
                name,
                *(f"{figures[figure] * 1e3:,.2f}" for figure in ("compile", "peer_compile", "load")),
                *(f"{figures[figure] / 1e3:,.0f}" for figure in ("size", "keyword_bytes", "peer_size")),
            ]
            for name, figures in exact.items()
        ),
    )


def target(what: str, measured: float, limit: float, at_least: bool, where: str = "") -> Target:
    met = measured >= limit if at_least else measured <= limit
    wanted = f"{'≥' if at_least else '≤'} {limit:g}"
    return what, f"{measured:.2f}{where and f' ({where})'}", wanted, "met" if met else "**missed**"


def worst(what: str, values: dict[str, float], limit: float, at_least: bool) -> Target:
    pick: Callable[..., str] = min if at_least else max
    name = pick(values, key=values.get)
    return target(what, values[name], limit, at_least, name)


def mean(what: str, values: dict[str, float], limit: float) -> Target:
    return target(f"{what}, geometric mean", geometric_mean(values.values()), limit, True)


def exact_targets(exact: Results) -> Iterator[Target]:
    main = {name: exact[name] for name in PEERS}
    large = {name: exact[name] for name in ("en-100k", "en-470k")}
    yield mean("All matches over Hyperscan", ratios(main, "peer_all", "all"), 1)
    yield mean("All matches over the fastest peer", over_fastest(exact, "all"), 2)
    yield worst("The same, lowest", over_fastest(exact, "all"), 1, True)
    yield mean("The same, visiting each match", over_fastest(exact, "each"), 2)
    if "avx2" in exact["en-10"]:
        yield mean("The same with AVX2 forced", over_fastest(exact, "avx2"), 1.3)
    yield mean("First hit over the fastest peer", over_fastest(exact, "any"), 1.5)
    yield worst("The same, lowest", over_fastest(exact, "any"), 0.8, True)
    for mode in ("longest", "first"):
        yield worst(f"`leftmost_{mode}` over overlapping, lowest", ratios(main, "all", mode), 0.8, True)
    yield worst("Hyperscan's compile time over ours", ratios(large, "peer_compile", "compile"), 25, True)
    yield worst("Peak compile memory over size", ratios(large, "peak_memory", "size"), 5, False)
    sizes = {
        name: figures["size"] / (PEERS[name].smallest_megabytes * 1e6 + figures["keyword_bytes"])
        for name, figures in main.items()
        if name not in ("en-10", "en-100", "en-1k")
    }
    yield worst("Size over the smallest peer's plus the keywords, highest", sizes, 1, False)
    yield worst("Load time over compile time, highest", ratios(main, "load", "compile"), 0.2, False)


def option_targets() -> Iterator[Target]:
    options = measure("options", ["en-10k", "ru-10k"])
    for what, name, above, below, limit in [
        ("`ignore_case` and `whole_words` over exact", "en-10k", "exact", "case_words", 0.7),
        ("The same over Hyperscan's caseless mode", "en-10k", "peer_caseless", "case_words", 1),
        ("All five options over exact", "en-10k", "exact", "all_five", 0.5),
        ("`ignore_case` over exact", "ru-10k", "exact", "case", 0.4),
    ]:
        yield target(what, ratios(options, above, below)[name], limit, True, name)


def worst_case_targets() -> Iterator[Target]:
    hostile = measure("hostile", HOSTILE)
    over_unfiltered = ratios(hostile, "unfiltered", "filtered")
    yield worst("Hostile text, over the scan without filters", over_unfiltered, 0.8, True)
    yield worst("Ten times the hostile text: scan time", ratios(hostile, "filtered", "tenth"), 11, False)
    scaled = measure("scaling", SCALED)
    compile_growth = ratios(scaled, "compile_whole", "compile_tenth")
    yield worst("Ten times the keywords: compile time", compile_growth, 15, False)
    yield worst("Ten times the text: scan time", ratios(scaled, "scan_whole", "scan_tenth"), 11, False)


def main() -> None:
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    exact = measure("exact", [*PEERS, *OTHER_LISTS])
    print_speeds(exact)
    print_builds(exact)
    targets = [*exact_targets(exact), *option_targets(), *worst_case_targets()]
    print_table("Targets", ["Ratio", "Measured", "Target", ""], targets)


if __name__ == "__main__":
    main()
