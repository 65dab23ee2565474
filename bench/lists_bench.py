"""Lists: searching with a table that people keep editing.

The rules are those of the part `rules`, and the keywords are pairs of words from the same text. An edit
gives one row another entry, and commits. The stored automaton is a compile of the same table.
"""

import itertools
import math
import random
import statistics
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import psycopg
from database import SCHEMA, Database
from markdown import print_table
from rules_bench import draw_rules, words_of
from timing import Comparison, Run, Side, duration, measure

SIZES = {"rules": 100_000, "words": 500_000}
EDITS = 3_000
EDITORS, EDITS_A_SECOND = 4, 20
SEARCHERS, SEARCHES_A_SECOND = 2, 200
QUIET_SECONDS, BUSY_SECONDS = 5, 40

LIST = "ac_list('entries')"
EDIT = "UPDATE entries SET entry = %s WHERE id = %s"
SEARCH = f"SELECT ac_keyword_ids(%s, {LIST})"
STORAGE = "SELECT pg_total_relation_size('ac_list_cache')"
WORKERS = "SELECT count(*) FROM pg_stat_activity WHERE backend_type = 'aho_corasick list worker'"

Connection = psycopg.Connection[tuple[object, ...]]
Action = Callable[[Connection, random.Random], object]


@dataclass(frozen=True)
class Subject:
    db: Database
    kind: str
    entries: list[str]
    texts: list[str]
    source: str  # a table of the entries

    @property
    def compiled(self) -> str:
        return f"(SELECT ac_compile_{self.kind}(array_agg(entry), ids => array_agg(id)) FROM entries)"

    @property
    def share(self) -> float:
        """How much of each long run a quick check makes."""
        return max(len(self.entries) / SIZES[self.kind], 0.05)

    def edit(self, connection: Connection, rng: random.Random) -> object:
        values = [rng.choice(self.entries), rng.randint(1, len(self.entries))]
        return connection.execute(EDIT, values, prepare=True)

    def search(self, connection: Connection, rng: random.Random) -> object:
        return connection.execute(SEARCH, [rng.choice(self.texts)], prepare=True)

    def leave_pending(self, count: int) -> None:
        self.db.execute("SELECT ac_refresh_list('entries')")
        rng = random.Random(count)
        while self.db.value("SELECT pending_edits FROM ac_lists") < count:
            self.edit(self.db.connection, rng)


def draw_pairs(words: list[str], count: int) -> list[str]:
    rng = random.Random(count)
    vocabulary = sorted(set(words))
    return [f"{rng.choice(words)} {rng.choice(vocabulary)}" for _ in range(count)]


def seconds_for(db: Database, sql: str) -> float:
    start = time.perf_counter()
    db.execute(sql)
    return time.perf_counter() - start


def await_worker(db: Database) -> None:
    """Lets a compaction finish, so that its WAL is counted and it disturbs no later timing."""
    while db.value(WORKERS) > 0:
        time.sleep(0.01)


def megabytes(size: float) -> str:
    return f"{size / 1e6:,.0f} MB"


def load(subject: Subject, is_list: bool) -> float:
    db = subject.db
    db.execute("DROP TABLE IF EXISTS entries; CREATE TABLE entries (id int PRIMARY KEY, entry text)")
    if is_list:
        db.execute(f"SELECT ac_create_list('entries', 'entry', id_column => 'id', kind => '{subject.kind}')")
    return seconds_for(db, f"INSERT INTO entries TABLE {subject.source}")


