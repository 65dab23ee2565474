\pset null NULL

-- By label, in one pass: a replacement is not searched again.
SELECT ac_replace('cat chases dog', ac_compile('{cat,dog}', '{dog,cat}'));
SELECT ac_replace('aaa', ac_compile('{a}', '{aa}'));

-- By one replacement, which is literal and may be empty.
SELECT replacement, ac_replace('süß cat dog', ac_compile('{cat,ü}', '{x,y}'), replacement)
FROM unnest(ARRAY['𐐨', '\1\&', '', NULL]) replacement;

-- Without a label the keyword stands in, which puts its spelling right.
SELECT ac_replace('POSTGRESQL, postgreSql', ac_compile('{PostgreSQL}', ignore_case => true));

SELECT ac_replace('Samwise', automaton) AS longest,
       ac_replace('Samwise', automaton, mode => 'leftmost_first') AS first
FROM ac_compile('{Sam,Samwise}', '{1,2}') automaton;

-- A chain of overlapping matches goes whole, by the label of its leftmost longest. Neighbours do not chain.
SELECT mode, ac_replace(document, automaton, '[name]', mode), ac_replace(document, automaton, NULL, mode) AS by_label
FROM ac_compile('{Ann,Ann Marie,Marie Lee}', '{1,2,3}') automaton, concat('Ann Marie Lee, AnnAnn') document,
     unnest('{leftmost_longest,overlapping}'::text[]) mode;

SELECT document, ac_replace(document, automaton, keep_case => true) AS by_label,
       ac_replace(document, automaton, true, '[élan]') AS by_replacement, ac_replace(document, automaton, false) AS not_kept
FROM ac_compile('{colour,чай,i}', '{color,straße,we}', ignore_case => true) automaton,
     unnest('{colour Colour COLOUR cOLOUR,чай Чай ЧАЙ,i I}'::text[]) document;
SELECT locale, ac_replace('Ale ALE', ac_compile_words('{ale}', '{içki}', locale => locale), keep_case => true)
FROM unnest('{tr_TR,az,en,NULL}'::text[]) locale;
SELECT ac_replace('ANN MARIE LEE', ac_compile_words('{Ann Marie,Marie Lee}'), true, 'name', 'overlapping');
SELECT ac_replace('cat', ac_compile('{cat}'), keep_case => NULL);
\echo :SQLSTATE
SELECT ac_replace('cat', ac_compile('{cat}'), true, mode => NULL);
\echo :SQLSTATE
SELECT ac_replace(NULL, ac_compile('{cat}'), true) AS null_document, ac_replace('cat', NULL, true) AS null_automaton;

-- What has no type is the replacement, even if it could be read as keep_case.
SELECT ac_replace('Cat', a, 'true') AS literal, ac_replace('Cat', a, NULL) AS "null",
       ac_replace('Cat', a, 't', 'leftmost_first') AS with_mode, ac_replace('Cat', a, NULL, 'leftmost_first') AS null_with_mode,
       ac_replace('Cat', a, replacement => 'on') AS named, ac_replace('Cat', a, 'no'::varchar) AS varchar
FROM ac_compile('{Cat}', '{dog}') a;
PREPARE untyped AS SELECT ac_replace($1, $2, $3), ac_replace($1, $2, $4, $5), ac_replace($1, $2, $6, mode => $7);
SELECT parameter_types FROM pg_prepared_statements WHERE name = 'untyped';

SELECT ac_replace('none', ac_compile('{cat}')) AS no_match, ac_replace('', ac_compile('{cat}')) AS empty,
       ac_replace(NULL, ac_compile('{cat}')) AS null_document, ac_replace('cat', NULL) AS null_automaton;

SELECT ac_replace(document, ac_compile('{aba}'), 'é') = replace(document, 'aba', 'é') AS as_replace_does
FROM repeat('ababab ü', 20000) document;
