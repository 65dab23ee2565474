-- One session's lists. tests/server/lists*.pl have what takes several.
\set SHOW_CONTEXT always
CREATE SCHEMA lists;
SET search_path = lists, public;
CREATE TABLE phrases (id int PRIMARY KEY, phrase text, topic text, is_exception boolean, keeps_case boolean, uses int);
INSERT INTO phrases VALUES (10, 'apple', 'fruit'), (20, 'refund', NULL), (30, NULL, NULL);
INSERT INTO phrases VALUES (40, 'WHO', 'health', false, true), (50, 'apple pie', NULL, true, NULL);
SELECT ac_create_list('phrases', 'phrase', 'topic', 'id', 'is_exception', 'keeps_case');
CREATE VIEW state AS
SELECT ac_keyword_ids('Who told WHO of an apple pie, a pear and a refund?', ac_list('phrases')) AS ids,
       ac_list('phrases') = (
           SELECT ac_compile_words(array_agg(phrase) FILTER (WHERE is_exception IS NOT TRUE),
                                   coalesce(array_agg(topic) FILTER (WHERE is_exception IS NOT TRUE), '{}'),
                                   array_agg(id) FILTER (WHERE is_exception IS NOT TRUE),
                                   array_agg(phrase ORDER BY id) FILTER (WHERE is_exception),
                                   array_agg(keeps_case) FILTER (WHERE is_exception IS NOT TRUE))
           FROM phrases) AS is_fresh,
       keywords, pending_edits
FROM ac_lists WHERE source = 'phrases'::regclass;
-- Waits for the background worker.
CREATE PROCEDURE await_compaction() LANGUAGE plpgsql AS $$
BEGIN
    FOR i IN 1 .. 6000 LOOP
        EXIT WHEN (SELECT pending_edits = 0 FROM ac_lists WHERE source = 'phrases'::regclass);
        PERFORM pg_sleep(0.01);
    END LOOP;
END $$;
TABLE state;
SELECT keyword_column, label_column, id_column, exception_column, case_sensitive_column FROM ac_lists;
SELECT source, kind, options, bytes = length(ac_list(source)) AS has_bytes FROM ac_lists;

-- Edits wait in the log, but for those that leave the list as it is.
INSERT INTO phrases VALUES (15, 'pear', 'fruit');
UPDATE phrases SET topic = 'money' WHERE id = 20;
DELETE FROM phrases WHERE id = 40;
UPDATE phrases SET uses = 1;
TABLE state;
SELECT ac_refresh_list('phrases');
TABLE state;

-- An edited exception is compacted after the commit.
BEGIN;
UPDATE phrases SET phrase = 'a pear' WHERE id = 50;
TABLE state;
COMMIT;
CALL await_compaction();
TABLE state;

-- Savepoints, and cursors, which keep their snapshots.
BEGIN;
DECLARE before_edits CURSOR FOR TABLE state;
SAVEPOINT first;
DELETE FROM phrases WHERE id = 10;
TABLE state;
SELECT ac_refresh_list('phrases');
FETCH before_edits;
ROLLBACK TO first;
CLOSE before_edits;
TABLE state;
TRUNCATE phrases;
TABLE state;
ROLLBACK;
TABLE state;

-- A cursor keeps its list through a TRUNCATE, whether or not it has searched yet.
BEGIN;
DECLARE started CURSOR FOR SELECT ac_tags('refund ' || i, ac_list('phrases')) FROM generate_series(1, 2) i;
DECLARE unstarted CURSOR FOR SELECT ac_tags('refund', ac_list('phrases'));
FETCH started;
TRUNCATE phrases;
FETCH started;
FETCH unstarted;
SELECT ac_tags('refund', ac_list('phrases'));
ROLLBACK;

-- If only the table could tell what the list was, that is an error.
BEGIN;
CREATE TEMP TABLE brief AS SELECT 'refund' AS word;
SELECT ac_create_list('brief', 'word');
DECLARE unstarted CURSOR FOR SELECT ac_tags('refund', ac_list('brief'));
TRUNCATE brief;
FETCH unstarted;
ROLLBACK;

-- A function in RETURNING sees the new row, however often the table has been truncated.
CREATE FUNCTION is_listed(word text) RETURNS boolean LANGUAGE plpgsql
AS $$ BEGIN RETURN ac_contains(word, ac_list('phrases')); END $$;
BEGIN;
TRUNCATE phrases;
INSERT INTO phrases VALUES (1, 'one') RETURNING is_listed(phrase);
SELECT is_listed('one');
TRUNCATE phrases;
SELECT is_listed('one');
INSERT INTO phrases VALUES (2, 'two') RETURNING is_listed(phrase);
ROLLBACK;

