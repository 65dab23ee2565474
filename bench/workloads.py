"""The workloads' names, and their files.

A workload is NAME.keywords and NAME.rows: UTF-8 records, each ended by a zero byte.
"""

from collections.abc import Iterable
from pathlib import Path

# Published lists, whole, with what they are searched for in.
HEADLINE = {
    "blocklist-en": "chat rows",
    "blocklist-ru": "Russian prose",
    "blocklist-zh": "Chinese prose",
    "blocklist-all": "prose in five languages",
    "first-names": "English prose",
    "cities": "English prose",
    "sentiment": "English prose",
    "domains": "mails",
    "emoji": "chat rows",
    "one-keyword": "mails",
    "five-keywords": "English prose",
    "dictionary": "dictionary entries",
}
# The English blocklist again. These count in no mean.
ROW_LENGTHS = {"blocklist-prose": "English prose", "blocklist-mail": "mails"}
SCALE = {
    "en-100k": "dictionary entries",
    "dna-10k": "reads of a genome",
    "url-100k": "generated log lines",
    "hash-10k": "generated log lines",
}
HOSTILE = ["nested", "every-position", "shared-prefix", "near-misses", "two-letters"]
ALL = [*HEADLINE, *ROW_LENGTHS, *SCALE, *HOSTILE]


def read_records(file: Path) -> list[str]:
    return file.read_bytes().decode().split("\0")[:-1]


def write_records(file: Path, records: Iterable[str]) -> None:
    file.write_bytes("".join(f"{record}\0" for record in records).encode())
