\pset null NULL
\pset format unaligned
CREATE FUNCTION pg_temp.matched(document text, automaton bytea) RETURNS text[]
RETURN ARRAY(SELECT matched FROM ac_matches(document, automaton));

-- A list as people keep it.
SELECT pg_temp.matched(E'REFUND my credit\ncard, nonrefundable',
                       ac_compile_words(ARRAY[U&'\FEFFrefund' || E'\r', ' credit  card ']));
SELECT pg_temp.matched('refunds bitcoin',
                       ac_compile_words(ARRAY[U&'\FEFF*coin' || E'\r', E'refund* \r'], wildcards => true));
SELECT ac_contains('text', ac_compile_words(NULL)) AS null_list,
       ac_contains('text', ac_compile_words('{}', ids => '{}', exceptions => '{text,NULL}')) AS empty;

-- What needs nothing new is the value that ac_compile gives.
SELECT ac_compile_words('{b,a}', ids => '{2,1}', exceptions => '{NULL}', case_sensitive => '{f,NULL}', char_map => '{}')
       = ac_compile('{a,b}', NULL, true, true, false, true, true) AS same;

-- Ids decide results, their order and ties.
SELECT ac_keyword_ids('tea, ale', ac_compile_words(ARRAY['tea', 'ale'], ids => ARRAY[70, 20]));
SELECT ac_compile_words('{tea pot,tea,TEA}', '{a,b,c}', ids => '{2147483647,0,-2147483648}') AS ids \gset
SELECT mode, m.*
FROM unnest('{overlapping,leftmost_longest,leftmost_first}'::text[]) mode, ac_matches('tea pot', :'ids', mode) m;
SELECT * FROM ac_count('tea pot, tea', :'ids');
SELECT ac_keyword_ids('tea pot', :'ids'), ac_tags('tea pot', :'ids'), ac_first_match('tea', :'ids');
SELECT count(DISTINCT automaton)
FROM generate_series(1, 3) shuffle, LATERAL (
    SELECT ac_compile_words(array_agg(md5(id::text)), array_agg(id::text), array_agg(id * 7919 - 100000),
                            array_agg('x' || id), array_agg(id % 3 = 0)) AS automaton
    FROM (SELECT id FROM generate_series(1, 500) id ORDER BY md5(id || ' ' || shuffle)) rows) a;

-- Exceptions.
SELECT ac_mask('classic bass badass',
               ac_compile_words(ARRAY['*ass*'], exceptions => ARRAY['class*', 'bass'], wildcards => true));
SELECT start_pos
FROM ac_matches('Apple pie from Apple', ac_compile_words(ARRAY['apple'], exceptions => ARRAY['apple pie']));
-- A dropped match hides none, in any function.
SELECT ac_contains('big red', a), ac_first_match(d, a), ac_match_count(d, a), ac_tags(d, a),
       ac_replace(d, a, '_'), ac_highlight(d, a, '[', ']')
FROM CAST('big red wine' AS text) d, ac_compile_words('{red,red wine}', exceptions => '{big red}') a;

-- Case.
SELECT pg_temp.matched('who SAID WHO', ac_compile_words(ARRAY['WHO', 'said'], case_sensitive => ARRAY[true, false]));
SELECT keyword_id, matched
FROM ac_matches('it It IT', ac_compile_words('{IT,it,It}', case_sensitive => '{t,NULL,t}'), 'leftmost_longest');

-- Wildcards.
SELECT pg_temp.matched('refunds prerefund bitcoin coins', ac_compile_words(ARRAY['refund*', '*coin'], wildcards => true));
SELECT pg_temp.matched('A* and Ant', ac_compile_words(ARRAY['A\*'], wildcards => true));
SELECT pg_temp.matched('refunds', ac_compile_words(ARRAY['refund*']));
SELECT pg_temp.matched('a * b ***', ac_compile_words('{*,**,***}', wildcards => true));

-- Joiners, maps and locales.
SELECT pg_temp.matched('don’t ''Don'' 10.2.3.4.5 10.2.3.4.', ac_compile_words(ARRAY['don', '10.2.3.4'], word_joiners => '''.'));
SELECT pg_temp.matched('$c4m! s.c.a.m. $c4mper', ac_compile_words('{scam}', char_map => '{"$": "s", "4": "a", ".": ""}'));
SELECT pg_temp.matched('KIR kir KİR', ac_compile_words(ARRAY['kır'], locale => 'tr'));

-- A stored document, read in slices.
CREATE TEMP TABLE stored (body text);
ALTER TABLE stored ALTER body SET STORAGE EXTERNAL;
INSERT INTO stored VALUES (repeat('the ВОЗ воз ВОЗ. ', 20000));
SELECT keyword, count FROM stored,
       ac_count(body, ac_compile_words('{ВОЗ,во*}', NULL, NULL, '{the воз}', '{t,f}', wildcards => true));
DROP TABLE stored;

-- Nothing given is lost.
SELECT ac_compile_words('{tea*,WHO}', '{drink,NULL}', '{9,-4}', '{"tea \"set\"",teal,teal,NULL}', '{f,t}', true,
                        word_joiners => '''', char_map => '{"@": "a", "é": ""}', locale => 'tr-TR') AS everything \gset
SELECT * FROM ac_keywords(:'everything');
SELECT jsonb_pretty(ac_info(:'everything') - '{bytes,states,unicode_version}'::text[]);

SELECT ac_compile_words('{a,b,c}', ids => '{7,1,7}');
\echo :SQLSTATE
SELECT ac_compile_words('{a,b}', ids => '{1,NULL}');
\echo :SQLSTATE
SELECT ac_compile_words('{a}', ids => '{2147483648}');
\echo :SQLSTATE
SELECT ac_compile_words('{a}', ids => '{1,2}');
SELECT ac_compile_words('{a}', case_sensitive => '{}');
SELECT ac_compile_words('{a}', exceptions => '{{a},{b}}');
SELECT ac_compile_words('{a}', wildcards => NULL);
SELECT ac_compile_words('{a}', word_joiners => NULL);
SELECT ac_compile_words('{a}', char_map => '["a", "b"]');
\echo :SQLSTATE
SELECT ac_compile_words('{a}', char_map => '"a"');
SELECT ac_compile_words('{a}', char_map => '{"a": "b", "c": null}');
\echo :SQLSTATE
SELECT ac_compile_words('{a}', char_map => '{"a": {"b": "c"}}');
\set VERBOSITY sqlstate
SELECT ac_compile_words('{a}', char_map => '{"ab": "c"}');
\set VERBOSITY default
SELECT ac_compile_words('{a}', exceptions => ARRAY[repeat('k', 1048577)]);
\echo :SQLSTATE
SELECT ac_compile_words(ARRAY[repeat('k', 50000)], char_map => jsonb_build_object('k', repeat('x', 256)));
\echo :SQLSTATE

-- The warning names a keyword by its id.
SELECT ac_contains('one', ac_compile_words(ARRAY['zero', E'one\r'], ids => '{5,-3}', collapse_whitespace => false));
