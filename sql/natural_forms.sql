-- However a query is written, a list that stays the same is compiled once.
CREATE TEMP TABLE docs AS SELECT id, md5(id::text) AS body FROM generate_series(1, 100) id;
CREATE TEMP TABLE words AS SELECT unnest('{aa,bb}'::text[]) AS word;
ANALYZE docs, words;
SET track_functions = 'all';
SET plan_cache_mode = force_generic_plan;
\pset format unaligned

-- Runs a query that counts rows, with the same list as $1, and counts its calls of ac_compile.
CREATE FUNCTION pg_temp.run(query text, OUT rows bigint, OUT calls bigint) LANGUAGE plpgsql AS $$
DECLARE
    before bigint := coalesce(pg_stat_get_xact_function_calls('ac_compile'::regproc), 0);
BEGIN
    EXECUTE 'PREPARE counted (text[]) AS ' || query;
    EXECUTE $e$EXECUTE counted ('{aa,bb}')$e$ INTO rows;
    DEALLOCATE counted;
    calls := pg_stat_get_xact_function_calls('ac_compile'::regproc) - before;
END $$;

SELECT count(*) FROM docs WHERE strpos(body, 'aa') > 0 OR strpos(body, 'bb') > 0;

SELECT form, r.* FROM (VALUES
    ('constant', $$SELECT count(*) FROM docs WHERE ac_contains(body, ac_compile('{aa,bb}'))$$),
    ('parameter', 'SELECT count(*) FROM docs WHERE ac_contains(body, ac_compile($1))'),
    ('array subquery', 'SELECT count(*) FROM docs WHERE ac_contains(body, ac_compile(ARRAY(SELECT word FROM words)))'),
    ('scalar subquery', 'SELECT count(*) FROM docs
        WHERE ac_contains(body, ac_compile((SELECT array_agg(word) FROM words), ignore_case => true))'),
    ('stable expression', $$SELECT count(*) FROM docs
        WHERE ac_contains(body, ac_compile(string_to_array('aa,bb,' || current_database(), ',')))$$),
    ('joined subquery', 'SELECT count(*) FROM docs, (SELECT array_agg(word) AS list FROM words) k
        WHERE ac_contains(body, ac_compile(list))'),
    ('joined CTE', 'WITH k AS (SELECT array_agg(word) AS list FROM words)
        SELECT count(*) FROM docs JOIN k ON ac_contains(body, ac_compile(list, list))'),
    ('joined CTE of an array', 'WITH k AS (SELECT ARRAY(SELECT word FROM words) AS list)
        SELECT count(*) FROM docs, k WHERE ac_contains(body, ac_compile(list))'),
    ('materialized CTE', 'WITH k AS MATERIALIZED (SELECT array_agg(word) AS list FROM words)
        SELECT count(*) FROM docs, k WHERE ac_contains(body, ac_compile(list))'),
    ('select list', 'SELECT sum(ac_contains(body, ac_compile($1))::int) FROM docs'),
    ('CASE', 'SELECT count(CASE WHEN id < 0 THEN 0 WHEN ac_contains(body, ac_compile($1)) THEN 1 END) FROM docs'),
    ('CASE and a joined CTE', 'WITH k AS (SELECT array_agg(word) AS list FROM words)
        SELECT count(CASE WHEN ac_contains(body, ac_compile(list)) THEN 1 END) FROM docs, k'),
    ('function in FROM', 'SELECT count(DISTINCT id) FROM docs, ac_matches(body, ac_compile($1))'),
    ('function in FROM and a joined CTE', 'WITH k AS (SELECT array_agg(word) AS list FROM words)
        SELECT count(DISTINCT id) FROM docs, k, ac_matches(body, ac_compile(list))'),
    ('outer join and a joined CTE', 'WITH k AS (SELECT array_agg(word) AS list FROM words)
        SELECT count(DISTINCT id) FILTER (WHERE keyword IS NOT NULL)
        FROM docs CROSS JOIN k LEFT JOIN ac_matches(body, ac_compile(list)) ON true'),
    ('beside an EXISTS', 'SELECT count(*) FROM docs d
        WHERE ac_contains(body, ac_compile($1)) AND EXISTS (SELECT FROM docs WHERE id = d.id)'),
    ('two calls', 'WITH k AS (SELECT array_agg(word) AS list FROM words)
        SELECT count(ac_tags(body, ac_compile(list, list))) FROM docs, k WHERE ac_contains(body, ac_compile(list))'),
    ('correlated subquery', 'SELECT sum((SELECT 1 FROM ac_matches(body, ac_compile($1)) LIMIT 1)) FROM docs'),
    ('EXISTS', 'SELECT count(*) FROM docs WHERE EXISTS (SELECT FROM ac_matches(body, ac_compile($1)))'),
    ('UPDATE', 'WITH u AS (UPDATE docs SET id = id WHERE ac_contains(body, ac_compile($1)) RETURNING 1)
        SELECT count(*) FROM u'),
    ('outer column', 'SELECT (SELECT count(*) FROM docs WHERE ac_contains(body, ac_compile(list)))
        FROM (SELECT array_agg(word) AS list FROM words) k')
) v (form, query), pg_temp.run(query) r;

-- Elsewhere the call is repeated, and remembers its result. Each compilation here gives a warning.
\set VERBOSITY terse
CREATE TEMP TABLE lists AS SELECT ARRAY['aa', E'one\r'] AS list UNION ALL SELECT ARRAY['bb', E'two\r'];
SELECT count(*) FROM docs, lists WHERE ac_contains(body, ac_compile(list));

DO $$
DECLARE
    list text[] := ARRAY['aa', E'loop\r'];
    total int := 0;
BEGIN
    FOR n IN 1..100 LOOP
        IF n = 51 THEN list[1] := 'bb'; END IF;
        total := total + ac_contains('aa', ac_compile(list))::int;
    END LOOP;
    RAISE NOTICE '% matches', total;
END $$;

CREATE FUNCTION pg_temp.censor() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    NEW.body := ac_mask(NEW.body, ac_compile(ARRAY(SELECT word FROM words)));
    RETURN NEW;
END $$;
CREATE TRIGGER censor BEFORE UPDATE ON docs FOR EACH ROW EXECUTE FUNCTION pg_temp.censor();
INSERT INTO words VALUES (E'trigger\r');
UPDATE docs SET body = body;
SELECT count(*) FROM docs WHERE body LIKE '%**%';

-- Every argument counts in what is remembered.
SELECT ac_tags('A-b é', ac_compile(list, labels, ignore_case, whole_words, word_chars => word_chars))
FROM (VALUES ('{a}'::text[], NULL::text[], false, false, '_'), ('{a}', NULL, true, false, '_'),
             ('{a}', '{x}', true, false, '_'), ('{a}', '{x}', true, true, '-'), ('{a}', '{x}', true, true, '_'),
             (NULL, NULL, true, true, '_')) v (list, labels, ignore_case, whole_words, word_chars);

DROP TABLE docs, words, lists;
