\pset format unaligned
\pset null (null)
\set rules 'ac_compile_rules(ARRAY[''apple AND (iphone OR ipad) NOT pie'', ''"credit card" refund*'', ''=WHO OR vaccine -flu'', ''NOT apple''])'

-- Which rules hold.
SELECT document, ac_contains(document, :rules), ac_keyword_ids(document, :rules)
FROM unnest(ARRAY['An Apple iPad', 'apple ipad pie', 'who refunded my credit  card', 'WHO: flu', '', NULL]) document;
SELECT ac_keyword_ids('E-mail about C++', ac_compile_rules(ARRAY['C++ e-mail', NULL, '', ' ', '*', '""', '“about c++”']));
SELECT ac_contains('a', ac_compile_rules('{}')), ac_contains('', ac_compile_rules('{NULL,""}')),
       ac_keyword_ids('a', ac_compile_rules(NULL));

-- NEAR counts whole words, in either order, between matches that do not overlap.
SELECT rule, document, ac_contains(document, ac_compile_rules(ARRAY[rule]))
FROM (VALUES ('bank NEAR/1 (fraud OR scam)', 'scam, says bank'),
             ('bank NEAR/0 scam', 'scam, says bank'),
             ('bank NEAR/0 scam', 'bank -- “scam”'),
             ('refund* NEAR/0 *coin', 'refunded bitcoin'),
             ('very NEAR/5 very', 'very good'),
             ('very NEAR/0 very', 'very very good'),
             ('"new york" NEAR/9 "york city"', 'new york city'),
             ('银行 NEAR/2 诈骗', '银行说是诈骗'),
             ('银行 NEAR/1 诈骗', '银行说是诈骗'),
             ('NOT a NEAR/0 b', 'a x b')) v (rule, document);
