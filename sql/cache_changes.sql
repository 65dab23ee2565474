-- A changed automaton is never answered from the old one.
\pset format unaligned

-- Versions have the same size, and differ only in their last label.
CREATE FUNCTION pg_temp.automaton(version int, size int) RETURNS bytea LANGUAGE sql AS $$
    SELECT ac_compile(array_agg(md5(n::text)) || '{key}', array_agg(repeat('x', 50)) || to_char(version, 'FM00'))
    FROM generate_series(1, size) n
$$;
CREATE TEMP TABLE automata (size int, compressed bytea, external bytea);
ALTER TABLE automata ALTER external SET STORAGE EXTERNAL;
CREATE FUNCTION pg_temp.fill(version int) RETURNS void LANGUAGE sql AS $$
    INSERT INTO automata SELECT size, a, a FROM unnest('{1,500}'::int[]) size, pg_temp.automaton(version, size) a
$$;
PREPARE versions AS
SELECT DISTINCT ac_replace('key', compressed) AS compressed, ac_replace('key', external) AS external FROM automata;

SELECT FROM pg_temp.fill(1);
EXECUTE versions;
UPDATE automata SET compressed = pg_temp.automaton(2, size), external = pg_temp.automaton(2, size);
EXECUTE versions;

BEGIN;
UPDATE automata SET compressed = pg_temp.automaton(3, size), external = pg_temp.automaton(3, size);
EXECUTE versions;
ROLLBACK;
EXECUTE versions;

TRUNCATE automata;
SELECT FROM pg_temp.fill(4);
EXECUTE versions;
VACUUM FULL automata;
EXECUTE versions;

-- Within one statement: a variable, an array's element, and a table.
DO $$
DECLARE
    size int;
    automaton bytea;
    list text[];
    answers text;
BEGIN
    FOREACH size IN ARRAY '{1,500}'::int[] LOOP
        answers := '';
        FOR version IN 10..19 LOOP
            automaton := NULL;
            automaton := pg_temp.automaton(version, size);
            answers := answers || ac_replace(' key', automaton);
        END LOOP;
        RAISE NOTICE 'variable:%', answers;

        answers := '';
        list := ARRAY(SELECT md5(n::text) FROM generate_series(1, size) n);
        FOR version IN 10..19 LOOP
            list[size] := version;
            answers := answers || ' ' || (ac_first_match('10 11 12 13 14 15 16 17 18 19', ac_compile(list))).matched;
        END LOOP;
        RAISE NOTICE 'element:%', answers;
    END LOOP;

    answers := '';
    FOR version IN 10..19 LOOP
        TRUNCATE automata;
        PERFORM pg_temp.fill(version);
        answers := answers || (SELECT DISTINCT ac_replace(' key', a) FROM automata, unnest(ARRAY[compressed]) a
                               UNION SELECT ac_replace(' key', external) FROM automata);
    END LOOP;
    RAISE NOTICE 'table:%', answers;
END $$;

-- From row to row, each at the address of the last.
SELECT string_agg(ac_replace('key', pg_temp.automaton(version, 500)), ' ') FROM generate_series(10, 19) version;

DROP TABLE automata;
