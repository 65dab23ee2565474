"""What is known of matchers that the benchmark does not run.

Rust's aho-corasick 1.1.3 and daachorse 4.0 were measured once beside Hyperscan 5.4, on one core of
an AMD EPYC (Zen 5). A factor is the fastest of the three over Hyperscan, so Hyperscan's speed in a
run, times the factor, estimates the fastest peer's in that run.
"""

from typing import NamedTuple


class Peers(NamedTuple):
    all_factor: float
    first_hit_factor: float
    smallest_megabytes: float


PEERS: dict[str, Peers] = {
    "en-10": Peers(1, 2.6, 0.003),
    "en-100": Peers(1, 1, 0.015),
    "en-1k": Peers(1, 1, 0.105),
    "en-10k": Peers(1, 1, 0.86),
    "en-100k": Peers(1, 1, 6.4),
    "en-470k": Peers(1.4, 1.3, 21.5),
    "en-common": Peers(2.3, 2.1, 3.0),
    "short-10k": Peers(1, 1, 0.86),
    "long-10k": Peers(1, 1, 0.86),
    "zh-10k": Peers(1, 1, 0.68),
    "zh-340k": Peers(2.0, 4.2, 18.4),
    "dna-10k": Peers(1, 1.1, 1.5),
    "url-100k": Peers(1, 1, 11.1),
}
