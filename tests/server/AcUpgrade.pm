# Shared by the upgrade tests: a server whose database `old` can switch between a released library
# and this one.
package AcUpgrade;

use strict;
use warnings;

use AcTest qw(start_server);
use Exporter qw(import);
use Test::More;

our @EXPORT_OK = qw(start_release use_library ask error_of dump_as restore check_catalog check_new_features);

my ($node, %libraries);

sub start_release {
    my ($version) = @_;
    my $directory = $ENV{AC_RELEASED_LIBRARIES} or BAIL_OUT('AC_RELEASED_LIBRARIES must name a directory');
    %libraries = (released => "$directory/$version.so", current => '$libdir/aho_corasick');
    $node      = start_server('upgrade');
    return;
}

sub ask {
    my ($sql, $database) = @_;
    return $node->safe_psql($database // 'old', "SET enable_seqscan = off; $sql");
}

sub error_of {
    my ($sql, $database) = @_;
    return ($node->psql($database // 'old', $sql, extra_params => ['--set=VERBOSITY=verbose']))[2];
}

# Makes later sessions use the `released` or the `current` library. Other tests share the installed
# file, so this changes the path in the catalog instead.
sub use_library {
    my ($name) = @_;
    return ask("UPDATE pg_proc SET probin = '$libraries{$name}' WHERE probin IN ('$libraries{released}', '$libraries{current}')");
}

sub dump_as {
    my ($name) = @_;
    my $dump = $node->basedir . "/$name.dump";
    $node->command_ok([ qw(pg_dump --format=custom), "--file=$dump", 'old' ], "dump $name");
    return $dump;
}

# Restores a dump in a new database, after running the statements in $first there.
sub restore {
    my ($dump, $database, $first) = @_;
    ask("CREATE DATABASE $database", 'postgres');
    ask($first, $database) if defined $first;
    $node->command_ok([ qw(pg_restore --exit-on-error), "--dbname=$database", $dump ], "restore $database");
    return;
}

# Compares the extension's objects with a fresh installation's, after $privileges has run in that.
sub check_catalog {
    my ($privileges) = @_;
    my $catalog = <<~'SQL';
        SELECT extversion FROM pg_extension WHERE extname = 'aho_corasick';
        SELECT pg_describe_object(classid, objid, 0), pg_get_functiondef(p.oid), obj_description(objid), proacl
        FROM pg_depend LEFT JOIN pg_proc p ON p.oid = objid
        WHERE deptype = 'e' AND refobjid = (SELECT oid FROM pg_extension WHERE extname = 'aho_corasick') ORDER BY 1
        SQL
    ask($privileges, 'postgres');
    is(ask($catalog), ask($catalog, 'postgres'), 'the catalog is that of a fresh installation');
    return;
}

# Searches through the index with a list that has typos, and leaves nothing behind.
sub check_new_features {
    my ($when, $database) = @_;
    my $search = q{SELECT ac_headline(body, ac_list('makers')) FROM news WHERE ac_contains(body, ac_list('makers'))};
    like(ask(<<~"SQL", $database), qr{Index Scan on by_words.*\na <mark>Volkswagon</mark>\z}s, "$when: the new features work");
        BEGIN;
        CREATE TABLE news AS SELECT unnest(ARRAY['a Volkswagon', 'a bicycle']) AS body;
        CREATE INDEX by_words ON news USING gin (body ac_text_ops);
        CREATE TABLE makers AS SELECT 'Volkswagen' AS name;
        SELECT ac_create_list('makers', 'name', options => '{"typos": 1}');
        EXPLAIN (COSTS OFF) $search;
        $search;
        ROLLBACK
        SQL
    return;
}

1;
