-- Lists that change from row to row, or from one run of a subquery to the next.
\set ECHO none
\i sql/include/reference.sql
\set ECHO all

-- A column, and correlated subqueries.
SELECT compare($$
    SELECT d.id, l.id FROM docs d, lists l WHERE ac_contains(body, ac_compile(l.words))$$);
SELECT compare($$
    SELECT id, ac_contains(body, ac_compile(ARRAY(SELECT word FROM words w WHERE w.list_id = d.list_id)))
    FROM docs d$$);
SELECT compare($$
    SELECT id, (SELECT count(*) FROM docs WHERE ac_contains(body, ac_compile(l.words || LIST))) FROM lists l$$);
SELECT compare($$
    SELECT id, (SELECT sum(ac_contains(body, ac_compile(
                    ARRAY(SELECT word FROM words WHERE list_id = l.id)))::int) FROM docs)
    FROM lists l$$);
SELECT compare($$
    SELECT id, (SELECT sum((SELECT count(*) FROM docs WHERE ac_contains(body, ac_compile(l.words || w.word))))
                FROM words w)
    FROM lists l$$);
SELECT compare($$
    SELECT id, (SELECT max(id) FROM docs WHERE ac_contains(body, ac_compile(l.words))) FROM lists l$$);

-- An aggregate of the outer query.
SELECT compare($$
    SELECT list_id, (SELECT count(*) FROM docs WHERE ac_contains(body, ac_compile(array_agg(w.word))))
    FROM words w GROUP BY list_id$$);
SELECT compare($$
    SELECT list_id, (SELECT count(*) FROM docs WHERE ac_contains(body, ac_compile((SELECT array_agg(w.word)))))
    FROM words w GROUP BY list_id$$);
SELECT compare($$
    SELECT list_id, ac_contains('c4', ac_compile((SELECT array_agg(w.word)))) FROM words w GROUP BY list_id$$);

-- LATERAL, flattened or not.
SELECT compare($$
    SELECT l.id, d.id FROM lists l, LATERAL (SELECT id FROM docs WHERE ac_contains(body, ac_compile(l.words))) d$$);
SELECT compare($$
    SELECT l.id, d.id FROM lists l LEFT JOIN LATERAL (
        SELECT id FROM docs WHERE ac_contains(body, ac_compile(l.words)) ORDER BY id LIMIT 3) d ON true$$);
SELECT compare($$
    SELECT l.id, g.* FROM lists l, LATERAL (
        SELECT list_id, sum(ac_contains(body, ac_compile(l.words))::int) FROM docs GROUP BY list_id) g$$);
SELECT compare($$
    SELECT l.id, d.id FROM lists l, LATERAL (SELECT array_agg(word) AS words FROM words WHERE list_id = l.id) k, docs d
    WHERE ac_contains(body, ac_compile(k.words))$$);
SELECT compare($$
    SELECT l.id, d.id FROM lists l, LATERAL (
        SELECT a.id FROM docs a JOIN docs b ON a.id = b.id + 1 WHERE ac_contains(b.body, ac_compile(l.words))
        OFFSET 0) d$$);

-- Outer joins, which make a list NULL.
SELECT compare($$
    SELECT d.id, ac_contains(body, ac_compile(l.words)) FROM docs d LEFT JOIN lists l ON l.id = d.list_id$$);
SELECT compare($$
    SELECT d.id, l.id FROM lists l LEFT JOIN docs d ON l.id = d.list_id AND ac_contains(body, ac_compile(LIST))$$);
SELECT compare($$
    SELECT d.id, l.id FROM lists l FULL JOIN docs d ON l.id = d.list_id AND ac_contains(body, ac_compile(LIST))$$);
SELECT compare($$
    SELECT d.id, l.id FROM lists l FULL JOIN docs d ON ac_contains('a1', ac_compile(LIST)) AND l.id = d.id$$);
SELECT compare($$
    SELECT d.id, ac_contains(body, k.automaton)
    FROM docs d LEFT JOIN (SELECT id, ac_compile(LIST) AS automaton FROM lists) k ON k.id = d.list_id$$);
SELECT compare($$
    SELECT d.id, ac_contains(body, ac_compile(k.words))
    FROM docs d LEFT JOIN (SELECT id, LIST AS words FROM lists) k ON k.id = d.list_id$$);
