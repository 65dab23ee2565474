SELECT ac_compile('{Sam,Samwise,wise,is,Samwise}') AS automaton \gset

-- One automaton serves all three.
SELECT mode, keyword_id, start_pos, matched
FROM unnest('{overlapping,leftmost_longest,leftmost_first}'::text[]) mode,
     ac_matches('Samwise is', :'automaton', mode);

SELECT ac_match_count('Samwise', :'automaton') AS by_default,
       ac_match_count('Samwise', :'automaton', 'LEFTMOST_Longest') AS any_case;

-- The leftmost modes pick what regular expressions do: the longest, or the first that fits.
SELECT count(*) AS documents,
       count(*) FILTER (WHERE
           ARRAY(SELECT matched FROM ac_matches(document, ac_compile(keywords), 'leftmost_longest'))
           <> ARRAY(SELECT m[1] FROM regexp_matches(document, 'ab|a|abba|bab|bb', 'g') m)) AS longest_wrong,
       count(*) FILTER (WHERE
           ARRAY(SELECT matched FROM ac_matches(document, ac_compile(keywords), 'leftmost_first'))
           <> ARRAY(SELECT m[1] FROM regexp_matches(document, 'ab|a|bab|bb', 'g') m)) AS first_wrong
FROM generate_series(0, 255) n, translate(n::bit(8)::text, '01', 'ab') document,
     CAST('{ab,a,abba,bab,bb}' AS text[]) keywords;

SELECT * FROM ac_matches('Sam', :'automaton', 'longest');
\echo :SQLSTATE
SELECT * FROM ac_matches('Sam', :'automaton', NULL);
\echo :SQLSTATE

\set VERBOSITY sqlstate
SELECT * FROM ac_count('Sam', :'automaton', '');
SELECT ac_match_count('Sam', :'automaton', 'overlapping ');
SELECT ac_tags('Sam', :'automaton', NULL);
SELECT ac_keyword_ids('Sam', :'automaton', 'leftmost');
SELECT ac_replace('Sam', :'automaton', mode => NULL);
