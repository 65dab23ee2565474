\pset format unaligned
CREATE TEMP TABLE docs AS
SELECT id, md5(id::text) || CASE WHEN id % 10 < 3 THEN ' some' ELSE '' END || ' every every every' AS body,
       CASE WHEN id % 10 = 0 THEN 'spam' WHEN id % 10 < 6 THEN 'ham' END AS kind,
       convert_to(CASE WHEN id % 4 = 0 THEN 'spam' ELSE 'ham' END, 'UTF8') AS bytes
FROM generate_series(1, 10000) id;
CREATE TEMP TABLE automata AS SELECT ac_compile('{some}') AS automaton;

CREATE FUNCTION pg_temp.plan(query text) RETURNS jsonb LANGUAGE plpgsql AS $$
DECLARE
    plan jsonb;
BEGIN
    EXECUTE 'EXPLAIN (FORMAT json) ' || query INTO plan;
    RETURN plan -> 0 -> 'Plan';
END $$;
CREATE FUNCTION pg_temp.rows(query text) RETURNS int RETURN (pg_temp.plan(query) -> 'Plan Rows')::int;

-- Without statistics, a small part of the table.
SELECT round(pg_temp.rows($$SELECT FROM docs WHERE ac_contains(body, ac_compile('{every}'))$$)::numeric
             / pg_temp.rows('SELECT FROM docs'), 2) AS share;

-- The table is small enough for ANALYZE to read whole, so the statistics are always the same.
ANALYZE docs;
SELECT condition, pg_temp.rows('SELECT FROM docs WHERE ' || condition)
FROM (VALUES ($$ac_contains(kind, ac_compile('{spam}'))$$),
             ($$ac_contains(kind, ac_compile('{AM}', ignore_case => true))$$),
             ($$ac_contains(kind, ac_compile('{absent}'))$$),
             ($$ac_contains(bytes, ac_compile_binary('{spam}'))$$),
             ($$ac_contains(body, ac_compile('{every}'))$$),
             ($$ac_contains(body, ac_compile('{absent}'))$$),
             ($$NOT ac_contains(body, ac_compile('{absent}'))$$),
             ($$ac_contains(body, (SELECT automaton FROM automata))$$),
             ($$ac_contains(lower(body), ac_compile('{every}'))$$)) v (condition);
SELECT pg_temp.rows($$SELECT FROM docs WHERE ac_contains(body, ac_compile('{some}'))$$)
       BETWEEN 2000 AND 4000 AS about_three_in_ten;

SELECT pg_temp.rows($$SELECT FROM docs, ac_matches(body, ac_compile('{every}'))$$) AS matches,
       pg_temp.rows($$SELECT ac_matches(body, ac_compile('{every}')) FROM docs$$) AS in_select_list,
       pg_temp.rows($$SELECT FROM docs, ac_count(body, ac_compile('{every}'))$$) AS counts,
       pg_temp.rows($$SELECT FROM ac_keywords(ac_compile('{a,b,c}'))$$) AS keywords;

-- The planner reads no statistics that the user may not.
CREATE ROLE regress_ac_estimates;
GRANT SELECT ON docs TO regress_ac_estimates;
ALTER TABLE docs ENABLE ROW LEVEL SECURITY;
CREATE POLICY positive ON docs USING (id > 0);
SET ROLE regress_ac_estimates;
SELECT pg_temp.rows($$SELECT FROM docs WHERE ac_contains(kind, ac_compile('{spam}'))$$)
       = pg_temp.rows($$SELECT FROM docs WHERE ac_contains(kind, ac_compile('{absent}'))$$) AS same;
RESET ROLE;

-- Cheap conditions run first.
SELECT pg_temp.plan($$SELECT FROM docs WHERE ac_contains(body, ac_compile('{a}')) AND id % 2 + id % 3 = 0$$)
       ->> 'Filter' ~ 'id % 2.*ac_contains' AS contains,
       pg_temp.plan($$SELECT FROM docs WHERE ac_tags(body, ac_compile('{a}')) <> '{}' AND id % 2 + id % 3 = 0$$)
       ->> 'Filter' ~ 'id % 2.*ac_tags' AS tags;

-- An automaton of the wrong kind is an error only once a row reaches it.
SELECT count(*) FROM docs WHERE id < 0 AND ac_contains(body, ac_compile_binary('{a}'));

DROP TABLE docs, automata;
DROP ROLE regress_ac_estimates;
