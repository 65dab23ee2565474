\pset null NULL

SELECT ac_highlight('a Cat sat', ac_compile('{cat}', ignore_case => true));

-- Matches that overlap share a pair of tags; matches that only touch do not.
SELECT keywords, ac_highlight('abcdef', ac_compile(keywords::text[]), '[', ']')
FROM unnest(ARRAY['{abc,cde}', '{abc,def}', '{abcdef,cd}', '{ab,ab}', '{ab,cd,ef,bcde}']) keywords;

-- The document's text stays text, inside matches too.
SELECT ac_highlight($$<b>"A" & 'B'</b>$$, ac_compile('{absent}'));
SELECT ac_highlight($$x <i a="1" b='&'> y$$, ac_compile(ARRAY[$$<i a="1" b='&'>$$]));
-- The search sees the document, not its escapes or the tags.
SELECT ac_highlight('a & b < amp', ac_compile('{amp,lt,mark}'));

-- Tags go in as given.
SELECT ac_highlight('1 < 2', ac_compile('{2}'), '<b class="x">', '</b>') AS escaped,
       ac_highlight('1 < 2', ac_compile('{<}'), '**', '', escape_html => false) AS plain;

SELECT ac_highlight('', ac_compile('{cat}')) AS empty,
       ac_highlight(NULL, ac_compile('{cat}')) AS null_document, ac_highlight('cat', NULL) AS null_automaton;

SELECT ac_highlight('cat', ac_compile('{cat}'), start_tag => NULL);
SELECT ac_highlight('cat', ac_compile('{cat}'), stop_tag => NULL);
SELECT ac_highlight('cat', ac_compile('{cat}'), escape_html => NULL);
\echo :SQLSTATE
