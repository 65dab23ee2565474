-- By position, then length, then id.
SELECT * FROM ac_matches('ushers', ac_compile('{hers,she,he,he}', '{a,b,c,d}'));

-- Positions count characters.
SELECT start_pos, length, matched FROM ac_matches('süß 🍵 чай', ac_compile('{ß,🍵,чай}'));

-- No rows.
SELECT count(*) FROM ac_matches('text', ac_compile('{other}'));
SELECT count(*) FROM ac_matches('', ac_compile('{a}'));
SELECT count(*) FROM ac_matches(NULL, ac_compile('{a}'));
SELECT count(*) FROM ac_matches('text', NULL);

-- In the select list, and in an outer join.
SELECT ac_matches(document, ac_compile('{a,b}')) FROM unnest('{ab,c,NULL,b}'::text[]) document;
SELECT document, keyword
FROM unnest('{ab,c,NULL,b}'::text[]) document LEFT JOIN ac_matches(document, ac_compile('{a,b}')) ON true;

-- More rows than work_mem holds.
SET work_mem = '64kB';
SELECT count(*), bool_and(start_pos = 3 * ordinality - 1) AS in_place
FROM ac_matches(repeat('éx ', 20000), ac_compile('{x}')) WITH ORDINALITY;
RESET work_mem;

BEGIN;
DECLARE matches SCROLL CURSOR FOR SELECT start_pos FROM ac_matches('aaa', ac_compile('{a}'));
FETCH LAST FROM matches;
FETCH BACKWARD ALL FROM matches;
COMMIT;
