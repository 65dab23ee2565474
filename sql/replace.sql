\pset null NULL

-- By label, in one pass: a replacement is not searched again.
SELECT ac_replace('cat chases dog', ac_compile('{cat,dog}', '{dog,cat}'));
SELECT ac_replace('aaa', ac_compile('{a}', '{aa}'));

-- By one replacement, which is literal and may be empty.
SELECT replacement, ac_replace('süß cat dog', ac_compile('{cat,ü}', '{x,y}'), replacement)
FROM unnest(ARRAY['🍵', '\1\&', '', NULL]) replacement;

-- Without a label the keyword stands in, which puts its spelling right.
SELECT ac_replace('POSTGRESQL, postgreSql', ac_compile('{PostgreSQL}', ignore_case => true));

SELECT ac_replace('Samwise', automaton) AS longest,
       ac_replace('Samwise', automaton, mode => 'leftmost_first') AS first
FROM ac_compile('{Sam,Samwise}', '{1,2}') automaton;
SELECT ac_replace('Samwise', ac_compile('{Sam}'), mode => 'overlapping');
\echo :SQLSTATE

SELECT ac_replace('none', ac_compile('{cat}')) AS no_match, ac_replace('', ac_compile('{cat}')) AS empty,
       ac_replace(NULL, ac_compile('{cat}')) AS null_document, ac_replace('cat', NULL) AS null_automaton;

SELECT ac_replace(document, ac_compile('{aba}'), 'é') = replace(document, 'aba', 'é') AS as_replace_does
FROM repeat('ababab ü', 20000) document;
