\pset format unaligned
SET jit = off;
CREATE TEMP TABLE docs AS
SELECT id, md5(id::text) || ' common' || CASE id WHEN 7 THEN ' needle 100%_\sure' ELSE '' END AS body
FROM generate_series(1, 5000) id;
ANALYZE docs;

-- How a condition on docs is run, and what it finds.
CREATE FUNCTION pg_temp.run(condition text, OUT index_condition text, OUT rows bigint) LANGUAGE plpgsql AS $$
DECLARE
    plan jsonb;
BEGIN
    EXECUTE 'EXPLAIN (FORMAT json) SELECT FROM docs WHERE ' || condition INTO plan;
    index_condition := jsonb_path_query_first(plan, '$.**."Index Cond"') #>> '{}';
    EXECUTE 'SELECT count(*) FROM docs WHERE ' || condition INTO rows;
END $$;
\set needle '$$ac_contains(body, ac_compile(''{needle,haystack}''))$$'

-- Without pg_trgm, and with an index of another kind.
CREATE INDEX plain ON docs (body text_pattern_ops);
SELECT * FROM pg_temp.run(:needle);
DROP INDEX plain;

-- pg_trgm in a schema that is not on the search path. Its GiST index takes no list of patterns.
CREATE SCHEMA trigrams;
CREATE EXTENSION pg_trgm SCHEMA trigrams;
CREATE INDEX gist ON docs USING gist (body trigrams.gist_trgm_ops);
SET enable_seqscan = off;
SELECT * FROM pg_temp.run(:needle);
RESET enable_seqscan;
DROP INDEX gist;

CREATE INDEX gin ON docs USING gin (body trigrams.gin_trgm_ops);
SELECT * FROM pg_temp.run(:needle);

CREATE FUNCTION pg_temp.exact_words(keywords text[], exceptions text[], char_map jsonb DEFAULT NULL) RETURNS bytea
IMMUTABLE RETURN ac_compile_words(keywords, exceptions => exceptions, wildcards => true, ignore_case => false,
                                  normalize_unicode => false, collapse_whitespace => false, char_map => char_map);

SELECT form, r.* FROM (VALUES
    ('pattern characters', $$ac_contains(body, ac_compile(ARRAY['100%_\sure']))$$),
    ('NULL and empty keywords', $$ac_contains(body, ac_compile('{NULL,"",needle}'))$$),
    ('whole words', $$ac_contains(body, ac_compile('{needl}', whole_words => true))$$),
    ('in OR', $$ac_contains(body, ac_compile('{needle}')) OR body LIKE 'c4ca%'$$),
    ('wildcards and exceptions', $$ac_contains(body, pg_temp.exact_words('{*eedl*,hay\\*,*}', '{ab}'))$$),
    ('an exception that applies', $$ac_contains(body, pg_temp.exact_words('{needle}', '{common needle}'))$$),
    -- The index would not pay.
    ('a long list', format('ac_contains(body, ac_compile(%L))',
                           ARRAY(SELECT md5(n::text) FROM generate_series(1, 500) n))),
    -- It could lose rows, or is of no help.
    ('a short keyword', $$ac_contains(body, ac_compile('{needle,ne}'))$$),
    ('folding', $$ac_contains(body, ac_compile('{NEEDLE}', ignore_case => true))$$),
    ('a char_map', $$ac_contains(body, pg_temp.exact_words('{n33dl3}', NULL, '{"3": "e"}'))$$),
    ('an escaped star', $$ac_contains(body, pg_temp.exact_words('{needle,\\*}', NULL))$$),
    ('no keywords', $$ac_contains(body, ac_compile('{}'))$$),
    ('negated', $$NOT ac_contains(body, ac_compile('{needle}'))$$),
    ('not a constant', $$ac_contains(body, (SELECT ac_compile('{needle}')))$$)
) v (form, condition), pg_temp.run(condition) r;

-- An index on an expression.
CREATE INDEX ON docs USING gin (upper(body) trigrams.gin_trgm_ops);
SELECT * FROM pg_temp.run($$ac_contains(upper(body), ac_compile('{NEEDLE}'))$$);

-- Random text and keywords cut from it, under every combination of options. A hash stands in for
-- random(), whose sequence differs between releases.
CREATE FUNCTION pg_temp.pick(seed text, choices int) RETURNS int
RETURN ('x' || left(md5(seed), 6))::bit(24)::int % choices;
TRUNCATE docs;
INSERT INTO docs
SELECT id, string_agg(pieces[1 + pg_temp.pick(id || ' ' || n, cardinality(pieces))], '' ORDER BY n)
FROM generate_series(1, 400) id, generate_series(1, 12) n,
     CAST(ARRAY['a', 'A', 'ab', 'abc', 'fi', 'ﬁ', 'ss', 'ß', 'é', U&'e\0301', 'e', 'чай', 'ЧАЙ', '天气', 'Σ', 'ｓ',
                ' ', '  ', E'\n', '%', '_', '\', '1', U&'\200B'] AS text[]) pieces
GROUP BY id;
INSERT INTO docs VALUES (0, ''), (-1, NULL);
ANALYZE docs;

SET enable_seqscan = off;
SELECT count(*) AS searches, count(*) FILTER (WHERE index_condition IS NOT NULL) > 50 AS many_indexed,
       count(*) FILTER (WHERE rows <> (SELECT count(*) FROM docs WHERE ac_contains(body, automaton))) AS wrong
FROM (SELECT ac_compile(array_agg(substr(body, 1 + pg_temp.pick('start' || id, 8), 1 + pg_temp.pick('size' || id, 10))),
                        NULL, options & 1 > 0, options & 2 > 0, options & 4 > 0, options & 8 > 0, options & 16 > 0)
      FROM generate_series(0, 31) options
      -- Most go to the combinations that use the index.
      CROSS JOIN generate_series(1, CASE WHEN options IN (0, 2) THEN 120 ELSE 4 END) list
      JOIN docs ON id = list + options OR (list % 2 = 0 AND id = list + 200)
      GROUP BY options, list) a (automaton),
     pg_temp.run(format('ac_contains(body, %L)', automaton));

DROP TABLE docs;
DROP EXTENSION pg_trgm;
DROP SCHEMA trigrams;