SELECT compare($$
    SELECT d.id, (SELECT count(*) FROM docs e WHERE ac_contains(e.body, ac_compile(k.words)))
    FROM docs d LEFT JOIN (SELECT id, LIST AS words FROM lists) k ON k.id = d.list_id$$);

-- EXISTS as a join, as a hashed subplan, and as a plain one.
SELECT compare($$
    SELECT id FROM lists l WHERE EXISTS (SELECT FROM docs WHERE list_id = l.id AND ac_contains(body, ac_compile(LIST)))$$);
SELECT compare($$
    SELECT id FROM lists l WHERE NOT EXISTS (SELECT FROM docs WHERE ac_contains(body, ac_compile(l.words)))$$);
SELECT compare($$
    SELECT id, EXISTS (SELECT FROM docs d WHERE d.id = e.id + 1 AND ac_contains(body, ac_compile(LIST))) FROM docs e$$);
SELECT compare($$
    SELECT id, EXISTS (SELECT FROM docs WHERE list_id = l.id AND ac_contains(body, ac_compile(l.words))) FROM lists l$$);
SELECT compare($$
    SELECT id, EXISTS (SELECT FROM lists l WHERE l.id = d.list_id AND ac_contains('a0', ac_compile(l.words)))
    FROM (SELECT array_agg(word) AS words FROM words) k, docs d$$);
SELECT compare($$
    SELECT id, EXISTS (SELECT FROM lists l WHERE (l.id = 1) = ac_contains(d.body, ac_compile(LIST))) FROM docs d$$);
SELECT compare($$
    SELECT id FROM docs d WHERE EXISTS (
        SELECT FROM lists WHERE id = d.list_id LIMIT ac_contains('a1', ac_compile(LIST))::int)$$);

-- The same in a branch of UNION ALL, whose select list the planner keeps apart from the query.
SELECT compare($$
    SELECT 0, false FROM lists
    UNION ALL
    SELECT id, EXISTS (SELECT FROM docs d WHERE d.id = e.id + 1 AND ac_contains(body, ac_compile(LIST))) FROM docs e$$);
SELECT compare($$
    SELECT * FROM (
        SELECT id, EXISTS (SELECT FROM docs d WHERE d.id = e.id + 1 AND ac_contains(body, ac_compile(LIST))) FROM docs e
        UNION ALL SELECT 0, false) u$$);

-- IN and ANY, on either side.
SELECT compare($$
    SELECT id FROM lists WHERE id IN (SELECT list_id FROM docs WHERE ac_contains(body, ac_compile(LIST)))$$);
SELECT compare($$
    SELECT id, id IN (SELECT list_id FROM docs WHERE ac_contains(body, ac_compile(l.words))) FROM lists l$$);
SELECT compare($$
    SELECT id FROM docs WHERE ac_contains(body, ac_compile(LIST))::int IN (SELECT id FROM lists WHERE id > 0)$$);
SELECT compare($$
    SELECT id FROM docs WHERE ac_contains(body, ac_compile(LIST))::int NOT IN (SELECT id FROM lists WHERE id > 0)$$);

-- Common table expressions.
SELECT compare($$
    WITH w AS MATERIALIZED (SELECT word FROM words)
    SELECT id FROM docs WHERE ac_contains(body, ac_compile(ARRAY(SELECT word FROM w)))$$);
SELECT compare($$
    WITH w AS (SELECT word FROM words)
    SELECT (SELECT count(*) FROM docs WHERE ac_contains(body, ac_compile(ARRAY(SELECT word FROM w))))$$);
SELECT compare($$
    WITH RECURSIVE r (n, words) AS (
        SELECT 0::bigint, LIST
        UNION ALL
        SELECT (SELECT count(*) FROM docs WHERE ac_contains(body, ac_compile(r.words))),
               words || cardinality(words)::text
        FROM r WHERE cardinality(words) < 8)
    SELECT * FROM r$$);
SELECT compare($$
    WITH RECURSIVE r (id, words) AS (
        SELECT 0, LIST
        UNION ALL
        SELECT d.id, CASE WHEN ac_contains(body, ac_compile(words)) THEN ARRAY[left(body, 1)] ELSE words END
        FROM r JOIN docs d ON d.id = r.id + 1)
    SELECT * FROM r$$);

SET client_min_messages = warning;
DROP SCHEMA reference CASCADE;
