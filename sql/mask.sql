\pset null NULL

-- Every character that any match covers, once.
SELECT ac_mask('ushers, his', ac_compile('{she,hers,he}'));

-- Characters of the document, not bytes, nor characters of the keyword.
SELECT ac_mask('чай 🍵 Straße', ac_compile('{чай,🍵,strasse}', ignore_case => true));
SELECT ac_mask(U&'cafe\0301!', ac_compile('{cafe}', ignore_accents => true));

SELECT mask, ac_mask('a cat.', ac_compile('{cat}'), mask) FROM unnest('{█,<>,""}'::text[]) mask;
SELECT ac_mask('cat', ac_compile('{cat}'), NULL);
\echo :SQLSTATE

SELECT ac_mask('none', ac_compile('{cat}')) AS no_match, ac_mask('', ac_compile('{cat}')) AS empty,
       ac_mask(NULL, ac_compile('{cat}')) AS null_document, ac_mask('cat', NULL) AS null_automaton;

-- The ends of each chain may stay, unless nothing would be masked.
SELECT keep_first, keep_last, ac_mask('a scam, ushers, чай, he', automaton, keep_first, keep_last)
FROM ac_compile('{scam,she,hers,чай,he}') automaton,
     (VALUES (0, 0), (1, 0), (0, 1), (1, 1), (2, 2), (2147483647, 2147483647)) kept (keep_first, keep_last);
SELECT ac_mask('a scam', ac_compile_words('{scam}'), keep_first => 1, keep_last => 1);
SELECT ac_mask('a Straße', a, keep_first => 2), ac_mask('a Straße', a, 1, 2, '<>'), ac_mask('a Straße', a, 1, mask => '')
FROM ac_compile('{strasse}', ignore_case => true) a;
SELECT ac_mask(NULL, ac_compile('{cat}'), 1) AS null_document, ac_mask('cat', NULL, 1) AS null_automaton;

SELECT ac_mask('cat', ac_compile('{cat}'), -1);
\echo :SQLSTATE
SELECT ac_mask('cat', ac_compile('{cat}'), 1, -1);
SELECT ac_mask('cat', ac_compile('{cat}'), keep_first => NULL);
\echo :SQLSTATE
SELECT ac_mask('cat', ac_compile('{cat}'), 1, NULL);
SELECT ac_mask('cat', ac_compile('{cat}'), 1, 1, NULL);

-- What has no type is the mask, even if it could be read as keep_first.
SELECT ac_mask('cat', a, '1') AS literal, ac_mask('cat', a, mask => '1') AS named, ac_mask('cat', a, '1'::varchar) AS varchar
FROM ac_compile('{cat}') a;
PREPARE untyped AS SELECT ac_mask($1, $2, $3), ac_mask($1, $2, mask => $4);
SELECT parameter_types FROM pg_prepared_statements WHERE name = 'untyped';
