# Shared by the tests of automata in shared memory.
package AcSharing;

use strict;
use warnings;

use AcTest qw($MB start_server ask);
use Carp qw(croak);
use Exporter qw(import);
use PostgreSQL::Test::Utils qw(slurp_file);

our @EXPORT_OK = qw(
  start_sharing_server store search shared set_limit wait_for wait_for_holders segments_in parallel_search
  wait_until_alone failures_logged
);

# A server with an empty table of lists. List n has n keywords, so that ac_shared_automata() tells
# them apart, and labels the keyword 'key' with n. Padding makes it large and quick to compile.
sub start_sharing_server {
    my ($name, @settings) = @_;
    my $node = start_server($name, @settings);
    $node->safe_psql(
        'postgres', q{
        CREATE TABLE lists (id int PRIMARY KEY, a bytea);
        ALTER TABLE lists ALTER a SET STORAGE EXTERNAL;
        CREATE FUNCTION list(id int, kilobytes int) RETURNS bytea IMMUTABLE RETURN (
          SELECT ac_compile(array_agg('pad' || n ORDER BY n) FILTER (WHERE n > 1) || '{key}',
                            array_agg(repeat('x', kilobytes * 1000 / (id - 1)) ORDER BY n) FILTER (WHERE n > 1) || id::text)
          FROM generate_series(1, id) n);
        CREATE FUNCTION toast_blocks() RETURNS bigint
        RETURN (SELECT pg_stat_get_xact_blocks_fetched(reltoastrelid) FROM pg_class WHERE relname = 'lists');
        CREATE TABLE documents WITH (parallel_workers = 2) AS SELECT 'key' AS body FROM generate_series(1, 5000)});
    return $node;
}

sub store {
    my ($node, $kilobytes, @ids) = @_;
    $node->safe_psql('postgres', "INSERT INTO lists SELECT id, list(id, $kilobytes) FROM unnest('{@{[ join ',', @ids ]}}'::int[]) id");
    return;
}

# A statement whose output is the id.
sub search {
    my ($id) = @_;
    return "SELECT ac_replace('key', a) FROM lists WHERE id = $id;";
}

# Of each shared automaton, in order of id.
sub shared {
    my ($node, $columns) = @_;
    $columns //= 'keywords';
    return $node->safe_psql('postgres', "SELECT $columns FROM ac_shared_automata() ORDER BY keywords") =~ tr/\n/ /r;
}

sub wait_for {
    my ($node, $query) = @_;
    $node->poll_query_until('postgres', $query) or croak "never true: $query";
    return;
}

# A backend outlives its client for a moment.
sub wait_for_holders {
    my ($node, $count) = @_;
    wait_for($node, "SELECT coalesce(sum(backends), 0) = $count FROM ac_shared_automata()");
    return;
}

# One that exits unmaps its segments after it has stopped holding them.
sub wait_until_alone {
    my ($node) = @_;
    wait_for($node, q{SELECT count(*) = 1 FROM pg_stat_activity WHERE backend_type IN ('client backend', 'parallel worker')});
    return;
}

# The reasons that the log gives for not sharing, from an offset on, each followed by a semicolon.
sub failures_logged {
    my ($node, $start) = @_;
    return join '', map { "$_;" } slurp_file($node->logfile, $start) =~ /LOG:  aho_corasick cannot share an automaton: (.*)/g;
}

# Returns once new backends have the setting. Those that are open have been signalled by then.
sub set_limit {
    my ($node, $size) = @_;
    $node->safe_psql('postgres',
        "LOAD 'aho_corasick'; ALTER SYSTEM SET aho_corasick.shared_cache_size = '$size'; SELECT pg_reload_conf()");
    wait_for($node, "SELECT current_setting('aho_corasick.shared_cache_size', true) = '$size'");
    return;
}

# The sizes of the extension's segments, in order. PostgreSQL's own are small, or whole megabytes.
sub segments_in {
    my ($directory) = @_;
    return join ' ', sort { $a <=> $b } grep { $_ > 256 * 1024 && $_ % $MB } map { -s || 0 } glob "$directory/*";
}

# Returns the number of workers that searched, with no help from their leader, and the rows found.
sub parallel_search {
    my ($session, $id) = @_;
    my $plan = ask($session, qq{
        BEGIN;
        SET LOCAL parallel_setup_cost = 0; SET LOCAL parallel_tuple_cost = 0;
        SET LOCAL parallel_leader_participation = off;
        EXPLAIN (ANALYZE, COSTS OFF, TIMING OFF)
        SELECT * FROM documents WHERE ac_replace(body, (SELECT a FROM lists WHERE id = $id)) = '$id';
        COMMIT});
    return join ' ', $plan =~ /Workers Launched: (\d+)/, $plan =~ /Gather \(actual rows=(\d+)/;
}

1;
