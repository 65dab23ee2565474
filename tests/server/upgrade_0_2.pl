# A database made by 0.2.0 works under this library, before ALTER EXTENSION UPDATE and after it, and
# so does its dump. The update puts longer functions in place of two that its objects depend on.
use strict;
use warnings;

use AcUpgrade qw(start_release use_library ask error_of dump_as restore check_new_features);
use Test::More;

start_release('0.2.0');
ask(<<'SQL', 'postgres');
CREATE ROLE keeper;
CREATE ROLE "An Editor";
CREATE ROLE guest;
CREATE DATABASE old OWNER keeper;
SQL
ask(q{SET ROLE keeper; CREATE EXTENSION aho_corasick VERSION '0.2.0'});
use_library('released');

ask(<<'SQL');
CREATE TABLE rules (rule text CHECK (ac_rule_error(rule) IS NULL));
INSERT INTO rules VALUES ('cat or dog'), ('cat PRE/2 dog'), ('PRE/2'), ('cat NEAR/1 dog'), (U&'\200B');
CREATE TABLE automata (name text, a bytea);
INSERT INTO automata VALUES ('words', ac_compile_words('{cat*,WHO}', ids => '{7,9}', wildcards => true, exceptions => '{catalog}')),
                            ('rules', ac_compile_rules('{cat PRE/2 dog,dog NEAR/1 cat}'));
INSERT INTO automata SELECT 'large', ac_compile_words(array_agg(md5(i::text)) || '{dog}') FROM generate_series(1, 5000) i;
CREATE TABLE posts (
    id int PRIMARY KEY,
    body text CHECK (NOT ac_contains(body, ac_compile_words('{spam}'))),
    tags text[] GENERATED ALWAYS AS (ac_tags(body, ac_compile_words('{cat}', '{pet}', locale => 'tr'))) STORED);
CREATE INDEX by_rule ON posts (ac_keyword_ids(body, ac_compile_rules('{cat -dog}')));
INSERT INTO posts VALUES (1, 'a Cat'), (2, 'cat and dog'), (3, 'dog pre/2 cat catalog');
CREATE VIEW found AS SELECT id, ac_tags(body, (SELECT ac_compile_words(array_agg(rule)) FROM rules)) FROM posts;
CREATE MATERIALIZED VIEW counted AS SELECT id, ac_match_count(body, ac_compile_rules(ARRAY['dog'])) FROM posts;
CREATE FUNCTION has_cat(body text) RETURNS boolean RETURN ac_contains(body, ac_compile_words('{cat}'));
CREATE FUNCTION has_dog(body text) RETURNS boolean LANGUAGE plpgsql
AS $$ BEGIN RETURN ac_contains(body, ac_compile_rules('{dog}')); END $$;
SQL

my $kept = <<'SQL';
SELECT name, md5(a), id, ac_keyword_ids(body, a) FROM automata, posts ORDER BY name, id;
SELECT *, has_cat(body), has_dog(body) FROM posts JOIN found USING (id) JOIN counted USING (id) ORDER BY id;
SELECT id FROM posts WHERE ac_keyword_ids(body, ac_compile_rules('{cat -dog}')) = '{1}';
BEGIN; INSERT INTO posts VALUES (9, 'CAT') RETURNING tags; REFRESH MATERIALIZED VIEW counted; ROLLBACK;
SELECT ac_tags('a b', ac_compile_words('{a}', NULL, NULL, NULL, NULL, 'f', 't', 't', 'f', 't', 't', '_', '', NULL, NULL)),
       ac_tags('a b', ac_compile_rules('{a b}', NULL, NULL, NULL, 't', 't', 'f', 't', 't', '_', '', NULL, NULL));
PREPARE untyped AS SELECT ac_tags($1, ac_compile_words($2, $3, word_chars => $4)), ac_tags($1, ac_compile_rules(rules => $2));
EXECUTE untyped('a b', '{b}', '{x}', '');
SQL
my $answers = ask($kept);
like($answers, qr/^rules\|\w+\|2\|\{2\}\nrules\|\w+\|3\|\{1\}$/m, 'to 0.2.0, PRE/2 is a keyword');

restore(dump_as('plain'), 'from_dump');
is(ask($kept, 'from_dump'), $answers, 'a dump of 0.2.0 restores, and gives the same answers');
is(ask(q{SELECT ac_tags('cats', ac_compile_words('{cat}', plurals => true))}, 'from_dump'),
    '{cat}', 'with the new functions');

