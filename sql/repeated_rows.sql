-- A row keeps short texts in itself and allocates long ones: every size comes back whole.
SELECT bool_and(keyword = word AND label = tag AND matched = word), count(*)
FROM generate_series(1, 130) i, generate_series(0, 130, 13) j, repeat('k', i) word, repeat('l', j) tag,
     ac_matches(word, ac_compile(ARRAY[word], ARRAY[tag]));

-- ac_count remembers the rows it has formed. Here rows differ only in their count, their keyword or
-- their label, the automaton changes from row to row, and more rows differ than are remembered.
CREATE TEMPORARY TABLE cases AS
SELECT word, tag, times, repeat(word || ' ', times) AS body, ac_compile(ARRAY[word], ARRAY[tag]) AS automaton
FROM unnest(ARRAY['a', 'b', 'é', repeat('k', 63), repeat('k', 200)]) word,
     unnest(ARRAY[NULL, '', 'x', 'y']) tag, generate_series(1, 3) times;

SELECT bool_and((keyword_id, keyword, label, count) = (1, word, coalesce(tag, word), times)), count(*)
FROM (SELECT cases.* FROM generate_series(1, 100), cases OFFSET 0) repeated, ac_count(body, automaton);

SELECT bool_and(keyword = '<' || keyword_id || '>' AND count = times), count(*)
FROM (SELECT string_agg('<' || i || '>', ''), ac_compile(array_agg('<' || i || '>'))
      FROM generate_series(1, 5000) i) list(body, automaton),
     unnest('{1,2,1}'::int[]) times, ac_count(repeat(body, times), automaton);

SELECT bool_and(keyword_id = 1 AND count = 1 + i % 3), count(*)
FROM generate_series(1, 3000) i,
     ac_count(decode(repeat('00', 1 + i % 3), 'hex'), ac_compile_binary(ARRAY['\x00'::bytea]));

-- With rules, rows may differ only in which of a rule's keywords they are about.
SELECT keyword_id, keyword, sum(count)
FROM generate_series(1, 3000) i, ac_count('a b ' || i, ac_compile_rules('{a b,b}'))
GROUP BY 1, 2 ORDER BY 1, 2;
