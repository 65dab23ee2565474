\pset null NULL
SELECT ac_compile('{" Café ",NULL,"",tea}', '{drink,x,NULL,NULL}', ignore_case => true,
                  collapse_whitespace => true, word_chars => '"é') AS automaton \gset

-- As given, not as folded.
SELECT keyword_id, quote_nullable(keyword) AS keyword, quote_nullable(label) AS label
FROM ac_keywords(:'automaton');
SELECT * FROM ac_keywords(ac_compile_binary(ARRAY['\x00ff', NULL]::bytea[]));
SELECT count(*) FROM ac_keywords(ac_compile('{}'));
SELECT count(*) FROM ac_keywords(NULL);

-- A list can be edited and compiled again.
SELECT ac_tags('Café, tea', ac_compile(array_agg(trim(keyword)), array_agg(label)))
FROM ac_keywords(:'automaton') WHERE keyword <> 'tea';

-- The sizes depend on the tables, and the Unicode version on ICU.
SELECT jsonb_pretty(ac_info(:'automaton') - '{bytes,states,unicode_version}'::text[]);
SELECT (info -> 'bytes')::int = length(:'automaton'::bytea) AS bytes, (info -> 'states')::int > 0 AS states,
       info ->> 'unicode_version' ~ '^\d+\.\d+$' AS unicode_version
FROM ac_info(:'automaton') info;
SELECT ac_info(ac_compile_binary('{a}')) - '{bytes,states,unicode_version}'::text[];
SELECT ac_info(NULL);

-- Each option is reported under its own name.
SELECT n, key
FROM generate_series(1, 5) n,
     jsonb_each(ac_info(ac_compile('{a}', NULL, n = 1, n = 2, n = 3, n = 4, n = 5)) -> 'options')
WHERE value = 'true';
