-- Rules as people type them, and the operators of format 3.
\pset format unaligned
\pset null (null)

CREATE TEMP TABLE searches (id int, typed text, rule text GENERATED ALWAYS AS (ac_rule(typed)) STORED);
INSERT INTO searches
VALUES (1, 'cat or dog'), (2, 'cat NOT (dog | bird)'), (3, '+cat +dog'), (4, '"cat dog"~3'), (5, '«big cat*» –dog'),
       (6, 'dog pre/1 cat'), (7, ' '), (8, NULL);
SELECT *, ac_rule(rule) = rule AS is_fixed FROM searches;
SELECT document, ac_keyword_ids(document, a)
FROM unnest('{cat and dog,dog and cat,big cats,a cat}'::text[]) document,
     (SELECT ac_compile_rules(array_agg(rule), ids => array_agg(id)) FROM searches) AS compiled (a);

-- Errors have the place in what was typed, and a hint.
INSERT INTO searches VALUES (9, 'café, thé');
\echo :SQLSTATE
SELECT ac_rule('a && (title:cat)');
SELECT ac_rule('col?r');
SELECT ac_rule('cat~');
SELECT ac_rule('cat^2');
SELECT ac_rule('apple *');
SELECT ac_rule('a && || b');
SELECT ac_rule(repeat('a ', 40000));
\echo :SQLSTATE
SELECT ac_rule('a ' || repeat('é', 1001));
\echo :SQLSTATE

-- A phrase is cut at its wildcards. What was always accepted, but is probably a mistake, gets a warning.
SELECT rule, ac_highlight('решение Верховного суда', ac_compile_rules(ARRAY[rule]), '[', ']')
FROM ac_rule('"Верховн* суд*"') AS rule;
SELECT ac_rule('("big* cat" OR dog) NEAR/3 food');
SELECT ac_rule('atleast3(fraud)');

-- Untranslated, they are read as ever, with one warning.
SELECT ac_keyword_ids('cat or dog', ac_compile_rules(array_agg(typed), ids => array_agg(id + 10))) FROM searches;
SELECT ac_keyword_ids('cat or dog', ac_compile_rules(ARRAY['cat "or" dog', 'AT&T C++ +44 10:30']));
DROP TABLE searches;

SELECT replace(rule, U&'\200B', '<U+200B>') AS rule, ac_rule_error(rule), ac_info(a) -> 'format_version' AS format,
       ac_highlight('The mill on Mill Lane', a, '[', ']')
FROM unnest(ARRAY['mill NEAR/0 lane', 'lane PRE/3 mill', 'the PRE/1 on NEAR/1 lane', 'mill NOT NEAR/0 lane',
                  'lane NOT PRE/0 mill', U&'lane* \200B']) rule, ac_compile_rules(ARRAY[rule]) a;

-- Where it cannot be an operator, PRE/3 is the keyword that it has always been.
SELECT rule, ac_rule_error(rule), ac_contains('a b pre/3 c', ac_compile_rules(ARRAY[rule]))
FROM unnest('{PRE/3,(a b) PRE/3 c}'::text[]) rule;
SELECT ac_rule_error('a NOT NEAR/1 b NEAR/1 c');

-- Spellings that match alike are searched for once, and each is shown as its rule has it.
SELECT keyword_id, keyword, count FROM ac_count('tea, TEA', ac_compile_rules(ARRAY['x Tea', 'TEA " tea"', 'tea']));
SELECT keyword FROM ac_first_match('tea', ac_compile_rules('{x Tea,TEA}'));
