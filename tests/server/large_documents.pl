# Documents and results too large to hold in memory.
use strict;
use warnings;

use AcTest qw($MB start_server connect_to disconnect ask error_of with_memory_cap);
use Test::More;

my $node    = start_server('large_documents');
my $session = connect_to($node);

# 500 MiB, in 26,214,400 sentences of 19 characters.
my $sentences = 25 * $MB;
ask($session, qq{
    CREATE UNLOGGED TABLE documents (body text);
    ALTER TABLE documents ALTER body SET STORAGE EXTERNAL;
    INSERT INTO documents SELECT 'first ' || repeat(repeat('the café is closed ', 1024), $sentences / 1024) || 'last'});
my $last_position = 7 + 19 * $sentences;

sub toast_blocks {
    return ask($session,
        q{SELECT pg_stat_get_xact_blocks_fetched(reltoastrelid) FROM pg_class WHERE relname = 'documents'});
}

# The value of the expression within 16 MB, and how many blocks of the document it read.
sub streamed {
    my ($expression) = @_;
    ask($session, 'BEGIN');
    my $before = toast_blocks();
    my $value  = with_memory_cap($session, 16 * $MB, "SELECT $expression FROM documents");
    my $blocks = $value =~ /ERROR/ ? undef : toast_blocks() - $before;
    ask($session, 'ROLLBACK');
    return ($value, $blocks);
}

like((streamed('md5(body)'))[0], qr/ERROR:  53200/, 'the cap is too low for the whole document');

for my $options ('', ', ignore_case => true, whole_words => true, normalize_unicode => true') {
    my $early = "ac_compile('{first,last}'$options)";
    for my $case ([ "ac_contains(body, $early)", 't' ], [ "ac_first_match(body, $early)", '(1,first,first,1,5,first)' ]) {
        my ($value, $blocks) = streamed($case->[0]);
        is($value, $case->[1], $case->[0]);
        ok($blocks > 0 && $blocks < 100, "stops at the first hit, after $blocks blocks");
    }
}

my ($found, $blocks) = streamed(q{ac_contains(body, ac_compile('{absent}'))});
is($found, 'f', 'ac_contains reads to the end');
ok($blocks > 64_000 && $blocks < 80_000, "once, in $blocks blocks");

for my $case (
    [ q{ac_first_match(body, ac_compile('{last}'))},                     "(1,last,last,$last_position,4,last)" ],
    [ q{ARRAY(SELECT count FROM ac_count(body, ac_compile('{café,last}')))}, "{$sentences,1}" ],
    [ q{ac_tags(body, ac_compile('{LAST,CAFÉ}', ignore_case => true, whole_words => true))}, '{CAFÉ,LAST}' ],
  )
{
    is((streamed($case->[0]))[0], $case->[1], $case->[0]);
}
ask($session, 'DROP TABLE documents');

is( with_memory_cap($session, 128 * $MB, q{
        SET work_mem = '4MB';
        SELECT count(*), max(start_pos)
        FROM ac_matches(convert_to(repeat('a', 5000000), 'UTF8'), ac_compile_binary(array_fill('a'::bytea, '{10}')))}),
    '50000000|5000000', '50 million matches spill to disk'
);
is( with_memory_cap($session, 16 * $MB, q{
        SELECT count(*), max(start_pos) FROM ac_matches(repeat('é', 1000000), ac_compile('{é,éé}'))}),
    '1999999|1000000', 'as do matches with text'
);

my $megabyte = q{repeat('x', 1 << 20)};
is(ask($session, "SELECT octet_length(ac_replace(repeat('a', 1023), ac_compile('{a}'), $megabyte))"),
    1023 * $MB, 'a result just under 1 GB');
for my $call (
    "ac_replace(repeat('a', 1024), ac_compile('{a}'), $megabyte)",
    "ac_mask(repeat('a', 1024), ac_compile('{aa}'), $megabyte)",
  )
{
    like(error_of($session, "SELECT octet_length($call)"), qr/ERROR:  54000: result would take/, "over 1 GB: $call");
}

# The match is just under 1 GB, and its label takes the row over.
like(
    error_of($session, qq{
        SELECT length FROM ac_first_match(
            repeat('a' || repeat(' ', (1 << 18) - 2), 4096),
            ac_compile(ARRAY[repeat('a ', 4096)], ARRAY[$megabyte], collapse_whitespace => true))}),
    qr/ERROR:  54000: result would take/, 'a row over 1 GB'
);

is( ask($session, q{
        SELECT ROW(ac_tags(body, a), ac_keyword_ids(body, a), ac_tags('', a), ac_keyword_ids('', a))::record
               *= ROW(labels, ids, '{}'::text[], '{}'::int[])::record
        FROM (SELECT string_agg('<' || i || '>', ''), ac_compile(array_agg('<' || i || '>'), array_agg(i::text)),
                     array_agg(i::text), array_agg(i)
              FROM generate_series(1, 200000) i) c(body, a, labels, ids)}),
    't', 'long and empty arrays are, byte for byte, those that the server makes'
);

disconnect($session);
done_testing();
