-- A grammar of statements over the tables of reference.sql. Every <source> has a document `d` and a
-- list `l`, whose row may be NULL and whose ids are distinct.
CREATE VIEW all_words AS SELECT array_agg(word) AS words FROM words;
CREATE VIEW ac_flagged AS SELECT * FROM docs WHERE ac_contains(body, ac_compile(ARRAY(SELECT word FROM words)));
CREATE VIEW slow_flagged AS SELECT * FROM docs WHERE slow_contains(body, ARRAY(SELECT word FROM words));
CREATE FUNCTION words_of(list int) RETURNS text[] STABLE PARALLEL SAFE
RETURN ARRAY(SELECT word FROM words WHERE list_id = list);

CREATE TABLE grammar (symbol text, choice text, uses int DEFAULT 0);
INSERT INTO grammar SELECT symbol, unnest(choices) FROM (VALUES
    ('same_list', ARRAY[
        $$'{3,ab}'::text[]$$, '$1', 'ARRAY(SELECT word FROM words)', '(TABLE all_words)', 'words_of(1)',
        '(SELECT <same_list> || $1)', '(WITH w AS MATERIALIZED (TABLE words) SELECT array_agg(word) FROM w)']),
    ('list', ARRAY[
        '<same_list>', '<same_list>', 'l.words', 'words_of(l.id)', '(SELECT l.words)', '<list> || <same_list>',
        'ARRAY(SELECT word FROM words WHERE list_id = l.id)',
        'ARRAY(SELECT left(d.body, 1) UNION SELECT unnest(<same_list>))',
        '(WITH w AS MATERIALIZED (SELECT word FROM words WHERE list_id = l.id) SELECT ARRAY(TABLE w))']),
    ('automaton', ARRAY[
        'ac_compile(<list>)', 'ac_compile(<list>)', '(SELECT ac_compile(<list>))',
        'CASE WHEN d.id % 3 = 0 THEN ac_compile(<list>) ELSE ac_compile(<same_list>) END']),
    ('test', ARRAY[
        'ac_contains(d.body, <automaton>)', 'ac_contains(d.body, <automaton>)', 'NOT ac_contains(d.body, <automaton>)',
        '(d.id % 4 = 0 OR <test>)',
        'EXISTS (SELECT FROM ac_matches(d.body, <automaton>))',
        'EXISTS (SELECT FROM docs e WHERE e.id = d.id + 1 AND ac_contains(e.body, <automaton>))',
        '(SELECT count(*) % 2 = 0 FROM (SELECT md5(n::text) FROM generate_series(1, 5) n) e (body) WHERE ac_contains(e.body, <automaton>))',
        'd.id IN (SELECT e.id + 1 FROM docs e WHERE e.id < 9 AND ac_contains(e.body, ac_compile(<same_list>)))']),
    ('lists', ARRAY[
        'lists', '(SELECT list_id AS id, array_agg(word) AS words FROM words GROUP BY 1)',
        '(SELECT 1 AS id, words FROM all_words)', '(SELECT 0 AS id, <same_list> AS words)',
        '(SELECT * FROM lists WHERE id < 3 UNION ALL SELECT 3, <same_list>)',
        $$(WITH RECURSIVE r (id, words) AS (
               SELECT 0, <same_list> UNION ALL
               SELECT id + 1, ARRAY[(SELECT (count(*) % 10)::text FROM docs WHERE ac_contains(body, ac_compile(r.words)))]
               FROM r WHERE id < 3) TABLE r)$$]),
    ('source', ARRAY[
        'docs d, <lists> l', 'ac_flagged d, <lists> l', 'docs d JOIN <lists> l ON <test>',
        'docs d LEFT JOIN <lists> l ON l.id = d.list_id', 'docs d FULL JOIN <lists> l ON l.id = d.list_id',
        '<lists> l, LATERAL (SELECT * FROM docs d WHERE <test> OFFSET 0) d',
        '<lists> l LEFT JOIN LATERAL (SELECT * FROM docs d WHERE <test> ORDER BY id LIMIT 5) d ON true',
        '<lists> l, LATERAL (SELECT * FROM docs d WHERE <test> UNION ALL SELECT * FROM docs d WHERE id < 4 AND <test>) d']),
    ('query', ARRAY[
        'SELECT d.id, l.id FROM <source> WHERE <test>',
        'SELECT d.id, <test> FROM <source>',
        'SELECT <test>, count(*) FROM <source> GROUP BY 1',
        'SELECT l.id, count(*) FILTER (WHERE <test>) FROM <source> GROUP BY ROLLUP (l.id)',
        'SELECT * FROM (SELECT d.id, count(*) FILTER (WHERE <test>) OVER (ORDER BY d.id) n FROM <source>) s WHERE n <= 20',
        'SELECT d.id, m.keyword, m.start_pos FROM <source>, ac_matches(d.body, <automaton>) m',
        'SELECT d.id, (ac_matches(d.body, ac_compile(<list>))).start_pos FROM <source>']),
    ('statement', ARRAY[
        '<query>', '<query>', '<query>', '<query>',
        'SELECT a::text FROM (<query>) a (x, y) UNION ALL SELECT b::text FROM (<query>) b (x, y)',
        'SELECT count(*) FROM docs WHERE ac_contains(body, ac_compile(<same_list>))',
        'WITH k AS MATERIALIZED (SELECT ac_compile(<same_list>) a) SELECT d.id FROM <source>, k WHERE ac_contains(d.body, a)',
        'WITH k AS (SELECT ac_compile(<same_list>) a) SELECT d.id, ac_contains(d.body, a) FROM docs d LEFT JOIN k ON d.id > 9',
        'SELECT d.id, l.id FROM docs d, <lists> l WHERE <test> FOR UPDATE OF d',
        'UPDATE docs d SET body = upper(body) FROM <lists> l WHERE l.id = d.list_id AND <test> RETURNING d.*, <test>',
        'DELETE FROM docs d USING <lists> l WHERE <test> RETURNING d.id',
        'INSERT INTO words SELECT d.id, left(d.body, 1) FROM <source> WHERE <test> RETURNING *']),
    ('planning', ARRAY[
        '', 'SET LOCAL enable_nestloop = off', 'SET LOCAL enable_material = off; SET LOCAL enable_memoize = off',
        'SET LOCAL enable_hashjoin = off; SET LOCAL enable_hashagg = off',
        'SET LOCAL parallel_setup_cost = 0; SET LOCAL parallel_tuple_cost = 0;
         SET LOCAL parallel_leader_participation = off; ALTER TABLE docs SET (parallel_workers = 2)'])
) v (symbol, choices);

-- A hash stands in for random(), whose sequence differs between releases.
CREATE FUNCTION expand(phrase text, seed text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    wanted text;
    chosen text;
BEGIN
    FOR step IN 1..1000 LOOP
        wanted := substring(phrase FROM '<([a-z_]+)>');
        EXIT WHEN wanted IS NULL;
        SELECT choices[1 + ('x' || left(md5(concat_ws(' ', seed, step, wanted)), 6))::bit(24)::int % cardinality(choices)]
        INTO chosen FROM (SELECT array_agg(choice ORDER BY choice) FROM grammar WHERE symbol = wanted) g (choices);
        UPDATE grammar SET uses = 1 WHERE symbol = wanted AND choice = chosen AND uses = 0;
        phrase := regexp_replace(phrase, '<[a-z_]+>', chosen);
    END LOOP;
    RETURN phrase;
END $$;

CREATE FUNCTION has_workers(planning text, statement text) RETURNS boolean
RETURN planning LIKE '%parallel%' AND rows_of(planning, statement, 'EXPLAIN')::text LIKE '%Gather%';
