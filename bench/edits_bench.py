"""Pending edits: each function on a list with edits, and on a fresh compile of the same table.

One list has 20,000 rows that repeat 100 words with different labels. The other has 20,000 different
words. Each is edited twice: a row is inserted, and the first row is deleted.
"""

import random
from collections.abc import Iterator

from database import Database
from rules_bench import words_of
from timing import Comparison

ROWS = 20_000
CALLS = {
    "ac_contains": "ac_contains(body, {})::int",
    "ac_first_match": "(ac_first_match(body, {})).start_pos",
    "ac_match_count": "ac_match_count(body, {})",
    "ac_match_count, leftmost": "ac_match_count(body, {}, 'leftmost_longest')",
    "ac_keyword_ids": "cardinality(ac_keyword_ids(body, {}))",
    "ac_tags": "cardinality(ac_tags(body, {}))",
    "ac_matches": "(SELECT count(*) FROM ac_matches(body, {}))",
    "ac_mask": "length(ac_mask(body, {}))",
    "ac_replace": "length(ac_replace(body, {}))",
}


def comparisons(db: Database) -> Iterator[Comparison]:
    rows = db.rows("blocklist-prose")
    prose = db.documents(rows[:10_000])
    words = [word.lower() for row in rows for word in words_of(row) if len(word) > 3]
    count = min(ROWS, db.keyword_limit or ROWS)
    for distinct in [100, ROWS]:
        # They are drawn by their frequency in the text, so most rows have a match.
        chosen = list(dict.fromkeys(random.Random(0).sample(words, len(words))))[: min(distinct, count)]
        table = db.table(f"""
            SELECT id, ({db.array(chosen)})[1 + (id - 1) % {len(chosen)}] AS word, 'label ' || id AS label
            FROM generate_series(1, {count}) AS id""")
        db.execute(f"ALTER TABLE {table} ADD PRIMARY KEY (id)")
        db.execute(f"SELECT ac_create_list('{table}', 'word', label_column => 'label', id_column => 'id')")
        db.execute(f"INSERT INTO {table} VALUES ({count + 1}, 'money', 'new')")
        db.execute(f"DELETE FROM {table} WHERE id = 1")
        edited = f"ac_list('{table}')"
        fresh = db.stored(edited, "STORAGE EXTERNAL")
        pending = db.value(f"SELECT pending_edits FROM ac_lists WHERE source = '{table}'::regclass")
        for name, call in CALLS.items():
            subject, baseline = (
                db.query(f"SELECT sum({call.format(automaton)}) FROM {prose}", prose)
                for automaton in [edited, fresh]
            )
            what = f"{count:,} rows of {len(chosen):,} words"
            yield Comparison(f"{name}, {pending} edits pending / none, {what}", subject, baseline)
