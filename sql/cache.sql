-- However an automaton arrives, it is loaded once, and stays for later statements.
\pset format unaligned
CREATE TEMP TABLE docs AS SELECT id, md5(id::text) AS body FROM generate_series(1, 200) id;

-- Finds documents first..first + size - 1.
CREATE FUNCTION pg_temp.automaton(first int, size int) RETURNS bytea LANGUAGE sql AS $$
    SELECT ac_compile(array_agg(md5(n::text)), array_agg(repeat('label ', 9)))
    FROM generate_series(first, first + size - 1) n
$$;
-- Since the last call.
CREATE TEMP TABLE seen AS SELECT 0::bigint AS loads;
CREATE FUNCTION pg_temp.loads() RETURNS bigint LANGUAGE sql AS $$
    UPDATE seen SET loads = now.loads FROM ac_cache_stats() now, seen before RETURNING now.loads - before.loads
$$;

CREATE TEMP TABLE automata AS SELECT id, pg_temp.automaton(100 + id, 1000) AS automaton FROM generate_series(1, 7) id;
SELECT * FROM ac_cache_stats();

SELECT automaton AS constant FROM automata WHERE id = 1 \gset
SELECT count(*) FROM docs WHERE ac_contains(body, :'constant');
SELECT count(*) FROM docs WHERE ac_contains(body, :'constant');
SELECT entries, bytes > 0 AS bytes, hits >= 399 AS hits, pg_temp.loads(), evictions FROM ac_cache_stats();

SELECT count(*) FROM docs WHERE ac_contains(body, (SELECT automaton FROM automata WHERE id = 2));
SELECT count(*) FROM docs, ac_matches(body, (SELECT automaton FROM automata WHERE id = 2));
SELECT pg_temp.loads();

SELECT count(*) FROM docs, automata a WHERE a.id = 3 AND ac_contains(body, automaton);
SELECT count(*) FROM docs, automata a, ac_count(body, automaton) WHERE a.id = 3;
SELECT pg_temp.loads();

SET plan_cache_mode = force_generic_plan;
PREPARE search AS SELECT count(*) FROM docs WHERE ac_contains(body, $1);
SELECT automaton AS parameter FROM automata WHERE id = 4 \gset
EXECUTE search(:'parameter');
EXECUTE search(:'parameter');
EXECUTE search(:'constant');
SELECT pg_temp.loads();
RESET plan_cache_mode;

-- A variable holds a TOAST pointer, or the value itself where the procedure may commit.
CREATE PROCEDURE pg_temp.search(which int, commits boolean) LANGUAGE plpgsql AS $$
DECLARE
    stored bytea;
    total int := 0;
BEGIN
    SELECT automaton INTO stored FROM automata WHERE id = which;
    FOR n IN 1..200 LOOP
        total := total + ac_contains(md5(n::text), stored)::int;
        IF commits AND n % 50 = 0 THEN COMMIT; END IF;
    END LOOP;
    RAISE NOTICE '% matches', total;
END $$;
BEGIN;
CALL pg_temp.search(5, false);
COMMIT;
SELECT pg_temp.loads();
CALL pg_temp.search(6, true);
SELECT pg_temp.loads();

-- One value is one entry, however it is stored. A server may be built without lz4.
CREATE TEMP TABLE stored (pglz bytea COMPRESSION pglz, lz4 bytea, main bytea, external bytea, plain bytea);
ALTER TABLE stored ALTER main SET STORAGE MAIN, ALTER external SET STORAGE EXTERNAL, ALTER plain SET STORAGE PLAIN;
DO $$ BEGIN ALTER TABLE stored ALTER lz4 SET COMPRESSION lz4; EXCEPTION WHEN feature_not_supported THEN END $$;
INSERT INTO stored SELECT a, a, NULL, a, NULL FROM pg_temp.automaton(51, 1000) a;
INSERT INTO stored (main) SELECT ac_compile(ARRAY[md5('1')], ARRAY[repeat('label ', 9000)]);
INSERT INTO stored (plain) SELECT ac_compile(ARRAY[md5('2')], ARRAY[repeat('label ', 500)]);
PREPARE search_stored AS
SELECT sum(ac_match_count(body, pglz)) AS pglz, sum(ac_match_count(body, lz4)) AS lz4,
       sum(ac_match_count(body, external)) AS external, sum(ac_match_count(body, main)) AS main,
       sum(ac_match_count(body, plain)) AS plain
FROM docs, stored;
EXECUTE search_stored;
EXECUTE search_stored;
SELECT pg_temp.loads();

-- A TOAST pointer is confirmed once in each statement, even where a call outlives the statement.
CREATE FUNCTION pg_temp.toast_blocks() RETURNS bigint
RETURN (SELECT pg_stat_get_xact_blocks_fetched(reltoastrelid) FROM pg_class WHERE relname = 'stored');
BEGIN;
DECLARE searches NO SCROLL CURSOR FOR
SELECT ac_contains(n::text, external) FROM stored, generate_series(1, 1000) n WHERE external IS NOT NULL;
MOVE 1 IN searches;
SELECT pg_temp.toast_blocks() AS before \gset
MOVE 999 IN searches;
SELECT pg_temp.toast_blocks() - :before AS blocks_read;
COMMIT;

-- Rows that alternate between 100 automata.
TRUNCATE automata;
INSERT INTO automata SELECT id, pg_temp.automaton(id, 90) FROM generate_series(1, 100) id;
SELECT count(*) FROM generate_series(0, 999) n
WHERE ac_contains(md5('95'), (SELECT automaton FROM automata WHERE id = n % 100 + 1));
SELECT pg_temp.loads(), evictions FROM ac_cache_stats();

DROP TABLE docs, seen, automata, stored;
