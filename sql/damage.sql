SELECT ac_contains('text', 'not an automaton');
\echo :SQLSTATE
SELECT ac_contains('text', '');
\echo :SQLSTATE
SELECT ac_contains('text', set_byte(ac_compile('{a}'), 4, 99));
\echo :SQLSTATE

\set VERBOSITY sqlstate
SELECT * FROM ac_matches('text', ac_compile('{a}') || '\x00');
SELECT * FROM ac_count('text', 'x');
SELECT ac_first_match('text', 'x');
SELECT ac_tags('text', 'x');
SELECT ac_highlight('text', 'x');
SELECT ac_contains('text'::bytea, 'x');
SELECT * FROM ac_keywords('x');
SELECT ac_info('x');
\set VERBOSITY default

-- Searches with the good value first, so that the cache holds it and the same call has just used it.
CREATE FUNCTION pg_temp.outcome(good bytea, damaged bytea) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    automaton bytea;
BEGIN
    FOR attempt IN 1..2 LOOP
        automaton := CASE attempt WHEN 1 THEN good ELSE damaged END;
        PERFORM ac_contains('ushers', automaton);
    END LOOP;
    RETURN 'accepted';
EXCEPTION WHEN invalid_binary_representation OR feature_not_supported THEN
    RETURN SQLSTATE;
END $$;

-- Every truncation and every flip of a bit, or every so many.
CREATE FUNCTION pg_temp.damaged(good bytea, step int) RETURNS TABLE (damage text, value bytea)
LANGUAGE sql AS $$
    SELECT 'cut', substr(good, 1, n) FROM generate_series(0, length(good) - 1, step) n
    UNION ALL
    SELECT 'flip', set_bit(good, n, 1 - get_bit(good, n)) FROM generate_series(0, length(good) * 8 - 1, step) n
$$;

SELECT ac_compile('{he,she}', '{x,y}') AS small \gset
SELECT ac_compile(array_agg(md5(n::text))) AS large FROM generate_series(1, 300) n \gset

SELECT DISTINCT damage, pg_temp.outcome(:'small', value) FROM pg_temp.damaged(:'small', 1) ORDER BY 1, 2;

-- A variable that is damaged after use may well lie at the same address. A large value in memory
-- is recognised by that address and its header, so it may get the good one's answer; never another.
CREATE FUNCTION pg_temp.answers_in_variable(good bytea, document text, step int) RETURNS SETOF int[]
LANGUAGE plpgsql AS $$
DECLARE
    automaton bytea;
    ids int[];
BEGIN
    FOR n IN 0..length(good) * 8 - 1 BY step LOOP
        BEGIN
            FOR flip IN 0..1 LOOP
                automaton := NULL;
                automaton := set_bit(good, n, get_bit(good, n) # flip);
                ids := ac_keyword_ids(document, automaton);
            END LOOP;
            RETURN NEXT ids;
        EXCEPTION WHEN invalid_binary_representation OR feature_not_supported THEN
        END;
    END LOOP;
END $$;
SELECT count(*) AS accepted FROM pg_temp.answers_in_variable(:'small', 'ushers', 1);
SELECT count(*) AS wrong FROM pg_temp.answers_in_variable(:'large', md5('300'), 1009) ids WHERE ids <> '{300}';

-- In a table, compressed or out of line. The padding makes even a small value's row worth toasting.
CREATE TEMP TABLE stored (size text, damage text, compressed bytea, external bytea, padding text)
WITH (toast_tuple_target = 128);
ALTER TABLE stored ALTER compressed SET STORAGE MAIN, ALTER external SET STORAGE EXTERNAL,
                   ALTER padding SET STORAGE PLAIN;
INSERT INTO stored
SELECT size, damage, value, value, repeat('.', 2100)
FROM (VALUES ('small', :'small'::bytea, 1), ('large', :'large', 4001)) v (size, good, step),
     LATERAL (SELECT 'none', good UNION ALL SELECT * FROM pg_temp.damaged(good, step)) d (damage, value);
SELECT DISTINCT size, s.damage, pg_temp.outcome(good.compressed, s.compressed) AS compressed,
       pg_temp.outcome(good.external, s.external) AS external
FROM stored s JOIN stored good USING (size) WHERE good.damage = 'none' ORDER BY 1, 2, 3, 4;
DROP TABLE stored;

-- None of it has changed what the good values find.
SELECT ac_tags('ushers', :'small'), ac_keyword_ids(md5('300'), :'large');
