# Databases in other encodings give the answers of a UTF8 one, and share its automata.
use strict;
use warnings;

use AcTest qw(start_server create_database connect_to disconnect ask error_of);
use Test::More;

my $node = start_server('encodings');
my %db   = map { $_ => connect_to($node, create_database($node, $_)) }
  qw(UTF8 LATIN1 WIN1251 EUC_JP EUC_JIS_2004 SQL_ASCII);

my $japanese = {
    keywords  => [qw(東京 京都 東京都 ｶﾞｽ ガス カ ＡＢＣ abc café Ω), '大 阪'],
    documents => [ '東京都と京都のガスとｶﾞｽ', 'ａｂｃ ABC ＡＢＣd <CAFÉ> café cafe ω', '大　 阪、大 阪', '' ],
};
my $latin = {
    keywords  => [qw(café CAFE straße ss ß é ø 2 µ), 'crème brûlée'],
    documents => [ "c\@f.é l''é ca\xC2\xADfé é\xC2\xADs d´é", 'Un CAFÉ, un café & des cafés', "STRASSE Straße m² Ø µ", "<crème \xC2\xA0 brûlée> crème brûlée", '' ],
};
my $cyrillic = {
    keywords  => [qw(ёж ЕЖ мир миру й No я), 'два слова'],
    documents => [ 'Ёж и еж: МИР миру, "мир"', 'йод иод № 5 моя я', "два \t слова, два слова", '' ],
};
my @samples = (
    [ LATIN1       => $latin ],
    [ WIN1251      => $cyrillic ],
    [ EUC_JP       => $japanese ],
    [ EUC_JIS_2004 => $japanese ],
    map { [ SQL_ASCII => $_ ] } $latin, $cyrillic, $japanese
);

sub array_of {
    my ($texts) = @_;
    return 'ARRAY[' . join(', ', map { "'$_'" } @{$texts}) . ']';
}

