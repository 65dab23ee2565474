"""The workloads' names, and their files.

Most workloads are NAME.keywords and NAME.rows: UTF-8 records, each ended by a zero byte.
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
    "one-keyword-chat": "chat rows",
    "five-keywords": "English prose",
    "reserved-words": "source text",
    "scanners": "generated log lines",
    "blocklist-all": "prose in five languages",
    "sentiment": "English prose",
    "first-names": "English prose",
    "emoji": "chat rows with emoji",
    "rare-words": "English prose",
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

# These workloads have no files of their own: each searches another's rows.
BORROWED_ROWS = {
    "one-keyword-chat": "blocklist-en",
    "reserved-words": "messages",
    "scanners": "url-100k",
    "rare-words": "blocklist-prose",
}
WRITTEN_WORDS = {
    "one-keyword-chat": "password",
    # JavaScript's, for the TypeScript compiler's source.
    "reserved-words": """
        await break case catch class const continue debugger default delete do else enum export extends
        false finally for function if import in instanceof let new null return super switch this throw
        true try typeof var void while with yield""",
    # Names that security scanners and crawlers leave in a web server's log.
    "scanners": """
        absinthe acunetix appscan arachni blackwidow brutus bsqlbf burpsuite censys cgichk cisco-torch
        commix dirbuster dirsearch dotdotpwn feroxbuster ffuf fimap gobuster grabber grendel-scan havij
        httpx hydra jaeles jbrofuzz joomscan l9explore l9tcpid masscan metasploit morfeus n-stealth
        nessus netcraft netsparker nexpose nikto nmap nsauditor nuclei openvas pangolin paros qualys
        shodan skipfish sqlmap sqlninja sucuri w3af wapiti webinspect webshag wfuzz whatweb wpscan xsser
        zgrab zmeu""",
}
WRITTEN_LISTS = {name: words.split() for name, words in WRITTEN_WORDS.items()}


def read_records(file: Path) -> list[str]:
    return file.read_bytes().decode().split("\0")[:-1]


def rows_of(folder: Path, name: str) -> list[str]:
    return read_records(folder / f"{BORROWED_ROWS.get(name, name)}.rows")


def keywords_of(folder: Path, name: str) -> list[str]:
    if name == "rare-words":
        # That list is in random order.
        return keywords_of(folder, "en-100k")[:50_000]
    return WRITTEN_LISTS.get(name) or read_records(folder / f"{name}.keywords")


def write_records(file: Path, records: Iterable[str]) -> None:
    file.write_bytes("".join(f"{record}\0" for record in records).encode())
