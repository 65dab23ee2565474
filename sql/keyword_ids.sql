\pset null NULL
SELECT ac_compile('{log,NULL,cat,catalog,cat}') AS automaton \gset

-- Distinct and ascending.
SELECT document, ac_keyword_ids(document, :'automaton'),
       ac_keyword_ids(document, :'automaton', 'leftmost_longest') AS longest,
       ac_keyword_ids(document, :'automaton', 'leftmost_first') AS first
FROM unnest('{"cat log cat",catalog,none,"",NULL}'::text[]) document;
SELECT ac_keyword_ids('cat', NULL);

-- Many ids, met in descending order.
SELECT ac_keyword_ids(string_agg(word, '' ORDER BY n DESC), ac_compile(array_agg(word ORDER BY n)))
       = array_agg(n ORDER BY n) AS all_found
FROM generate_series(1, 5000) n, format('<%s>', n) word;
