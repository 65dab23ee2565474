"""What the slowest known texts cost with disguises, over what prose does for each byte."""

from collections.abc import Iterator

from database import Database
from markdown import print_table

LISTS = ["blocklist-prose", "sentiment", "dictionary", "cities", "domains"]
# Each is repeated to make a post of 3 kB. The first two took seconds in 0.3.0.
PARTS = ["|*|***", "$******", "s*****q ", "1-$a*", "s**1-", "|-!.a.", "||h"]


def report(db: Database, rounds: int) -> None:
    prose = db.documents(db.rows("blocklist-prose"))
    posts = {part: db.documents([part * (3000 // len(part))]) for part in PARTS}

    def per_byte(table: str, automaton: str) -> tuple[float, float]:
        """Nanoseconds and matches."""
        run = db.query(f"SELECT sum(ac_match_count(body, {automaton})) FROM {table}", table)
        size: int = db.value(f"SELECT sum(octet_length(body)) FROM {table}")
        matches = int(run().result[0][0])
        return min(run().seconds for _ in range(rounds)) * 1e9 / size, matches / size

    def rows() -> Iterator[list[str]]:
        for name in db.chosen(LISTS):
            automaton = db.stored(f"ac_compile_words({db.array(db.keywords(name))}, disguises => true)")
            usual, _ = per_byte(prose, automaton)
            (time, matches), part = max((per_byte(table, automaton), part) for part, table in posts.items())
            shown = part.replace("|", "\\|")
            yield [name, f"{usual:.1f}", f"`{shown}`", f"{matches:.1f}", f"{time / usual:,.0f}"]

    columns = ["List", "Prose, ns a byte", "Slowest post", "Its matches a byte", "Time over prose, ×"]
    print_table("Posts written to be slow, with `disguises`", columns, rows())
