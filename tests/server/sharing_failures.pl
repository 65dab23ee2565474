# A backend may stop at any point of publishing, and shared memory may run out.
use strict;
use warnings;

use AcSharing qw(start_sharing_server store search shared set_limit wait_for wait_for_holders segments_in parallel_search failures_logged);
use AcTest    qw($MB connect_to disconnect ask error_of);
use Carp      qw(croak);
use IPC::Run;
use PostgreSQL::Test::Utils qw(slurp_file append_to_file system_or_bail);
use Test::More;
use Time::HiRes qw(usleep);

my $node      = start_sharing_server('failures', 'dynamic_shared_memory_type = mmap', 'restart_after_crash = on');
my $directory = $node->data_dir . '/pg_dynshmem';
store($node, 20_000, 30);
store($node, 1000,   2);
store($node, 2500,   4 .. 9);

# Returns a new backend's pid, and a function that sends it SQL and returns another, which waits
# for its output.
sub new_client {
    my ($input, $output) = ("SELECT pg_backend_pid();\n", '');
    my $psql = IPC::Run::start([ qw(psql -XAtq -v VERBOSITY=sqlstate), $node->connstr('postgres') ],
        '<', \$input, '>&', \$output, IPC::Run::timeout($PostgreSQL::Test::Utils::timeout_default));
    $psql->pump until $output =~ /\n/;
    my $pid = $output + 0;
    $output = '';
    return $pid, sub {
        $input = "$_[0]\n";
        $psql->pump_nb while length $input;
        return sub { $psql->finish; return $output };
    };
}

sub evict_all {
    wait_for_holders($node, 0);
    set_limit($node, '0');
    shared($node);
    set_limit($node, '256MB');
    return;
}

# Stops a backend that has begun to make its segment, and has yet to fill it.
sub stop_while_publishing {
    my ($sql) = @_;
    for (1 .. 20) {
        my ($pid, $send) = new_client();
        my $finish = $send->($sql);
        my $deadline = time + $PostgreSQL::Test::Utils::timeout_default;
        usleep(200) while segments_in($directory) eq '' && time < $deadline;
        kill STOP => $pid;
        my $size = segments_in($directory);
        return $pid, $finish if $size ne '' && $size < 19_000_000;
        kill CONT => $pid;
        $finish->();
        evict_all();
    }
    croak 'never caught a backend publishing';
}

sub start_waiting {
    my ($sql) = @_;
    my ($pid, $send) = new_client();
    my $finish = $send->($sql);
    wait_for($node, "SELECT wait_event = 'Extension' FROM pg_stat_activity WHERE pid = $pid");
    return $pid, $finish;
}

subtest 'no failure' => sub {
    my ($pid,  $finish)         = stop_while_publishing(search(30));
    my (undef, $finish_waiting) = start_waiting('BEGIN;' . search(30) . 'SELECT toast_blocks() <= 2;');
    kill CONT => $pid;
    is($finish->() . $finish_waiting->(), "30\n30\nt\n", 'a backend that waited does not fetch the value');
    evict_all();
};

sub sleeps_of {
    my ($pid) = @_;
    return (slurp_file("/proc/$pid/status") =~ /^voluntary_ctxt_switches:\s*(\d+)/m)[0];
}

subtest 'one load after another' => sub {
    my ($first,  $finish_first)  = stop_while_publishing(search(30));
    my ($waiter, $finish_waiter) = start_waiting('BEGIN;' . search(30) . 'SELECT toast_blocks() > 2;');
    # It must be stopped in its sleep, where it holds no lock.
    while (kill STOP => $waiter) {
        last if $node->safe_psql('postgres', "SELECT wait_event FROM pg_stat_activity WHERE pid = $waiter") eq 'Extension';
        kill CONT => $waiter;
    }
    kill $_ => $first for qw(INT CONT);
    $finish_first->();
    my ($next, $finish_next) = stop_while_publishing(search(30));
    my $sleeps = sleeps_of($waiter);
    kill CONT => $waiter;
    usleep(1000) while sleeps_of($waiter) < $sleeps + 20;
    kill CONT => $next;
    is($finish_next->() . $finish_waiter->(), "30\n30\nt\n", 'a backend that waited for one does the next itself');
    is(shared($node, 'keywords, hits'), '30|1', 'and still ends up with the shared copy');
    evict_all();
};

subtest 'a cancel' => sub {
    my ($pid, $finish) = stop_while_publishing('BEGIN;' . search(30) . "\n\\! ls $directory -s --block-size=1M");
    kill $_ => $pid for qw(INT CONT);
    my $output = $finish->();
    like($output, qr/ERROR:  57014/, 'ends the statement');
    unlike($output, qr/^ *(?:19|2\d) mmap/m, 'and frees the segment before the transaction ends');
    is(shared($node) . segments_in($directory), '', 'nothing stays');
};

subtest 'termination' => sub {
    my ($pid,       $finish)           = stop_while_publishing(search(30));
    my ($impatient, $finish_impatient) = start_waiting(search(30));
    my (undef,      $finish_patient)   = start_waiting(search(30));
    is(shared($node), '', 'what is being published is not listed, and others wait for it');
    kill INT => $impatient;
    like($finish_impatient->(), qr/ERROR:  57014/, 'their wait can be cancelled');
    kill $_ => $pid for qw(TERM CONT);
    like($finish->(), qr/FATAL:  57P01/, 'the publisher ends');
    is($finish_patient->(), "30\n", 'the one that waited answers');
    wait_for($node, "SELECT count(*) = 0 FROM pg_stat_activity WHERE pid = $pid");
    $node->safe_psql('postgres', search(30));
    is(segments_in($directory), shared($node, 'bytes'), 'only a finished segment stays');
    is(shared($node), 30, 'and is listed');
    evict_all();
};

