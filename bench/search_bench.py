"""Published lists on real text, beside Hyperscan."""

import chart
from database import Database
from racing import all_matches, first_hit, hyperscan, race, speed_cells, speed_ups
from ratios import Row, print_ratios
from workloads import ORDINARY, OTHER_SIZES, PHRASES


def report(db: Database, rounds: int) -> None:
    engines = db.settings.engines
    bars: dict[str, tuple[float, float]] = {}

    def row(name: str) -> Row:
        automaton = db.constant(name)
        peer_all, peer_first = hyperscan(db, name)
        results = race(
            db,
            name,
            rounds,
            [peer_all, *(all_matches(automaton, simd) for simd in engines)],
            [peer_first, *(first_hit(automaton, simd) for simd in engines)],
        )
        (theirs, *ours), (their_first, *our_first) = results[: len(engines) + 1], results[len(engines) + 1 :]
        every, first = speed_ups(ours, theirs), speed_ups(our_first, their_first)
        bars[name] = every[0], first[0]
        described = [name, f"{len(db.keywords(name)):,}", ORDINARY[name], f"{theirs.count:,}"]
        return [*described, *speed_cells(ours[0], theirs), every, first]

    columns = ["List", "Keywords", "Text", "Matches", "MB/s", "Hyperscan", "All matches, ×", "First hit, ×"]
    for what, names in [("50 to 2,000 phrases", PHRASES), ("shorter and longer lists", OTHER_SIZES)]:
        print_ratios(f"Exact search over Hyperscan, {what}", engines, columns, map(row, db.chosen(names)))
    if len(bars) == len(ORDINARY):
        db.settings.chart.write_text(chart.draw("Speed over Hyperscan", bars), "utf-8")
