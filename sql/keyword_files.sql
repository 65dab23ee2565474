-- Lists as they come from Windows: a byte-order mark, CRLF, blank lines and repeats.
\set document '''spam: hello, world, send a credit card'''

CREATE TEMP TABLE phrases (phrase text, topic text);
\copy phrases FROM 'tests/data/spreadsheet.csv' (FORMAT csv)

-- COPY removes the carriage returns and leaves the mark.
SELECT ac_keyword_ids(:document, ac_compile(array_agg(phrase))) FROM phrases;
SELECT ac_keyword_ids(:document, automaton), ac_tags(:document, automaton)
FROM (SELECT ac_compile(array_agg(phrase), array_agg(topic), normalize_unicode => true)
      FROM phrases) a (automaton);
DROP TABLE phrases;

SELECT U&'\FEFF' || E'spam\r\n\r\ncredit card\r\nspam\r\n' AS file \gset

SELECT ac_mask(:document, ac_compile(string_to_array(:'file', E'\n')));
SELECT ac_mask(:document, ac_compile(string_to_array(:'file', E'\n'), normalize_unicode => true));
SELECT ac_mask(:document, ac_compile(string_to_array(:'file', E'\n'), collapse_whitespace => true));

-- With both options, or cleaned first, it gives what a clean list does, and no warning.
SELECT ac_keyword_ids(:document, ac_compile('{spam,"",credit card,spam}')) AS clean,
       ac_keyword_ids(:document, ac_compile(string_to_array(:'file', E'\n'),
                      normalize_unicode => true, collapse_whitespace => true)) AS by_options,
       ac_keyword_ids(:document, ac_compile(string_to_array(ltrim(:'file', U&'\FEFF'), E'\r\n'))) AS cleaned;
