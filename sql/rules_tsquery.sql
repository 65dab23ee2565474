-- Random rules against tsvector @@ tsquery, on text where the two mean the same.
\pset format unaligned
SET jit = off;
SELECT FROM setseed(0.15);

CREATE FUNCTION pg_temp.pick(count int) RETURNS int RETURN floor(random() * count);
-- The first words are the most common, and some start others.
CREATE FUNCTION pg_temp.word() RETURNS text
RETURN ('{a,b,ab,abc,ba,c,cab,d,dog,e,fig,go,hat,ink}'::text[])[1 + floor(random() ^ 2 * 14)];

CREATE FUNCTION pg_temp.keyword(OUT rule text, OUT query text) LANGUAGE plpgsql AS $$
DECLARE
    first text := pg_temp.word();
    second text := pg_temp.word();
BEGIN
    CASE pg_temp.pick(7)
    WHEN 0 THEN rule := first || '*'; query := first || ':*';
    WHEN 1 THEN rule := format('"%s %s"', first, second); query := format('(%s <-> %s)', first, second);
    WHEN 2 THEN rule := format('"%s %s"*', first, second); query := format('(%s <-> %s:*)', first, second);
    WHEN 3 THEN rule := upper(first); query := first;
    ELSE rule := first; query := first;
    END CASE;
END $$;

-- tsquery has only exact distances, in one order, so NEAR is spelled out.
CREATE FUNCTION pg_temp.near(OUT rule text, OUT query text) LANGUAGE sql AS $$
    WITH distance AS MATERIALIZED (SELECT pg_temp.pick(4) AS words),
    keywords AS MATERIALIZED (
        SELECT place % 2 AS side, pg_temp.keyword() AS k FROM generate_series(1, 2 + pg_temp.pick(3)) place),
    sides AS (SELECT side, '(' || string_agg((k).rule, ' OR ') || ')' AS rule FROM keywords GROUP BY side)
    SELECT (SELECT string_agg(rule, format(' NEAR/%s ', words) ORDER BY side) FROM sides),
           (SELECT '(' || string_agg(format('%s <%s> %s', (x.k).query, step, (y.k).query), ' | ') || ')'
            FROM keywords x JOIN keywords y ON x.side <> y.side, generate_series(1, words + 1) step)
    FROM distance $$;

-- Parentheses are written only now and then, so that the order of binding is compared too.
CREATE FUNCTION pg_temp.rule(depth int, OUT rule text, OUT query text) LANGUAGE plpgsql AS $$
DECLARE
    x record;
    y record;
    choice int := pg_temp.pick(CASE depth WHEN 0 THEN 4 ELSE 14 END);
BEGIN
    IF choice < 3 THEN SELECT * INTO rule, query FROM pg_temp.keyword(); RETURN; END IF;
    IF choice = 3 THEN SELECT * INTO rule, query FROM pg_temp.near(); RETURN; END IF;
    SELECT * INTO x FROM pg_temp.rule(depth - 1);
    SELECT * INTO y FROM pg_temp.rule(depth - 1);
    CASE choice
    WHEN 4 THEN rule := 'NOT ' || x.rule; query := '!' || x.query;
    WHEN 5 THEN rule := '-(' || x.rule || ')'; query := '!(' || x.query || ')';
    WHEN 6 THEN rule := x.rule || ' NOT ' || y.rule; query := x.query || ' & !' || y.query;
    WHEN 7, 8 THEN rule := x.rule || ' OR ' || y.rule; query := x.query || ' | ' || y.query;
    WHEN 9 THEN rule := format('(%s) (%s)', x.rule, y.rule); query := format('(%s) & (%s)', x.query, y.query);
    WHEN 10, 11 THEN rule := x.rule || ' AND ' || y.rule; query := x.query || ' & ' || y.query;
    ELSE rule := x.rule || ' ' || y.rule; query := x.query || ' & ' || y.query;
    END CASE;
END $$;

CREATE TEMP TABLE rules AS
SELECT 1000 - 3 * n AS id, rule, query::tsquery FROM generate_series(1, 600) n, pg_temp.rule(n % 5);
CREATE TEMP TABLE docs AS
SELECT body, to_tsvector('simple', body) AS vector
FROM (SELECT (SELECT coalesce(string_agg(pg_temp.word(), (ARRAY[' ', '  ', E'\n'])[1 + place % 3]), '')
              FROM generate_series(1, n % 25) place) AS body
      FROM generate_series(0, 299) n) texts;

CREATE TEMP TABLE results AS
SELECT body, ARRAY(SELECT id FROM rules WHERE vector @@ query ORDER BY id) AS expected,
       ac_keyword_ids(body, (SELECT ac_compile_rules(array_agg(rule), ids => array_agg(id)) FROM rules)) AS found
FROM docs;
SELECT count(*) AS documents, avg(cardinality(expected)) BETWEEN 150 AND 450 AS some_hold_and_some_fail
FROM results;

-- Each query below lists what differs.
SELECT body, rule, query FROM results, rules
WHERE found <> expected AND (id = ANY (found)) <> (id = ANY (expected)) LIMIT 10;
SELECT count(*) AS differing FROM results WHERE found IS DISTINCT FROM expected;

-- A rule by itself watches other keywords than it does in a set.
WITH compiled AS MATERIALIZED (SELECT *, ac_compile_rules(ARRAY[rule]) AS automaton FROM rules WHERE id % 2 = 0)
SELECT body, rule FROM compiled, docs WHERE ac_contains(body, automaton) <> (vector @@ query) LIMIT 10;

DROP TABLE rules, docs, results;
