# Each documented limit: just under works, and over is refused without much memory.
use strict;
use warnings;

use AcTest qw($MB start_server create_database connect_to disconnect ask error_of with_memory_cap);
use Test::More;

my $node    = start_server('limits');
my $session = connect_to($node);

my $longest = "repeat('k', $MB)";
is(with_memory_cap($session, 128 * $MB, "SELECT ac_replace('<' || $longest || '>', ac_compile(ARRAY[$longest], '{x}'))"),
    '<x>', 'a keyword of 1 MiB');
is(with_memory_cap($session, 32 * $MB, "SELECT length(ac_replace('a', ac_compile('{a}', ARRAY[$longest])))"),
    $MB, 'a label of 1 MiB');
for my $case (
    [ "ac_compile(ARRAY['a', $longest || 'k'])",                          'keyword 2' ],
    [ "ac_compile('{a,b,c}', ARRAY['a', NULL, $longest || 'k'])",         'label 3' ],
    [ "ac_compile_binary(ARRAY[convert_to($longest || 'k', 'UTF8')])",    'keyword 1' ],
    [ "ac_compile('{a}', whole_words => true, word_chars => $longest || 'k')", 'word_chars' ],
  )
{
    like(with_memory_cap($session, 16 * $MB, "SELECT $case->[0]"),
        qr/ERROR:  54000: $case->[1] is 1048577 bytes long, over the limit of 1048576/, "a byte more: $case->[1]");
}

my $latin1 = connect_to($node, create_database($node, 'LATIN1'));
is(ask($latin1, "SELECT ac_info(ac_compile(ARRAY[repeat('é', $MB / 2)])) -> 'keywords'"), 1, 'the limit counts UTF-8');
like(error_of($latin1, "SELECT ac_compile(ARRAY[repeat('é', $MB / 2 + 1)])"),
    qr/ERROR:  54000: keyword 1 is 1048578 bytes/, 'in every encoding');
disconnect($latin1);

# Labels make an automaton large at little cost.
sub with_labels {
    my ($count) = @_;
    return "SELECT ac_compile(array_agg('k' || i || '.'), array_agg($longest)) FROM generate_series(1, $count) i";
}
is( with_memory_cap($session, 3072 * $MB, qq{
        SELECT octet_length(a) / $MB, ac_keyword_ids('k479.', a) FROM (@{[ with_labels(479) ]}) c(a)}),
    '479|{479}', 'an automaton just under 480 MiB'
);
my $too_large = qr/ERROR:  54000: automaton would take at least \d+ bytes, over the limit of 503316480/;
like(with_memory_cap($session, 3072 * $MB, with_labels(480)), $too_large, 'and just over');

# Nearly each of these bytes needs a state.
like(
    with_memory_cap($session, 1500 * $MB, q{
        SELECT ac_compile(array_agg(i || repeat('k', 1000000))) FROM generate_series(1, 150) i}),
    $too_large, 'tables that would be too large are refused early'
);

is( with_memory_cap($session, 2048 * $MB, q{
        SELECT ac_info(a) -> 'keywords', ac_contains(translate(left(md5('4999999'), 12), '0123456789', 'ghilmnorst'), a)
        FROM (SELECT ac_compile(array_agg(translate(left(md5(i::text), 7 + i % 6), '0123456789', 'ghilmnorst')))
              FROM generate_series(1, 5000000) i) c(a)}),
    '5000000|t', '5 million word-like keywords fit'
);

for my $case ([ 'md5(i::text)', 4_000_000, 'MD5' ], [ q{encode(sha256(int4send(i)), 'hex')}, 2_000_000, 'SHA-256' ]) {
    my ($hash, $count, $name) = @{$case};
    is( with_memory_cap($session, 3072 * $MB, qq{
            SELECT ac_keyword_ids('file ' || (SELECT $hash FROM (VALUES ($count)) v(i)), ac_compile(array_agg($hash)))
            FROM generate_series(1, $count) i}),
        "{$count}", "$count $name hashes fit"
    );
}

my $compile = q{SELECT ac_contains(md5('7'), ac_compile(array_agg(md5(i::text)))) FROM generate_series(1, 50000) i};
is(ask($session, 'SHOW aho_corasick.max_compile_memory; SHOW aho_corasick.cache_size'), "4GB\n256MB", 'the defaults');
like(
    with_memory_cap($session, 24 * $MB, "SET aho_corasick.max_compile_memory = '8MB'; $compile"),
    qr/ERROR:  54000: .* over the limit of 8388608\nHINT: .*aho_corasick\.max_compile_memory/,
    'max_compile_memory stops a compile before it takes more'
);
is(ask($session, "SET aho_corasick.max_compile_memory = '128MB'; $compile"), 't', 'and lets one that fits through');

# An inner query that takes one automaton after another must not evict the outer one's.
is( ask($session, q{
        SET aho_corasick.cache_size = 0;
        CREATE TABLE automata AS SELECT i, ac_compile(ARRAY['<' || i || '>']) AS a FROM generate_series(1, 50) i;
        SELECT loads AS before FROM ac_cache_stats() \gset
        SELECT count(*) FROM automata
        WHERE ac_contains('<1>' || i, (SELECT a FROM automata WHERE i = 1)) AND ac_contains('<' || i || '>', a);
        SELECT loads - :before, entries, bytes FROM ac_cache_stats()}),
    "50\n50|0|0", 'past cache_size, automata in use stay and the others go'
);

disconnect($session);
done_testing();
