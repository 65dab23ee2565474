# A database made by 0.1.0 works under this library, before ALTER EXTENSION UPDATE and after it.
use strict;
use warnings;

use AcUpgrade qw(start_release use_library ask error_of dump_as restore check_catalog check_new_features);
use FindBin;
use PostgreSQL::Test::Utils qw(slurp_file);
use Test::More;

start_release('0.1.0');
ask('CREATE DATABASE old', 'postgres');
ask(q{CREATE EXTENSION aho_corasick VERSION '0.1.0'});
use_library('released');

# Post 2 has a curly apostrophe, which normalize_unicode has since learnt to read as a straight one.
ask(<<'SQL');
CREATE TABLE automata (name text, a bytea);
INSERT INTO automata VALUES ('text', ac_compile('{don''t,café}', '{no,coffee}', true, true, normalize_unicode => true)),
                            ('binary', ac_compile_binary(ARRAY['\x00ff'::bytea]));
INSERT INTO automata SELECT 'large', ac_compile(array_agg(md5(i::text))) FROM generate_series(1, 5000) i;
SELECT a FROM automata WHERE name = 'text' \gset

CREATE FUNCTION refuses(body text) RETURNS boolean IMMUTABLE LANGUAGE plpgsql
AS $$ BEGIN RETURN public.ac_contains(body, public.ac_compile('{don''t}', normalize_unicode => true)); END $$;
CREATE DOMAIN title AS text CONSTRAINT clean CHECK (NOT ac_contains(VALUE, ac_compile('{spam}', whole_words => true)));
CREATE TABLE posts (
    id int PRIMARY KEY CHECK (id > 0),
    body text CHECK (NOT ac_contains(body, ac_compile('{won''t}', normalize_unicode => true))),
    size int GENERATED ALWAYS AS (length(body)) STORED,
    tags text[] GENERATED ALWAYS AS (ac_tags(body, :'a')) STORED);
CREATE INDEX refusals ON posts (id) WHERE refuses(body);
CREATE INDEX by_count ON posts (ac_match_count(body, ac_compile('{don''t}', normalize_unicode => true)));
INSERT INTO posts VALUES (1, 'I don''t, CAFÉ'), (2, 'I don’t'), (3, 'I won’t');
CREATE VIEW rewritten AS
SELECT id, ac_mask(body, a, '1') AS masked, ac_replace(body, a, NULL) AS labelled, ac_replace(body, a, 'true') AS replaced
FROM posts, automata WHERE name = 'text';
CREATE MATERIALIZED VIEW shown AS SELECT id, masked FROM rewritten;
CREATE MATERIALIZED VIEW unrelated AS SELECT id FROM posts;
CREATE ROLE guest;
REVOKE EXECUTE ON FUNCTION ac_compile_binary FROM PUBLIC;
SQL

my $kept = q{
    SELECT name, md5(a) FROM automata ORDER BY name;
    SELECT ac_keyword_ids(md5('777'), a) FROM automata WHERE name = 'large';
    SELECT ac_match_count('\x0000ff'::bytea, a) FROM automata WHERE name = 'binary';
    SELECT ac_keywords(a) FROM automata WHERE name = 'text';
    SELECT * FROM rewritten WHERE id = 1;
    SELECT ac_mask(body, a, '2'), ac_replace(body, a, 'f'), ac_replace(body, a, NULL, 'leftmost_first')
    FROM posts, automata WHERE name = 'text' AND id = 1;
    BEGIN; INSERT INTO posts VALUES (9, 'café') RETURNING tags; ROLLBACK};
my $stored = q{
    SELECT tags FROM posts WHERE id = 2;
    SELECT masked FROM shown WHERE id = 2;
    SELECT count(*) FROM posts WHERE refuses(body);
    SELECT count(*) FROM posts WHERE ac_match_count(body, ac_compile('{don''t}', normalize_unicode => true)) = 1};
my ($stale, $fresh) = ("{}\nI don’t\n1\n1", "{no}\nI 11111\n2\n2");
my $corrected = 'SELECT labelled FROM rewritten WHERE id = 2';

my $answers = ask($kept);
like($answers, qr/^1\|I 11111, 1111\|I no, coffee\|I true, true$/m, '0.1.0 answers');
is(ask($corrected), 'I don’t', 'and is the library in use');

sub check_works {
    my ($when) = @_;
    is(ask($kept),      $answers, "$when: the same answers");
    is(ask($corrected), 'I no',   "$when: a stored automaton takes the corrections");
    like(error_of(q{INSERT INTO posts VALUES (8, 'won''t')}), qr/23514/, "$when: a constraint holds");
    like(error_of(q{SET ROLE guest; SELECT ac_compile_binary('{}')}), qr/42501/, "$when: so does a revocation");
    return;
}

use_library('current');
check_works('before the update');
like(error_of(q{SELECT ac_compile_words('{a}')}), qr/42883/, 'new functions wait for the update');
my $rules = ask(q{SELECT ac_compile_rules('{a -b,b}')}, 'postgres');
is(ask("SELECT ac_keyword_ids('a', '$rules'), keyword FROM ac_count('a', '$rules')"),
    '{1}|a', 'but rules compiled elsewhere work');
ask('ALTER EXTENSION aho_corasick UPDATE');
check_works('after the update');

check_catalog('REVOKE EXECUTE ON FUNCTION ac_compile_binary FROM PUBLIC');
check_new_features('after the update');

is(ask($stored), $stale, 'stored results are still those of 0.1.0');
my @statements = map { s/^.*?\|//r } split /\n/, ask(slurp_file("$FindBin::RealBin/../../docs/refresh_after_upgrade.sql"));
is_deeply(
    [ map { s/ WHERE .*//r } @statements ],
    [
        'ALTER DOMAIN title VALIDATE CONSTRAINT clean',
        'SELECT * FROM ONLY posts',
        'UPDATE ONLY posts SET id = id, body = body',
        'REINDEX INDEX refusals',
        'REINDEX INDEX by_count',
        'REFRESH MATERIALIZED VIEW shown'
    ],
    q{the manual's query finds what to refresh, and nothing else}
);
like(ask($statements[1]), qr/\A3\|I won’t\|.*\z/, 'and the row that a constraint now refuses');
ask('DELETE FROM posts WHERE id = 3');
ask($_) for @statements;
is(ask($stored), $fresh, 'its statements bring stored results up to date');

ask(q{INSERT INTO automata VALUES ('words', ac_compile_words('{refund*}', ids => '{70}', wildcards => true))});
restore(dump_as('updated'), 'restored');
is(ask("$kept; $stored", 'restored'), ask("$kept; $stored"), 'the restored database gives the same answers');

# As on a standby or shard that has yet to be upgraded.
ask(q{INSERT INTO automata VALUES ('new text', ac_compile('{thé}', ignore_case => true)),
                                  ('new words', ac_compile_words('{thé}', '{tea}'))});
use_library('released');
is(ask(q{SELECT ac_tags('du THÉ', a) FROM automata WHERE name LIKE 'new %' ORDER BY name}),
    "{thé}\n{tea}", '0.1.0 reads new values that need nothing new');
like(error_of(q{SELECT ac_contains('refunds', a) FROM automata WHERE name = 'words'}),
    qr/ERROR:  0A000: .*format/, 'and refuses format 2');

done_testing();
