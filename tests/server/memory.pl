# A backend's memory stays flat however long it works, and shows in pg_backend_memory_contexts.
use strict;
use warnings;

use AcTest qw($MB start_server connect_to disconnect ask error_of private_memory context_memory with_memory_cap);
use Test::More;

my $node    = start_server('memory', 'aho_corasick.shared_cache_size = 0');
my $session = connect_to($node);

ask($session, q{
    CREATE TABLE automata (name text, a bytea);
    INSERT INTO automata SELECT 'large', ac_compile(array_agg(md5(i::text))) FROM generate_series(1, 10000) i;
    INSERT INTO automata SELECT 'small', ac_compile('{7,É}', ignore_case => true);
    CREATE FUNCTION numbers(n int) RETURNS SETOF int LANGUAGE sql IMMUTABLE AS 'SELECT generate_series(1, n)'});

my $size = ask($session, q{SELECT ac_info(a) -> 'bytes' FROM automata WHERE name = 'large'});
cmp_ok(context_memory($session, 'aho_corasick automaton'), '>=', $size, 'a loaded automaton is in a named context');
is( ask($session, q{
        SELECT bytes = (SELECT sum(total_bytes) FROM pg_backend_memory_contexts WHERE name = 'aho_corasick automaton')
        FROM ac_cache_stats()}),
    't', 'which ac_cache_stats accounts for'
);

# Under these caps, a leak of one allocation a row would fail.
my $small = q{(SELECT a FROM automata WHERE name = 'small')};
is(with_memory_cap($session, 4 * $MB, "SELECT count(*) FROM numbers(10000000) i WHERE ac_contains(i::text, $small)"),
    10_000_000 - 9**7, '10 million rows');
for my $call (
    (map { "$_(i || 'é', $small)" }
        qw(ac_match_count ac_first_match ac_tags ac_keyword_ids ac_replace ac_mask ac_highlight)),
    (map { "(SELECT min(keyword) FROM $_(i || 'é', $small))" } qw(ac_matches ac_count)),
    "(SELECT min(keyword) FROM ac_keywords(CASE WHEN i > 0 THEN $small END))",
    "ac_compile(ARRAY[(i % 3)::text])",
  )
{
    is(with_memory_cap($session, 2 * $MB, "SELECT count($call) FROM numbers(300000) i"), 300_000, $call);
}
is( with_memory_cap($session, 2 * $MB, q{
        DO $$
        DECLARE automaton bytea := (SELECT a FROM automata WHERE name = 'small');
        BEGIN
          FOR i IN 1..300000 LOOP
            ASSERT ac_tags(i || 'é', automaton) <> '{}';
          END LOOP;
        END $$}),
    '', 'a PL/pgSQL loop'
);

is( with_memory_cap($session, 8 * $MB, q{
        SET aho_corasick.cache_size = '4MB';
        SELECT count(*) FROM numbers(100000) i WHERE ac_contains('<' || i || '>', ac_compile(ARRAY[i || '>']));
        SELECT bytes <= 4 << 20, entries > 0, evictions > 90000 FROM ac_cache_stats()}),
    "100000\nt|t|t", '100,000 automata stay within cache_size'
);

# Runs the statement so many times, each of which must fail with the SQLSTATE.
sub fail_repeatedly {
    my ($count, $sqlstate, $sql) = @_;
    my $errors = error_of($session, qq{
        \\set VERBOSITY sqlstate
        SELECT \$sql\$$sql\$sql\$ FROM numbers($count) \\gexec
        \\set VERBOSITY verbose});
    return scalar(() = $errors =~ /ERROR:  $sqlstate/g);
}

ask($session, 'SET log_min_messages = fatal; SET aho_corasick.cache_size = 0');
for my $case (
    [ '22P03', q{SELECT ac_contains('x', set_byte(a, 70, 255 - get_byte(a, 70))) FROM automata WHERE name = 'small'} ],
    [ '22023', q{SELECT ac_contains('7'::bytea, a) FROM automata WHERE name = 'small'} ],
    [ '22012', q{SELECT 1 / (count - 1) FROM automata, ac_count('7', a) WHERE name = 'small'} ],
    [ '54000', q{SELECT ac_compile(ARRAY[name, repeat(repeat('x', 1025), 1024)]) FROM automata} ],
    # The cancel is pending as the search starts, and is noticed inside it.
    [ '57014', q{SELECT ac_count(repeat(repeat('7', 1000), 100) || pg_cancel_backend(pg_backend_pid()), a)
                 FROM automata WHERE name = 'small'} ],
  )
{
    my ($sqlstate, $sql) = @{$case};
    fail_repeatedly(10, $sqlstate, $sql);
    context_memory($session, '%');
    my ($contexts, $private) = (context_memory($session, '%'), private_memory($session));
    is(fail_repeatedly(2500, $sqlstate, $sql), 2500, "2,500 statements fail with $sqlstate");
    cmp_ok(context_memory($session, '%') - $contexts, '<', 4096,    'and leave nothing in memory contexts');
    cmp_ok(private_memory($session) - $private,       '<', 2 * $MB, 'nor outside them');
}
is( with_memory_cap($session, 2 * $MB, q{
        DO $$
        DECLARE damaged bytea := (SELECT set_byte(a, 70, 255 - get_byte(a, 70)) FROM automata WHERE name = 'small');
        BEGIN
          FOR i IN 1..10000 LOOP
            BEGIN
              ASSERT ac_contains('x', damaged) IS NULL;
            EXCEPTION WHEN invalid_binary_representation THEN
            END;
          END LOOP;
        END $$}),
    '', '10,000 errors caught in one transaction'
);
is(ask($session, 'SELECT entries, bytes FROM ac_cache_stats()'), '0|0', 'no automaton is left in use');

disconnect($session);
done_testing();
