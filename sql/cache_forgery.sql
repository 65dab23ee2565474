-- A large value in memory is known by its address, which another value can have next. A copied
-- header must not get that one the first one's keywords.
\pset format unaligned
\set VERBOSITY terse

SELECT ac_compile('{pad,key}', ARRAY[repeat('x', 20000), 'secret']) AS honest \gset
CREATE TEMP TABLE attempts AS SELECT :'honest'::bytea AS honest;
CREATE ROLE regress_ac_forger;
CREATE FUNCTION pg_temp.become(role text) RETURNS int LANGUAGE sql AS $$
    SELECT 0 FROM set_config('role', role, true)
$$;

-- Each row's value is made where the last one's was. The second has only the header right.
SELECT ac_replace('key', overlay(:'honest' PLACING filler FROM 65))
FROM (VALUES (''::bytea), (decode(repeat('00', 20000), 'hex'))) AS fillers (filler);

-- It has all but one byte right, and comes from another role.
SELECT ac_replace('key', set_byte(:'honest', 19000, byte + pg_temp.become(role)))
FROM (VALUES (ascii('x'), 'none'), (0, 'regress_ac_forger')) AS bytes (byte, role);

-- Or comes to another call.
SELECT CASE WHEN byte > 0 THEN ac_replace('key', set_byte(:'honest', 19000, byte))
            ELSE ac_replace('key', coalesce(set_byte(:'honest', 19000, byte), ac_compile('{key}'))) END
FROM (VALUES (NULL), (ascii('x')), (ascii('x')), (0)) AS bytes (byte);

-- Or to a call in another plan, which is made where the last one was.
DO $$
DECLARE
    honest bytea := (SELECT honest || '' FROM attempts);
    byte int;
    label text;
BEGIN
    FOREACH byte IN ARRAY array_fill(ascii('x'), '{20}') || 0 LOOP
        EXECUTE $sql$ SELECT ac_replace('key', set_byte($1, 19000, byte)) FROM unnest($2) byte $sql$
        INTO label USING honest, ARRAY[byte];
    END LOOP;
    RAISE NOTICE '%', label;
END $$;

DROP TABLE attempts;
DROP ROLE regress_ac_forger;
