# Endings, disguises, punctuation and typos in databases of other encodings.
use strict;
use warnings;

use AcTest qw(start_server create_database connect_to disconnect ask);
use Test::More;

my $node    = start_server('spellings');
my @samples = (
    [ LATIN1  => 'Café,free city', 'é',  'C4fés c4fés Cafééé C.a.f.é, fr33-cities', 'C4fés|Cafééé|C.a.f.é|fr33-cities' ],
    [ WIN1251 => 'Кот,спам',       'ом', 'К0том к0том cпааам с п а м',              'К0том|cпааам|с п а м' ],
    [ EUC_JP  => 'Spam,詐欺',        'を',  '詐。。欺を Ｓp4ms sp4ms',                       '詐。。欺を|Ｓp4ms' ],
);

for my $sample (@samples) {
    my ($encoding, $keywords, $suffix, $document, $wanted) = @{$sample};
    my $session = connect_to($node, create_database($node, $encoding));
    my $found   = ask(
        $session, qq{
        SELECT string_agg(substr('$document', start_pos, length), '|')
        FROM ac_matches('$document', ac_compile_words('{$keywords}', case_sensitive => '{t,f}', plurals => true,
                                                      suffixes => '{$suffix}', disguises => true))});
    is($found, $wanted, $encoding);
    disconnect($session);
}

my $session = connect_to($node, create_database($node, 'WIN1250'));
my $text    = 'Škoda–Auto, Českéé Budějovcie, Plzen';
my $found   = ask(
    $session, qq{
    SELECT string_agg(substr('$text', start_pos, length), '|')
    FROM ac_matches('$text', ac_compile_with('{škoda auto,české budějovice,plzeň}',
                                             '{"ignore_punctuation": true, "typos": 2}'))});
is($found, 'Škoda–Auto|Českéé Budějovcie', 'punctuation and typos in WIN1250');
disconnect($session);

done_testing();
