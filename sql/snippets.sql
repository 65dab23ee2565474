\pset null NULL
\pset format unaligned

SELECT * FROM ac_snippets('Die lange Straße führt zum Café am Ende einer noch viel längeren Allee',
                          ac_compile('{strasse,café}', '{street,NULL}', ignore_case => true));

SELECT before, matched, after FROM ac_snippets('the quick brown fox jumps over', ac_compile_words('{fox}'), 8);

-- Words are also what the automaton makes them.
SELECT word_joiners, before, after
FROM unnest('{"",-}'::text[]) word_joiners,
     ac_snippets('a not-bad fox all-round', ac_compile_words('{fox}', word_joiners => word_joiners), 6);

-- The far ends give way to words, and the near ends are the match's.
SELECT context, before, matched, after
FROM unnest('{0,3,6,8,12,2147483647}'::int[]) context,
     ac_snippets('we don''t outfox 3.14 dogs', ac_compile('{fox}'), context);

-- Marks, emoji sequences and flags stay whole. Without spaces, each character is a word.
SELECT length(before) AS before, length(after) AS after
FROM unnest(ARRAY['東京都にXがあります', U&'か\3099きくXかきく\3099', U&'👩\200D👩\200D👧!X🇫🇷🇩🇪']) document,
     ac_snippets(document, ac_compile('{X}'), 3);

-- The rows are those of ac_matches, in every mode.
SELECT mode, array_agg(format('%s[%s]%s', before, matched, after)) AS snippets,
       array_agg((keyword_id, keyword, label, start_pos, length, matched)::text) =
           ARRAY(SELECT m::text FROM ac_matches('a notebook', automaton, mode) m) AS as_ac_matches
FROM ac_compile_words('{note,notebook,book}', ids => '{20,30,10}', whole_words => false) automaton,
     unnest('{overlapping,leftmost_longest,leftmost_first}'::text[]) mode,
     ac_snippets('a notebook', automaton, mode => mode)
GROUP BY mode, automaton ORDER BY mode;

SELECT count(*), min(length(before)), max(length(before)), max(length(after)),
       bool_and(before IN ('süß ', 'süß fox süß ', ' süß fox süß ')) AS whole_words
FROM ac_snippets(repeat('süß fox ', 20000), ac_compile('{fox}'), 14);

SELECT (SELECT count(*) FROM ac_snippets(NULL, a)) AS null_document, (SELECT count(*) FROM ac_snippets('cat', NULL)) AS null_automaton,
       (SELECT count(*) FROM ac_snippets('', a)) AS empty
FROM ac_compile('{cat}') a;
SELECT ac_snippets('cat', ac_compile('{cat}'), -1);
\echo :SQLSTATE
SELECT ac_snippets('cat', ac_compile('{cat}'), NULL);
\echo :SQLSTATE
SELECT ac_snippets('cat', ac_compile('{cat}'), mode => NULL);
SELECT ac_snippets('cat', ac_compile_binary('{cat}'));
