-- With evidence, a rule's matches are only the occurrences that make it hold.
CREATE FUNCTION pg_temp.evidence(VARIADIC rules text[]) RETURNS bytea
RETURN ac_compile_with(rules, '{"evidence": true}', kind => 'rules');

SELECT rule, ac_highlight(body, pg_temp.evidence(rule), '[', ']') AS evidence,
       ac_highlight(body, ac_compile_rules(ARRAY[rule]), '[', ']') AS without
FROM (VALUES ('George PRE/1 Bush', 'George W. Bush met George Soros near a bush'),
             ('york NOT NEAR/0 new', 'New York is not York'),
             ('(cat dog) OR bird', 'a cat and a bird'),
             ('a PRE/0 b NOT PRE/0 c', 'a b c, b, a b'),
             ('cat dog', 'cat, cat and dog')) AS cases (rule, body);

-- Every function sees the same matches, and the rules that hold do not change.
CREATE TEMP TABLE one AS
SELECT 'oil, then oil prices, then more prices' AS body,
       pg_temp.evidence('oil NEAR/0 price*', 'NOT gas') AS a;
SELECT m.* FROM one, ac_matches(body, a) AS m;
SELECT c.* FROM one, ac_count(body, a) AS c;
SELECT s.* FROM one, ac_snippets(body, a, 5) AS s;
SELECT ac_first_match(body, a), ac_match_count(body, a), ac_keyword_ids(body, a), ac_contains(body, a)
FROM one;
SELECT unnest(ARRAY[ac_mask(body, a), ac_replace(body, a, '_'), ac_rewrite(body, a, '<{keyword}>'),
                    ac_rewrite_html('<p>' || body, a, '<b>{matched}</b>')]) AS rewritten
FROM one;

-- {keyword} is spelled as in the rule that holds and, with evidence, in the branch that does.
SELECT ac_rewrite('apple', ac_compile_rules(ARRAY['APPLE zzz', 'apple']), '{keyword}') AS rule,
       ac_rewrite_html('apple', ac_compile_rules(ARRAY['APPLE zzz', 'apple']), '{keyword}') AS in_page,
       ac_rewrite('apple', pg_temp.evidence('(APPLE zzz) OR apple'), '{keyword}') AS branch;

-- In a list with edits pending.
CREATE TABLE evidence_rules (id int PRIMARY KEY, rule text);
INSERT INTO evidence_rules VALUES (1, 'George PRE/1 Bush'), (2, 'George');
SELECT ac_create_list('evidence_rules', 'rule', id_column => 'id', kind => 'rules',
                      options => '{"evidence": true}');
BEGIN;
DELETE FROM evidence_rules WHERE id = 2;
INSERT INTO evidence_rules VALUES (3, 'met PRE/1 Soros');
SELECT ac_highlight(body, ac_list('evidence_rules'), '[', ']'),
       ac_headline(body, ac_list('evidence_rules'), 0, 2, '[', ']'),
       (SELECT pending_edits FROM ac_lists WHERE source = 'evidence_rules'::regclass)
FROM (VALUES ('George Bush and George met, and he met George Soros')) AS documents (body);
ROLLBACK;
DROP TABLE evidence_rules;
