-- Every form of query uses an ac_text_ops index, with default settings, and gives a scan's rows.
\i sql/include/index.sql
CREATE TABLE posts (id int, thread int, title varchar(80), body text) WITH (autovacuum_enabled = off);
INSERT INTO posts
SELECT id, id / 20, 'title' || id % 1000, 'common word' || id % 2000 || ' and group' || id % 100 || ' of the day'
FROM generate_series(1, 20000) id;
CREATE INDEX posts_index ON posts USING gin (body ac_text_ops);
CREATE INDEX posts_thread ON posts (thread);
CREATE TABLE searches (id int, rule text, automaton bytea);
INSERT INTO searches SELECT id, rule, ac_compile_rules(ARRAY[rule])
FROM unnest('{word7,word8 OR word9,word7 -group7,absent,NULL}'::text[]) WITH ORDINALITY v (rule, id);
CREATE TABLE watchlist (keyword text);
INSERT INTO watchlist SELECT 'word' || n FROM generate_series(1, 30) n;
SELECT ac_create_list('watchlist', 'keyword');
VACUUM ANALYZE posts, searches;

SELECT form, r.* FROM (VALUES
    ('a constant', $$WHERE ac_contains(body, ac_compile_words('{word7}'))$$),
    ('a subquery', $$WHERE ac_contains(body, (SELECT automaton FROM searches WHERE id = 2))$$),
    ('a NULL subquery', $$WHERE ac_contains(body, (SELECT automaton FROM searches WHERE id = 6))$$),
    ('a list', $$WHERE ac_contains(body, ac_list('watchlist'))$$),
    ('a join', $$JOIN searches s ON ac_contains(body, s.automaton)$$),
    ('a join that compiles', $$JOIN searches s ON ac_contains(body, ac_compile_rules(ARRAY[ac_rule(s.rule)]))$$),
    ('an outer join', $$RIGHT JOIN searches s ON ac_contains(body, s.automaton)$$),
    ('with matches', $$, ac_matches(body, ac_list('watchlist')) WHERE ac_contains(body, ac_list('watchlist'))$$),
    ('in OR', $$WHERE ac_contains(body, ac_compile_words('{word7}')) OR thread = 5$$),
    ('two in OR', $$WHERE ac_contains(body, ac_compile_words('{word77}')) OR ac_contains(body, ac_list('watchlist'))$$),
    -- Of calls that are ANDed, only the best uses the index.
    ('two in AND', $$WHERE ac_contains(body, ac_list('watchlist')) AND ac_contains(body, ac_compile_words('{word7}'))$$),
    ('a join and common words', $$JOIN searches s ON ac_contains(body, s.automaton)
                                  WHERE ac_contains(body, ac_compile_words('{common}'))$$),
    ('a list and a join that cannot', $$LEFT JOIN searches s ON ac_contains(body, s.automaton)
                                        WHERE ac_contains(body, ac_compile_words('{group1,group2,group3,group4}'))$$),
    -- These are better off without it.
    ('common words', $$WHERE ac_contains(body, ac_compile_words('{common}'))$$),
    ('phrases of common words', $$WHERE ac_contains(body, ac_compile_words('{day of,the of,of and}'))$$),
    ('disguises', $$WHERE ac_contains(body, ac_compile_words('{word7}', disguises => true))$$),
    ('a better index', $$WHERE thread = 0 AND ac_contains(body, (SELECT automaton FROM searches WHERE id = 2))$$),
    ('negated', $$WHERE NOT ac_contains(body, ac_compile_words('{common}'))$$),
    ('an automaton from the row', $$WHERE id < 3 AND ac_contains(body, ac_compile_words(ARRAY['word' || id]))$$)
) v (form, rest), pg_temp.search('SELECT posts.id FROM posts ' || rest) r;

EXPLAIN (COSTS off) SELECT id FROM posts WHERE ac_contains(body, ac_list('watchlist'));
CREATE FUNCTION pg_temp.plan(query text) RETURNS jsonb LANGUAGE plpgsql AS $$
DECLARE
    plan jsonb;
BEGIN
    EXECUTE 'EXPLAIN (FORMAT json) ' || query INTO plan;
    RETURN plan -> 0 -> 'Plan';
END $$;
SELECT pg_temp.plan($$SELECT FROM posts WHERE ac_contains(body, ac_compile_words('{word7,word8}'))$$)
       #>> '{Plans,0,Index Cond}' AS condition;

-- A list is estimated as a constant is.
SELECT pg_temp.plan($$SELECT FROM posts WHERE ac_contains(body, ac_list('watchlist'))$$) -> 'Plan Rows'
       = pg_temp.plan(format('SELECT FROM posts WHERE ac_contains(body, %L)', ac_list('watchlist'))) -> 'Plan Rows' AS same;
-- A list that cannot be read is an error only if a row reaches it.
SELECT count(*) FROM posts WHERE (SELECT false) AND ac_contains(body, ac_list('searches'));