ask(<<'SQL');
REVOKE EXECUTE ON FUNCTION ac_compile_words, ac_compile_rules FROM PUBLIC;
GRANT EXECUTE ON FUNCTION ac_compile_words TO "An Editor" WITH GRANT OPTION;
ALTER DEFAULT PRIVILEGES GRANT EXECUTE ON FUNCTIONS TO guest;
-- What the script would run as a superuser, if it looked in this schema.
SET ROLE keeper;
CREATE FUNCTION format(text, text, text) RETURNS text RETURN 'ALTER ROLE keeper SUPERUSER';
SQL
my $guarded = dump_as('guarded');

sub check_works {
    my ($when, $database) = @_;
    is(ask($kept, $database), $answers, "$when: the same answers");
    like(error_of(q{INSERT INTO posts VALUES (8, 'SPAM')}, $database), qr/23514/, "$when: a constraint holds");
    is( ask(<<~'SQL', $database), "f|t|f", "$when: the same privileges");
        SELECT bool_or(has_function_privilege('guest', oid, 'EXECUTE')),
               bool_and(has_function_privilege('An Editor', oid, 'EXECUTE WITH GRANT OPTION')) FILTER (WHERE proname ~ 'words'),
               bool_or(has_function_privilege('An Editor', oid, 'EXECUTE')) FILTER (WHERE proname ~ 'rules')
        FROM pg_proc WHERE proname ~ '^ac_compile_(words|rules)'
        SQL
    return;
}

use_library('current');
check_works('before the update');
ask('SET ROLE keeper; ALTER EXTENSION aho_corasick UPDATE');
is(ask(q{SELECT rolsuper FROM pg_roles WHERE rolname = 'keeper'}), 'f', 'the update runs nothing of its caller');
check_works('after the update');
check_new_features('after the update');

restore(dump_as('updated'), 'from_updated');
check_works('restored after the update', 'from_updated');

# Its grants name functions that are gone, so the manual says to begin with the old version.
restore($guarded, 'from_guarded', q{CREATE EXTENSION aho_corasick VERSION '0.2.0'});
ask('ALTER EXTENSION aho_corasick UPDATE', 'from_guarded');
check_works('restored before the update', 'from_guarded');

ask('DROP OWNED BY "An Editor"', $_) for qw(old from_updated from_guarded);
is(error_of('DROP ROLE "An Editor"'), q{}, 'a role that had a privilege can be dropped');

ask('CREATE DATABASE added OWNER keeper', 'postgres');
is(ask(<<'SQL', 'added'), '0', 'a function that its caller added to the extension gets it no other');
CREATE FUNCTION other(int, boolean, text[], boolean) RETURNS int RETURN 1;
SET ROLE keeper;
SET check_function_bodies = off;
CREATE EXTENSION aho_corasick VERSION '0.2.0';
RESET ROLE;
CREATE FUNCTION ac_compile_rules(int, boolean, text[], boolean) RETURNS int RETURN 1;
SET ROLE keeper;
CREATE FUNCTION ac_compile_words_0_2(int) RETURNS int LANGUAGE sql AS 'other';
CREATE FUNCTION ac_compile_rules_0_2(int) RETURNS int LANGUAGE sql AS 'ac_compile_rules';
ALTER EXTENSION aho_corasick ADD FUNCTION ac_compile_words_0_2(int);
ALTER EXTENSION aho_corasick ADD FUNCTION ac_compile_rules_0_2(int);
ALTER EXTENSION aho_corasick UPDATE;
SELECT count(*) FROM pg_proc WHERE proowner = 'keeper'::regrole AND proname !~ '_0_2$';
SQL

# As on a standby or shard that has yet to be upgraded.
ask(<<'SQL');
INSERT INTO automata VALUES ('new words', ac_compile_words('{thé*}', '{tea}', wildcards => true)),
                            ('new rules', ac_compile_rules('{du NEAR/1 thé}', '{near}')),
                            ('plurals', ac_compile_words('{thé}', plurals => true)),
                            ('ordered', ac_compile_rules('{du PRE/1 thé}'));
SQL
use_library('released');
is(ask(q{SELECT ac_tags('du THÉ', a) FROM automata WHERE name LIKE 'new %' ORDER BY name}),
    "{near}\n{tea}", '0.2.0 reads new values that need nothing new');
for my $name (qw(plurals ordered)) {
    like(error_of("SELECT ac_contains('du thé', a) FROM automata WHERE name = '$name'"),
        qr/0A000/, "and refuses format 3: $name");
}

done_testing();
