SELECT ac_compile('{spam}') AS automaton \gset

SELECT name, current_setting(name) AS setting, context
FROM pg_settings WHERE name LIKE 'aho\_corasick.%' ORDER BY name;

SET aho_corasick.max_compile_memory = '64kB';
DO $$
DECLARE
    hint text;
BEGIN
    PERFORM ac_compile(array_agg(md5(n::text))) FROM generate_series(1, 10000) n;
EXCEPTION WHEN program_limit_exceeded THEN
    GET STACKED DIAGNOSTICS hint = PG_EXCEPTION_HINT;
    RAISE NOTICE '%', hint;
END $$;
RESET aho_corasick.max_compile_memory;

-- The instruction set changes neither the automaton nor the result.
SET aho_corasick.simd = off;
SELECT ac_compile('{spam}') = :'automaton' AS same, ac_match_count(repeat('ham, spam ', 100), :'automaton');
SET aho_corasick.simd = auto;
SELECT ac_match_count(repeat('ham, spam ', 100), :'automaton');

-- Wherever there is AVX2, avx512 is taken, and stands for the best of the two that the CPU has.
CREATE FUNCTION pg_temp.count_with(simd text, automaton bytea) RETURNS bigint AS $$
BEGIN
    BEGIN
        PERFORM set_config('aho_corasick.simd', 'avx2', true);
    EXCEPTION WHEN invalid_parameter_value THEN
        simd := 'auto';
    END;
    PERFORM set_config('aho_corasick.simd', simd, true);
    RETURN (SELECT sum(ac_match_count('Ham, ' || upper(md5(n::text)) || '.', automaton)) FROM generate_series(1, 500) n);
END $$ LANGUAGE plpgsql;
SELECT simd, pg_temp.count_with(simd, (SELECT ac_compile_words(array_agg(md5(n::text))) FROM generate_series(1, 300) n))
FROM unnest('{off,avx2,avx512}'::text[]) AS simd;

\set VERBOSITY terse
SET aho_corasick.simd = mmx;

-- Only a superuser changes the limits.
CREATE ROLE regress_ac_settings;
SET ROLE regress_ac_settings;
SET aho_corasick.max_compile_memory = '8GB';
SET aho_corasick.cache_size = '8GB';
SET aho_corasick.shared_cache_size = '8GB';
SET aho_corasick.simd = off;
RESET ROLE;
DROP ROLE regress_ac_settings;