-- Generic plans, and a list that is edited between executions.
SET plan_cache_mode = force_generic_plan;
PREPARE typed(text) AS SELECT count(*) FROM posts WHERE ac_contains(body, ac_compile_rules(ARRAY[ac_rule($1)]));
SELECT pg_temp.plan($$EXECUTE typed('')$$)::text ~ '@~' AS uses_index;
EXECUTE typed('word7');
EXECUTE typed('word7 or word8');
EXECUTE typed('*rd1999');
EXECUTE typed('-word7');
EXECUTE typed(NULL);
PREPARE listed AS SELECT count(*) FROM posts WHERE ac_contains(body, ac_list('watchlist'));
SELECT pg_temp.plan('EXECUTE listed')::text ~ '@~' AS uses_index;
EXECUTE listed;
BEGIN;
INSERT INTO watchlist VALUES ('group50');
DELETE FROM watchlist WHERE keyword = 'word1';
SELECT loads AS loads_before FROM ac_cache_stats() \gset
EXECUTE listed;
SELECT * FROM pg_temp.search($$SELECT id FROM posts WHERE ac_contains(body, ac_list('watchlist'))$$);
-- Only the added keyword was compiled and loaded, and not the whole list.
SELECT pending_edits, loads - :loads_before <= 1 AS is_not_compiled FROM ac_lists, ac_cache_stats();
ROLLBACK;
EXECUTE listed;
RESET plan_cache_mode;

-- Parallel scans, and lossy bitmaps.
BEGIN;
SET LOCAL enable_seqscan = off;
SET LOCAL parallel_setup_cost = 0;
SET LOCAL parallel_tuple_cost = 0;
SET LOCAL min_parallel_table_scan_size = 0;
SELECT pg_temp.plan($$SELECT count(*) FROM posts WHERE ac_contains(body, ac_list('watchlist'))$$)::text
       LIKE ALL ('{%Gather%,%@~%}') AS is_parallel;
SELECT * FROM pg_temp.search($$SELECT id FROM posts WHERE ac_contains(body, ac_list('watchlist'))$$);
COMMIT;
CREATE TABLE wide (id int, body text) WITH (fillfactor = 10);
INSERT INTO wide SELECT id, 'word' || id % 3 || repeat(' ', 300) FROM generate_series(1, 4000) id;
CREATE INDEX ON wide USING gin (body ac_text_ops);
SET work_mem = 64;
SET enable_seqscan = off;
SELECT rule, r.rows, r.index_rows IS NOT NULL AS uses_index, r.same_as_scan
FROM unnest('{word1,word1*,*rd1 OR word2,word* word1}'::text[]) rule,
     pg_temp.search(format('SELECT id FROM wide WHERE ac_contains(body, ac_compile_rules(ARRAY[%L]))', rule)) r;
RESET work_mem;

-- Other kinds of index.
DROP INDEX posts_index;
CREATE INDEX CONCURRENTLY two_columns ON posts USING gin (title ac_text_ops, body ac_text_ops);
SELECT * FROM pg_temp.search($$SELECT id FROM posts WHERE ac_contains(title, ac_compile_words('{title7,word7}'))$$);
SELECT * FROM pg_temp.search($$SELECT id FROM posts WHERE ac_contains(body, ac_compile_rules('{*le7 OR *rd7}'))$$);
DROP INDEX two_columns;
CREATE INDEX ON posts USING gin (body ac_text_ops) WHERE id < 5000;
SELECT * FROM pg_temp.search($$SELECT id FROM posts WHERE id < 5000 AND ac_contains(body, ac_compile_words('{word7}'))$$);
CREATE TABLE pages (id int, page text) PARTITION BY HASH (id);
CREATE TABLE pages_0 PARTITION OF pages FOR VALUES WITH (MODULUS 2, REMAINDER 0);
CREATE TABLE pages_1 PARTITION OF pages FOR VALUES WITH (MODULUS 2, REMAINDER 1);
INSERT INTO pages SELECT id, '<p class="word7">wo<b>rd' || id % 200 || '</b>' FROM generate_series(1, 1000) id;
CREATE INDEX ON pages USING gin (ac_html_text(page) ac_text_ops);
ANALYZE pages;
SELECT * FROM pg_temp.search($$SELECT id FROM pages WHERE ac_contains(ac_html_text(page), ac_compile_words('{word7}'))$$);

-- The extension may be off the search path.
CREATE SCHEMA elsewhere;
ALTER EXTENSION aho_corasick SET SCHEMA elsewhere;
SELECT * FROM pg_temp.search($$SELECT id FROM posts WHERE id < 5000 AND elsewhere.ac_contains(body, elsewhere.ac_list('watchlist'))$$);
ALTER EXTENSION aho_corasick SET SCHEMA public;
DROP SCHEMA elsewhere;

-- A role that may not make probes, or that row security applies to, searches without the index.
\set search '$$SELECT id FROM wide WHERE ac_contains(body, ac_compile_words(''{word1}''))$$'
CREATE ROLE regress_ac_index;
GRANT SELECT ON wide TO regress_ac_index;
BEGIN;
REVOKE EXECUTE ON FUNCTION ac_index_probes(text, bytea, regclass, integer, real, real) FROM PUBLIC;
SET ROLE regress_ac_index;
SELECT * FROM pg_temp.search(:search);
ROLLBACK;
ALTER TABLE wide ENABLE ROW LEVEL SECURITY;
CREATE POLICY early ON wide USING (id <= 30);
SET ROLE regress_ac_index;
SELECT * FROM pg_temp.search(:search);
RESET ROLE;

SELECT ac_drop_list('watchlist');
DROP TABLE posts, searches, watchlist, wide, pages;
DROP ROLE regress_ac_index;
