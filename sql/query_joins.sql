-- A list that comes from a joined subquery or common table expression.
\set ECHO none
\i sql/include/reference.sql
\set ECHO all

-- One row.
SELECT compare($$
    SELECT id, k.* FROM docs, (SELECT array_agg(word) AS words FROM words) k WHERE ac_contains(body, ac_compile(k.words))$$);
SELECT compare($$
    WITH k AS (SELECT array_agg(word) AS words FROM words)
    SELECT id FROM docs JOIN k ON ac_contains(body, ac_compile(k.words || LIST))$$);
SELECT compare($$
    WITH k AS MATERIALIZED (SELECT array_agg(word) AS words FROM words)
    SELECT id, ac_contains(body, ac_compile(k.words || $1)) FROM docs, k WHERE ac_contains(body, ac_compile(k.words))$$);
SELECT compare($$
    SELECT id, ac_contains(body, ac_compile(k.words[:1])), ac_contains(body, ac_compile(k.words || $1))
    FROM docs, (SELECT array_agg(word) AS words FROM words) k WHERE ac_contains(body, ac_compile(k.words))$$);
SELECT compare($$
    SELECT id FROM docs, (SELECT LIST AS words) k WHERE ac_contains(body, ac_compile(k.words))$$);
SELECT compare($$
    SELECT id FROM docs, (SELECT LIST AS words ORDER BY random() LIMIT 1) k WHERE ac_contains(body, ac_compile(words))$$);
SELECT compare($$
    SELECT id FROM docs, (SELECT array_agg(word) AS words FROM words) a, (SELECT array_agg(word || 'e') AS words FROM words) b
    WHERE ac_contains(body, ac_compile(a.words || b.words)) AND NOT ac_contains(body, ac_compile(b.words))$$);
SELECT compare($$
    SELECT id, j.list FROM (docs CROSS JOIN (SELECT array_agg(word) AS words FROM words) k) j (id, list_id, body, list)
    WHERE ac_contains(body, ac_compile(j.list))$$);
SELECT compare($$
    SELECT id, m.keyword, m.start_pos FROM docs, (SELECT array_agg(word) AS words FROM words) k, ac_matches(body, ac_compile(k.words)) m$$);
SELECT compare($$
    WITH k AS MATERIALIZED (SELECT array_agg(word) AS words FROM words)
    SELECT id, m.keyword, m.start_pos FROM docs, k, ac_matches(body, ac_compile(k.words)) m$$);
SELECT compare($$
    SELECT id, m.* FROM docs, (SELECT array_agg(word) AS words FROM words) k,
        LATERAL (SELECT keyword, start_pos FROM ac_matches(body, ac_compile(k.words))) m$$);
SELECT compare($$
    SELECT k.words, ac_contains('a', ac_compile(k.words)), count(*) FROM docs, (SELECT array_agg(word) AS words FROM words) k GROUP BY k.words$$);
SELECT compare($$
    SELECT id FROM docs WHERE id IN (
        SELECT id FROM docs, (SELECT array_agg(word) AS words FROM words) k WHERE ac_contains(body, ac_compile(k.words)))$$);
SELECT compare($$
    SELECT id FROM docs, k WHERE ac_contains(body, ac_compile(k.words))$$, $$
    CREATE VIEW k WITH (security_barrier) AS (SELECT array_agg(word) AS words FROM words)$$);
SELECT compare($$
    SELECT id, keyword FROM docs, k() k, ac_matches(body, ac_compile(words))
    WHERE ac_contains(body, ac_compile(words))$$, $$
    CREATE FUNCTION k() RETURNS TABLE (size bigint, words text[]) STABLE LANGUAGE sql
    AS 'SELECT count(*), array_agg(word) FROM words ORDER BY min(word)'$$);
SELECT compare($$
    WITH RECURSIVE k AS MATERIALIZED (SELECT array_agg(word) AS words FROM words), r (n) AS (
        SELECT 1
        UNION
        SELECT id FROM r, docs, k WHERE id BETWEEN n AND n + 5 AND ac_contains(body, ac_compile(words)))
    SELECT * FROM r$$);

-- No row, or several.
SELECT compare($$
    WITH k AS MATERIALIZED (SELECT array_agg(word) AS words FROM words HAVING count(*) > 99)
    SELECT count(*) FROM docs, k WHERE NOT ac_contains(body, ac_compile(k.words))$$);
SELECT compare($$
    WITH k AS MATERIALIZED (SELECT array_agg(word) AS words FROM words GROUP BY list_id)
    SELECT id, words FROM docs, k WHERE ac_contains(body, ac_compile(k.words))$$);
SELECT compare($$
    WITH k AS MATERIALIZED (SELECT array_agg(word) AS words FROM words GROUP BY GROUPING SETS ((), ()))
    SELECT id, words FROM docs, k WHERE ac_contains(body, ac_compile(k.words))$$);
SELECT compare($$
    WITH k AS MATERIALIZED (SELECT ARRAY[unnest(array_agg(word))] AS words FROM words)
    SELECT id, words FROM docs, k WHERE ac_contains(body, ac_compile(k.words))$$);
SELECT compare($$
    WITH k AS MATERIALIZED (SELECT LIST AS words UNION ALL SELECT '{b}')
    SELECT id, words FROM docs, k WHERE ac_contains(body, ac_compile(k.words))$$);
SELECT compare($$
    WITH k (words) AS MATERIALIZED (VALUES (LIST), ('{b}'))
    SELECT id, words FROM docs, k WHERE ac_contains(body, ac_compile(k.words))$$);