SELECT ac_contains('a don''t b', ac_compile_rules('{a NEAR/1 b}')) AS two_words,
       ac_contains('a don''t b', ac_compile_rules('{a NEAR/1 b}', word_joiners => '''')) AS one_word,
       ac_keyword_ids('banks often scammed', ac_compile_rules('{bank NEAR/0 cam,bank NEAR/1 cam}', whole_words => false));

-- Ids and labels are in the order of the ids, whatever the mode, and include rules with no match.
\set tagged 'ac_compile_rules(''{york,-paris,“new york”,new}'', ''{city,NULL,city,word}'', ids => ''{7,-1,30,20}'')'
SELECT mode, ac_keyword_ids('New York', :tagged, mode), ac_tags('New York', :tagged, mode),
       ac_match_count('New York', :tagged, mode),
       ARRAY(SELECT keyword_id FROM ac_matches('New York', :tagged, mode)) AS matches
FROM unnest('{overlapping,leftmost_longest,leftmost_first}'::text[]) mode;

-- Matches are those of the rules that hold, but for keywords under a NOT.
\set shown 'ac_compile_rules(ARRAY[''Apple (iPad OR apple OR iPad)'', ''apple pie'', ''=Apple OR -sells'', ''*"s an"* --sells''], ''{first,second,NULL,fourth}'')'
\set text '''Apple sells an iPad, not an apple'''
SELECT * FROM ac_matches(:text, :shown);
SELECT * FROM ac_count(:text, :shown);
SELECT * FROM ac_count(:text, :shown, 'leftmost_longest');
SELECT * FROM ac_first_match(:text, :shown);
SELECT * FROM ac_snippets(:text, :shown, 6);
SELECT ac_highlight(:text, :shown, '[', ']'), ac_mask(:text, :shown), ac_mask(:text, :shown, 1),
       ac_replace(:text, :shown), ac_replace(:text, :shown, true, mode => 'overlapping');
SELECT ac_highlight('Apple sells an iPad', :rules, '[', ']'), ac_first_match('pear', :rules),
       ac_mask('apple ipad pie', :rules);

-- Exceptions and options apply to every keyword.
SELECT document, ac_keyword_ids(document, ac_compile_rules('{apple,-apple,apple NEAR/2 nyc}', exceptions => '{big apple*}'))
FROM unnest('{the Big Apple: NYC,an apple in NYC}'::text[]) document;
SELECT ac_keyword_ids('Fr33 CAFÉ', ac_compile_rules('{free cafe}', ignore_accents => true, char_map => '{"3": "e"}')),
       ac_keyword_ids('ISPARTA', ac_compile_rules('{ısparta,isparta}', locale => 'tr')),
       ac_keyword_ids('Apple', ac_compile_rules('{apple,Apple}', ignore_case => false));

-- The order of the rows leaves no trace.
SELECT ac_compile_rules('{a b,c OR a}', ids => '{5,3}') = ac_compile_rules('{c OR a,a b}', ids => '{3,5}') AS same;

SELECT * FROM ac_keywords(:tagged);
SELECT jsonb_pretty(ac_info(ac_compile_rules('{a b c,NULL}', exceptions => '{a a}'))
                    - '{bytes,states,unicode_version}'::text[]);

-- Errors.
SELECT rule, ac_rule_error(rule)
FROM unnest(ARRAY['a OR b', '', NULL, 'a OR (b', 'café OR OR b', 'a "b', 'a NEAR b', '(a b) NEAR/1 c']) rule;
SELECT ac_rule_error(repeat('(', 100) || 'a' || repeat(')', 100)), ac_rule_error(repeat('(', 101)),
       ac_rule_error(repeat('NOT ', 200000) || 'a'), ac_rule_error(repeat('a', 1048577));
CREATE TEMP TABLE searches (rule text CHECK (ac_rule_error(rule) IS NULL));
INSERT INTO searches VALUES ('a b');
INSERT INTO searches VALUES ('a AND');
SELECT ac_compile_rules('{a,a OR (b}', ids => '{9,42}');
\echo :SQLSTATE
SELECT ac_compile_rules(ARRAY['a', repeat('(', 101)]);
\echo :SQLSTATE
SELECT ac_compile_rules(ARRAY[repeat('a', 1048577)], ids => '{42}');
SELECT ac_compile_rules('{a,b}', '{x}');
SELECT ac_compile_rules('{a,b}', ids => '{1,1}');
SELECT ac_contains('a'::bytea, :rules);

-- Rules that stay the same are compiled once. Only those in a joined column are compared on each row,
-- which gives a NOTICE.
CREATE TEMP TABLE saved AS SELECT id, format('%s OR w%s', repeat('x', 1000), id) AS rule FROM generate_series(1, 300) id;
\set VERBOSITY sqlstate
SELECT count(*) FROM generate_series(1, 1500) n
WHERE ac_contains('w' || n, ac_compile_rules(ARRAY(SELECT rule FROM saved), ids => ARRAY(SELECT id::bigint FROM saved)));
SELECT count(*) FROM generate_series(1, 1500) n, (SELECT array_agg(rule) list FROM saved) k
WHERE ac_contains('w' || n, ac_compile_rules(list));
\set VERBOSITY default
DROP TABLE saved;
-- The same arguments make another automaton in another function, and the last ones count too.
SELECT ac_contains('b a', ac_compile_words(list)) AS words, ac_contains('b a', ac_compile_rules(list)) AS rules,
       ac_contains('I 4', ac_compile_rules(list, char_map => char_map, locale => locale)) AS mapped
FROM (VALUES ('{a b}'::text[], NULL::jsonb, NULL), ('{a b}', '{"4": "a", "ı": "b"}', NULL),
             ('{a b}', '{"4": "a", "ı": "b"}', 'tr')) v (list, char_map, locale);

-- The planner. A rule can hold with no match, so a trigram index must not be used.
CREATE TEMP TABLE docs AS
SELECT CASE WHEN id % 10 = 0 THEN 'spam and eggs' ELSE 'ham' END AS body FROM generate_series(1, 1000) id;
CREATE EXTENSION pg_trgm;
CREATE INDEX ON docs USING gin (body gin_trgm_ops);
ANALYZE docs;
CREATE FUNCTION pg_temp.plan(query text, OUT node text, OUT rows numeric) LANGUAGE plpgsql AS $$
DECLARE
    plan jsonb;
BEGIN
    EXECUTE 'EXPLAIN (FORMAT json) ' || query INTO plan;
    node := plan #>> '{0,Plan,Node Type}';
    rows := round((plan #>> '{0,Plan,Plan Rows}')::numeric);
END $$;
SELECT query, (pg_temp.plan(query)).rows
FROM (VALUES ($$SELECT FROM docs WHERE ac_contains(body, ac_compile_rules('{spam eggs}'))$$),
             ($$SELECT FROM docs WHERE ac_contains(body, ac_compile_rules('{NOT spam}'))$$),
             ($$SELECT FROM docs, ac_count(body, ac_compile_rules('{ham OR *am OR ha*}'))$$),
             ($$SELECT FROM ac_keywords(ac_compile_rules('{a b c,d e}'))$$)) v (query);
SET enable_seqscan = off;
\set exact 'ignore_case => false, normalize_unicode => false, collapse_whitespace => false'
SELECT compile, (pg_temp.plan(format($$SELECT FROM docs WHERE ac_contains(body, %s('{-spam}', %s))$$, compile, :'exact'))).node
FROM unnest('{ac_compile_words,ac_compile_rules}'::text[]) compile;
SELECT count(*) FROM docs WHERE ac_contains(body, ac_compile_rules('{-spam}', :exact));
RESET enable_seqscan;
DROP TABLE docs, searches;
DROP EXTENSION pg_trgm;
