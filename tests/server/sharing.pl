# Backends use one copy of a large automaton, within aho_corasick.shared_cache_size.
use strict;
use warnings;

use AcSharing qw(start_sharing_server store search shared set_limit wait_for segments_in parallel_search);
use AcTest    qw($MB connect_to disconnect ask private_memory);
use PostgreSQL::Test::Utils qw(slurp_file append_to_file);
use Test::More;

my $node      = start_sharing_server('sharing', 'dynamic_shared_memory_type = mmap', 'max_connections = 40');
my $directory = $node->data_dir . '/pg_dynshmem';

sub once {
    my ($sql) = @_;
    return $node->safe_psql('postgres', $sql);
}

# A backend outlives its client for a moment.
sub wait_for_holders {
    my ($count) = @_;
    wait_for($node, "SELECT coalesce(sum(backends), 0) = $count FROM ac_shared_automata()");
    return;
}

sub start_afresh {
    my ($limit) = @_;
    wait_for_holders(0);
    set_limit($node, '0');
    is(shared($node) . segments_in($directory), '', 'turning it off frees every segment');
    set_limit($node, $limit);
    return;
}

store($node, 1000, 2 .. 6);
store($node, 100,  7);

subtest 'one copy' => sub {
    # Most of this one is what loading derives: 4 bytes for each keyword.
    once(q{INSERT INTO lists SELECT 1, ac_compile(array_fill(NULL::text, '{499999}') || '{key}',
                                                  array_fill(NULL::text, '{499999}') || '{1}')});
    my @sessions = map { connect_to($node) } 1 .. 30;
    ask($_, search(7)) for @sessions;
    is(shared($node), '', 'a small automaton is not shared');
    is(ask($sessions[0], search(1)), 1, 'the first backend loads a large one');
    my $growth = 0;
    for my $session (@sessions[ 1 .. 29 ]) {
        $growth -= private_memory($session);
        ask($session, search(1)) == 1 or fail('a later backend gets the answer');
        $growth += private_memory($session);
    }
    is(shared($node, 'keywords, rebuilt, backends, hits'), '500000|f|30|29', 'and the others map it');
    cmp_ok($growth, '<', shared($node, 'bytes'), 'in less memory, all together, than one copy');
    is(segments_in($directory), shared($node, 'bytes'), 'there is one segment');
    disconnect(@sessions);
    wait_for_holders(0);
    is(once('BEGIN;' . search(1) . 'SELECT toast_blocks() <= 2'),
        "1\nt", 'after all have closed, a new backend does not fetch the value');

    my $session = connect_to($node);
    is(parallel_search($session, 2), '2 5000', 'parallel workers search');
    my $hits   = 'SELECT hits FROM ac_shared_automata() WHERE keywords = 2';
    my $before = once($hits);
    parallel_search($session, 2);
    cmp_ok(once($hits), '>', $before, "and the next query's workers map what they loaded");
    disconnect($session);
};

subtest 'other forms of a value' => sub {
    start_afresh('256MB');
    my $in_memory = q{SELECT ac_replace('key', a || '') FROM lists WHERE id = 2;};
    is(once($in_memory) . shared($node), 2, 'a value in memory is not shared for one statement');
    is(once($in_memory x 3) . ' ' . shared($node), "2\n2\n2 2", 'but is for several');
    is(once(search(2)) . ' ' . shared($node, 'hits'), '2 1', 'a stored value with its bytes gets it');
    is(once($in_memory) . ' ' . shared($node, 'hits'), '2 2', 'and so does one in memory');
    is(once(q{CREATE TABLE compressed AS SELECT a || '' AS a FROM lists WHERE id = 2;
              SELECT ac_replace('key', a), pg_column_compression(a) FROM compressed}) . ' ' . shared($node, 'hits'),
        '2|pglz 3', 'and a compressed one');
    once('CREATE TEMP TABLE own AS SELECT a FROM lists WHERE id = 3;' . q{SELECT ac_contains('', a) FROM own;} x 4);
    is(shared($node), 2, 'a temporary table keeps its values to itself');
};

subtest 'an older release' => sub {
    start_afresh('256MB');
    once(q{INSERT INTO lists
           SELECT 8, substr(old, 1, 8) || sha256(substr(old, 41)) || substr(old, 41)
           FROM set_byte(list(8, 1000), 52, 1) old});
    my $search = search(8) . q{SELECT ac_info(a) -> 'rebuilt' FROM lists WHERE id = 8};
    is(once($search), "8\ntrue", 'its tables are rebuilt');
    is(once("SET aho_corasick.max_compile_memory = '64kB'; BEGIN; $search; SELECT toast_blocks() <= 4"),
        "8\ntrue\nt", 'once');
    is(shared($node, 'keywords, rebuilt, hits'), '8|t|1', 'and listed as such');
};

