\pset format unaligned

-- The label makes each about 400 kB. A very short keyword would add large tables.
CREATE TEMP TABLE automata AS
SELECT id, ac_compile(array_agg(md5(id::text)), array_agg(repeat('x', 400000))) AS automaton
FROM generate_series(1, 9) id GROUP BY id;
PREPARE search AS SELECT ac_contains(md5(id::text), automaton) FROM automata WHERE id = $1;
PREPARE stats AS SELECT entries, loads, evictions FROM ac_cache_stats();

-- Two fit, and the one used longest ago goes.
SET aho_corasick.cache_size = '1MB';
EXECUTE search(1);
EXECUTE search(2);
EXECUTE search(1);
EXECUTE stats;
EXECUTE search(3);
EXECUTE search(1);
EXECUTE stats;
EXECUTE search(2);
EXECUTE stats;
SELECT bytes BETWEEN 800000 AND 1048576 AS within_limit,
       bytes <= (SELECT sum(total_bytes) FROM pg_backend_memory_contexts WHERE name LIKE 'aho\_corasick%') AS accounted
FROM ac_cache_stats();

SET aho_corasick.cache_size = 0;
SELECT entries, bytes FROM ac_cache_stats();

-- An entry in use stays, while others come and go.
BEGIN;
DECLARE held CURSOR FOR
SELECT ac_contains(md5(n::text), (SELECT automaton FROM automata WHERE id = 2)) FROM generate_series(1, 3) n;
FETCH held;
EXECUTE stats;
SELECT count(*) FROM automata WHERE id > 2 AND ac_contains(md5(id::text), automaton);
EXECUTE stats;
FETCH ALL held;
EXECUTE stats;
COMMIT;
SELECT entries, bytes FROM ac_cache_stats();

-- An error lets go of it.
SELECT 1 / (ac_match_count(md5('1'), automaton) - 1) FROM automata WHERE id = 1;
SELECT entries, bytes FROM ac_cache_stats();

-- With no cache, a compiled list still outlives the row that it was made for.
SELECT id, ac_contains('2', ac_compile(ARRAY[id::text])), ac_tags('1 2 3', ac_compile(ARRAY[id::text]))
FROM automata WHERE id < 4 ORDER BY ac_compile(ARRAY[id::text]) IS NULL, id;
SELECT entries, bytes FROM ac_cache_stats();

DROP TABLE automata;
