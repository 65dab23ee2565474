-- A large value in memory is known by its address, which another value can have next. A copied
-- header must not get that one the first one's keywords.
\pset format unaligned

CREATE FUNCTION pg_temp.honest() RETURNS bytea LANGUAGE sql AS $$
    SELECT ac_compile('{pad,key}', ARRAY[repeat('x', 20000), 'secret'])
$$;
-- All its callers share one call of ac_replace.
CREATE FUNCTION pg_temp.label(automaton bytea) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
    RETURN ac_replace('key', automaton);
EXCEPTION WHEN invalid_binary_representation THEN
    RETURN 'refused';
END $$;
CREATE ROLE regress_ac_forger;

-- Each value is freed before the next is made.
DO $$
DECLARE
    honest bytea := pg_temp.honest();
    header_only bytea := substr(honest, 1, 64) || decode(repeat('00', length(honest) - 64), 'hex');
    one_byte_off bytea := set_byte(honest, 19000, 0);
BEGIN
    RAISE NOTICE 'honest: %', pg_temp.label(honest || '');
    RAISE NOTICE 'the same call: %', pg_temp.label(header_only || '');

    RAISE NOTICE 'honest: %', pg_temp.label(honest || '');
    SET LOCAL ROLE regress_ac_forger;
    RAISE NOTICE 'another role: %', pg_temp.label(one_byte_off || '');
    RESET ROLE;

    RAISE NOTICE 'honest: %', ac_replace('key', honest || '');
    BEGIN
        RAISE NOTICE 'another call: %', ac_replace('key', one_byte_off || '');
    EXCEPTION WHEN invalid_binary_representation THEN
        RAISE NOTICE 'another call: refused';
    END;
END $$;

-- From one row to the next, each value is made at the start of the same memory.
SELECT pg_temp.honest() AS honest \gset
CREATE FUNCTION pg_temp.become(role text) RETURNS bytea LANGUAGE sql AS $$
    SELECT ''::bytea FROM set_config('role', role, true)
$$;
\set VERBOSITY terse
SELECT ac_replace('key', overlay(:'honest' PLACING filler FROM 65))
FROM (VALUES (''::bytea), (decode(repeat('00', 20000), 'hex'))) AS attempts (filler);
SELECT ac_replace('key', set_byte(:'honest', 19000, byte + length(pg_temp.become(role))))
FROM (VALUES (ascii('x'), 'none'), (0, 'regress_ac_forger')) AS attempts (byte, role);

DROP ROLE regress_ac_forger;
