\pset null (null)
CREATE TEMP TABLE story AS
SELECT 'OPEC met in Vienna on Monday to talk of many things, and set <new> quotas. '
       'Oil was not on the menu, though the price of lunch was. Later, oil & gas prices fell.' AS body;

-- The defaults. Parts that overlap are joined, and the text is escaped but the tags are not.
SELECT ac_headline(body, ac_compile_words('{opec,vienna,fell}')) FROM story;
SELECT ac_headline(body, ac_compile_words('{quotas}'), 10, 1, '<b>', '</b>', escape_html => escapes)
FROM story, unnest('{true,false}'::boolean[]) AS escapes;

-- A keyword that is not shown yet comes before another match of one that is.
SELECT max_fragments, ac_headline(body, ac_compile_words('{oil,fell}'), 4, max_fragments, '[', ']', '|', false)
FROM story, generate_series(0, 4) AS max_fragments;

-- With rules it shows evidence, whatever the option, and keeps the sides of a NEAR in one part.
SELECT context, ac_headline(body, ac_compile_rules(ARRAY[ac_rule('oil w/2 price*')]), context, 3, '[', ']', '|', false)
FROM story, unnest('{0,7}'::int[]) AS context;
SELECT ac_headline(body, ac_compile_rules('{opec quota*}'), 6, 2, '[', ']', '|') FROM story;

-- One match gives the text that ac_snippets does.
SELECT bool_and(ac_headline(body, a, context, 1, '', '', '', false) = before || matched || after) AS agrees
FROM story, ac_compile_words('{monday}') AS a, generate_series(0, 50) AS context, ac_snippets(body, a, context);

-- With no match, the start of the document.
SELECT ac_headline(body, ac_compile_words('{absent}'), 10),
       ac_headline('<a> & b', ac_compile_rules('{NOT absent}')) AS escaped,
       ac_headline('', ac_compile_words('{absent}')) AS empty
FROM story;

-- A part stops growing, and the largest arguments are fine.
SELECT length(ac_headline(repeat('cat ', 10000), ac_compile_words('{cat}'), 40, 1, '', '')),
       length(ac_headline(repeat('cat ', 10000), ac_compile_words('{cat}'), 2147483647, 2147483647, '', '')) AS whole;

SELECT ac_headline(NULL, ac_compile('{a}')), ac_headline('a', NULL);
\set VERBOSITY sqlstate
SELECT ac_headline('a', ac_compile_binary('{a}'));
SELECT ac_headline('a', ac_compile('{a}'), -1);
\set VERBOSITY terse
SELECT ac_headline('a', ac_compile('{a}'), context => NULL);
SELECT ac_headline('a', ac_compile('{a}'), max_fragments => -1);
SELECT ac_headline('a', ac_compile('{a}'), start_tag => NULL);
SELECT ac_headline('a', ac_compile('{a}'), stop_tag => NULL);
SELECT ac_headline('a', ac_compile('{a}'), delimiter => NULL);
SELECT ac_headline('a', ac_compile('{a}'), escape_html => NULL);
