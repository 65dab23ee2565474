# Documents that pglz has compressed, which the extension decodes itself.
use strict;
use warnings;

use AcTest qw($MB start_server connect_to disconnect ask error_of with_memory_cap);
use PostgreSQL::Test::Utils qw(slurp_file);
use Test::More;

my $node    = start_server('compressed', 'default_toast_compression = pglz', 'ignore_checksum_failure = on');
my $session = connect_to($node);

# Literals, near and far copies, and long runs, from one piece to several slices of stored data.
ask($session, q{
    CREATE TABLE documents (words int, body text);
    INSERT INTO documents
    SELECT words, 'first ' || string_agg(
               CASE abs(hashint4(i)) % 8
                   WHEN 0 THEN left(md5(i::text), i % 9)
                   WHEN 1 THEN repeat(left('жab-cdefghijklmnop', 1 + i % 18), i % 7)
                   WHEN 2 THEN 'WHO'
                   WHEN 3 THEN 'who'
                   ELSE 'café ' || i % 50 END, ' ' ORDER BY i) || repeat('.', 3000) || ' last'
    FROM unnest('{1,100,300,2000,2001,2002,20000,150000}'::int[]) words, generate_series(1, words) i
    GROUP BY words});
is( ask($session, q{
        SELECT string_agg(DISTINCT pg_column_compression(body), ''), min(pg_column_size(body)) < 100,
               max(pg_column_size(body)) > 240 * 1024 FROM documents}),
    'pglz|t|t', 'the documents are compressed, inline and out of line'
);

# Concatenation has PostgreSQL decompress the value.
for my $call (
    q{ac_contains(%s, ac_compile('{last}'))},
    q{ac_contains(%s, ac_compile('{absent}'))},
    q{ac_first_match(%s, ac_compile('{last}'))},
    q{ac_match_count(%s, ac_compile('{"é 4",жab,..}'))},
    q{ARRAY(SELECT c FROM ac_count(%s, ac_compile_words('{WHO,CAFÉ,last}', case_sensitive => '{t,f,f}')) c)},
    q{ac_replace(%s, ac_compile('{first}'), 'FIRST')},
  )
{
    my $is_same = sprintf "$call IS NOT DISTINCT FROM $call", 'body', q{body || ''};
    is(ask($session, "SELECT bool_and($is_same) FROM documents"), 't', sprintf $call, 'body');
}

# 38 MB, of which the compressed data is several slices.
ask($session, q{
    CREATE UNLOGGED TABLE large (body text);
    INSERT INTO large SELECT 'first ' || repeat('the café is closed ', 2000000) || 'last'});
disconnect($session);
$session = connect_to($node);
my $early = q{SELECT ac_contains(body, ac_compile('{first}')) FROM large};
my $late  = q{SELECT start_pos, matched FROM large, ac_first_match(body, ac_compile('{last}'))};
ask($session, $early);
like(with_memory_cap($session, 8 * $MB, 'SELECT md5(body) FROM large'), qr/ERROR:  53200/,
    'the cap is too low for the whole document');
is(with_memory_cap($session, 8 * $MB, $late), '38000007|last', 'but not for searching it, and reading it again');

my $blocks = q{SELECT pg_stat_get_xact_blocks_fetched(reltoastrelid) FROM pg_class WHERE relname = 'large'};
my ($start, $found, $middle, undef, $end) = split /\n/,
  ask($session, "BEGIN; $blocks; $early; $blocks; SELECT md5(body) FROM large; $blocks; COMMIT");
is($found, 't', 'an early hit');
cmp_ok(2 * ($middle - $start), '<', $end - $middle, 'leaves most of the value unfetched');

# The first control byte now says that the first item copies what came before it.
my $file = $node->data_dir . '/' . ask($session, q{
    CREATE TABLE damaged AS SELECT 'abcdefgh' || repeat('.', 5000) AS body;
    SELECT pg_relation_filepath('damaged')});
disconnect($session);
$node->stop;
my $page = slurp_file($file);
ok($page =~ s/\x{00}abcdefgh/\x{01}abcdefgh/, 'a value is damaged on disk');
open my $out, '>:raw', $file or BAIL_OUT("cannot write $file: $!");
print {$out} $page;
close $out or BAIL_OUT("cannot write $file: $!");
$node->start;

$session = connect_to($node);
for my $call ('md5(body)', q{ac_contains(body, ac_compile('{x}'))}, q{ac_mask(body, ac_compile('{x}'))}) {
    like(error_of($session, "SELECT $call FROM damaged"),
        qr/ERROR:  XX001: compressed pglz data is corrupt/, "$call reports it");
}

disconnect($session);
done_testing();
