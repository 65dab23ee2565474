-- However a query is written, a list that stays the same is compiled once. Each compile of this one
-- gives a WARNING, for its carriage return. It is so long that comparing it on each row gives a NOTICE.
CREATE TEMP TABLE docs AS SELECT id, md5(id::text) AS body FROM generate_series(1, 1500) id;
CREATE TEMP TABLE words AS
SELECT unnest(ARRAY['aa', 'bb', E'one\r']) AS word UNION ALL SELECT repeat('x', 1000) FROM generate_series(1, 300);
ANALYZE docs, words;
SELECT array_agg(word) AS list FROM words \gset
SET plan_cache_mode = force_generic_plan;
SET jit = off;
\pset format unaligned
\pset tuples_only
\set VERBOSITY sqlstate

SELECT count(*) FROM docs WHERE strpos(body, 'aa') > 0 OR strpos(body, 'bb') > 0;

-- These are known not to change, so nothing is compared.
SELECT count(*) FROM docs WHERE ac_contains(body, ac_compile(:'list'));
SELECT count(*) FROM docs WHERE ac_contains(body, ac_compile(ARRAY(TABLE words)));
SELECT count(*) FROM docs WHERE ac_contains(body, ac_compile((SELECT array_agg(word) FROM words), ARRAY(TABLE words)));
SELECT count(*) FROM docs WHERE ac_contains(body::bytea, ac_compile_binary(ARRAY(SELECT word::bytea FROM words)));
SELECT count(*) FROM docs WHERE ac_contains(body, ac_compile_words(
    ARRAY(TABLE words), ids => ARRAY(SELECT row_number() OVER () FROM words), char_map => '{"@": "a"}',
    whole_words => false, collapse_whitespace => false));
SELECT count(DISTINCT id) FROM docs, ac_matches(body, ac_compile(ARRAY(TABLE words)));
SELECT count(*) FROM docs WHERE EXISTS (SELECT FROM ac_matches(body, ac_compile(ARRAY(TABLE words))));
SELECT count(ac_tags(body, ac_compile(ARRAY(TABLE words)))) FROM docs WHERE ac_contains(body, ac_compile(ARRAY(TABLE words)));
WITH k AS (SELECT ac_compile(ARRAY(TABLE words)) a) SELECT count(*) FROM docs, k WHERE ac_contains(body, a);
WITH k AS MATERIALIZED (SELECT ac_compile(ARRAY(TABLE words)) a) SELECT count(*) FROM docs, k WHERE ac_contains(body, a);
WITH k AS (SELECT ARRAY(TABLE words) list) SELECT count(*) FROM docs, k WHERE ac_contains(body, ac_compile(list));
WITH w AS MATERIALIZED (TABLE words) SELECT count(*) FROM docs WHERE ac_contains(body, ac_compile(ARRAY(TABLE w)));
PREPARE by_parameter (text[]) AS SELECT count(*) FROM docs WHERE ac_contains(body, ac_compile($1));
EXECUTE by_parameter (:'list');
EXECUTE by_parameter ('{aa}');

-- An argument that can change is compared alone.
SELECT count(*) FROM docs WHERE ac_contains(body, ac_compile(ARRAY(TABLE words), ignore_case => id > 0));

-- A query in a function has parameters too.
CREATE FUNCTION pg_temp.in_plpgsql(list text[]) RETURNS bigint LANGUAGE plpgsql
AS 'BEGIN RETURN (SELECT count(*) FROM docs WHERE ac_contains(body, ac_compile(list))); END';
CREATE FUNCTION pg_temp.in_sql(list text[]) RETURNS bigint LANGUAGE sql
AS 'SELECT count(*) FROM docs WHERE ac_contains(body, ac_compile(list))';
SELECT pg_temp.in_plpgsql(:'list'), pg_temp.in_sql(:'list');

-- A cursor compiles once for all its fetches.
BEGIN;
DECLARE found CURSOR FOR SELECT id FROM docs WHERE ac_contains(body, ac_compile(ARRAY(TABLE words)));
FETCH found;
FETCH found;
DECLARE joined CURSOR FOR SELECT id FROM docs, (SELECT array_agg(word) list FROM words) k WHERE ac_contains(body, ac_compile(list));
FETCH joined;
FETCH joined;
COMMIT;

-- So does a statement that writes.
WITH u AS (UPDATE docs SET id = id RETURNING ac_contains(body, ac_compile(ARRAY(TABLE words))) hit) SELECT sum(hit::int) FROM u;

-- These are compared, and say so once.
SELECT count(ac_tags(body, ac_compile(list))) FROM docs, (SELECT array_agg(word) list FROM words) k
WHERE ac_contains(body, ac_compile(list));
SELECT (SELECT count(*) FROM docs WHERE ac_contains(body, ac_compile(list))) FROM (SELECT array_agg(word) list FROM words) k;
\set VERBOSITY default
SELECT count(*) FROM docs, (SELECT array_agg(rtrim(word, E'\r')) list FROM words) k WHERE ac_contains(body, ac_compile(list));
\set VERBOSITY sqlstate

-- Short lists say nothing. These two take turns.
CREATE TEMP TABLE lists AS SELECT ARRAY['aa', E'one\r'] AS list UNION ALL SELECT ARRAY['bb', E'two\r'];
SELECT sum((SELECT count(*) FROM lists WHERE ac_contains(body, ac_compile(list)))) FROM docs;

DO $$
DECLARE
    list text[] := ARRAY['aa', E'loop\r'];
    total int := 0;
BEGIN
    FOR n IN 1..100 LOOP
        IF n = 51 THEN list[1] := 'bb'; END IF;
        total := total + ac_contains('aa', ac_compile(list))::int;
    END LOOP;
    ASSERT total = 50;
END $$;

DELETE FROM words WHERE word LIKE 'x%';
CREATE FUNCTION pg_temp.censor() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    NEW.body := ac_mask(NEW.body, ac_compile(ARRAY(SELECT word FROM words)));
    RETURN NEW;
END $$;
CREATE TRIGGER censor BEFORE UPDATE ON docs FOR EACH ROW EXECUTE FUNCTION pg_temp.censor();
UPDATE docs SET body = body;
SELECT count(*) FROM docs WHERE body LIKE '%**%';

-- Every argument counts in what is remembered.
SELECT ac_tags('A-b é', ac_compile(list, labels, ignore_case, whole_words, word_chars => word_chars))
FROM (VALUES ('{a}'::text[], NULL::text[], false, false, '_'), ('{a}', NULL, true, false, '_'),
             ('{a}', '{x}', true, false, '_'), ('{a}', '{x}', true, true, '-'), ('{a}', '{x}', true, true, '_'),
             (NULL, NULL, true, true, '_')) v (list, labels, ignore_case, whole_words, word_chars);

DROP TABLE docs, words, lists;
