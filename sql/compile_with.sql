\pset format unaligned
\pset tuples_only

-- Each kind gives the bytes of its released function, with the defaults and with every option.
SELECT ac_compile_with('{a,b}', '{}') = ac_compile_words('{a,b}'),
       ac_compile_with('{a,b}', '{}', kind => 'exact') = ac_compile('{a,b}'),
       ac_compile_with('{a b}', '{}', kind => 'rules') = ac_compile_rules('{a b}');
SELECT ac_compile_with('{a*,b}', '{"wildcards": true, "ignore_case": false, "whole_words": false,
           "ignore_accents": true, "normalize_unicode": false, "collapse_whitespace": false,
           "word_chars": "-", "word_joiners": ".", "char_map": {"4": "a"}, "locale": null, "plurals": true,
           "suffixes": ["ing", ""], "disguises": true, "exceptions": ["ab"]}', '{x,y}', '{7,3}', '{ac}', '{t,f}')
     = ac_compile_words('{a*,b}', '{x,y}', '{7,3}', '{ab,ac}', '{t,f}', true, false, false, true, false, false,
                        '-', '.', '{"4": "a"}', NULL, true, '{ing}', true);
SELECT ac_compile_with('{a}', '{"locale": "tr"}') = ac_compile_words('{a}', locale => 'tr'),
       ac_compile_with(NULL, '{}') = ac_compile_words(NULL);

-- The options that ac_info shows give the same automaton again.
SELECT kind, ac_compile_with('{a}', ac_info(a) -> 'options', kind => kind) = a, ac_info(a) -> 'format_version'
FROM (VALUES ('exact', ac_compile('{a}', whole_words => true)),
             ('words', ac_compile('{a}')),
             ('words', ac_compile_words('{a}', wildcards => true, char_map => '{"4": "a"}', locale => 'tr')),
             ('rules', ac_compile_rules('{a}', suffixes => '{s}')),
             ('words', ac_compile_with('{a}', '{"typos": 0, "ignore_punctuation": false}')),
             ('words', ac_compile_with('{a}', '{"typos": 2.0}')),
             ('words', ac_compile_with('{a}', '{"ignore_punctuation": true}')),
             ('rules', ac_compile_with('{a}', '{"evidence": true, "typos": 1}', kind => 'rules'))) AS v (kind, a);

-- Bad options
CREATE FUNCTION pg_temp.refusal(options jsonb, kind text, case_sensitive boolean[] DEFAULT NULL) RETURNS text AS $$
DECLARE
    hint text;
BEGIN
    RETURN ac_compile_with('{a}', options, case_sensitive => case_sensitive, kind => kind);
EXCEPTION WHEN invalid_parameter_value THEN
    GET STACKED DIAGNOSTICS hint = PG_EXCEPTION_HINT;
    RETURN concat_ws(E'\n    ', SQLERRM, nullif(hint, ''));
END $$ LANGUAGE plpgsql;
SELECT pg_temp.refusal(options::jsonb, kind)
FROM (VALUES ('{"typo": 1}', 'words'), ('{"typos": 1}', 'exact'), ('{"evidence": true}', 'words'),
             ('{"wildcards": false}', 'rules'), ('{"typos": 3}', 'words'), ('{"typos": 1.5}', 'words'),
             ('{"typos": -1}', 'words'), ('{"typos": true}', 'words'), ('{"typos": null}', 'words'),
             ('{"typos": 1, "whole_words": false}', 'words'), ('{"plurals": "yes"}', 'words'),
             ('{"word_chars": 1}', 'words'), ('{"suffixes": "s"}', 'words'), ('{"char_map": []}', 'words'),
             ('[]', 'words'), ('1', 'words'), (NULL, 'words'), ('{}', NULL), ('{}', 'binary')) AS v (options, kind);
SELECT pg_temp.refusal('{}', 'rules', '{t}');

-- A search inside an SQL function is translated and compiled once, and anew for each call.
CREATE TEMP TABLE notes AS SELECT 'note ' || n AS body FROM generate_series(1, 500) AS n;
CREATE FUNCTION pg_temp.search(typed text) RETURNS bigint LANGUAGE sql AS $$
    SELECT count(*) FROM notes WHERE ac_contains(body, ac_compile_rules(ARRAY[ac_rule(typed)]))
$$;
CREATE FUNCTION pg_temp.search_with(typed text) RETURNS bigint LANGUAGE plpgsql AS $$
BEGIN
    RETURN count(*) FROM notes
    WHERE ac_contains(body, ac_compile_with(ARRAY[ac_rule(coalesce(typed, '') || ' note')], '{}', kind => 'rules'));
END $$;
SET plan_cache_mode = force_generic_plan;
SELECT typed, pg_temp.search(typed), pg_temp.search_with(typed)
FROM unnest('{7, 7 or 8, note -7, 501}'::text[]) AS typed;
RESET plan_cache_mode;
-- A rule that depends on the row is not taken for a fixed one.
SELECT count(*) FROM notes WHERE ac_contains(body, ac_compile_rules(ARRAY[ac_rule(body || (SELECT ''))]));
SELECT count(DISTINCT ac_rule((SELECT 'a ') || random())) FROM notes;