-- A statement does not see its own changes.
WITH added AS (INSERT INTO phrases VALUES (60, 'told') RETURNING id) SELECT ids FROM state, added;
TABLE state;

-- Its triggers do, even while those of the list are still queued.
CREATE FUNCTION show_list() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    RAISE NOTICE '% %: %', TG_WHEN, TG_OP, ac_keyword_ids('one two', ac_list(TG_RELID));
    RETURN NEW;
END $$;
\set SHOW_CONTEXT never
CREATE TRIGGER a_before BEFORE INSERT ON phrases FOR EACH ROW EXECUTE FUNCTION show_list();
CREATE TRIGGER a_after AFTER INSERT OR DELETE ON phrases FOR EACH ROW EXECUTE FUNCTION show_list();
INSERT INTO phrases VALUES (1, 'one'), (2, 'two');
DELETE FROM phrases WHERE id < 3;
DROP TRIGGER a_before ON phrases;
DROP TRIGGER a_after ON phrases;

-- A table that is new in the transaction is truncated in place.
BEGIN;
CREATE TABLE young AS SELECT 'one' AS word;
SELECT ac_create_list('young', 'word');
CREATE TRIGGER a_after AFTER TRUNCATE ON young EXECUTE FUNCTION show_list();
SELECT ac_tags('one two', ac_list('young'));
TRUNCATE young;
SELECT ac_tags('one two', ac_list('young'));
COPY young FROM stdin (FREEZE);
two
\.
SELECT ac_tags('one two', ac_list('young'));
COMMIT;
DROP TABLE young;

-- A bulk statement compacts the list itself, and many small ones have the worker do so.
BEGIN;
INSERT INTO phrases SELECT i, 'word' || i FROM generate_series(1001, 4000) i;
TABLE state;
UPDATE phrases SET phrase = 'who' WHERE id = 4000;
TABLE state;
COMMIT;
TABLE state;
DELETE FROM phrases WHERE id > 3950;
TABLE state;
DELETE FROM phrases WHERE id > 3940;
CALL await_compaction();
TABLE state;
DELETE FROM phrases WHERE id > 1000;

-- An edit that could not compile fails.
\set SHOW_CONTEXT always
CREATE TABLE alerts (id bigint, rule text);
SELECT ac_create_list('alerts', 'rule', id_column => 'id', kind => 'rules', options => '{"ignore_accents": true}');
INSERT INTO alerts VALUES (1, 'cafe AND NOT tea'), (2, 'milk');
INSERT INTO alerts VALUES (3, 'a OR');
INSERT INTO alerts SELECT i, CASE i WHEN 2222 THEN '(a' ELSE 'a' END FROM generate_series(10, 3000) i;
INSERT INTO alerts VALUES (NULL, 'a');
INSERT INTO alerts VALUES (3000000000, 'a');
INSERT INTO alerts VALUES (2, 'a');
UPDATE alerts SET id = 7;
UPDATE alerts SET id = 3 - id;
SELECT ac_keyword_ids('Café', ac_list('alerts'));

-- Warnings go to the editor, once a statement.
CREATE TABLE codes (code varchar(20), active boolean DEFAULT true,
                    live text GENERATED ALWAYS AS (CASE WHEN active THEN code END) STORED);
SELECT ac_create_list('codes', 'live', kind => 'exact');
INSERT INTO codes SELECT i || E'\r' FROM generate_series(1, 600) i;
SELECT ac_match_count(E'7\r', ac_list('codes'));
INSERT INTO codes VALUES (E'x\r');
SELECT ac_match_count(E'x\r', ac_list('codes'));
TRUNCATE codes;

-- Without ids, equal rows are still separate entries.
INSERT INTO codes VALUES ('b'), ('a'), ('b'), ('b'), (NULL);
SELECT ac_refresh_list('codes');
SELECT ac_list('codes') = ac_compile('{NULL,a,b,b,b}');
DELETE FROM codes WHERE ctid IN (SELECT ctid FROM codes WHERE code = 'b' LIMIT 2);
UPDATE codes SET active = false WHERE code = 'a';
INSERT INTO codes VALUES ('B');
SELECT * FROM ac_keywords(ac_list('codes'));
SELECT keyword, start_pos FROM ac_matches('abB', ac_list('codes'));

