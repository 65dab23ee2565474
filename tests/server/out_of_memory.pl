# Wherever memory runs out there is an ERROR, nothing leaks, and the backend goes on working.
use strict;
use warnings;

use AcTest qw($MB start_server create_database connect_to disconnect ask context_memory with_memory_cap);
use Test::More;

# By default malloc keeps spare memory, which would hide most allocations from the cap.
local $ENV{GLIBC_TUNABLES} = join ':', map { "glibc.malloc.$_" } qw(top_pad=0 trim_threshold=0 mmap_threshold=4096);

my $node = start_server('out_of_memory', 'statement_timeout = 30s');

my $options = join ', ',
  map { "$_ => true" } qw(ignore_case whole_words ignore_accents normalize_unicode collapse_whitespace);
my @statements = (
    [ compile => "SELECT md5(ac_compile(words, words, $options)) FROM inputs" ],
    [ load    => 'SELECT ac_info(a) FROM inputs' ],
    [ decode  => q{SELECT ac_contains(body, ac_compile('{x}')) FROM inputs} ],
    [ count   => 'SELECT sum(count) FROM inputs, ac_count(body, a)' ],
    [ matches => 'SELECT sum(start_pos) FROM inputs, ac_matches(body, a)' ],
    [ tags    => 'SELECT md5(ac_tags(body, a)::text) FROM inputs' ],
    [ rewrite => 'SELECT md5(ac_highlight(body, a)), md5(ac_replace(body, a)) FROM inputs' ],
);

# Raises the cap until the statement succeeds. Returns the errors on the way, then its output.
sub run_under_rising_caps {
    my ($session, $sql) = @_;
    my @results;
    for (my $cap = 16_384; $cap < 64 * $MB; $cap += 8192 + int($cap / 12)) {
        push @results, with_memory_cap($session, $cap, $sql);
        last if $results[-1] !~ /ERROR:  53200/;
    }
    return @results;
}

for my $encoding (qw(UTF8 EUC_JP)) {
    my $reference = connect_to($node, create_database($node, $encoding));
    # Thousands of different characters, so that the tables that outlive a statement grow too.
    ask($reference, qq{
        CREATE TABLE inputs (words text[], body text, a bytea);
        ALTER TABLE inputs ALTER body SET STORAGE EXTERNAL;
        INSERT INTO inputs
        SELECT array_agg(word), repeat(string_agg(word, ' '), 5), ac_compile(array_agg(word), $options)
        FROM generate_series(176, 206) first, generate_series(161, 254) second,
             concat('É', first, second, convert_from(set_byte(set_byte('..', 0, first), 1, second), 'EUC_JP')) word});

    for my $statement (@statements) {
        my ($name, $sql) = @{$statement};
        # A new backend, so that what is set up on first use fails as well.
        my $session = connect_to($node, $encoding);
        ask($session, 'SET aho_corasick.cache_size = 0; SELECT * FROM ac_cache_stats()');
        ask($session, 'SELECT md5(body), md5(a), md5(words::text) FROM inputs');
        my $expected = ask($reference, $sql);

        my @results = run_under_rising_caps($session, $sql);
        is(pop @results, $expected, "$encoding, $name: right after " . @results . ' failures');
        cmp_ok(scalar @results, '>', 0, 'of which there were some');

        my $before = context_memory($session, '%');
        $before = context_memory($session, '%');
        run_under_rising_caps($session, $sql);
        cmp_ok(context_memory($session, '%') - $before, '<', 4096, 'and failing again leaks nothing');
        is(ask($session, 'SELECT entries FROM ac_cache_stats()'), 0, 'nor keeps an automaton in use');
        disconnect($session);
    }
    disconnect($reference);
}

done_testing();
