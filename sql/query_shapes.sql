-- Statements that go wrong if a call of ac_compile is moved into a subquery or a new column.
\pset format unaligned
SET jit = off;
CREATE SCHEMA shapes;
SET search_path = shapes, public;
CREATE TABLE docs (id int PRIMARY KEY, body text);
INSERT INTO docs VALUES (1, 'cat dog'), (2, 'cat'), (3, 'dog fox');
CREATE TABLE words (word text);
INSERT INTO words VALUES ('cat'), ('dog'), ('fox');
CREATE VIEW list AS SELECT array_agg(word) AS w FROM words;
CREATE FUNCTION all_words() RETURNS text[] STABLE LANGUAGE sql AS 'SELECT w FROM list';

-- Lateral references from a UNION ALL.
SELECT count(*) FROM (SELECT array_agg(word) w FROM words) k,
    LATERAL (SELECT ac_contains(body, ac_compile(w)) hit FROM docs
             UNION ALL SELECT ac_contains(word, ac_compile(w)) FROM words) u WHERE hit;

-- A grouped expression must equal its copy in the select list.
SELECT upper(unnest(ac_tags(body, ac_compile(all_words())))), count(*)
FROM docs GROUP BY unnest(ac_tags(body, ac_compile(all_words()))) ORDER BY 1;

-- So must a window function in a run condition.
SELECT * FROM (SELECT id, count(*) FILTER (WHERE ac_contains(body, ac_compile(all_words())))
                          OVER (ORDER BY id) n FROM docs) s WHERE n <= 2;

-- A call that would fail is never reached.
SELECT coalesce(ARRAY[body], ac_tags(body, ac_compile(w, w[1:1])))
FROM docs, (SELECT array_agg(word) w FROM words) k;

-- An UPDATE keeps whole rows of a view that it joins.
UPDATE docs SET body = upper(body) FROM list WHERE ac_contains(body, ac_compile(w)) RETURNING id;

CREATE FUNCTION plan_of(query text) RETURNS jsonb LANGUAGE plpgsql AS $$
DECLARE
    plan jsonb;
BEGIN
    EXECUTE 'EXPLAIN (FORMAT json, VERBOSE) ' || query INTO plan;
    RETURN plan -> 0 -> 'Plan';
END $$;

-- SQL functions are inlined.
CREATE FUNCTION is_flagged(body text) RETURNS boolean STABLE LANGUAGE sql
AS 'SELECT ac_contains(body, ac_compile(all_words(), ignore_case => true))';
CREATE FUNCTION flagged(keywords text[]) RETURNS SETOF docs STABLE LANGUAGE sql
AS 'SELECT * FROM docs WHERE ac_contains(body, ac_compile(keywords))';
SELECT plan_of('SELECT FROM docs WHERE is_flagged(body)') ->> 'Filter' LIKE 'ac_contains(%' AS scalar,
       plan_of('SELECT FROM flagged(all_words())') ->> 'Relation Name' = 'docs' AS set_returning;

-- 400 calls add nothing to the plan.
SELECT 'SELECT ' || string_agg(format('ac_match_count(body, ac_compile(w, ignore_case => true, word_chars => %L))', n), ' + ')
       || ' AS matches FROM docs, list ORDER BY id' AS many FROM generate_series(1, 400) n \gset
:many;
SELECT jsonb_path_query_array(plan_of(:'many'), 'strict $.**."Node Type"', silent => true)
     = jsonb_path_query_array(plan_of('SELECT body, w FROM docs, list ORDER BY id'), 'strict $.**."Node Type"', silent => true)
       AS same_nodes;

-- A list that is compiled once is charged once: a charge for each row would start the JIT.
INSERT INTO docs SELECT n, '' FROM generate_series(4, 5000) n;
ANALYZE docs, words;
SELECT (plan_of('SELECT FROM docs WHERE ac_contains(body, ac_compile(ARRAY(TABLE words)))') -> 'Total Cost')::real
     / (plan_of($$SELECT FROM docs WHERE ac_contains(body, ac_compile('{a}'))$$) -> 'Total Cost')::real < 1.1 AS about_the_same;

SET client_min_messages = warning;
DROP SCHEMA shapes CASCADE;
