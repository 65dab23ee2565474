# An automaton in memory is read whole once in a statement, however many partitions are searched.
use strict;
use warnings;

use AcTest                  qw(start_server connect_to disconnect ask);
use PostgreSQL::Test::Utils qw(slurp_file);
use Test::More;

# Reading a compressed value whole then takes fresh pages, which the kernel counts.
local $ENV{GLIBC_TUNABLES} = 'glibc.malloc.mmap_threshold=500000';

my $node    = start_server('partitions', 'plan_cache_mode = force_generic_plan');
my $session = connect_to($node);
my $pid     = ask($session, 'SELECT pg_backend_pid()');
ask($session, q{
    CREATE TABLE automata AS SELECT ac_compile('{a,b,c,key}', array_fill(repeat('x', 1000000), '{4}')) AS a;
    CREATE TABLE posts (id int, body text) PARTITION BY LIST (id);
    SELECT format('CREATE TABLE posts_%s PARTITION OF posts FOR VALUES IN (%1$s)', n) FROM generate_series(1, 50) n \gexec
    INSERT INTO posts SELECT n, 'key' FROM generate_series(1, 50) n;
    ANALYZE posts});

sub page_faults {
    return (split / /, slurp_file("/proc/$pid/stat") =~ s/.*\) //sr)[7];
}

# Of its second run. Outside a transaction block a variable holds the value in memory, still compressed.
sub faults_of {
    my ($statement) = @_;
    my $block = "DO \$\$ DECLARE held bytea; total int;
                 BEGIN SELECT a INTO held FROM automata; $statement; ASSERT total = 50; END \$\$";
    ask($session, $block);
    my $before = page_faults();
    ask($session, $block);
    return page_faults() - $before;
}

my $one_reading = faults_of(q{total := 50 * ac_match_count('key', held)});
my $count = 'SELECT count(*) FROM posts WHERE ac_contains(body, %s)';
for my $case (
    [ 'a parameter'         => sprintf($count, 'held') . ' INTO total' ],
    [ "a subquery's result" => sprintf($count, '(SELECT held)') . ' INTO total' ],
    [ "an outer row's"      => 'SELECT (' . sprintf($count, 'a') . ') INTO total FROM (SELECT held AS a OFFSET 0) s' ],
  )
{
    my ($name, $statement) = @{$case};
    my $readings = faults_of($statement) / $one_reading;
    ok($readings > 0.5 && $readings < 10, sprintf '%s: %.1f readings', $name, $readings);
}

disconnect($session);
done_testing();
