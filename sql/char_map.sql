-- Keys and values are folded first, and the map is applied once.
SELECT ac_highlight('$C4M! s.c.a.m. $c4mper', a, '[', ']'), ac_mask('..s.cam..', a)
FROM ac_compile_words('{scam}', char_map => '{"$": "S", "4": "a", "!": "i", ".": ""}') a;
SELECT ac_highlight('Bär baer bar', ac_compile_words('{baer}', char_map => '{"Ä": "ae"}'), '[', ']');

-- A bad one is refused whatever the list holds.
\set VERBOSITY sqlstate
SELECT ac_compile_words('{}', char_map => '{"ab": "c"}');
SELECT ac_compile_words('{}', char_map => jsonb_build_object('a', repeat('b', 257)));
\set VERBOSITY default
SELECT ac_compile_words('{a}', char_map => '{"ß": "b"}');
SELECT ac_contains('ß', ac_compile_words('{b}', char_map => '{"ß": "b"}', ignore_case => false));
