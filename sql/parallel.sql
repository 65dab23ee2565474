\pset format unaligned
SET jit = off;
SET max_parallel_workers_per_gather = 2;

-- Just over min_parallel_table_scan_size: too small for workers, unless each row costs a search.
CREATE UNLOGGED TABLE parallel_docs AS
SELECT id, md5(id::text) || repeat('.', 200) AS body FROM generate_series(1, 40000) id;
CREATE TABLE parallel_words AS SELECT left(md5(n::text), 3) AS word FROM generate_series(1, 5) n;
CREATE TABLE parallel_automata AS SELECT ac_compile(array_agg(word)) AS automaton FROM parallel_words;
ANALYZE parallel_docs, parallel_words, parallel_automata;
SELECT array_agg(word) AS list FROM parallel_words \gset
SET plan_cache_mode = force_generic_plan;

-- Whether the plan has workers, and the query's one value with and without them.
CREATE FUNCTION pg_temp.run(query text, list text[], OUT workers boolean, OUT result text, OUT same boolean)
LANGUAGE plpgsql AS $$
DECLARE
    plan jsonb;
    one record;
BEGIN
    EXECUTE 'PREPARE parallel (text[]) AS ' || query;
    EXECUTE format('EXPLAIN (FORMAT json) EXECUTE parallel (%L)', list) INTO plan;
    workers := plan @? '$.** ? (@."Parallel Aware" == true)';
    EXECUTE format('EXECUTE parallel (%L)', list) INTO result;
    SET LOCAL max_parallel_workers_per_gather = 0;
    DISCARD PLANS;
    EXECUTE format('EXECUTE parallel (%L)', list) INTO one;
    same := one.sum::text = result;
    SET LOCAL max_parallel_workers_per_gather = 2;
    DEALLOCATE parallel;
END $$;

SELECT form, r.* FROM (VALUES
    ('no search', 'SELECT sum(id) FROM parallel_docs WHERE id <= 3'),
    ('constant', format('SELECT sum(id) FROM parallel_docs WHERE ac_contains(body, ac_compile(%L))', :'list')),
    ('parameter', 'SELECT sum(id) FROM parallel_docs WHERE ac_contains(body, ac_compile($1))'),
    ('array subquery', 'SELECT sum(id) FROM parallel_docs
        WHERE ac_contains(body, ac_compile(ARRAY(SELECT word FROM parallel_words)))'),
    ('stored', 'SELECT sum(id) FROM parallel_docs WHERE ac_contains(body, (TABLE parallel_automata))'),
    ('materialized CTE', 'WITH k AS MATERIALIZED (SELECT array_agg(word) AS list FROM parallel_words)
        SELECT sum(id) FROM parallel_docs WHERE ac_contains(body, ac_compile((TABLE k)))'),
    ('matches', 'SELECT sum(start_pos) FROM parallel_docs, ac_matches(body, ac_compile($1))'),
    ('tags', 'SELECT sum(cardinality(ac_tags(body, ac_compile($1)))) FROM parallel_docs'),
    -- A call that would fail, and is never reached.
    ('guarded', 'SELECT sum(CASE WHEN cardinality($1) = 1 THEN ac_match_count(body, ac_compile($1, ''{x}''))
                                        ELSE ac_match_count(body, (TABLE parallel_automata)) END) FROM parallel_docs')
) v (form, query), pg_temp.run(query, :'list') r;

-- A joined automaton goes parallel only where the release can keep the join's inner side.
SELECT result, same FROM (VALUES
    ('SELECT sum(id) FROM parallel_docs, parallel_automata WHERE ac_contains(body, automaton)'),
    ('WITH k AS (SELECT array_agg(word) AS list FROM parallel_words)
      SELECT sum(id) FROM parallel_docs, k WHERE ac_contains(body, ac_compile(list))')
) v (query), pg_temp.run(query, NULL);

SELECT sum(id) FROM parallel_docs
WHERE left(body, 32) LIKE ANY (ARRAY(SELECT '%' || word || '%' FROM parallel_words));

DROP TABLE parallel_docs, parallel_words, parallel_automata;
