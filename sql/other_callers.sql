-- PostgreSQL calls functions from other places than a query's expressions.
\pset format unaligned
\pset tuples_only
SET jit = off;
CREATE SCHEMA callers;
SET search_path = callers, public;

-- An aggregate's functions get parameters that stand for no value.
CREATE AGGREGATE automaton_of(bytea) (sfunc = array_append, stype = bytea[], finalfunc = ac_compile_binary);
CREATE AGGREGATE masked(bytea, text) (sfunc = ac_mask, stype = text, initcond = 'cat dog fox');
CREATE TABLE words AS SELECT * FROM (VALUES (1, 'cat'), (2, 'dog'), (3, 'fox')) v (id, word);
SELECT id, ac_keyword_ids('dog'::bytea, automaton_of(word::bytea)) FROM words WHERE id > (SELECT 0) GROUP BY id ORDER BY id;
SELECT ac_keyword_ids('dog fox'::bytea, automaton_of(word::bytea) OVER (ORDER BY id)) FROM words WHERE id > (SELECT 0);
SELECT masked(ac_compile(ARRAY[word]), '#') FROM words WHERE id > (SELECT 1);

-- These two keep a call's result while they make the call again.
SET aho_corasick.cache_size = 0;
CREATE TABLE lists AS SELECT n % 10 AS id, ARRAY['key' || n % 10] AS list FROM generate_series(1, 100) n;
CREATE STATISTICS pairs (mcv) ON id, (ac_compile(list)) FROM lists;
ANALYZE lists;
SELECT count(*), count(*) FILTER (WHERE pair[2]::bytea = ac_compile(ARRAY['key' || pair[1]]))
FROM pg_stats_ext, generate_subscripts(most_common_vals, 1) n,
     LATERAL (SELECT ARRAY[most_common_vals[n][1], most_common_vals[n][2]]) p (pair)
WHERE statistics_name = 'pairs';

-- With one hash for all, each new row is compared with every other.
CREATE FUNCTION one_hash(bytea) RETURNS int IMMUTABLE RETURN 0;
CREATE OPERATOR CLASS colliding FOR TYPE bytea USING hash AS OPERATOR 1 =, FUNCTION 1 one_hash(bytea);
CREATE TABLE distinct_lists (list text[], EXCLUDE USING hash (ac_compile(list) colliding WITH =));
INSERT INTO distinct_lists SELECT list FROM lists ON CONFLICT DO NOTHING;
SELECT count(*), count(DISTINCT list) FROM distinct_lists;

-- Nothing stays held.
SELECT entries FROM ac_cache_stats();

SET client_min_messages = warning;
DROP SCHEMA callers CASCADE;
