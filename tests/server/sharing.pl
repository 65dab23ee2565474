# Backends use one copy of a large automaton, within aho_corasick.shared_cache_size.
use strict;
use warnings;

use AcSharing qw(start_sharing_server store search shared set_limit wait_for_holders wait_until_alone segments_in parallel_search failures_logged);
use AcTest    qw($MB connect_to disconnect ask private_memory);
use PostgreSQL::Test::Utils qw(slurp_file append_to_file);
use Test::More;

my $node      = start_sharing_server('sharing', 'dynamic_shared_memory_type = mmap', 'max_connections = 40');
my $directory = $node->data_dir . '/pg_dynshmem';

sub once {
    my ($sql) = @_;
    return $node->safe_psql('postgres', $sql);
}

sub start_afresh {
    my ($limit) = @_;
    wait_until_alone($node);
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
    # A heap grows 128 kB or more at a time.
    cmp_ok($growth / 29, '<', shared($node, 'bytes') / 10, 'each in less than a tenth of its size');
    is(segments_in($directory), shared($node, 'bytes'), 'there is one segment');
    disconnect(@sessions);
    wait_for_holders($node, 0);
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
    is(once($in_memory x 3) . shared($node), "2\n2\n2", 'a value in memory is not shared');
    is(once($in_memory . search(2)) . ' ' . shared($node), "2\n2 2", 'until it comes from a table');
    is(once('CREATE TABLE equal (LIKE lists INCLUDING STORAGE); INSERT INTO equal SELECT * FROM lists WHERE id = 2;'
              . q{SELECT ac_replace('key', a) FROM equal}) . ' ' . shared($node, 'hits'),
        '2 1', 'a stored value with its bytes gets it');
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
    # The note's header: the sizes of its owner and contents, its type, and its owner.
    my $note = pack('LLL', 4, 20, 3) . "GNU\0";
    ok($library =~ s/\Q$note\E\K(.)/chr(ord($1) ^ 1)/se, 'a copy of the library is another build of this release');
    my $path = $node->basedir . '/other.so';
    append_to_file($path, $library);
    once("CREATE FUNCTION other_replace(text, bytea, text = NULL, text = 'leftmost_longest') RETURNS text
          LANGUAGE C AS '$path', 'ac_replace'");
    my $other_search = search(2) =~ s/ac_replace/other_replace/r;
    is(join(' ', map { once($_) } search(2), $other_search, $other_search), '2 2 2', 'both answer');
    is(once('SELECT keywords, hits FROM ac_shared_automata()'), "2|1\n2|0", 'each from a segment of its own');
    wait_for_holders($node, 0);
    is(once(search(3) . search(4)) . ' ' . shared($node), "3\n4 3 4", 'which the other can evict');
};

subtest 'eviction' => sub {
    start_afresh('3MB');
    for my $id (2, 3, 4, 2, 5) {
        once(search($id));
        wait_for_holders($node, 0);
    }
    is(shared($node), '2 4 5', 'the least recently used goes');

    my $session = connect_to($node);
    is(ask($session, join '', map { search($_) } 2, 4, 5, 6, 3), "2\n4\n5\n6\n3", 'one backend goes through five');
    is(shared($node), '2 3 4 5 6', 'which stay while it holds them');
    disconnect($session);
    wait_for_holders($node, 0);
    is(shared($node), '3 5 6', 'and no longer');
};

subtest 'a list that is replaced' => sub {
    start_afresh('1MB');
    my $log_start = -s $node->logfile;
    store($node, 1000, 10);
    # Version n has n keywords.
    my $replace = sub { once("UPDATE lists SET a = list($_[0], 1000) WHERE id = 10") };
    my @idle    = map { connect_to($node) } 1 .. 4;
    my @busy    = map { connect_to($node) } 1 .. 3;
    my $answers = sub { join ' ', map { ask($_, search(10) . 'SELECT bytes < 1e5 FROM ac_cache_stats()') =~ tr/\n/:/r } @busy };

    ask($idle[0], search(10));
    for my $version (11 .. 16) {
        $replace->($version);
        is($answers->(), "$version:t $version:t $version:t", "version $version is shared, though an idle backend holds the first");
    }
    is(shared($node, 'keywords, backends'), '10|1 16|3', 'the versions between are gone');
    is(failures_logged($node, $log_start),  '',          'and the log says nothing');

    for my $index (1 .. 3) {
        ask($idle[$index], search(10));
        $replace->(16 + $index);
    }
    is($answers->(),  '19:f 19:f 19:f', 'with four versions held, the next is private');
    is(shared($node), '10 16 17 18',    'so shared memory has a bound');
    is(segments_in($directory), join(' ', sort { $a <=> $b } split / /, shared($node, 'bytes')), 'and no other segment');
    is(failures_logged($node, $log_start), 'connections hold all the room;', 'the log says so once');

    disconnect(shift @idle);
    wait_for_holders($node, 3);
    is(shared($node), '16 17 18', 'a version goes with its last holder');
    # A backend tries again after a second.
    once('SELECT pg_sleep(1)');
    is($answers->(), '19:t 19:t 19:t', 'and the private copies give way to a shared one');
    disconnect(@idle, @busy);
};

subtest 'more in demand than fits' => sub {
    start_afresh('1MB');
    my $session = connect_to($node);
    my $round   = join '', map { search($_) } 2 .. 6;
    ask($session, $round x 2);
    my $loads = ask($session, 'SELECT loads FROM ac_cache_stats()');
    is(ask($session, "$round SELECT pg_sleep(1); $round SELECT loads - $loads FROM ac_cache_stats()"),
        "2\n3\n4\n5\n6\n\n2\n3\n4\n5\n6\n0", 'automata do not keep pushing each other out');
    disconnect($session);
};

subtest 'a lower limit' => sub {
    start_afresh('3MB');
    my $log_start = -s $node->logfile;
    my $session   = connect_to($node);
    ask($session, q{BEGIN; DECLARE held CURSOR FOR
                    SELECT ac_replace(body, (SELECT a FROM lists WHERE id = 5)) FROM documents; FETCH held});
    once(search(2));
    wait_for_holders($node, 1);
    set_limit($node, '0');
    is(once(search(3)) . ' ' . shared($node), '3 5', 'leaves only what is held');
    is(failures_logged($node, $log_start), '', 'turning sharing off is no failure');
    set_limit($node, '512kB');
    is(join(' ', map { once(search($_)) } 2, 3), '2 3', 'automata over the limit answer');
    is(failures_logged($node, $log_start), 'it is larger than the room for shared automata;', 'and the log says so once');
    is(ask($session, 'FETCH held; COMMIT'), 5, 'the cursor goes on');
    disconnect($session);
};

subtest 'many automata' => sub {
    start_afresh('256MB');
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
