-- The options ignore_punctuation and typos.
\pset null NULL
\pset format unaligned
SELECT ac_compile_with('{coca cola,Northwind Energy,"Hitachi, Ltd.",delivery}',
                       '{"ignore_punctuation": true, "typos": 2, "plurals": true}',
                       labels => '{drinks,power,machines,post}') AS a,
       'Coca-Cola delievries to Northwlnd-Enrgy & Hitachi Ltd' AS d \gset

-- Every function sees the same matches.
SELECT * FROM ac_matches(:'d', :'a');
SELECT * FROM ac_first_match(:'d', :'a');
SELECT ac_contains(:'d', :'a'), ac_match_count(:'d', :'a'), ac_tags(:'d', :'a'), ac_keyword_ids(:'d', :'a');
SELECT ac_highlight(:'d', :'a', '[', ']'), ac_mask(:'d', :'a'), ac_replace(:'d', :'a');
SELECT ac_rewrite(:'d', :'a', '{keyword}');

-- Of two matches of one text, the leftmost modes keep the one with fewer typos, for rules too.
SELECT kind, mode, ARRAY(SELECT keyword FROM ac_matches('Dominican', a, mode))
FROM unnest('{words,rules}'::text[]) AS kind,
     ac_compile_with('{Dominica,Dominican}', '{"typos": 1}', kind => kind) AS a,
     unnest('{overlapping,leftmost_longest,leftmost_first}'::text[]) AS mode;

-- NEAR counts the words of the text. A word with a wildcard takes no typo.
SELECT body, ac_keyword_ids(body, a)
FROM ac_compile_with(ARRAY['"coca cola" NEAR/1 delivery', 'northwind*'],
                     '{"ignore_punctuation": true, "typos": 2}', kind => 'rules') AS a,
     unnest(ARRAY['CocaCola late delivrey', 'Coca-Cola very late delivrey', 'north-winds', 'northwlnds']) AS body;

-- A list has them, for the entries that it was compiled with and for those added since.
CREATE TABLE watched_names (name text);
INSERT INTO watched_names VALUES ('Dominica'), ('Wal-Mart');
SELECT FROM ac_create_list('watched_names', 'name', options => '{"ignore_punctuation": true, "typos": 1}');
SELECT ac_tags('Walmart in the Dominican Republic', ac_list('watched_names'), 'leftmost_longest');
INSERT INTO watched_names VALUES ('Dominican'), ('Republic');
DELETE FROM watched_names WHERE name = 'Wal-Mart';
SELECT ac_tags('Walmart in the Dominican Repubilc', ac_list('watched_names'), 'leftmost_longest');
DROP TABLE watched_names;

-- A large compressed document is read in pieces, and loses nothing at their edges.
CREATE TEMP TABLE long_names AS
SELECT string_agg(:'d' || repeat(' é', i % 7), ' ') AS body FROM generate_series(1, 20000) AS i;
SELECT ac_match_count(body, :'a') FROM long_names;
