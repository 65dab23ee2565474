"""The workloads' names, and their files.

A workload is NAME.keywords and NAME.rows: UTF-8 records, each ended by a zero byte.
"""

from collections.abc import Iterable
from pathlib import Path

# Each list, with what it is searched for in. These have 50 to 2,000 entries, as most lists do.
PHRASES = {
    "blocklist-en": "chat rows",
    "currencies": "chat rows",
    "blocklist-posts": "posts",
    "blocklist-prose": "English prose",
    "languages": "English prose",
    "blocklist-ru": "Russian prose",
    "blocklist-zh": "Chinese prose",
    "paths": "generated system logs",
    "messages": "source text",
    "countries": "pages",
    "states": "pages",
    "blocklist-mail": "mails",
}
OTHER_SIZES = {
    "one-keyword": "mails",
    "five-keywords": "English prose",
    "blocklist-all": "prose in five languages",
    "sentiment": "English prose",
    "first-names": "English prose",
    "emoji": "chat rows with emoji",
    "dictionary": "dictionary entries",
    "cities": "English prose",
    "domains": "mails",
}
ORDINARY = PHRASES | OTHER_SIZES
SCALE = {
    "en-100k": "dictionary entries",
    "dna-10k": "reads of a genome",
    "url-100k": "generated log lines",
    "hash-10k": "generated log lines",
}
HOSTILE = ["nested", "every-position", "shared-prefix", "near-misses", "two-letters"]
ALL = [*ORDINARY, *SCALE, *HOSTILE]


def read_records(file: Path) -> list[str]:
    return file.read_bytes().decode().split("\0")[:-1]


def write_records(file: Path, records: Iterable[str]) -> None:
    file.write_bytes("".join(f"{record}\0" for record in records).encode())
