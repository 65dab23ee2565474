\pset null NULL

-- A row for each keyword that occurs, by id.
SELECT * FROM ac_count('she sells shells', ac_compile('{ll,absent,she,s,she}', '{a,b,c,NULL,e}'));

SELECT mode, ac_match_count('aaaaa', automaton, mode),
       ARRAY(SELECT (keyword, count) FROM ac_count('aaaaa', automaton, mode)) AS counts
FROM unnest('{overlapping,leftmost_longest,leftmost_first}'::text[]) mode, ac_compile('{aa,aaa,a}') automaton;

-- Nothing carries over from one row to the next.
SELECT document, keyword, count
FROM unnest('{aab,b,"",aab}'::text[]) document, ac_count(document, ac_compile('{a,b}'));

-- More matches than an integer holds.
SELECT ac_match_count(document, automaton), (SELECT sum(count) FROM ac_count(document, automaton))
FROM repeat('a', 2200000) document,
     (SELECT ac_compile(array_agg(repeat('a', n))) FROM generate_series(1, 1000) n) a (automaton);

SELECT ac_match_count('', ac_compile('{a}')) AS empty,
       ac_match_count(NULL, ac_compile('{a}')) AS null_document,
       ac_match_count('a', NULL) AS null_automaton;
SELECT count(*) FROM ac_count(NULL, ac_compile('{a}'));
SELECT count(*) FROM ac_count('a', NULL);
