# A document gives the same answers read in slices, compressed, or in memory.
use strict;
use warnings;

use AcTest qw(start_server create_database connect_to disconnect ask);
use Test::More;

my $node = start_server('slices');

my $all_options = join ', ',
  map { "$_ => true" } qw(ignore_case whole_words ignore_accents normalize_unicode collapse_whitespace);

# In each phrase, every keyword occurs once with all options, and the first also with none.
my %phrases = (
    UTF8      => [ "ж😀東 E\xCC\x81\xCC\xA3\xE2\x80\x8Bt \t Straße ", '{ж😀東,"et strasse"}' ],
    SQL_ASCII => [ "ж😀東 E\xCC\x81t \t Straße ",                     '{ж😀東,"et strasse"}' ],
    EUC_JP    => [ '丂東京 ｶﾞｽ　 CAFÉ ',                                 '{丂東京,"ガス cafe"}' ],
    WIN1251   => [ "мир ЁЖ \t ИДЁТ ",                                  '{мир,"еж идет"}' ],
);
my $repeats = 12_000;
my $shifts  = 40;

for my $encoding (sort keys %phrases) {
    my ($phrase, $keywords) = @{ $phrases{$encoding} };
    my $session = connect_to($node, create_database($node, $encoding));
    # Shifting the text byte by byte puts the end of a slice at every place in the phrase.
    ask($session, qq{
        CREATE UNLOGGED TABLE documents (shift int, body text);
        ALTER TABLE documents ALTER body SET STORAGE EXTERNAL;
        INSERT INTO documents
        SELECT shift, repeat('.', shift) || repeat('$phrase', $repeats) FROM generate_series(1, $shifts) shift;
        CREATE UNLOGGED TABLE lone (LIKE documents INCLUDING STORAGE);
        INSERT INTO lone
        SELECT shift, repeat('.', 120 * 1024 - shift) || '$phrase' || repeat('.', 1000)
        FROM generate_series(0, $shifts) shift});

    for my $case ([ "ac_compile('$keywords')", "{$repeats}" ],
        [ "ac_compile('$keywords', whole_words => true)", "{$repeats}" ],
        [ "ac_compile('$keywords', $all_options)",        "{$repeats,$repeats}" ])
    {
        my ($automaton, $counts) = @{$case};
        is(ask($session, "SELECT DISTINCT ARRAY(SELECT count FROM ac_count(body, $automaton)) FROM documents"),
            $counts, "$encoding: counts of $automaton");
        is( ask($session, qq{
                SELECT bool_and(ac_contains(body, a) AND substr(body, start_pos, length) = matched
                                AND ac_first_match(body, a) = ac_first_match(body || '', a)
                                AND ac_tags(body, a) = ac_tags(body || '', a)
                                AND ac_keyword_ids(body, a) = ac_keyword_ids(body || '', a))
                FROM lone, $automaton a, ac_first_match(body, a)}),
            't', "$encoding: a lone match across slices"
        );
    }
    disconnect($session);
}

my $session = connect_to($node, 'UTF8');
ask($session, qq{
    TRUNCATE documents;
    INSERT INTO documents VALUES (0, 'x a' || repeat(E' \\t', 300000) || 'e' || repeat(U&'\\0301', 300000) || ' y')});
is(ask($session, "SELECT start_pos, length FROM documents, ac_first_match(body, ac_compile('{a e}', $all_options))"),
    '3|900002', 'units longer than a slice');
is( ask($session, q{
        SELECT start_pos, length
        FROM documents, ac_first_match(body, ac_compile_words('{xay}', char_map => '{" ": "", "e": ""}'))}),
    '1|900006', 'and runs of skipped characters'
);
is(ask($session, q{SELECT ac_match_count(body, ac_compile(ARRAY[repeat(E' \t', 200000)])) FROM documents}),
    100_001, 'a keyword longer than a slice');

is( ask($session, q{
        CREATE TABLE blobs (body bytea);
        ALTER TABLE blobs ALTER body SET STORAGE EXTERNAL;
        INSERT INTO blobs SELECT decode(repeat('00ff00c3a97f80', 100000), 'hex');
        SELECT ac_match_count(body, ac_compile_binary(ARRAY['\xa97f8000ff00c3'::bytea])) FROM blobs}),
    99_999, 'bytea'
);

for my $method (split /,/, ask($session,
    q{SELECT array_to_string(enumvals, ',') FROM pg_settings WHERE name = 'default_toast_compression'}))
{
    ask($session, qq{
        CREATE TABLE $method (body text COMPRESSION $method);
        INSERT INTO $method SELECT repeat('the café is closed ', 1000000) || 'last'});
    my $blocks = qq{SELECT pg_stat_get_xact_blocks_fetched(reltoastrelid) FROM pg_class WHERE relname = '$method'};
    my ($start, $compression, $middle, $count, $end) = split /\n/, ask($session, qq{
        BEGIN;
        $blocks;
        SELECT pg_column_compression(body) FROM $method WHERE md5(body) <> '';
        $blocks;
        SELECT ac_match_count(body, ac_compile('{café,last}')) FROM $method;
        $blocks;
        COMMIT});
    is("$compression $count", "$method 1000001", "a value compressed by $method");
    # Two slices may share a block.
    cmp_ok($end - $middle, '<', 1.25 * ($middle - $start), 'is fetched once');
}

disconnect($session);
done_testing();
