-- A list for each row neither fills the cache nor pushes out stored lists.
\pset format unaligned
SET aho_corasick.cache_size = '8MB';

CREATE TEMP TABLE automata (id int, automaton bytea);
ALTER TABLE automata ALTER automaton SET STORAGE EXTERNAL;
CREATE FUNCTION pg_temp.automaton(id int) RETURNS bytea LANGUAGE sql AS $$
    SELECT ac_compile(array_agg(md5(id::text)), array_agg(repeat('x', 100000)))
$$;
INSERT INTO automata SELECT id, pg_temp.automaton(id) FROM generate_series(1, 200) id;
PREPARE search AS SELECT count(*) FROM automata WHERE id BETWEEN $1 AND $2 AND ac_contains(md5(id::text), automaton);

-- 1 is used in two statements, 2 for many rows, and 3 once.
EXECUTE search(1, 1);
EXECUTE search(1, 1);
SELECT count(*) FROM generate_series(1, 100) n WHERE ac_contains(md5(n::text), (SELECT automaton FROM automata WHERE id = 2));
EXECUTE search(3, 3);

-- A list for each row.
SELECT count(*) FROM generate_series(1, 5000) n WHERE ac_contains(md5(n::text), ac_compile(ARRAY[md5(n::text)]));
SELECT bytes < 1e6 AS small, loads AS before FROM ac_cache_stats() \gset
EXECUTE search(1, 3);
SELECT :'small' AS small, loads - :before AS loads FROM ac_cache_stats();

-- Stored lists, 10 MB of them, fill the cache. The latest stay, whatever a list for each row needs.
EXECUTE search(101, 200);
SELECT count(*) FROM generate_series(5001, 10000) n WHERE ac_contains(md5(n::text), ac_compile(ARRAY[md5(n::text)]));
SELECT bytes BETWEEN 7e6 AND 8 << 20 AS full, loads AS before FROM ac_cache_stats() \gset
EXECUTE search(131, 200);
SELECT :'full' AS full, loads - :before AS loads FROM ac_cache_stats();

-- Lists in memory that come round again get the whole cache, for a second load of each.
SELECT loads AS before FROM ac_cache_stats() \gset
SELECT count(*) FROM generate_series(0, 499) n
WHERE ac_contains(md5((n % 50 + 11)::text), (SELECT automaton || '' FROM automata WHERE id = n % 50 + 11));
SELECT loads - :before BETWEEN 50 AND 105 AS about_twice FROM ac_cache_stats();

DROP TABLE automata;
