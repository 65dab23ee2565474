\pset null NULL
SELECT ac_compile('{cat,dog,oak,catalog,log}', '{animal,animal,tree,book,NULL}') AS automaton \gset

-- Distinct labels, in order of first appearance.
SELECT document, ac_tags(document, :'automaton'),
       ac_tags(document, :'automaton', 'leftmost_longest') AS longest,
       ac_tags(document, :'automaton', 'leftmost_first') AS first
FROM unnest('{"oak dog cat oak","dog oak",catalog,none,"",NULL}'::text[]) document;
SELECT ac_tags('cat', NULL);

-- Appearance goes by start, not by end.
SELECT ac_tags('abcd', ac_compile('{bc,abcd}'));

-- A label that equals another entry's keyword is one tag; labels are never folded.
SELECT ac_tags('a b c d', ac_compile('{a,b,c,d}', '{NULL,a,A,""}', ignore_case => true));

CREATE TEMP TABLE posts (
    body text,
    tags text[] GENERATED ALWAYS AS (ac_tags(body, ac_compile('{cat,oak}', '{animal,tree}'))) STORED);
INSERT INTO posts VALUES ('a cat in an oak'), ('nothing');
UPDATE posts SET body = 'an oak' WHERE tags = '{}';
TABLE posts;
DROP TABLE posts;

-- Changing an empty result does not change the next one.
DO $$
DECLARE
    tags text[];
    ids int[];
BEGIN
    FOR round IN 1..2 LOOP
        tags := ac_tags('none' || round, ac_compile('{x}'));
        ids := ac_keyword_ids('none' || round, ac_compile('{x}'));
        tags[1] := 'added';
        ids := ids || round;
        RAISE NOTICE '% % %', tags, ids, ac_tags('none' || round, ac_compile('{x}'));
    END LOOP;
END $$;