-- One row, but another each time the subquery runs.
SELECT compare($$
    SELECT id, (SELECT count(*) FROM docs, (SELECT array_agg(word) AS words FROM words WHERE list_id = l.id) k
                WHERE ac_contains(body, ac_compile(k.words)))
    FROM lists l$$);
SELECT compare($$
    SELECT id, (WITH k AS MATERIALIZED (SELECT array_agg(word) AS words FROM words WHERE list_id = l.id)
                SELECT count(*) FROM docs, k WHERE ac_contains(body, ac_compile(k.words)))
    FROM lists l$$);
SELECT compare($$
    SELECT id, (SELECT count(*) FROM docs, (SELECT array_agg(word) AS words FROM words) k
                WHERE ac_contains(body, ac_compile(k.words || l.words)))
    FROM lists l$$);

-- An inner name hides an outer one.
SELECT compare($$
    WITH k AS MATERIALIZED (SELECT array_agg(word) AS words FROM words)
    SELECT (WITH k AS MATERIALIZED (SELECT words FROM lists)
            SELECT count(*) FROM docs, k WHERE ac_contains(body, ac_compile(k.words))) FROM k$$);

-- One row, made NULL by an outer join.
SELECT compare($$
    SELECT id, ac_contains(body, ac_compile(k.words)) FROM docs LEFT JOIN (SELECT array_agg(word) AS words FROM words) k ON id % 2 = 0$$);
SELECT compare($$
    WITH k AS MATERIALIZED (SELECT array_agg(word) AS words FROM words)
    SELECT id, ac_contains(body, ac_compile(k.words)) FROM docs LEFT JOIN k ON id % 2 = 0$$);
SELECT compare($$
    WITH k AS MATERIALIZED (SELECT array_agg(word) AS words FROM words)
    SELECT l.id, m.* FROM lists l LEFT JOIN (
        SELECT list_id, keyword FROM docs, k, ac_matches(body, ac_compile(k.words))) m ON m.list_id = l.id$$);
SELECT compare($$
    WITH k AS MATERIALIZED (SELECT array_agg(word) AS words FROM words)
    SELECT id, ac_contains(body, ac_compile(k.words)) FROM k RIGHT JOIN docs ON id % 2 = 0$$);
SELECT compare($$
    SELECT id, ac_contains(body, ac_compile(k.words))
    FROM (SELECT array_agg(word) AS words FROM words) k FULL JOIN docs ON id = cardinality(words)$$);

-- One row, on the other side of an outer join.
SELECT compare($$
    SELECT id, keyword FROM docs CROSS JOIN (SELECT array_agg(word) AS words FROM words) k
    LEFT JOIN ac_matches(body, ac_compile(k.words)) ON true$$);
SELECT compare($$
    WITH k AS MATERIALIZED (SELECT array_agg(word) AS words FROM words)
    SELECT l.id, d.id FROM lists l CROSS JOIN k
    LEFT JOIN docs d ON list_id = l.id AND ac_contains(body, ac_compile(k.words))$$);
SELECT compare($$
    SELECT l.id, d.* FROM lists l CROSS JOIN (SELECT array_agg(word) AS words FROM words) k
    LEFT JOIN LATERAL (SELECT id, ac_contains(body, ac_compile(k.words)) FROM docs WHERE list_id = l.id) d ON true$$);
SELECT compare($$
    WITH k AS MATERIALIZED (SELECT array_agg(word) AS words FROM words)
    SELECT l.id, d.* FROM lists l CROSS JOIN k
    LEFT JOIN LATERAL (SELECT id, ac_contains(body, ac_compile(k.words)) FROM docs WHERE list_id = l.id) d ON true$$);
SELECT compare($$
    SELECT id FROM docs, (SELECT array_agg(word) AS words FROM words) k
    WHERE NOT EXISTS (SELECT FROM words WHERE ac_contains(word || left(body, 1), ac_compile(k.words || $1))
                                              AND word = '0' AND id > 9)$$);

-- A reference to the whole row.
SELECT compare($$
    SELECT id, to_jsonb(k) FROM docs, (SELECT array_agg(word) AS words FROM words) k WHERE ac_contains(body, ac_compile(k.words))$$);
SELECT compare($$
    SELECT id, (SELECT to_jsonb(k)) FROM docs, (SELECT array_agg(word) AS words FROM words) k WHERE ac_contains(body, ac_compile(k.words))$$);
SELECT compare($$
    SELECT to_jsonb(j) FROM (docs CROSS JOIN (SELECT array_agg(word) AS words FROM words) k) j WHERE ac_contains(body, ac_compile(words))$$);
SELECT compare($$
    SELECT id, ac_contains(body, ac_compile(k.words)), k::text FROM docs, (SELECT array_agg(word) AS words FROM words) k$$);
SELECT compare($$
    SELECT NULL, false FROM docs
    UNION ALL
    SELECT to_jsonb(k), ac_contains('a', ac_compile(k.words)) FROM (SELECT array_agg(word) AS words FROM words) k$$);

-- Row locks.
SELECT compare($$
    SELECT id FROM docs, (SELECT array_agg(word) AS words FROM words) k WHERE ac_contains(body, ac_compile(k.words)) FOR UPDATE OF docs$$);
SELECT compare($$
    WITH k AS MATERIALIZED (SELECT array_agg(word) AS words FROM words)
    SELECT id FROM docs, k WHERE ac_contains(body, ac_compile(k.words)) FOR UPDATE$$);

-- CASE keeps a list that would be an error from the call.
SELECT count(*) FROM docs, (SELECT array_agg(ARRAY[word]) AS words FROM words) k
WHERE CASE WHEN array_ndims(k.words) = 1 THEN ac_contains(body, ac_compile(k.words)) ELSE true END;

SET client_min_messages = warning;
DROP SCHEMA reference CASCADE;
