# Stored automata, and the objects that depend on the extension, survive pg_dump and a restore.
use strict;
use warnings;

use AcTest qw(start_server);
use Test::More;

my $node = start_server('dump');

$node->safe_psql(
    'postgres', q{
    CREATE SCHEMA search;
    ALTER EXTENSION aho_corasick SET SCHEMA search;
    SET search_path = public, search;
    CREATE TABLE automata (name text, a bytea);
    INSERT INTO automata VALUES ('text', ac_compile('{café,thé}', '{coffee,tea}', ignore_case => true)),
                                ('binary', ac_compile_binary(ARRAY['\x00ff'::bytea]));
    INSERT INTO automata VALUES ('words', ac_compile_words('{thé*,WHO}', ids => '{70,30}', exceptions => '{théâtre}',
                                     case_sensitive => '{f,t}', wildcards => true, word_joiners => '-',
                                     char_map => ac_char_map('leet', 'kana'), locale => 'tr'));
    INSERT INTO automata SELECT 'large', ac_compile(array_agg(md5(i::text))) FROM generate_series(1, 20000) i;

    SELECT a FROM automata WHERE name = 'text' \gset
    CREATE TABLE posts (
        id int,
        body text CHECK (NOT ac_contains(body, ac_compile('{spam}'))),
        tags text[] GENERATED ALWAYS AS (ac_tags(body, ac_compile('{CAFE}', ignore_case => true, ignore_accents => true))) STORED,
        stored_tags text[] GENERATED ALWAYS AS (ac_tags(body, :'a')) STORED);
    CREATE INDEX by_tags ON posts USING gin (ac_tags(body, ac_compile('{thé,lait}')));
    CREATE INDEX with_milk ON posts (id) WHERE ac_contains(body, ac_compile('{lait}'));
    CREATE VIEW hits AS SELECT id, m.* FROM posts, ac_matches(body, (SELECT a FROM automata WHERE name = 'text')) m;
    INSERT INTO posts VALUES (1, 'un CAFÉ'), (2, 'thé au lait'), (3, 'eau');
    CREATE MATERIALIZED VIEW compiled AS SELECT ac_compile(ARRAY(SELECT body FROM posts ORDER BY id)) AS a});

my $checksums = 'SELECT name, md5(a) FROM automata UNION ALL SELECT NULL, md5(a) FROM compiled ORDER BY 1';

sub check_restored {
    my ($database) = @_;
    my $ask = sub { $node->safe_psql($database, "SET search_path = public, search; SET enable_seqscan = off; $_[0]") };
    is($ask->($checksums), $node->safe_psql('postgres', $checksums), "$database: automata keep their bytes");
    is($ask->(q{SELECT ac_keyword_ids(md5('777'), a) FROM automata WHERE name = 'large'}), '{777}', 'and work');
    is( $ask->(q{SELECT get_byte(a, 4) AS format, ARRAY(SELECT (keyword_id, matched)
                     FROM ac_matches('who théâtre 7héière WHO ex-WHO', a)) FROM automata WHERE name = 'words'}),
        '2|{"(70,7hé)","(30,WHO)"}',
        'with all that ac_compile_words was given'
    );
    is( $ask->(q{INSERT INTO posts VALUES (4, 'café, thé'); SELECT tags, stored_tags FROM posts ORDER BY id}),
        "{CAFE}|{coffee}\n{}|{tea}\n{}|{}\n{CAFE}|{coffee,tea}",
        'generated columns'
    );
    is($ask->('SELECT label, start_pos FROM hits WHERE id = 1'), 'coffee|4', 'a view');
    for my $case ([ by_tags => q{ac_tags(body, ac_compile('{thé,lait}')) @> '{lait}'} ],
        [ with_milk => q{ac_contains(body, ac_compile('{lait}'))} ])
    {
        my ($index, $condition) = @{$case};
        like($ask->("EXPLAIN SELECT id FROM posts WHERE $condition"), qr/$index/, "$index is used");
        is($ask->("SELECT id FROM posts WHERE $condition"), 2, 'and right');
    }
    like(($node->psql($database, q{INSERT INTO posts VALUES (5, 'spam')}))[2], qr/violates check/, 'a constraint');
    return;
}

for my $case ([ plain => 'UTF8' ], [ custom => 'UTF8' ], [ custom => 'LATIN1' ]) {
    my ($format, $encoding) = @{$case};
    my $database = lc "${format}_$encoding";
    my $file     = $node->basedir . "/$database.dump";
    $node->safe_psql('postgres', "CREATE DATABASE $database TEMPLATE template0 ENCODING '$encoding'");
    $node->command_ok([ 'pg_dump', "--format=$format", "--file=$file", 'postgres' ], "dump for $database");
    my @restore = $format eq 'plain' ? qw(psql -X --set=ON_ERROR_STOP=1 --file) : qw(pg_restore --exit-on-error);
    $node->command_ok([ @restore, $file, "--dbname=$database" ], 'restore');
    check_restored($database);
}

done_testing();
