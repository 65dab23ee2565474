-- Call sites that outlive their arguments. The lists are all of one size, so that each tends to land
-- at the address of the last.
\pset format unaligned
\pset tuples_only
SET jit = off;
SET plan_cache_mode = force_generic_plan;
CREATE SCHEMA changing;
SET search_path = changing, public;
CREATE TABLE docs AS SELECT id, 'key' || id AS body FROM generate_series(100, 119) id;
CREATE FUNCTION list_for(id int) RETURNS text[] IMMUTABLE LANGUAGE plpgsql
AS $$ BEGIN RETURN ARRAY[repeat('x', 3000), 'key' || id, repeat('y', 3000)]; END $$;

-- PL/pgSQL: variables, elements assigned in place, queries, and loops that change what a cursor read.
DO $$
DECLARE
    list text[];
    edited text[] := list_for(0);
    automaton bytea;
    one record;
    seen int[];
BEGIN
    FOR n IN 100..119 LOOP
        list := NULL;
        list := list_for(n);
        ASSERT ac_contains('key' || n, ac_compile(list)), 'a variable';
        edited[2] := 'key' || n;
        ASSERT ac_contains('key' || n, ac_compile(edited)), 'an element';
        automaton := NULL;
        automaton := ac_compile(list);
        ASSERT ac_contains('key' || n, automaton), 'an automaton in a variable';
        ASSERT ARRAY(SELECT id FROM docs WHERE ac_contains(body, ac_compile(edited))) = ARRAY[n], 'a query';
        ASSERT ARRAY(SELECT id FROM docs WHERE ac_contains(body, automaton)) = ARRAY[n], 'a query with an automaton';
        seen := '{}';
        FOR one IN SELECT id, ac_contains(body, ac_compile(edited)) AS hit FROM docs LOOP
            edited[2] := 'key' || one.id + 1;
            IF one.hit THEN seen := seen || one.id; END IF;
        END LOOP;
        ASSERT seen = ARRAY[n], 'a cursor';
        IF n % 7 = 0 THEN COMMIT; END IF;
    END LOOP;
END $$;

-- A call that failed is tried again, and leaves the next one right.
DO $$
DECLARE
    list text[];
    automaton bytea;
    outcomes text := '';
BEGIN
    FOREACH list SLICE 1 IN ARRAY '{{a,b},{c,NULL},{c,NULL},{a,b},{c,d}}'::text[] LOOP
        BEGIN
            outcomes := outcomes || ac_tags('ac', ac_compile(list, array_remove(list, NULL)))::text;
        EXCEPTION WHEN invalid_parameter_value THEN
            outcomes := outcomes || '!';
        END;
    END LOOP;
    FOREACH automaton IN ARRAY ARRAY[ac_compile('{a}'), ac_compile_binary('{a}'), ac_compile_binary('{a}'), ac_compile('{b}')] LOOP
        BEGIN
            outcomes := outcomes || ac_contains('a', automaton)::int;
        EXCEPTION WHEN invalid_parameter_value THEN
            outcomes := outcomes || '!';
        END;
    END LOOP;
    RAISE NOTICE '%', outcomes;
END $$;

-- SQL functions that are not inlined, one of them returning its rows one at a time.
CREATE FUNCTION first_id(list text[]) RETURNS int LANGUAGE sql
AS 'SELECT min(id) FROM docs WHERE ac_contains(body, ac_compile(list))';
CREATE FUNCTION other_ids(list text[]) RETURNS SETOF int STABLE LANGUAGE sql
AS 'SELECT id FROM docs WHERE NOT ac_contains(body, ac_compile(list))';
SELECT count(*) FROM docs WHERE first_id(list_for(id)) = id;
SELECT count(*), count(*) FILTER (WHERE id = other) FROM (SELECT id, other_ids(list_for(id)) other FROM docs) s;

-- Subqueries that run again for each outer row, directly or through another.
SELECT count(*) FROM docs d WHERE id = (SELECT min(id) FROM docs WHERE ac_contains(body, ac_compile((SELECT list_for(d.id)))));
SELECT count(*) FROM docs d WHERE id = (SELECT min(id) FROM docs WHERE ac_contains(body, (SELECT ac_compile(list_for(d.id)))));
SELECT count(*) FROM docs d WHERE id = (
    WITH k AS MATERIALIZED (SELECT list_for(d.id)) SELECT min(id) FROM docs WHERE ac_contains(body, ac_compile((TABLE k))));
WITH RECURSIVE r (n) AS (
    SELECT 100
    UNION ALL
    (WITH previous AS MATERIALIZED (TABLE r)
     SELECT id FROM docs WHERE ac_contains(body, ac_compile((SELECT list_for(n + 1) FROM previous)))))
SELECT count(*), max(n) FROM (SELECT * FROM r LIMIT 99) s;

-- A list for each row: what is kept of them is bounded, and goes with the transaction.
SET aho_corasick.cache_size = '4MB';
BEGIN;
SELECT count(*) FROM generate_series(1, 600) n WHERE ac_contains('key' || n % 300, ac_compile(list_for(n % 300)));
SELECT total_bytes < 2 << 20 FROM pg_backend_memory_contexts WHERE name = 'aho_corasick compile arguments';
COMMIT;
SELECT count(*) FROM pg_backend_memory_contexts WHERE name = 'aho_corasick compile arguments';

-- Nor does compiling load more than the first few of them.
SELECT loads FROM ac_cache_stats() \gset
SELECT count(ac_compile(ARRAY['once' || n])) FROM generate_series(1, 500) n;
SELECT loads - :loads FROM ac_cache_stats();

-- A view made under 0.2.0 calls a function with fewer arguments, which is another call.
SELECT ac_contains('cats', ac_compile_words(list, plurals => true)), ac_contains('cats', ac_compile_words_0_2(list))
FROM (SELECT '{cat}'::text[] OFFSET 0) s (list);
SELECT ac_contains('cats', ac_compile_rules_0_2(list)), ac_contains('cats', ac_compile_rules(list, plurals => true)),
       ac_contains('cats', ac_compile_rules_0_2(list))
FROM (SELECT '{cat}'::text[] OFFSET 0) s (list);

SET client_min_messages = warning;
DROP SCHEMA changing CASCADE;
