# PostgreSQL's lock table grows into the spare room of the main segment, and never gives it back.
use strict;
use warnings;

use AcSharing qw(start_sharing_server store search shared failures_logged);
use AcTest    qw(connect_to disconnect ask);
use Test::More;

my $node = start_sharing_server('locks', 'restart_after_crash = on');
store($node, 1000, 2, 3);

sub use_up_spare_room {
    my $error = ($node->psql('postgres', 'SELECT count(pg_advisory_xact_lock(n)) FROM generate_series(1, 1000000) n'))[2];
    like($error, qr/out of shared memory/, 'one transaction takes all the locks that there is room for');
    return;
}

sub is_shared {
    my ($name) = @_;
    is(join(' ', (map { $node->safe_psql('postgres', search(2)) } 1, 2), shared($node, 'keywords, hits')), '2 2 2|1', $name);
    return;
}

$node->restart;
use_up_spare_room();
if ($node->safe_psql('postgres', 'SHOW server_version_num') >= 170_000) {
    is_shared('a named segment needs none of it');
}
else {
    my $session = connect_to($node);
    is(ask($session, search(2) . search(3) . 'SELECT count(*) FROM ac_shared_automata()'), "2\n3\n0", 'nothing is shared');
    like(failures_logged($node, 0), qr/\A[^;]*not enough shared memory[^;]*;\z/, 'and the backend logs why, once');
    disconnect($session);
}

$node->append_conf('postgresql.conf', 'shared_preload_libraries = aho_corasick');
$node->restart;
use_up_spare_room();
is_shared('a preloaded library has its room');

my $log_start = -s $node->logfile;
kill KILL => $node->safe_psql('postgres', q{SELECT pid FROM pg_stat_activity WHERE backend_type = 'checkpointer'});
$node->wait_for_log(qr/ready to accept connections/, $log_start);
use_up_spare_room();
is_shared('after a crash too');

done_testing();
