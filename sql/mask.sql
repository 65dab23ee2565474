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
