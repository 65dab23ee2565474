# While one session keeps replacing a stored automaton, each search answers from its own snapshot.
use strict;
use warnings;

use AcSharing qw(segments_in wait_until_alone);
use AcTest    qw($MB start_server connect_to disconnect ask);
use IPC::Run;
use List::Util qw(sum);
use PostgreSQL::Test::Utils qw(append_to_file);
use Test::More;

# Vacuum frees the replaced values' space for the next ones.
# Shared memory has room for about three versions of the two large ones, so backends race to publish,
# map and evict them.
my $node = start_server(
    'concurrency',
    'aho_corasick.cache_size = 1MB',
    'aho_corasick.shared_cache_size = 1MB',
    'dynamic_shared_memory_type = mmap'
);

# The cache recognises inline, compressed and out-of-line values in different ways. Versions differ
# in one label of a fixed length, so their sizes tell nothing.
$node->safe_psql(
    'postgres', q{
    CREATE FUNCTION version_of(keywords int, version int) RETURNS bytea LANGUAGE sql AS $$
      SELECT ac_compile(array_agg(md5(i::text)),
                        array_agg(CASE WHEN i = keywords THEN lpad(version::text, 9, '0')
                                       WHEN keywords IN (2, 3) AND i = 1 THEN repeat('x', 300000) END))
      FROM generate_series(1, keywords) i $$;
    CREATE TABLE automata (id int PRIMARY KEY, keywords int, version int, a bytea, plain bytea);
    ALTER TABLE automata ALTER plain SET STORAGE EXTERNAL;
    INSERT INTO automata
    SELECT id, keywords, 0, version_of(keywords, 0), version_of(keywords, 0)
    FROM unnest('{1,10,300,2,3}'::int[]) WITH ORDINALITY k(keywords, id);

    CREATE FUNCTION check_version(wanted int) RETURNS void LANGUAGE plpgsql AS $$
    DECLARE stored automata;
    BEGIN
      SELECT * INTO STRICT stored FROM automata WHERE id = wanted;
      ASSERT ac_replace(md5(stored.keywords::text), stored.a)::int = stored.version;
    END $$});

my $replace = q{
    UPDATE automata
    SET version = version + 1, a = version_of(keywords, version + 1), plain = version_of(keywords, version + 1);
};
my ($reader, $writer) = map { $node->basedir . "/$_.sql" } qw(reader writer);
append_to_file($writer, "$replace VACUUM (TRUNCATE false) automata;\n");
# A wrong answer divides by zero, which makes pgbench fail.
append_to_file($reader, q{
    \set id random(1, 5)
    SELECT 1 / (ac_replace(md5(keywords::text), a)::int = version
                AND (ac_tags(md5(keywords::text), plain))[1]::int = version)::int FROM automata;
    SELECT check_version(:id);
    BEGIN ISOLATION LEVEL REPEATABLE READ;
    SELECT version, keywords FROM automata WHERE id = :id \gset
    SELECT 1 / (ac_replace(md5(:keywords::int::text), (SELECT a FROM automata WHERE id = :id))::int = :version)::int;
    COMMIT;
});

my $old_snapshot = connect_to($node);
my $versions     = q{SELECT DISTINCT ac_replace(md5(keywords::text), a)::int FROM automata};
is(ask($old_snapshot, "BEGIN ISOLATION LEVEL REPEATABLE READ; $versions"), 0, 'the first version');
$node->safe_psql('postgres', $replace);
is(ask($old_snapshot, $versions),           0, 'stays in an old snapshot');
is(ask($old_snapshot, "COMMIT; $versions"), 1, 'and goes with it');
is(ask($old_snapshot, "BEGIN; $replace $versions; ROLLBACK; $versions"), "2\n1", 'a rollback brings a version back');
disconnect($old_snapshot);

for my $case ([ simple => '--connect' ], ['prepared']) {
    my ($protocol, @options) = @{$case};
    my @pgbench = ('pgbench', '--no-vacuum', '--time=4', "--protocol=$protocol", $node->connstr('postgres'));
    my $before  = $node->safe_psql('postgres', $versions);
    my $log     = '';
    my $writing = IPC::Run::start([ @pgbench, "--file=$writer" ], '>&', \$log);
    $node->command_ok([ @pgbench, @options, '--client=16', "--file=$reader" ], "$protocol: 16 clients get their snapshots' answers");
    ok($writing->finish, 'while the writer runs') or diag $log;
    cmp_ok($node->safe_psql('postgres', $versions), '>', $before + 1, 'and replaces the automata');

    wait_until_alone($node);
    my @sizes = split /\n/, $node->safe_psql('postgres', 'SELECT bytes FROM ac_shared_automata() ORDER BY 1');
    ok(@sizes && sum(@sizes) <= $MB, 'what is shared stays within its limit');
    is(segments_in($node->data_dir . '/pg_dynshmem'), "@sizes", 'and no other segment is left');
}

done_testing();
