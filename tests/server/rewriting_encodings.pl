# Snippets, headlines, partial masks, keep_case, the ready maps, HTML and URLs, in databases that are not UTF8.
use strict;
use warnings;

use AcTest qw(start_server create_database);
use Test::More;

my $node = start_server('rewriting_encodings');
create_database($node, $_) for qw(UTF8 LATIN1 LATIN5 WIN1251 EUC_JP EUC_JIS_2004 SQL_ASCII);

sub is_in {
    my ($encodings, $sql, $expected) = @_;
    is($node->safe_psql($_, "SELECT $sql"), $expected, "$_: $sql" =~ s/\s+/ /gr) for @{$encodings};
    return;
}

sub kept_case {
    my ($label, $locale) = @_;
    return "ac_replace('ab Ab AB', ac_compile_words('{ab}', '{$label}', locale => '$locale'), true)";
}

is_in([qw(LATIN1 EUC_JP SQL_ASCII)], kept_case('éß',   'de'), 'éß Éß ÉSS');
is_in([qw(LATIN5 SQL_ASCII)],        kept_case('içkı', 'tr'), 'içkı İçkı İÇKI');
is_in(
    [qw(WIN1251 EUC_JP EUC_JIS_2004 SQL_ASCII)],
    q{ac_replace('чай Чай ЧАЙ', ac_compile_words('{чай}', '{ёж}'), true)},
    'ёж Ёж ЁЖ'
);
# A letter whose capital the encoding lacks stays.
is_in(['LATIN1'], kept_case('ÿµé', ''), 'ÿµé ÿµé ÿµÉ');
# One character here, and two in Unicode.
is_in(['EUC_JIS_2004'], kept_case("æ\xCC\x80b", ''), "æ\xCC\x80b Æ\xCC\x80b Æ\xCC\x80B");

is_in([qw(EUC_JP EUC_JIS_2004 SQL_ASCII)], q{ac_mask('東京éｶ都!', ac_compile('{東京éｶ都}'), 1, 2)}, '東**ｶ都!');

my $snippet = q{before, after FROM ac_snippets('%s', ac_compile('{X}'), %d)};
is_in([qw(LATIN1 EUC_JP)],       sprintf($snippet, 'où déjà été X été déjà', 7), ' été | été ');
is_in([qw(EUC_JP EUC_JIS_2004)], sprintf($snippet, '大阪 ｶﾞｽ東京Xがｶﾞｽ',         2), '東京|が');
is_in(['SQL_ASCII'],             sprintf($snippet, '東京都Xがある',              7), '京都|があ');

# The default delimiter is three full stops where the encoding has no ellipsis.
my $headline = q{ac_headline('%s', ac_compile_rules('{%s}'), %d, 3, '[', ']')};
is_in(['LATIN1'], sprintf($headline, 'été où déjà été, puis il a neigé', 'où PRE/1 été OR neigé', 2),
    ' [où] déjà [été],  ... a [neigé]');
is_in([qw(UTF8 WIN1251 EUC_JP)], sprintf($headline, 'чай и ёж, но потом опять сад', 'чай NEAR/1 ёж OR сад', 1),
    '[чай] и [ёж], …  [сад]');
is_in([qw(UTF8 EUC_JP EUC_JIS_2004)], sprintf($headline, '大阪と東京はとても広い都市です', '東京 都市', 1), 'と[東京]は … い[都市]で');
is_in(['SQL_ASCII'],                  sprintf($headline, '大阪と東京はとても広い都市です', '東京 都市', 4), 'と[東京]は … い[都市]で');
is_in([qw(EUC_JP EUC_JIS_2004)],      sprintf($headline, '大阪と東京',                     'absent',    2), '大阪と東');

my $all = q{ac_char_map('leet', 'lookalikes', 'separators', 'kana')};
my %disguised = (LATIN1 => '$¢.4m', WIN1251 => 'ѕс•аm', EUC_JP => 'sс・аm', EUC_JIS_2004 => 'sс–аm', SQL_ASCII => 'ѕс•аm');
for my $encoding (sort keys %disguised) {
    is_in([$encoding], "ac_contains('$disguised{$encoding}', ac_compile_words('{scam}', char_map => $all))", 't');
}
is_in(['LATIN1'], q{ac_char_map('kana')}, '{}');
is_in(['EUC_JP'], q{ac_char_map('kana')->>'ガ', ac_char_map('kana') ? 'ヴ'}, 'が|f');

my $page = q{ac_html_text('é&eacute;&euro;<a>b</a>&rsquo;&mdash;&zwj;&ensp;&#x416;', '{a}')};
is_in(['LATIN1'],    $page, q{éé??'- ?});
is_in(['SQL_ASCII'], $page, "éé€\xEF\xBF\xBC’—\xE2\x80\x8D\xE2\x80\x82Ж");
is_in(['EUC_JP'],    q{ac_html_text('東&#x4EAC;&nbsp;&#x416;')}, '東京 Ж');
is_in([qw(EUC_JP EUC_JIS_2004)], q{ac_strip_urls('東京http://x.jp/aを見て、a@x.jpへ x.jp/w/東京。')}, '東京?を見て、?へ ?。');
is_in(['WIN1251'], q{ac_strip_urls('«http://пример.рф/чай» чай')}, '«?» чай');
is_in(
    [qw(WIN1251 EUC_JP SQL_ASCII)],
    q{ac_rewrite_html('Ч&#1072;<b>йник</b> x.ru/чай', ac_compile_words('{чай*}', '{ёж}', wildcards => true),
                      '{label}{mask}', skip_urls => true, widen => true)},
    'ёж**<b>ёж****</b> x.ru/чай'
);
# What only stands for a character, a URL or an element is not lost by matching.
is_in(
    ['LATIN1'],
    q{ac_rewrite_html('&euro; x.com <a>é</a>', ac_compile('{?}'), '[{matched}]', '{a}', true)},
    '[&euro;] x.com <a>é</a>'
);

done_testing();
