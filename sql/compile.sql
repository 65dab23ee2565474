\pset null NULL

-- NULL and empty keywords never match, and keep their places.
SELECT * FROM ac_matches('a box', ac_compile(ARRAY[NULL, '', 'ox']));

-- An empty list blocks nothing.
SELECT ac_contains('text', ac_compile('{}')) AS empty,
       ac_contains('text', ac_compile(NULL)) AS null_list,
       ac_contains('', ac_compile('{""}')) AS empty_keyword,
       (SELECT ac_contains('text', ac_compile(array_agg(word), array_agg(word)))
        FROM (VALUES ('text')) v (word) WHERE false) AS no_rows;

-- Ids count from 1, whatever the lower bounds.
SELECT * FROM ac_keywords(ac_compile('[-1:0]={a,b}', '[7:8]={x,y}'));

-- A NULL label is the keyword; an empty one is not. Equal keywords stay separate.
SELECT * FROM ac_matches('ox', ac_compile('{ox,ox,ox}', '{animal,NULL,""}'));

-- Keywords are literal.
SELECT matched FROM ac_matches('abc a%c a_c a.c a\c', ac_compile(ARRAY['a%c', 'a_c', 'a.c', 'a\c']));

-- The same arguments give the same bytes.
SELECT ac_compile('{a,b}') = ac_compile('[5:6]={a,b}') AS same,
       ac_compile('{a,b}') = ac_compile('{b,a}') AS reordered,
       ac_compile('{a,b}') = ac_compile('{a,b}', ignore_case => true) AS other_options;

SELECT ac_compile('{{a,b},{c,d}}');
\echo :SQLSTATE
SELECT ac_compile('{a,b}', '{{x},{y}}');
\echo :SQLSTATE
SELECT ac_compile('{a,b}', '{x}');
\echo :SQLSTATE
SELECT ac_compile('{a}', '{}');
\echo :SQLSTATE
SELECT ac_compile(NULL, '{x}');
\echo :SQLSTATE
SELECT ac_compile('{a}', ignore_case => NULL);
\echo :SQLSTATE
SELECT ac_compile('{a}', whole_words => NULL);
SELECT ac_compile('{a}', ignore_accents => NULL);
SELECT ac_compile('{a}', normalize_unicode => NULL);
SELECT ac_compile('{a}', collapse_whitespace => NULL);
SELECT ac_compile('{a}', word_chars => NULL);
\echo :SQLSTATE

-- A keyword or label may take 1 MiB.
SELECT length(keyword), length(label)
FROM ac_keywords(ac_compile(ARRAY[repeat('k', 1048576)], ARRAY[repeat('l', 1048576)]));
SELECT ac_compile(ARRAY['a', repeat('k', 1048577)]);
\echo :SQLSTATE
SELECT ac_compile('{a,b,c}', ARRAY['x', 'y', repeat('l', 1048577)]);
\echo :SQLSTATE

-- One warning counts the keywords with a trace of a Windows file, and names the first.
SELECT ac_contains('one two', ac_compile(ARRAY['zero', E'one\r', E'two\r']));
SELECT ac_contains('one two', ac_compile(ARRAY[U&'\FEFFone', E'two\r']));
SELECT ac_contains('one', ac_compile(ARRAY[U&'\FEFFone' || E'\r'], normalize_unicode => true));
-- None where the options remove it, or it is elsewhere in the keyword.
SELECT ac_contains('one', ac_compile(ARRAY[E'one\r'], collapse_whitespace => true));
SELECT ac_contains('one', ac_compile(ARRAY[U&'\FEFFone'], normalize_unicode => true));
SELECT ac_contains(E'a\rb', ac_compile(ARRAY[E'a\rb', U&'a\FEFFb']));