def one_at_a_time(subject: Subject, compile_seconds: float) -> Iterator[tuple[str, str]]:
    db, rng = subject.db, random.Random(0)
    count = round(EDITS * subject.share / 3)
    seconds, slowest, wal, sizes = 0.0, 0.0, 0, []
    for _ in range(3):
        place, start = db.value("SELECT pg_current_wal_insert_lsn()"), time.perf_counter()
        for _ in range(count):
            began = time.perf_counter()
            subject.edit(db.connection, rng)
            slowest = max(slowest, time.perf_counter() - began)
            subject.search(db.connection, rng)
        seconds += time.perf_counter() - start
        await_worker(db)
        sizes.append(db.value(STORAGE))
        # Autovacuum looks only once a minute.
        db.execute("VACUUM ac_list_cache")
        wal += db.value(f"SELECT (pg_current_wal_insert_lsn() - '{place}')::bigint")
    each = seconds / (3 * count)
    yield "An edit and the search after it", f"{duration(each)}, 1/{compile_seconds / each:.0f} of a compile"
    yield "The slowest of those edits", f"{duration(slowest)}, {slowest / compile_seconds:.3f} of a compile"
    yield "WAL for each edit", f"{wal / (3 * count) / 1e3:,.0f} kB"
    yield "Storage after each third of those edits, vacuumed between", ", ".join(map(megabytes, sizes))


def paced(action: Action, rate: float, seconds: float, seed: int) -> list[float]:
    """The time that each action took, on a connection of its own that starts them at that rate."""
    rng, times = random.Random(seed), []
    with psycopg.connect(autocommit=True, options=f"-c search_path={SCHEMA},public") as connection:
        action(connection, rng)
        start = time.perf_counter()
        offset = rng.random()
        for number in itertools.count():
            time.sleep(max(0.0, start + (number + offset) / rate - time.perf_counter()))
            if (began := time.perf_counter()) - start > seconds:
                break
            action(connection, rng)
            times.append(time.perf_counter() - began)
    return times


def together(subject: Subject) -> Iterator[tuple[str, str]]:
    def run(editors: int, seconds: float) -> tuple[float, float, float]:
        with ThreadPoolExecutor(editors + SEARCHERS) as pool:
            editing = [
                pool.submit(paced, subject.edit, EDITS_A_SECOND / EDITORS, seconds, seed)
                for seed in range(100, 100 + editors)
            ]
            searching = [
                pool.submit(paced, subject.search, SEARCHES_A_SECOND / SEARCHERS, seconds, seed)
                for seed in range(SEARCHERS)
            ]
        times = [each for searcher in searching for each in searcher.result()]
        edits = sum(len(editor.result()) for editor in editing)
        return edits / seconds, len(times) / seconds, statistics.quantiles(times, n=100)[-1]

    subject.leave_pending(0)
    quiet = run(0, QUIET_SECONDS * subject.share)[2]
    edits, searches, busy = run(EDITORS, BUSY_SECONDS * subject.share)
    yield f"Edits a second, of {EDITS_A_SECOND} from {EDITORS} connections", f"{edits:.1f}"
    yield f"Searches a second meanwhile, of {SEARCHES_A_SECOND}", f"{searches:.0f}"
    yield "Their p99, and with no edits", f"{duration(busy)}, {duration(quiet)}: {busy / quiet:.1f}×"
    yield "Storage after that", megabytes(subject.db.value(STORAGE))


def over_stored(subject: Subject, documents: str, rounds: int) -> Iterator[tuple[str, str]]:
    db = subject.db

    def scan(automaton: str) -> Side:
        total = f"SELECT sum(cardinality(ac_keyword_ids(body, {automaton}))) FROM {documents}"
        return db.query(total, documents)

    def statements(automaton: str) -> Side:
        def run() -> Run:
            sql = f"SELECT ac_keyword_ids(%s, {automaton})"
            texts, start = subject.texts[:300], time.perf_counter()
            rows = [db.connection.execute(sql, [text], prepare=True).fetchall() for text in texts]
            return Run(time.perf_counter() - start, rows)

        return run

    def trigger(automaton: str) -> Side:
        table = db.table("SELECT ''::text AS body, '{}'::int[] AS ids LIMIT 0")
        db.execute(f"""
            CREATE FUNCTION tag_{table}() RETURNS trigger LANGUAGE plpgsql AS $$
            BEGIN NEW.ids := ac_keyword_ids(NEW.body, {automaton}); RETURN NEW; END $$;
            CREATE TRIGGER tag BEFORE INSERT ON {table} FOR EACH ROW EXECUTE FUNCTION tag_{table}()""")
        loop = f"""DO $$ DECLARE one text; BEGIN FOR one IN SELECT body FROM {documents} LIMIT 1000 LOOP
                   INSERT INTO {table} VALUES (one); END LOOP; END $$"""
        return lambda: Run(seconds_for(db, loop), None)

    # One more would make the list due for compaction.
    most = max(32, math.isqrt(len(subject.entries))) - 1
    for pending, state in [(0, "nothing pending"), (most, "the most pending")]:
        subject.leave_pending(pending)
        await_worker(db)
        stored = db.stored(subject.compiled, "STORAGE EXTERNAL")
        for what, side in [("A scan", scan), ("A one-row statement", statements), ("A trigger", trigger)]:
            ours, theirs = measure(Comparison(what, side(LIST), side(stored)), min(rounds, 3))
            yield f"{what} over a stored automaton's, {state}", f"{ours / theirs:.2f}×"


