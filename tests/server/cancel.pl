# Cancel, statement_timeout and termination interrupt long work, and keep their SQLSTATE.
use strict;
use warnings;

use AcTest qw(start_server connect_to ask error_of);
use Test::More;

my $node    = start_server('cancel');
my $session = connect_to($node);

ask($session, q{
    CREATE UNLOGGED TABLE inputs (words text[], a bytea, body text);
    ALTER TABLE inputs ALTER words SET STORAGE EXTERNAL, ALTER a SET STORAGE EXTERNAL, ALTER body SET STORAGE EXTERNAL;
    INSERT INTO inputs
    SELECT array_agg(md5(i::text)), ac_compile(array_agg(md5(i::text))), repeat(repeat('É', 1000), 10000)
    FROM generate_series(1, 200000) i;
    CREATE UNLOGGED TABLE pages AS SELECT repeat('<div>a.b&amp;', 1000000) AS page;
    SET aho_corasick.cache_size = 0});

# The statements go in one message, and so in one transaction, whose end resets the timeout. A
# ROLLBACK could time out itself. If the timer fires after a statement's last check for interrupts,
# PostgreSQL cancels the next statement, so two more follow here to take that cancel.
sub error_under_timeout {
    my ($milliseconds, $sql) = @_;
    return error_of($session, "SET LOCAL statement_timeout = $milliseconds \\; $sql \\; SET LOCAL statement_timeout = 0 \\; SELECT");
}

# These would run for minutes: every word starts 2,000 matches to test.
my $nested = q{ac_compile(ARRAY(SELECT repeat('é ', i) FROM generate_series(1, 2000) i), ignore_case => true, whole_words => true)};
ask($session, qq{
    CREATE UNLOGGED TABLE scan (body text, a bytea);
    ALTER TABLE scan ALTER body SET STORAGE EXTERNAL;
    INSERT INTO scan SELECT repeat(repeat('É ', 1000), 20000), $nested});
for my $function (qw(ac_match_count ac_count ac_tags ac_matches)) {
    like(error_under_timeout(500, "SELECT $function(body, a) FROM scan"),
        qr/ERROR:  57014: canceling statement due to statement timeout/, "timeout in $function");
}

# Timeouts that double until the statement finishes land in each of its stages.
for my $case (
    [ compile => q{SELECT ac_contains(md5('7'), ac_compile(words)) FROM inputs} ],
    [ load    => q{SELECT ac_contains(md5('7'), a) FROM inputs} ],
    [ scan    => q{SELECT NOT ac_contains(body, ac_compile('{x}', ignore_accents => true)) FROM inputs} ],
    [ rewrite => q{SELECT ac_mask(body, ac_compile('{e}', ignore_case => true, ignore_accents => true)) ^@ '**' FROM inputs} ],
    [ excerpt => q{SELECT ac_headline(page, ac_compile_rules('{a NEAR/1 b}'), 0, 1) ^@ '<mark>a' FROM pages} ],
    [ html    => q{SELECT ac_html_text(page) ^@ 'a.b' FROM pages} ],
    [ urls    => q{SELECT ac_strip_urls(page) ^@ '<div>' FROM pages} ],
    [ page    => q{SELECT ac_rewrite_html(page, ac_compile('{a}'), '{mask}') ^@ '<div>*' FROM pages} ],
  )
{
    my ($name, $sql) = @{$case};
    my @errors;
    for (my $timeout = 5;; $timeout *= 2) {
        my $error = error_under_timeout($timeout, $sql);
        last if $error eq '';
        push @errors, $error;
        last if $error !~ /57014/;
    }
    ok(@errors > 0, "$name: times out");
    is_deeply([ grep { !/ERROR:  57014/ } @errors ], [], "$name: always as 57014");
    is(ask($session, "$sql; SELECT entries FROM ac_cache_stats()"), "t\n0", "$name: then works, and holds nothing");
}

my $pid = ask($session, 'SELECT pg_backend_pid()');

sub signal_during_scan {
    my ($function) = @_;
    $session->query_until(qr/started/, "\\echo started\nSELECT ac_match_count(body, a) AS $function FROM scan;\n");
    $node->poll_query_until(
        'postgres', qq{
        SELECT $function(pid) FROM pg_stat_activity
        WHERE pid = $pid AND state = 'active' AND query LIKE '%$function%' AND now() > query_start + '0.5 s'})
      or BAIL_OUT('the scan never started');
    return;
}

signal_during_scan('pg_cancel_backend');
like(error_of($session, ''), qr/ERROR:  57014: canceling statement due to user request/, 'pg_cancel_backend');

signal_during_scan('pg_terminate_backend');
$node->wait_for_log(qr/FATAL:  terminating connection due to administrator command/);
$session->{run}->finish;
ok($node->poll_query_until('postgres', "SELECT count(*) = 0 FROM pg_stat_activity WHERE pid = $pid"),
    'pg_terminate_backend ends that backend alone');

done_testing();
