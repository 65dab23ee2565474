-- A list that is the same for every row, in each place where an expression can stand.
\set ECHO none
\i sql/include/reference.sql
\set ECHO all

-- Grouping, sorting and windows.
SELECT compare($$
    SELECT ac_contains(body, ac_compile(LIST)), count(*) FROM docs GROUP BY 1 ORDER BY 1$$);
SELECT compare($$
    SELECT NOT ac_contains(body, ac_compile(LIST)), count(*) FROM docs
    GROUP BY ac_contains(body, ac_compile(LIST)) HAVING ac_contains(body, ac_compile(LIST)) IS NOT NULL$$);
SELECT compare($$
    SELECT list_id FROM docs GROUP BY list_id HAVING ac_contains(min(body), ac_compile(LIST))$$);
SELECT compare($$
    SELECT count(*) FROM docs HAVING ac_contains('a1', ac_compile(LIST))$$);
SELECT compare($$
    SELECT NOT ac_contains(body, ac_compile($1)), list_id, count(*) FROM docs
    GROUP BY CUBE (ac_contains(body, ac_compile($1)), list_id)$$);
SELECT compare($$
    SELECT words, ac_contains('a', ac_compile(words)), count(*)
    FROM docs, (SELECT array_agg(word) AS words FROM words) k GROUP BY ROLLUP (words)$$);
SELECT compare($$
    SELECT count(*) FILTER (WHERE ac_contains(body, ac_compile(LIST))),
           array_agg(DISTINCT ac_contains(body, ac_compile(LIST)) ORDER BY ac_contains(body, ac_compile(LIST)))
    FROM docs$$);
SELECT compare($$
    SELECT min(id), max(id) FROM docs WHERE ac_contains(body, ac_compile(LIST))$$);
SELECT compare($$
    SELECT DISTINCT ON (ac_contains(body, ac_compile(LIST))) id FROM docs
    ORDER BY ac_contains(body, ac_compile(LIST)), id$$);
SELECT compare($$
    SELECT id, rank() OVER (PARTITION BY ac_contains(body, ac_compile(LIST)) ORDER BY id),
           sum(id) OVER (ORDER BY id ROWS ac_contains('a1', ac_compile(LIST))::int PRECEDING)
    FROM docs$$);
SELECT compare($$
    SELECT id, ac_contains(body, ac_compile(array_agg(left(body, 2)) OVER (ORDER BY id ROWS 3 PRECEDING EXCLUDE CURRENT ROW)))
    FROM docs$$);
SELECT compare($$
    SELECT id FROM docs ORDER BY id LIMIT 1 + ac_contains('a1', ac_compile(LIST))::int$$);
SELECT compare($$
    SELECT id FROM docs TABLESAMPLE SYSTEM (100 * ac_contains('a1', ac_compile(LIST))::int)$$);
SELECT compare($$
    SELECT id, CASE WHEN id < 9 THEN NULL WHEN ac_contains(body, ac_compile(LIST)) THEN 'yes' END FROM docs$$);

-- Set operations and VALUES.
SELECT compare($$
    SELECT id FROM docs WHERE ac_contains(body, ac_compile(LIST))
    UNION ALL SELECT ac_contains(word, ac_compile(LIST))::int FROM words$$);
SELECT compare($$
    SELECT * FROM (SELECT id, body FROM docs UNION ALL SELECT list_id, word FROM words) u
    WHERE ac_contains(body, ac_compile(LIST))$$);
SELECT compare($$
    SELECT id FROM docs, (SELECT ac_compile(LIST) UNION ALL SELECT ac_compile(words) FROM lists) u (automaton)
    WHERE ac_contains(body, automaton)$$);
SELECT compare($$
    SELECT * FROM (SELECT body FROM docs EXCEPT SELECT word FROM words) u WHERE ac_contains(body, ac_compile(LIST))$$);