subtest 'a crash' => sub {
    my ($pid, $finish) = stop_while_publishing(search(30));
    my $log_start = -s $node->logfile;
    kill KILL => $pid;
    $finish->();
    $node->wait_for_log(qr/ready to accept connections/, $log_start);
    is(shared($node) . segments_in($directory), '', 'leaves nothing');
};

sub logs_once {
    my ($start, $reason) = @_;
    like(failures_logged($node, $start), qr/\A[^;]*$reason[^;]*;\z/, 'the log says why, once');
    unlike(slurp_file($node->logfile, $start), qr/ERROR|WARNING/, 'and has no error');
    return;
}

subtest 'no segments left' => sub {
    # A parallel query takes a segment even when it gets no workers. These nest until one gets none.
    $node->safe_psql('postgres', q{
        CREATE FUNCTION segment_count() RETURNS bigint STABLE PARALLEL RESTRICTED
        RETURN (SELECT count(*) FROM pg_ls_dir('pg_dynshmem'));
        CREATE FUNCTION with_no_segments(query text, before bigint = 0) RETURNS text
        LANGUAGE plpgsql STABLE PARALLEL RESTRICTED
        AS $$
        DECLARE
          now bigint := segment_count();
          result text;
        BEGIN
          IF now = before THEN
            EXECUTE query INTO result;
          ELSE
            EXECUTE 'SELECT with_no_segments($1, $2 + count(*) * 0) FROM documents' INTO result USING query, now;
          END IF;
          RETURN result;
        END $$});
    my $log_start = -s $node->logfile;
    my $session   = connect_to($node);
    my $search    = search(2);
    is( ask($session, qq{
            BEGIN;
            SET LOCAL parallel_setup_cost = 0; SET LOCAL parallel_tuple_cost = 0; SET LOCAL max_parallel_workers = 0;
            SELECT with_no_segments('SELECT segment_count() > 200');
            SELECT with_no_segments(\$\$$search\$\$);
            COMMIT}),
        "true\n2", 'a backend answers');
    is(shared($node) . segments_in($directory), '', 'from a private copy');
    ask($session, "$search SELECT pg_sleep(1); $search");
    is(shared($node), 2, 'and shares it when it can');
    is(parallel_search($session, 2), '2 5000', 'parallel queries start');
    logs_once($log_start, 'no segment');
    disconnect($session);
    evict_all();
};

$node->append_conf('postgresql.conf', 'dynamic_shared_memory_type = posix');
$node->restart;

subtest 'a segment that cannot be made or mapped' => sub {
    my $log_start = -s $node->logfile;
    my $session   = connect_to($node);
    my $pid       = ask($session, 'SELECT pg_backend_pid()');
    system_or_bail('prlimit', "--pid=$pid", '--fsize=500000:');
    is(ask($session, 'BEGIN;' . search(2) . 'COMMIT') . shared($node), 2, 'a backend keeps a private copy');
    system_or_bail('prlimit', "--pid=$pid", '--fsize=unlimited:');
    ask($session, search(2) . 'SELECT pg_sleep(1);' . search(2));
    is(shared($node), 2, 'and shares it when it can');
    logs_once($log_start, 'could not resize');

    $node->safe_psql('postgres', search(30));
    my ($kilobytes) = slurp_file("/proc/$pid/status") =~ /^VmSize:\s*(\d+)/m;
    system_or_bail('prlimit', "--pid=$pid", '--as=' . ($kilobytes * 1024 + 8 * $MB) . ':');
    like(error_of($session, search(30)), qr/ERROR:  53200: out of memory/, 'with room for neither copy, it says so');
    system_or_bail('prlimit', "--pid=$pid", '--as=unlimited:');
    is(ask($session, search(30)), 30, 'and goes on');
    disconnect($session);
    wait_for($node, 'SELECT sum(backends) = 0 FROM ac_shared_automata()');
};

subtest 'a small /dev/shm' => sub {
    # Only the server's own mount namespace has it.
    my @own_mounts = qw(unshare --map-current-user --keep-caps --mount);
    my $mount      = 'mount -t tmpfs -o size=16M tmpfs /dev/shm';
    plan skip_all => 'no mount namespaces' if !IPC::Run::run([ @own_mounts, 'sh', '-c', $mount ], '>&', \my $ignored);

    my $wrapper = $node->basedir . '/pg_ctl';
    append_to_file($wrapper, qq{#!/bin/sh\nPATH='$ENV{PATH}' exec @own_mounts sh -c '$mount && exec pg_ctl "\$@"' sh "\$@"\n});
    chmod 0755, $wrapper;
    $node->stop;
    {
        local $ENV{PATH} = $node->basedir . ":$ENV{PATH}";
        $node->start;
    }
    my $log_start = -s $node->logfile;
    my @sessions  = map { connect_to($node) } 4 .. 9;
    is(join(' ', map { ask($sessions[ $_ - 4 ], search($_)) } 4 .. 9), '4 5 6 7 8 9', 'six backends hold 15 MB');
    is(shared($node), '4 5 6', 'of which less than three quarters is shared') or return;
    logs_once($log_start, 'hold all the room');
    is(parallel_search($sessions[0], 9), '2 5000', 'so parallel queries start');
    disconnect(@sessions);

    evict_all();
    $log_start = -s $node->logfile;
    $node->safe_psql('postgres', q{COPY (SELECT) TO PROGRAM 'cat; head -c 16M /dev/zero >/dev/shm/filler 2>&-; true'});
    is($node->safe_psql('postgres', search(2)) . shared($node), 2, 'when it is full, a backend keeps a private copy');
    logs_once($log_start, 'larger than the room');
};

done_testing();