subtest 'two libraries side by side' => sub {
    start_afresh('2MB');
    my $library = slurp_file(once(q{SELECT setting || '/aho_corasick.so' FROM pg_config WHERE name = 'PKGLIBDIR'}));
    ok($library =~ s/aho_corasick \d(?=[\d.]+\0)/aho_corasick x/g, 'a copy of the library names another release');
    my $path = $node->basedir . '/other.so';
    append_to_file($path, $library);
    once("CREATE FUNCTION other_replace(text, bytea, text = NULL, text = 'leftmost_longest') RETURNS text
          LANGUAGE C AS '$path', 'ac_replace'");
    my $other_search = search(2) =~ s/ac_replace/other_replace/r;
    is(join(' ', map { once($_) } search(2), $other_search, $other_search), '2 2 2', 'both answer');
    is(once('SELECT keywords, hits FROM ac_shared_automata()'), "2|1\n2|0", 'each from a segment of its own');
    wait_for_holders(0);
    is(once(search(3) . search(4)) . ' ' . shared($node), "3\n4 3 4", 'which the other can evict');
};

subtest 'eviction' => sub {
    start_afresh('3MB');
    for my $id (2, 3, 4, 2, 5) {
        once(search($id));
        wait_for_holders(0);
    }
    is(shared($node), '2 4 5', 'the least recently used goes');

    my $session = connect_to($node);
    is(ask($session, join '', map { search($_) } 2, 4, 5, 6, 3), "2\n4\n5\n6\n3", 'one backend goes through five');
    is(shared($node), '3 5 6', 'and lets go of its own oldest');

    ask($session, q{BEGIN; DECLARE held CURSOR FOR
                    SELECT ac_replace(body, (SELECT a FROM lists WHERE id = 5)) FROM documents; FETCH held});
    set_limit($node, '1MB');
    ask($session, 'SELECT count(*) FROM ac_shared_automata()');
    is(shared($node), 5, 'one in use stays under a lower limit');
    my $other = connect_to($node);
    is(ask($other, search(2)) . ' ' . shared($node), '2 5', 'and another is kept in private');
    is(ask($other, 'SELECT bytes > 1e6 FROM ac_cache_stats()'), 't', 'memory');
    is(ask($session, 'FETCH held; COMMIT'), 5, 'the cursor goes on');

    # The other backend tries again each second.
    for (1 .. 10) {
        ask($other,   'SELECT pg_sleep(1);' . search(2));
        ask($session, 'SELECT 1');
        last if shared($node) eq '2';
    }
    is(shared($node, 'keywords, backends'), '2|1', 'once the first is out of use, the private copy takes its place');
    is(ask($other, 'SELECT bytes < 1e5, loads FROM ac_cache_stats()'), 't|1', 'with no second load');

    set_limit($node, '0');
    ask($other, 'SELECT 1');
    is(shared($node) . segments_in($directory), '', 'open backends let go when it is turned off');
    is(ask($other, search(2)) . shared($node), 2, 'and go on in private');
    disconnect($session, $other);
};

subtest 'many automata' => sub {
    set_limit($node, '256MB');
    store($node, 300, 101 .. 170);
    my $session = connect_to($node);
    is(ask($session, q{SELECT count(*) FROM lists WHERE id > 100 AND ac_replace('key', a) = id::text}), 70, 'all answer');
    my $count = once('SELECT count(*) FROM ac_shared_automata()');
    ok($count > 32 && $count <= 64, "and take $count segments");
    is(parallel_search($session, 2), '2 5000', 'parallel queries still start');
    disconnect($session);
};

$node->stop;
is(segments_in($directory), '', 'a shutdown leaves no segment');

for my $setting ('dynamic_shared_memory_type = posix', 'dynamic_shared_memory_type = sysv', 'min_dynamic_shared_memory = 8MB') {
    $node->append_conf('postgresql.conf', $setting);
    $node->start;
    is(join(' ', (map { once(search(2)) } 1, 2), shared($node, 'hits')), '2 2 1', $setting);
    set_limit($node, '1MB');
    is(once(join '', map { search($_) } 2 .. 4), "2\n3\n4", 'whose memory can be used again');
    $node->stop;
}

done_testing();
