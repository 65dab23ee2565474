# A database made by 0.3.0 works under this library, before ALTER EXTENSION UPDATE and after it, and
# its dump restores with no extra step. upgrade_lists.pl has more about lists.
use strict;
use warnings;

use AcUpgrade qw(start_release use_library ask error_of dump_as restore check_catalog check_new_features);
use Test::More;

start_release('0.3.0');
ask('CREATE ROLE editor; CREATE ROLE guest; CREATE DATABASE old', 'postgres');
ask(q{CREATE EXTENSION aho_corasick VERSION '0.3.0'; CREATE EXTENSION pg_trgm});
use_library('released');

ask(<<'SQL');
CREATE TABLE automata (name text, a bytea);
INSERT INTO automata VALUES ('words', ac_compile_words('{cat,scam}', plurals => true, disguises => true)),
                            ('rules', ac_compile_rules('{cat PRE/2 dog,dog NOT NEAR/1 cat}'));
INSERT INTO automata SELECT 'large', ac_compile_words(array_agg(md5(i::text)) || '{dog}') FROM generate_series(1, 5000) i;
CREATE TABLE posts (
    id int PRIMARY KEY,
    body text CHECK (NOT ac_contains(body, ac_compile_words('{spam}', plurals => true))),
    tags text[] GENERATED ALWAYS AS (ac_tags(ac_html_text(body), ac_compile_words('{cat}', '{pet}'))) STORED);
CREATE INDEX by_rule ON posts (ac_keyword_ids(body, ac_compile_rules(ARRAY[ac_rule('cat and not dog')])));
CREATE INDEX by_trigrams ON posts USING gin (body gin_trgm_ops);
INSERT INTO posts VALUES (1, 'a <b>Cat</b>'), (2, 'cat and dog'), (3, 'cats in a $c4m'), (4, 'a dog');

CREATE TABLE searches (id serial, typed text, rule text GENERATED ALWAYS AS (ac_rule(typed)) STORED);
INSERT INTO searches (typed) VALUES ('cat or dog'), ('"f*** you"'), ('atleast3 cat');
SELECT ac_create_list('searches', 'rule', id_column => 'id', kind => 'rules');
INSERT INTO searches (typed) VALUES ('cat w/1 dog');

CREATE VIEW found AS SELECT id, ac_keyword_ids(body, ac_list('searches')) FROM posts;
CREATE VIEW known_lists AS SELECT * FROM ac_lists;
CREATE MATERIALIZED VIEW masked AS SELECT id, ac_rewrite(body, ac_compile_words('{dog}'), '{mask}') FROM posts;
SQL

# A dump spells out the argument types of each function that has such a change.
my $privileges = <<'SQL';
REVOKE EXECUTE ON FUNCTION ac_compile_words, ac_create_list, ac_list_status FROM PUBLIC;
GRANT EXECUTE ON FUNCTION ac_compile_words, ac_create_list, ac_list_status TO editor WITH GRANT OPTION;
GRANT EXECUTE ON FUNCTION ac_shared_automata TO editor;
REVOKE SELECT ON ac_lists FROM PUBLIC;
GRANT SELECT ON ac_lists, ac_list_cache TO editor;
SQL
ask($privileges);

my $kept = <<'SQL';
SELECT name, md5(a), id, ac_keyword_ids(body, a) FROM automata, posts ORDER BY name, id;
SELECT * FROM posts JOIN found USING (id) JOIN masked USING (id) ORDER BY id;
SELECT id FROM posts WHERE ac_keyword_ids(body, ac_compile_rules(ARRAY[ac_rule('cat and not dog')])) = '{1}';
SELECT id FROM posts WHERE ac_contains(body, ac_compile('{dog}')) ORDER BY id;
SELECT * FROM searches ORDER BY id;
SELECT source, kind, options, keywords FROM known_lists;
BEGIN; INSERT INTO posts VALUES (9, 'CAT') RETURNING tags; REFRESH MATERIALIZED VIEW masked; ROLLBACK;
SELECT proname, has_function_privilege('guest', oid, 'EXECUTE'), has_function_privilege('editor', oid, 'EXECUTE'),
       has_function_privilege('editor', oid, 'EXECUTE WITH GRANT OPTION')
FROM pg_proc WHERE proname IN ('ac_compile_words', 'ac_create_list', 'ac_list_status', 'ac_shared_automata') ORDER BY 1;
SELECT has_table_privilege('guest', 'ac_lists', 'SELECT'), has_table_privilege('editor', 'ac_lists', 'SELECT');
SQL
my $answers = ask($kept);
like($answers, qr/^2\|cat and dog\|\{pet\}\|\{1,4\}\|cat and \*\*\*$/m, '0.3.0 answers');
my $corrected = q{SELECT ac_rewrite('apple', ac_compile_rules(ARRAY['APPLE zzz', 'apple']), '{keyword}')};
is(ask($corrected), 'APPLE', 'and is the library in use');

sub check_works {
    my ($when, $database) = @_;
    is(ask($kept, $database), $answers, "$when: the same answers and privileges");
    is(ask($corrected, $database), 'apple', "$when: a correction applies");
    like(error_of(q{INSERT INTO posts VALUES (8, 'SPAMS')}, $database), qr/23514/, "$when: a constraint holds");
    return;
}

restore(dump_as('released'), 'from_released');
check_works('restored from 0.3.0', 'from_released');
check_new_features('restored from 0.3.0', 'from_released');

use_library('current');
check_works('before the update');
ask('ALTER EXTENSION aho_corasick UPDATE');
check_works('after the update');
check_new_features('after the update');
check_catalog($privileges);

restore(dump_as('updated'), 'from_updated');
check_works('restored after the update', 'from_updated');

# A standby or a shard may still have the earlier library.
ask(<<'SQL');
INSERT INTO automata VALUES ('new', ac_compile_with('{thé}', '{"plurals": true, "typos": 0}')),
                            ('typos', ac_compile_with('{thé}', '{"typos": 1}'));
SQL
use_library('released');
is(ask(q{SELECT ac_tags('des THÉS', a) FROM automata WHERE name = 'new'}), '{thé}', '0.3.0 reads new values that need nothing new');
like(error_of(q{SELECT ac_contains('du thé', a) FROM automata WHERE name = 'typos'}), qr/0A000/, 'and refuses format 4');

done_testing();
