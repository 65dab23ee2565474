-- lz4 puts the length of what it cannot compress first, so different values may start alike.
CREATE TEMP TABLE automata (id int, automaton bytea COMPRESSION lz4);
INSERT INTO automata
SELECT id, ac_compile(array_agg(encode(sha256(n::text::bytea), 'base64') ORDER BY n) || ('key ' || id))
FROM generate_series(100, 199) id, generate_series(1, 1500) n
GROUP BY id;
SELECT DISTINCT pg_column_compression(automaton) FROM automata;

-- Outside a transaction block a variable holds the value in memory, still compressed. Those of one
-- size come in turn, to land at one address.
DO $$
DECLARE
    ids int[] := ARRAY(SELECT id FROM automata ORDER BY pg_column_size(automaton), id);
    wanted int;
    held bytea;
    right_answers int := 0;
BEGIN
    FOREACH wanted IN ARRAY ids LOOP
        held := NULL;
        SELECT automaton INTO held FROM automata WHERE id = wanted;
        right_answers := right_answers + ac_contains('key ' || wanted, held)::int;
    END LOOP;
    RAISE NOTICE '% right answers', right_answers;
END $$;

-- A later statement knows each TOAST pointer again.
SELECT count(*) FROM automata WHERE ac_contains('key ' || id, automaton);
SELECT count(*) FROM automata WHERE ac_contains('key ' || id, automaton);
DROP TABLE automata;