sub load_sample {
    my ($session, $sample) = @_;
    my ($keywords, $documents) = map { array_of($sample->{$_}) } qw(keywords documents);
    return ask(
        $session, qq{
        SET client_min_messages = warning;
        DROP TABLE IF EXISTS automata, documents;
        CREATE TABLE documents AS SELECT * FROM unnest($documents) WITH ORDINALITY AS d(body, id);
        CREATE TABLE automata AS
        SELECT bits, ac_compile($keywords, ARRAY(SELECT k || '!' FROM unnest($keywords) k),
                                bits & 1 > 0, bits & 2 > 0, bits & 4 > 0, bits & 8 > 0, bits & 16 > 0) AS a
        FROM generate_series(0, 31) bits
        UNION ALL
        SELECT 32, ac_compile_words($keywords, word_joiners => '''', locale => 'tr',
                                    char_map => '{"\@": "a", ".": "", "2": "ss"}')});
}

# Every function under every combination of options.
sub answers {
    my ($session, $positions) = @_;
    return ask(
        $session, qq{
        SELECT bits, id, mode,
               ARRAY(SELECT concat_ws(':', keyword_id, keyword, label, matched $positions)
                     FROM ac_matches(body, a, mode)),
               ARRAY(SELECT concat_ws(':', keyword_id, keyword, label, count) FROM ac_count(body, a, mode)),
               (SELECT concat_ws(':', keyword_id, keyword, label, matched $positions)
                FROM ac_first_match(body, a)),
               ac_contains(body, a), ac_match_count(body, a, mode), ac_keyword_ids(body, a, mode),
               array_to_string(ac_tags(body, a, mode), ','),
               ac_replace(body, a), ac_mask(body, a), ac_highlight(body, a)
        FROM automata, documents, unnest(ARRAY['overlapping', 'leftmost_longest', 'leftmost_first']) mode
        ORDER BY 1, 2, 3;
        SELECT k.* FROM automata, ac_keywords(a) k WHERE bits = 31;
        SELECT bits, md5(a), ac_info(a) FROM automata ORDER BY 1});
}

for my $case (@samples) {
    my ($encoding, $sample) = @{$case};
    my $name = "$encoding, $sample->{keywords}[0]";
    load_sample($_, $sample) for @db{ 'UTF8', $encoding };
    my $positions = $encoding eq 'SQL_ASCII' ? '' : ', start_pos, length';
    is_deeply(
        [ split /\n/, answers($db{$encoding}, $positions) ],
        [ split /\n/, answers($db{UTF8},      $positions) ],
        "$name: answers and compiled bytes are those of UTF8"
    );
    is( ask($db{$encoding}, q{
            SELECT count(*) > 100, bool_and(substr(body, start_pos, length) = matched)
            FROM automata, documents, ac_matches(body, a)}),
        't|t', "$name: positions are those of substr"
    );
}

sub matches {
    my ($encoding, $document, $automaton) = @_;
    return ask($db{$encoding},
        "SELECT string_agg(concat_ws(':', keyword_id, start_pos, length), ' ') FROM ac_matches($document, $automaton)");
}

sub compiled_in {
    my ($encoding, $arguments) = @_;
    return q{'} . ask($db{$encoding}, "SELECT ac_compile($arguments)") . q{'::bytea};
}

is(matches('LATIN1', q{'à STRAßE'}, q{ac_compile('{strasse}', ignore_case => true)}), '1:3:6', 'LATIN1 folds case');
is(matches('WIN1251', q{'мирный МИР'}, q{ac_compile('{мир}', ignore_case => true, whole_words => true)}),
    '1:8:3', 'WIN1251 has word characters');
is(matches('WIN1251', q{'аб·аб аб'}, q{ac_compile('{аб}', whole_words => true, word_chars => '·')}),
    '1:7:2', 'word_chars is converted');
is(matches('WIN1251', q{'м·ир мiр·ы'}, q{ac_compile_words('{мир}', char_map => '{"·": "", "I": "и"}')}),
    '1:1:4 1:6:3', 'char_map is converted');
is(matches('WIN1251', q{'мир’я ’мир’'}, q{ac_compile_words('{мир}', word_joiners => '’')}),
    '1:8:3', 'and word_joiners');
is(matches('EUC_JP', q{'のｶﾞｽ'}, q{ac_compile('{ガス}', normalize_unicode => true)}),
    '1:2:3', 'EUC_JP folds half-width kana');
is(matches('SQL_ASCII', q{'é CAFÉ'}, q{ac_compile('{café}', ignore_case => true)}),
    '1:4:5', 'SQL_ASCII is read as UTF-8 and counts bytes');

# The middle two bytes of these two characters are a third.
is(matches('EUC_JP', q{E'\xA4\xB0\xA4\xA2'}, q{ac_compile(ARRAY[E'\xB0\xA4'])}), '', 'no match across two characters');
is(matches('EUC_JP', q{E'\x8F\xB0\xA1\xB0\xA1'}, q{ac_compile(ARRAY[E'\xB0\xA1'])}),
    '1:2:1', 'no match inside a three-byte character');

# Unicode spells A4F7 as U+304B U+309A.
is(matches('EUC_JIS_2004', q{E'x\xA4\xF7か'}, q{ac_compile(ARRAY['か', E'\xA4\xF7'])}),
    '2:2:1 1:3:1', 'a character of two code points matches whole');
is(ask($db{EUC_JIS_2004}, q{SELECT ac_mask(E'x\xA4\xF7y', ac_compile(ARRAY[E'\xA4\xF7'], ignore_case => true))}),
    'x*y', 'and is masked as one');

for my $case ([ WIN1251 => '\x98' ], [ EUC_JP => '\xA9\xA1' ]) {
    my ($encoding, $unmapped) = @{$case};
    for my $folds (qw(false true)) {
        is(matches($encoding, "E'я${unmapped}я'", "ac_compile('{я,яя}', ignore_case => $folds)"),
            '1:1:1 1:3:1', "$encoding, ignore_case $folds: a character that Unicode lacks matches nothing");
    }
    like(error_of($db{$encoding}, "SELECT ac_compile(ARRAY[E'$unmapped'])"),
        qr/ERROR:  22P05/, "$encoding: and cannot be in a keyword");
}

# All characters of two and three bytes, most of them twice over.
is( ask($db{EUC_JP}, q{
        SELECT count(*), bool_and(substr(body, start_pos, length) = matched)
        FROM (SELECT repeat(string_agg(convert_from(shift || set_byte(set_byte('..', 0, first), 1, second), 'EUC_JP'), ''), 2)
              FROM unnest('{"","\\\\x8f"}'::bytea[]) shift, generate_series(161, 254) first,
                   generate_series(161, 254) second) d(body),
             ac_matches(body, ac_compile('{亜,丂,あ}'))}),
    '6|t', 'each character of EUC_JP is told from all the others'
);

for my $folds (qw(false true)) {
    my $options = "ignore_case => $folds";
    is(matches('SQL_ASCII', q{E'a\xFFb\xFE\xC3'}, "ac_compile(ARRAY[E'\\xFF', E'\\xC3', 'b'], $options)"),
        '1:2:1 3:3:1 2:5:1', "$options: invalid bytes match themselves");
    is(matches('SQL_ASCII', q{'é'}, "ac_compile(ARRAY[E'\\xC3', E'\\xA9'], $options)"),
        '', "$options: but not part of a character");
}

my $travelling = compiled_in('WIN1251', q{'{МИР,Cafe}', '{peace,coffee}', ignore_case => true, ignore_accents => true});
is(matches($_, q{'мир'}, $travelling), '1:1:3', "a WIN1251 automaton works in $_") for qw(UTF8 EUC_JP);
is(ask($db{LATIN1}, "SELECT ac_tags('café', $travelling)"), '{coffee}', 'and in LATIN1, which lacks a keyword');
like(error_of($db{LATIN1}, "SELECT ac_keywords($travelling)"), qr/ERROR:  22P05/, 'that it cannot list');

my $invalid = compiled_in('SQL_ASCII', q{ARRAY['ok', E'\xE9'], ARRAY[E'\xFF', 'fine']});
for my $encoding (qw(UTF8 LATIN1)) {
    is(ask($db{$encoding}, "SELECT ac_keyword_ids('é ok', $invalid)"), '{1}', "$encoding: invalid keywords never match");
    like(error_of($db{$encoding}, "SELECT $_"), qr/ERROR:  22021/, "$encoding: invalid text is never returned")
      for "ac_tags('ok', $invalid)", "ac_replace('ok', $invalid)", "ac_keywords($invalid)";
}

is(ask($db{EUC_JP}, q{SELECT ac_keyword_ids('\xa4b0a4a2'::bytea, ac_compile_binary(ARRAY['\xb0a4'::bytea]))}),
    '{1}', 'binary search ignores the encoding');

# The server refuses to send a message that ends in half a character.
for my $encoding (qw(SQL_ASCII EUC_JP UTF8)) {
    like(error_of($db{$encoding}, q{SELECT ac_compile(ARRAY['x' || repeat('я', 40) || E'\r'])}),
        qr/WARNING:  01000: keyword 1 \("x(?:я){31}"\)/, "$encoding: a warning quotes whole characters");
    like(error_of($db{$encoding}, q{SELECT ac_tags('', ac_compile('{}'), 'x' || repeat('я', 40))}),
        qr/ERROR:  22023: unknown mode "x(?:я){31}"/, "$encoding: and so does an error");
}

disconnect(values %db);
done_testing();
