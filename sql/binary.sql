\pset null NULL
SELECT ac_compile_binary(ARRAY['\x00ff', '\x00', NULL, '', '\xa9', '\x0000']::bytea[]) AS automaton \gset
\set document '''\\xc3a90000ff''::bytea'

-- Any byte is a letter, and positions count bytes.
SELECT * FROM ac_matches(:document, :'automaton');
SELECT * FROM ac_matches(:document, :'automaton', 'leftmost_longest');
SELECT * FROM ac_count(:document, :'automaton');
SELECT ac_contains(:document, :'automaton'), ac_match_count(:document, :'automaton'),
       ac_keyword_ids(:document, :'automaton', 'leftmost_first');
SELECT ac_contains('\xff'::bytea, :'automaton') AS absent,
       ac_contains(NULL::bytea, :'automaton') AS null_document,
       ac_contains(:document, ac_compile_binary(NULL)) AS null_list;

SELECT ac_keyword_ids(string_agg(byte, '' ORDER BY n), ac_compile_binary(array_agg(byte ORDER BY n)))
       = array_agg(n + 1 ORDER BY n) AS every_byte
FROM generate_series(0, 255) n, set_byte('\x00', 0, n) byte;

-- Signatures are no Windows files: no warning.
SELECT ac_match_count('\xefbbbf0d'::bytea, ac_compile_binary(ARRAY['\xefbbbf', '\x0d']::bytea[]));

SELECT ac_compile_binary('{{a},{b}}');
\echo :SQLSTATE

-- Untyped literals and parameters are text.
SELECT * FROM ac_matches('é\x00', ac_compile(ARRAY['\x00']));
PREPARE search AS
SELECT ac_contains($1, $2), ac_match_count($3, $2), ac_keyword_ids($4, $2)
FROM ac_matches($5, $2), ac_count($6, $2), ac_compile($7);
SELECT parameter_types FROM pg_prepared_statements WHERE name = 'search';
DEALLOCATE search;

-- The wrong kind of automaton.
SELECT ac_contains('text', :'automaton');
\echo :SQLSTATE
SELECT ac_contains(:document, ac_compile('{a}'));
\echo :SQLSTATE
\set VERBOSITY terse
SELECT * FROM ac_matches('text', :'automaton');
SELECT * FROM ac_count(:document, ac_compile('{a}'));
SELECT ac_tags('text', :'automaton');
SELECT ac_mask('text', :'automaton');
-- Also after a row that had the right kind.
SELECT ac_contains('a', automaton) FROM (VALUES (ac_compile('{a}')), (:'automaton')) v (automaton);
