# Running out of memory where a library is used for the first time does no lasting harm. Nothing else
# in these backends may take a hash or ask ICU first.
use strict;
use warnings;

use AcTest qw($MB start_server connect_to disconnect ask with_memory_cap);
use Test::More;

# Every malloc takes pages of its own, so that each in turn is the one to fail.
local $ENV{GLIBC_TUNABLES} = 'glibc.malloc.mmap_threshold=1';

my $node = start_server('first_use');

my $options = 'ignore_case => true, ignore_accents => true, whole_words => true';
my @uses    = (
    [ checksum     => q{ac_contains('cat', ac_compile('{cat}'))} ],
    [ accents      => "ac_contains('⚠️CAFÉ 👍🏽', ac_compile('{cafe}', $options))" ],
    [ 'wide forms' => "ac_contains('ｃａｆé', ac_compile('{cafe}', $options, normalize_unicode => true))" ],
);
my $loading = [ loading => join ' AND ', map { $_->[1] } @uses ];

for my $use ($loading, @uses) {
    my ($name, $condition) = @{$use};
    my $session = connect_to($node);
    ask($session, q{LOAD 'aho_corasick'}) if $use != $loading;
    my ($result, $failures);
    for (my $cap = 0; $cap < 4 * $MB; $cap += 4096) {
        $result = with_memory_cap($session, $cap, "SELECT $condition");
        last if $result !~ /ERROR:  53200|could not load library/;
        $failures++;
    }
    is($result, 't', "$name: works once there is memory");
    cmp_ok($failures, '>', 0, "after $failures failures");
    is(ask($session, "SELECT $loading->[1]"), 't', 'and so does the rest');
    disconnect($session);
}

done_testing();