-- A list for each row; and stored, it is an ordinary automaton.
CREATE TABLE copies AS SELECT source, ac_list(source) AS automaton FROM ac_lists;
SELECT source, ac_tags('b milk refund', ac_list(source)), ac_tags('b milk refund', automaton) AS stored
FROM copies ORDER BY source::text;

-- Options are the compile function's, and creating again replaces them.
SELECT ac_create_list('codes', 'code', options => '{"wildcards": true, "char_map": {"4": "a"}, "exceptions": ["a b"],
                                                    "locale": null, "word_joiners": "''"}');
INSERT INTO codes VALUES ('ca*');
SELECT ac_tags('a b c4t', ac_list('codes'));
SELECT ac_create_list('codes', 'code', options => '{"plurals": true, "suffixes": ["ing"]}');
SELECT ac_info(ac_list('codes')) -> 'options' @> '{"plurals": true, "suffixes": ["ing"]}';
SELECT ac_create_list('codes', 'code', kind => 'exact', options => '{"wildcards": true}');
SELECT ac_create_list('codes', 'code', kind => 'exact', options => '{"labels": ["a"]}');
SELECT ac_create_list('codes', 'code', options => '{"ignore_case": "yes"}');
SELECT ac_create_list('codes', 'code', options => '{"ignore_case": null}');
SELECT ac_create_list('codes', 'code', options => '{"suffixes": [1]}');
SELECT ac_create_list('codes', 'code', options => '[]');
SELECT ac_create_list('codes', 'code', kind => 'binary');
SELECT ac_create_list('codes', 'code', case_sensitive_column => 'active', kind => 'rules');
SELECT ac_create_list('codes', 'word');
SELECT ac_create_list('codes', 'ctid');
SELECT ac_create_list('codes', 'active');
SELECT ac_create_list('codes', 'code', id_column => 'code');
SELECT ac_create_list('codes', 'code', exception_column => 'code');
SELECT ac_create_list('codes', NULL);
SELECT ac_create_list(NULL, 'code');
SELECT options FROM ac_lists WHERE source = 'codes'::regclass;

-- Other types of column.
CREATE DOMAIN word AS text;
CREATE TABLE typed (id smallint, padded char(8), word word, topic int);
INSERT INTO typed VALUES (-1, 'cat', 'dog', 7);
SELECT ac_create_list('typed', 'padded', 'topic', 'id', kind => 'exact');
SELECT * FROM ac_keywords(ac_list('typed'));
SELECT ac_create_list('typed', 'word');
SELECT * FROM ac_keywords(ac_list('typed'));

-- A label may be an enum. Its values can be renamed, in the base and in pending edits.
CREATE TYPE severity AS ENUM ('low', 'high');
CREATE TABLE graded (word text, grade severity);
INSERT INTO graded VALUES ('darn', 'low'), ('heck', NULL);
SELECT ac_create_list('graded', 'word', 'grade');
CREATE VIEW grades AS SELECT ARRAY(SELECT label FROM ac_matches('darn heck drat', ac_list('graded'))) AS labels;
ALTER TYPE severity ADD VALUE 'worst';
INSERT INTO graded VALUES ('drat', 'worst');
SELECT labels, pending_edits, bytes > 0 AS is_compiled FROM grades, ac_lists WHERE source = 'graded'::regclass;
ALTER TYPE severity RENAME VALUE 'worst' TO 'dire';
TABLE grades;
ALTER TYPE severity RENAME VALUE 'low' TO 'worst';
TABLE grades;
SELECT ac_create_list('graded', 'grade');

-- A list follows a renamed column. DDL that breaks it warns, and the hint has its definition.
SELECT ac_refresh_list('graded');
ALTER TABLE graded RENAME grade TO "How bad";
SELECT labels, keyword_column, label_column, id_column, pending_edits, bytes > 0 AS is_compiled
FROM grades, ac_lists WHERE source = 'graded'::regclass;
ALTER TABLE graded DROP "How bad";
TABLE grades;

-- What is no list.
SELECT ac_list(NULL) IS NULL;
SELECT ac_list('copies');
SELECT ac_list(0);
SELECT ac_refresh_list('copies');
SELECT ac_drop_list('copies');
SELECT ac_create_list('state', 'ids');
SELECT ac_drop_list('typed');
SELECT ac_list('typed');
SELECT count(*) AS triggers FROM pg_trigger WHERE tgrelid = 'typed'::regclass;

SET client_min_messages = warning;
DROP SCHEMA lists CASCADE;
SELECT count(*) FROM ac_lists;