SELECT compare($$
    SELECT id FROM docs, (VALUES (ac_compile(LIST)), (ac_compile('{b}'))) v (automaton) WHERE ac_contains(body, automaton)$$);

-- Functions in FROM, and functions that return sets.
SELECT compare($$
    SELECT id, keyword, start_pos FROM docs LEFT JOIN ac_matches(body, ac_compile(LIST)) ON true$$);
SELECT compare($$
    SELECT keyword, start_pos FROM ac_matches('a1e', ac_compile(LIST))$$);
SELECT compare($$
    SELECT id FROM docs, ac_compile(LIST) automaton WHERE ac_contains(body, automaton)$$);
SELECT compare($$
    SELECT * FROM (SELECT id, keyword FROM docs, ac_matches(body, ac_compile(LIST))) m WHERE id < 20$$);
SELECT compare($$
    SELECT id, (ac_matches(body, ac_compile(LIST))).keyword FROM docs$$);
SELECT compare($$
    SELECT id, ac_contains(body, ac_compile(ARRAY[unnest(LIST)])) FROM docs$$);

-- Inlined SQL functions.
SELECT compare($$
    SELECT id, flagged(body, $1), flagged(body, ARRAY[id::text]), flagged(body, LIST) FROM docs$$, $$
    CREATE FUNCTION flagged(text, text[]) RETURNS boolean IMMUTABLE RETURN ac_contains($1, ac_compile($2))$$);
SELECT compare($$
    SELECT l.id, f.* FROM lists l, flagged(l.words) f UNION ALL SELECT -1, * FROM flagged(LIST)$$, $$
    CREATE FUNCTION flagged(text[]) RETURNS SETOF int STABLE LANGUAGE sql
    AS 'SELECT id FROM docs WHERE ac_contains(body, ac_compile($1))'$$);

-- A volatile list is evaluated for each row.
SELECT compare($$
    SELECT id, ac_contains(body, ac_compile(ARRAY[(nextval('counter') % 10)::text] || LIST)) FROM docs$$, $$
    CREATE SEQUENCE counter$$);

-- Views and row security.
SELECT compare($$
    SELECT id FROM flagged WHERE NOT ac_contains(left(body, 2), ac_compile(LIST))$$, $$
    CREATE VIEW flagged WITH (security_barrier) AS
    SELECT * FROM docs WHERE ac_contains(body, ac_compile(ARRAY(SELECT word FROM words)))$$);
SELECT compare($$
    SELECT id, ac_contains(body, ac_compile(LIST)) FROM docs$$, $$
    CREATE ROLE regress_reader;
    GRANT USAGE ON SCHEMA reference TO regress_reader;
    GRANT SELECT ON docs, words TO regress_reader;
    ALTER TABLE docs ENABLE ROW LEVEL SECURITY;
    ALTER TABLE words ENABLE ROW LEVEL SECURITY;
    CREATE POLICY own ON words USING (list_id = 1);
    CREATE POLICY clean ON docs USING (NOT ac_contains(body, ac_compile(ARRAY(SELECT word FROM words))));
    SET LOCAL ROLE regress_reader$$);

-- Partitions, and their joins and aggregates.
SELECT compare($$
    SELECT a.id, count(*) FROM parts a JOIN parts b USING (id)
    WHERE ac_contains(a.body || b.body, ac_compile(LIST)) GROUP BY a.id$$, $$
    CREATE TABLE parts (LIKE docs) PARTITION BY RANGE (id);
    CREATE TABLE low PARTITION OF parts FOR VALUES FROM (0) TO (20);
    CREATE TABLE high (body text, list_id int, id int NOT NULL);
    ALTER TABLE parts ATTACH PARTITION high DEFAULT;
    INSERT INTO parts TABLE docs;
    SET LOCAL enable_partitionwise_join = on;
    SET LOCAL enable_partitionwise_aggregate = on$$);

SET client_min_messages = warning;
DROP SCHEMA reference CASCADE;
