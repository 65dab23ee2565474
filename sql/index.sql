-- What an ac_text_ops index serves. Each search is compared with a scan.
\i sql/include/index.sql
CREATE TABLE posts (id int, body text);
INSERT INTO posts
SELECT id, 'common text' || id % 50 || ' of the day' FROM generate_series(101, 3000) id;
INSERT INTO posts VALUES
    (1, 'A refund for the BITCOIN wallet'), (2, 'Refunds: Apple™ and Straße, café'),
    (3, 'C++ costs $$$ 👍🏽'), (4, '我在北京大学'), (5, 'iPhone을 샀다'), (6, 'ภาษาไทยง่าย'),
    (7, 'Borg-Warner and I.B.M. in Viet Nam'), (8, 'city libraries, snake_case'),
    (9, 'bank of wire fraud'), (10, 'fraud at a bank'), (11, 'ネコ и ёж'), (12, 'a $c4m'),
    (13, ''), (14, NULL), (15, U&'foo\200Bbar №5'), (16, 'wire' || repeat('x', 200) || 'coin');
CREATE INDEX posts_index ON posts USING gin (body ac_text_ops);
VACUUM ANALYZE posts;
SELECT amvalidate(oid) FROM pg_opclass WHERE opcname = 'ac_text_ops';

SET enable_seqscan = off;
SELECT automaton, r.*
FROM (VALUES
    ($$ac_compile_words('{refund}')$$),
    ($$ac_compile_words('{refund,library}', plurals => true)$$),
    ($$ac_compile_words('{refund}', suffixes => '{s,ed}')$$),
    ($$ac_compile_words('{apple}')$$),
    ($$ac_compile_words('{appletm}')$$),
    ($$ac_compile_words('{strasse,cafe}', ignore_accents => true)$$),
    ($$ac_compile_words('{foobar}')$$),
    ($$ac_compile_words('{bar}')$$),
    ($$ac_compile_words('{no5}')$$),
    ($$ac_compile_words('{snake}', word_chars => '')$$),
    ($$ac_compile_words('{snake}')$$),
    ($$ac_compile_words('{"wire fraud"}')$$),
    ($$ac_compile_words('{"bank fraud"}')$$),
    ($$ac_compile_words('{C++}')$$),
    ($q$ac_compile_words('{$$$}')$q$),
    ($$ac_compile_words('{👍🏽}')$$),
    ($$ac_compile_words('{at,c}')$$),
    ($$ac_compile_words('{北京}')$$),
    ($$ac_compile_words('{京}')$$),
    ($$ac_compile_words('{学}')$$),
    ($$ac_compile_words('{ไทย}')$$),
    ($$ac_compile_words('{iphone}')$$),
    ($$ac_compile_words('{ねこ,еж}', char_map => ac_char_map('kana') || '{"ё": "е"}')$$),
    ($$ac_compile_words('{bit*}', wildcards => true)$$),
    ($$ac_compile_words('{*coin}', wildcards => true)$$),
    ($$ac_compile('{efun}')$$),
    ($$ac_compile('{"nk of wi"}')$$),
    ($$ac_compile_words('{refund,"",NULL," "}')$$),
    ($$ac_compile_words('{}')$$),
    ($$ac_compile_rules('{bank fraud}')$$),
    ($$ac_compile_rules('{bank -wire}')$$),
    ($$ac_compile_rules('{bank PRE/3 fraud}')$$),
    ($$ac_compile_rules('{bank NOT NEAR/1 wire}')$$),
    ($$ac_compile_rules('{NOT (NOT bank OR wire)}')$$),
    ($$ac_compile_rules('{(refund* OR *coin) wallet}')$$),
    ($$ac_compile_with('{borgwarner,IBM}', '{"ignore_punctuation": true}')$$),
    ($$ac_compile_with('{Vietnam,wire-fraud}', '{"ignore_punctuation": true}')$$),
    ($$ac_compile_with('{libaries,bitcion wallet}', '{"typos": 2}')$$),
    -- The index cannot narrow these.
    ($$ac_compile_rules('{NOT common}')$$),
    ($$ac_compile_rules('{bank OR -common}')$$),
    ($$ac_compile_words('{scam}', disguises => true)$$),
    ($$ac_compile_words('{scam}', char_map => ac_char_map('leet'))$$),
    ($$ac_compile_words('{refund,.}')$$)
) v (automaton), pg_temp.search(format('SELECT id FROM posts WHERE ac_contains(body, %s)', automaton)) r;

-- The probes themselves.
SELECT ac_index_probes(ac_compile_rules('{c++ (borg* OR volvo) -truck}'), 'posts_index');
SELECT ac_index_probes(ac_compile_words('{*coin,refund}', wildcards => true), 'posts_index');
SELECT ac_index_probes(ac_compile_words('{scam}', disguises => true), 'posts_index');

-- A row with a character from a later version of Unicode is a candidate for every search.
INSERT INTO posts VALUES (17, U&'\+01E4D0 refund');
SELECT * FROM pg_temp.search($$SELECT id FROM posts WHERE ac_contains(body, ac_compile_words('{refund}'))$$);
SELECT * FROM pg_temp.search($$SELECT id FROM posts WHERE ac_contains(body, ac_compile('{wallet}'))$$);

-- GIN's option to give only some of the rows has no effect.
SET gin_fuzzy_search_limit = 1;
SELECT * FROM pg_temp.search($$SELECT id FROM posts WHERE ac_contains(body, ac_compile_words('{common}'))$$);
SELECT * FROM pg_temp.search($$SELECT id FROM posts WHERE ac_contains(body, ac_compile_words('{text7}'))$$);
RESET gin_fuzzy_search_limit;

-- Bad values.
\set VERBOSITY terse
SELECT id FROM posts WHERE ac_contains(body, (SELECT 'refund'::bytea));
SELECT id FROM posts WHERE ac_contains(body, (SELECT overlay(ac_compile('{refund}') PLACING 'x' FROM 70)));
SELECT id FROM posts WHERE ac_contains(body, ac_compile_binary('{refund}'));
SELECT id FROM posts WHERE body @~ 'refund';
\set VERBOSITY sqlstate
SELECT ac_index_probes(ac_compile('{refund}'), 'posts');
SELECT ac_index_probes(ac_compile('{refund}'), 'posts_index', 2);
SELECT ac_index_probes(ac_compile('{refund}'), 'pg_class_oid_index');
-- Only a superuser can forge a probe.
CREATE CAST (bytea AS ac_probe) WITHOUT FUNCTION;
SELECT id FROM posts WHERE body @~ ''::bytea::ac_probe;
SELECT id FROM posts WHERE body @~ (SELECT '\x0000000000ff00000061'::bytea::ac_probe);
SELECT '\x00000000090100000061'::bytea::ac_probe;
DROP CAST (bytea AS ac_probe);
DROP TABLE posts;
