"""What plurals and disguises cost, over the defaults of ac_compile_words."""

from database import Database
from racing import all_matches, race
from ratios import Row, print_ratios

PROSE_AND_CHAT = [
    "blocklist-en",
    "blocklist-posts",
    "blocklist-prose",
    "blocklist-ru",
    "blocklist-all",
    "currencies",
    "languages",
    "sentiment",
]
# Text full of signs and digits, or without spaces; and lists that are very short or very long.
OTHERS = ["blocklist-mail", "messages", "blocklist-zh", "five-keywords", "dictionary"]
OPTIONS = ["", ", plurals => true", ", disguises => true"]


def report(db: Database, rounds: int) -> None:
    def row(name: str) -> Row:
        keywords = db.array(db.keywords(name))
        entrants = [[all_matches(f"ac_compile_words({keywords}{option})")] for option in OPTIONS]
        results = race(db, name, rounds, *entrants)
        defaults, *others = results
        counts = " / ".join(f"{result.count:,}" for result in results)
        return [name, counts, f"{defaults.speed:,.0f}", *([defaults.speed / other.speed] for other in others)]

    columns = ["List", "Matches of each", "Defaults, MB/s", "`plurals`, ×", "`disguises`, ×"]
    for what, names in [("prose and chat", PROSE_AND_CHAT), ("other lists and texts", OTHERS)]:
        title = f"Time over that of the defaults, {what}"
        print_ratios(title, [db.settings.simd], columns, map(row, db.chosen(names)), lower_is_better=True)
