-- Every worked case, through ac_matches and then through each function that must agree with it.
\set cases `cat tests/cases.json`

CREATE TEMP TABLE cases AS
SELECT name, document, mode, keywords, matches,
       ac_compile(keywords, NULL,
                  options @> '{"ignore_case": true}', options @> '{"whole_words": true}',
                  options @> '{"ignore_accents": true}', options @> '{"normalize_unicode": true}',
                  options @> '{"collapse_whitespace": true}',
                  coalesce(options ->> 'word_chars', '_')) AS automaton
FROM jsonb_to_recordset(:'cases'::jsonb -> 'cases')
     AS (name text, document text, mode text, keywords text[], options jsonb, matches jsonb);
SELECT count(*) > 30 AS cases_were_read FROM cases;

-- Each query below lists the cases that fail.
SELECT name, matches, found
FROM cases, LATERAL (
    SELECT coalesce(jsonb_agg(ARRAY[keyword_id, start_pos, length]), '[]') AS found
    FROM ac_matches(document, automaton, mode)) m
WHERE found <> matches;

SELECT name, m.*
FROM cases, ac_matches(document, automaton, mode) m
WHERE (matched, keyword, label) IS DISTINCT FROM
      (substr(document, start_pos, length), keywords[keyword_id], keywords[keyword_id]);

-- The other functions, in every mode.
CREATE TEMP VIEW searches AS
SELECT name, document, automaton, m.mode
FROM cases, unnest('{overlapping,leftmost_longest,leftmost_first}'::text[]) m (mode);

SELECT name, mode FROM searches
WHERE (ac_contains(document, automaton), ac_match_count(document, automaton, mode))::text
      <> (SELECT (count(*) > 0, count(*))::text FROM ac_matches(document, automaton, mode));

SELECT name, mode FROM searches
WHERE ARRAY(SELECT c::text FROM ac_count(document, automaton, mode) c) IS DISTINCT FROM
      ARRAY(SELECT (keyword_id, keyword, label, count(*))::text
            FROM ac_matches(document, automaton, mode)
            GROUP BY keyword_id, keyword, label ORDER BY keyword_id);

SELECT name, mode FROM searches
WHERE ac_keyword_ids(document, automaton, mode) IS DISTINCT FROM
      ARRAY(SELECT DISTINCT keyword_id FROM ac_matches(document, automaton, mode) ORDER BY 1);

SELECT name, mode FROM searches
WHERE ac_tags(document, automaton, mode) IS DISTINCT FROM
      ARRAY(SELECT label FROM ac_matches(document, automaton, mode) WITH ORDINALITY
            GROUP BY label ORDER BY min(ordinality));

SELECT name FROM cases
WHERE ac_first_match(document, automaton)::text IS DISTINCT FROM
      (SELECT m::text FROM ac_matches(document, automaton, 'leftmost_longest') m LIMIT 1);

-- Each character, and whether a match starts on it, covers it, or joins it to a neighbour.
CREATE TEMP VIEW characters AS
SELECT s.*, place, letter, c.*
FROM searches s, string_to_table(document, NULL) WITH ORDINALITY l (letter, place), LATERAL (
    SELECT count(*) > 0 AS covered,
           min(label) FILTER (WHERE start_pos = place) AS label,
           bool_or(start_pos < place) AS joins_last,
           bool_or(start_pos + length - 1 > place) AS joins_next
    FROM ac_matches(document, automaton, mode)
    WHERE place BETWEEN start_pos AND start_pos + length - 1) c;

SELECT name, mode FROM characters WHERE mode <> 'overlapping'
GROUP BY name, document, automaton, mode
HAVING ac_replace(document, automaton, NULL, mode) IS DISTINCT FROM
       string_agg(CASE WHEN covered THEN label ELSE letter END, '' ORDER BY place);

SELECT name FROM characters WHERE mode = 'overlapping'
GROUP BY name, document, automaton
HAVING ac_mask(document, automaton) IS DISTINCT FROM
       string_agg(CASE WHEN covered THEN '*' ELSE letter END, '' ORDER BY place);

SELECT name FROM characters WHERE mode = 'overlapping'
GROUP BY name, document, automaton
HAVING ac_highlight(document, automaton, '[', ']', false) IS DISTINCT FROM
       string_agg(concat(CASE WHEN NOT joins_last THEN '[' END, letter,
                         CASE WHEN NOT joins_next THEN ']' END), '' ORDER BY place);

DROP VIEW characters, searches;
DROP TABLE cases;
