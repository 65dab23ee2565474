\pset null NULL
\pset format unaligned
CREATE FUNCTION pg_temp.matched(document text, automaton bytea) RETURNS text[]
RETURN ARRAY(SELECT matched FROM ac_matches(document, automaton));

-- Lists the worked cases that fail.
SELECT count(*) AS cases, array_agg(document) FILTER (WHERE pg_temp.matched(document, automaton) <> wanted) AS failing
FROM (VALUES
    (ac_compile_words(ARRAY['city library', 'box', 'cat'], plurals => true),
     'City libraries, boxes, cats, cates', ARRAY['City libraries', 'boxes', 'cats']),
    (ac_compile_words(ARRAY['cat'], plurals => true, whole_words => false),
     'cats', ARRAY['cats']),
    (ac_compile_words(ARRAY['apple'], plurals => true, exceptions => '{big apple}'),
     'big apples, red apples', ARRAY['apples']),
    (ac_compile_words(ARRAY['사과'], suffixes => '{를,가}'),
     '사과를 사과문', ARRAY['사과를']),
    (ac_compile_words(ARRAY['scam'], disguises => true),
     '$c4m scaaam sc*m s.c.a.m, _scam_ sсam', ARRAY['$c4m', 'scaaam', 'sc*m', 's.c.a.m', 'scam', 'sсam']),
    (ac_compile_words(ARRAY['scam'], disguises => true),
     'Bob''s cam, sca*, scaam', ARRAY[]::text[]),
    (ac_compile_words(ARRAY['ass'], disguises => true),
     'room 455 took 45s for $4.55', ARRAY[]::text[]),
    (ac_compile_words(ARRAY['hell'], disguises => true),
     'he11, he''ll', ARRAY['he11']),
    (ac_compile_words(ARRAY['bot', 'money'], disguises => true),
     'вот MOΝEΥ', ARRAY['MOΝEΥ']),
    (ac_compile_words(ARRAY['free money'], disguises => true),
     'free-money, free - money, free. Money', ARRAY['free-money', 'free - money']),
    (ac_compile_words(ARRAY['88', 'cra5h', 'andor'], disguises => true),
     'a BB crash and/or', ARRAY[]::text[]),
    (ac_compile_words(ARRAY['骗子'], disguises => true),
     '骗。。。子', ARRAY['骗。。。子']),
    (ac_compile_words(ARRAY['scam*'], disguises => true, wildcards => true, exceptions => '{scamper*}'),
     'a scam...period, scampering', ARRAY['scam']),
    (ac_compile_words(ARRAY['scam'], disguises => true, plurals => true),
     'sc4ms', ARRAY['sc4ms'])
) AS cases (automaton, document, wanted);

-- Every function sees the same matches.
SELECT ac_compile_words('{scam,free money,city}', '{fraud,bait,place}', plurals => true, disguises => true) AS a,
       'Fr33-money $cams in two cities' AS d \gset
SELECT * FROM ac_matches(:'d', :'a');
SELECT ac_contains(:'d', :'a'), ac_first_match(:'d', :'a'), ac_tags(:'d', :'a'), ac_keyword_ids(:'d', :'a'),
       ac_match_count(:'d', :'a', 'leftmost_first');
SELECT ac_mask(:'d', :'a'), ac_highlight(:'d', :'a', '[', ']'), ac_replace(:'d', :'a');
SELECT before, matched, after FROM ac_snippets(:'d', :'a', 4);

-- In rules, NEAR counts the words as written.
SELECT document, ac_contains(document, a), pg_temp.matched(document, a)
FROM ac_compile_rules('{free NEAR/2 prize -scam}', plurals => true, disguises => true) a,
     unnest('{fr33 big pr1zes,free b i g prize,free prize s.c.a.m.s}'::text[]) document;

-- A list with stored tables, and a document that is read in slices.
CREATE TEMP TABLE documents AS SELECT repeat('some s.c.a.m cities and w0rd17s, ', 20000) AS body;
SELECT keyword, count
FROM documents,
     ac_count(body, (SELECT ac_compile_words(array_agg('word' || n) || '{scam,city}', plurals => true, disguises => true)
                     FROM generate_series(1, 2000) n));

SELECT ac_compile_words('{a}', suffixes => ARRAY[repeat('x', 129)]);
\echo :SQLSTATE

-- A map that takes the stars out leaves f*.
SELECT ac_match_count('fine food', ac_compile_words('{a*,scam*,f***}', wildcards => true, char_map => ac_char_map('separators')));
SELECT ac_contains('fine', ac_compile_rules('{a* OR scam*,f-*}', char_map => ac_char_map('separators')));
SELECT ac_contains('fine', ac_compile_words('{f***}', wildcards => true, char_map => ac_char_map('leet')));