def figures(subject: Subject, documents: str, rounds: int) -> Iterator[tuple[str, str]]:
    plain, as_list = load(subject, is_list=False), load(subject, is_list=True)
    subject.db.execute("VACUUM ANALYZE entries")
    seconds = min(seconds_for(subject.db, f"SELECT length({subject.compiled})") for _ in range(3))
    yield "A compile", duration(seconds)
    yield "Loading the table", f"{duration(plain)} plain, and {(as_list - plain) / seconds:.1f} compiles"
    yield from one_at_a_time(subject, seconds)
    yield from together(subject)
    yield from over_stored(subject, documents, rounds)


def loops(db: Database, share: float) -> Iterator[tuple[str, str]]:
    """Inserts a row and searches, by turns, in a list that starts empty."""

    def start() -> None:
        db.execute("""DROP TABLE IF EXISTS seen; CREATE TABLE seen (id serial PRIMARY KEY, word text);
                      SELECT ac_create_list('seen', 'word', id_column => 'id')""")

    def run(count: int, then: str = "") -> float:
        return seconds_for(db, f"""DO $$ BEGIN FOR i IN 1 .. {count} LOOP
            INSERT INTO seen (word) VALUES (md5(random()::text));
            PERFORM ac_contains('a short text', ac_list('seen')); {then} END LOOP; END $$""")

    for count in (round(400 * share), round(4_000 * share)):
        start()
        yield f"{count:,} times in one transaction", duration(run(count))
    count, timed = round(10_000 * share), round(1_000 * share)
    db.execute("SET synchronous_commit = off")
    for is_open, state in [(False, ""), (True, ", with an unrelated transaction open")]:
        start()
        with psycopg.connect() as other:
            if is_open:
                other.execute("SELECT pg_current_xact_id()")
            run(count, "COMMIT;")
            yield f"Once and commit, after {count:,} such{state}", duration(run(timed, "COMMIT;") / timed)
    db.execute("RESET synchronous_commit")
    await_worker(db)


def report(db: Database, rounds: int) -> None:
    documents = [words for words in map(words_of, db.rows("blocklist-prose")) if words]
    words = [word.lower() for document in documents for word in document]
    texts = [" ".join(document) for document in random.Random(0).sample(documents, min(len(documents), 3000))]
    table = db.documents(texts)
    columns = {}
    for kind, size in SIZES.items():
        count = min(size, db.keyword_limit or size)
        entries = list(draw_rules(words, count)) if kind == "rules" else draw_pairs(words, count)
        numbered = f"unnest({db.array(entries)}) WITH ORDINALITY AS numbered (entry, id)"
        source = db.table(f"SELECT id::int, entry FROM {numbered}")
        title = f"{count:,} {'rules' if kind == 'rules' else 'keywords'}"
        columns[title] = dict(figures(Subject(db, kind, entries, texts, source), table, rounds))
    rows = ([name, *(each[name] for each in columns.values())] for name in columns[title])
    print_table("Lists", ["", *columns], rows)
    share = 1.0 if db.keyword_limit is None else 0.05
    print_table("Inserting and searching by turns", ["", "Time"], map(list, loops(db, share)))
