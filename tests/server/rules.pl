# Rules in other encodings, on documents read in slices, in shared memory, and under limits.
use strict;
use warnings;

use AcSharing qw(start_sharing_server shared parallel_search);
use AcTest    qw($MB create_database connect_to disconnect ask error_of with_memory_cap);
use Test::More;

my $node = start_sharing_server('rules');

# Two keywords, the first in capitals too, and two words to put between them.
my %words = (
    UTF8      => [ 'чай', 'ЧАЙ', '東京', 'ж 都' ],
    SQL_ASCII => [ 'чай', 'ЧАЙ', '東京', 'ж 都' ],
    LATIN1    => [ 'thé', 'THÉ', 'été',  'déjà là' ],
    WIN1251   => [ 'чай', 'ЧАЙ', 'ёж',   'не мой' ],
    EUC_JP    => [ 'чай', 'ЧАЙ', '東京', '丂都' ],
);
for my $encoding (sort keys %words) {
    my ($one, $capitals, $other, $between) = @{ $words{$encoding} };
    my $session = connect_to($node, create_database($node, $encoding));
    my $rules   = qq{ac_compile_rules(ARRAY['$one NEAR/2 "$other"', '$one NEAR/1 $other', '=$one', '-$other'],
                                     '{near,nearer,exact,none}')};
    my $text = "$capitals $between $other";
    is( ask($session, qq{
            SELECT ac_keyword_ids('$text', a), ac_tags('$one', a), ac_highlight('$text', a, '[', ']'),
                   ARRAY(SELECT keyword FROM ac_count('$text', a)), (SELECT max(keyword) FILTER (WHERE keyword_id = 4) FROM ac_keywords(a))
            FROM $rules a}),
        "{1}|{exact,none}|[$capitals] $between [$other]|{$one,$other}|-$other", "$encoding: results"
    );
    like(ask($session, "SELECT ac_rule_error('$one )')"), qr/^syntax error at character 5:/, "$encoding: errors");
    is( ask($session, qq{SELECT ac_rule('$one or "$between*" | !$other')}),
        qq{$one OR "$between"* OR NOT $other},
        "$encoding: a typed rule"
    );
    like(error_of($session, "SELECT ac_rule('$one, a')"), qr/42601: syntax error at character 4:/, "$encoding: a typed mistake");

    # Shifting the text byte by byte puts the end of a slice at every place between the keywords.
    for my $storage (qw(EXTERNAL EXTENDED)) {
        is( ask($session, qq{
                CREATE TEMP TABLE stored (body text);
                ALTER TABLE stored ALTER body SET STORAGE $storage;
                INSERT INTO stored
                SELECT repeat('.', 120 * 1024 - shift) || '$text' || repeat(' x', 1000) FROM generate_series(0, 30) shift;
                SELECT DISTINCT ac_contains(body, a), ac_keyword_ids(body, a), ac_match_count(body, a),
                                (ac_first_match(body, a)).matched
                FROM stored, $rules a;
                DROP TABLE stored}),
            "t|{1}|2|$capitals", "$encoding: $storage storage"
        );
    }
    disconnect($session);
}

for my $case ([ 'LATIN9', '«thé vert»', '"thé vert"' ], [ 'EUC_KR', '（「東京」｜京都）', '("東京" OR 京都)' ]) {
    my ($encoding, $typed, $rule) = @{$case};
    my $other = connect_to($node, create_database($node, $encoding));
    is(ask($other, "SELECT ac_rule('$typed')"), $rule, "$encoding: its own quotes and signs");
    disconnect($other);
}

my $session = connect_to($node);
ask($session, q{
    CREATE TABLE saved AS SELECT n, format('w%s NEAR/1 (x%s OR y*) -z', n, n) AS rule FROM generate_series(1, 20000) n;
    INSERT INTO saved VALUES (0, 'key -z');
    INSERT INTO lists SELECT 1, ac_compile_rules(array_agg(rule), array_agg(n::text), array_agg(n + 1)) FROM saved;
    INSERT INTO lists SELECT 2, ac_compile_rules(array_agg(rule), array_agg('2'::text)) FROM saved WHERE n < 20000;
    INSERT INTO lists
    SELECT 3, substr(old, 1, 8) || sha256(substr(old, 41)) || substr(old, 41)
    FROM lists, set_byte(a, 52, 1) old WHERE id = 1});

for my $case ([ 1, 'f' ], [ 3, 't' ]) {
    my ($id, $is_rebuilt) = @{$case};
    my @sessions = map { connect_to($node) } 1, 2;
    my $search   = "SELECT ac_tags('%s', a), ac_mask('%1\$s', a) FROM lists WHERE id = $id";
    for my $round (1, 2) {
        is(ask($sessions[0], sprintf $search, 'w7 and yes'), '{7}|** and *es', "list $id: one backend, round $round");
        is(ask($sessions[1], sprintf $search, 'x9 w9 w7'),   '{9}|** ** w7',   "list $id: another, round $round");
    }
    like(shared($node, 'keywords, rebuilt, backends'), qr/\b20001\|$is_rebuilt\|2\b/, "list $id: they share it");
    disconnect(@sessions);
}
is(parallel_search($session, 2), '2 5000', 'parallel workers search');

like(
    error_of($session, q{SET LOCAL aho_corasick.max_compile_memory = '1MB' \; SELECT ac_compile_rules(ARRAY(SELECT rule FROM saved))}),
    qr/ERROR:  5\d+: .*max_compile_memory/s, 'compiling keeps to its budget');

ask($session, q{
    CREATE UNLOGGED TABLE long (body text);
    ALTER TABLE long ALTER body SET STORAGE EXTERNAL;
    INSERT INTO long VALUES (repeat(repeat('a x b x ', 1000), 2000));
    SELECT ac_contains('é', ac_compile_rules('{a NEAR/0 b}'))});
is( with_memory_cap(
        $session, 8 * $MB,
        q{SELECT ac_keyword_ids(body, a), ac_match_count(body, a) FROM long, ac_compile_rules('{a NEAR/0 b,a NEAR/1 b}') a}),
    '{2}|4000000',
    'millions of matches beside NEAR are not kept'
);

# This would run for minutes: each NEAR is tested on each match.
like(
    error_of($session, q{
        SET LOCAL statement_timeout = 500 \;
        SELECT ac_keyword_ids(body, ac_compile_rules(ARRAY(SELECT format('(a OR w%s) NEAR/0 b', n) FROM saved))) FROM long}),
    qr/ERROR:  57014/,
    'a search can be cancelled'
);
is(ask($session, q{SELECT ac_tags('w7 yes', a) FROM lists WHERE id = 1}), '{7}', 'and the backend goes on');

disconnect($session);
done_testing();
