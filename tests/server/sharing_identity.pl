# A value that has another's header, size and TOAST pointer does not get the other's automaton.
use strict;
use warnings;

use AcSharing qw(start_sharing_server search shared);
use AcTest    qw(connect_to disconnect ask error_of);
use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils qw(system_or_bail);
use Test::More;

my $node    = start_sharing_server('identity');
my $refused = qr/ERROR:  22P03: .* checksum/;
# Only a byte far from the start differs.
my $forged = 'set_byte(list(2, 1000), 500000, 0)';
my $toast  = $node->safe_psql('postgres', q{SELECT reltoastrelid::regclass FROM pg_class WHERE relname = 'lists'});
my $place  = "SELECT tableoid, chunk_id, ctid FROM $toast WHERE chunk_seq = 0";

# The next value that is stored gets the same id each time.
sub rewind_ids {
    $node->stop;
    system_or_bail('pg_resetwal', '--next-oid=100000', $node->data_dir);
    $node->start;
    return;
}

sub error_in {
    my ($server, $database, $sql) = @_;
    return ($server->psql($database, $sql, extra_params => ['--set=VERBOSITY=verbose']))[2];
}

$node->safe_psql('template1', "CREATE DATABASE $_ TEMPLATE postgres") for qw(honest forger);
for my $case ([ honest => 'list(2, 1000)' ], [ forger => $forged ], [ postgres => 'list(2, 1000)' ]) {
    rewind_ids();
    $node->safe_psql($case->[0], "INSERT INTO lists VALUES (2, $case->[1])");
}
rewind_ids();

$node->backup('base');
my $standby = PostgreSQL::Test::Cluster->new('standby');
$standby->init_from_backup($node, 'base', has_streaming => 1);
$standby->start;

subtest 'a TOAST id that is used again' => sub {
    my %session = map { $_->name => connect_to($_) } $node, $standby;
    my $before  = $node->safe_psql('postgres', $place);
    is(ask($session{ $_->name }, search(2)) . ' ' . shared($_), '2 2', $_->name . ' shares the first value') for $node, $standby;
    $node->safe_psql('postgres', "DELETE FROM lists; VACUUM (TRUNCATE false) lists; INSERT INTO lists VALUES (2, $forged)");
    is($node->safe_psql('postgres', $place), $before, 'the second has its id and its place');
    $node->wait_for_catchup($standby);
    for my $server ($node, $standby) {
        like(error_of($session{ $server->name }, search(2)), $refused, 'a backend that knew the first refuses it');
        like(error_in($server, 'postgres', search(2)),       $refused, 'and so does a new one');
    }
    disconnect(values %session);
};
$standby->stop;

subtest 'other databases' => sub {
    is($node->safe_psql('forger', $place), $node->safe_psql('honest', $place), 'two have one TOAST pointer');
    is($node->safe_psql('honest', search(2)), 2, 'the honest one answers');
    like(error_in($node, 'forger', search(2)), $refused, 'the other is refused');
    return if $node->safe_psql('postgres', 'SHOW server_version_num') < 150_000;

    $node->safe_psql('postgres', 'CREATE DATABASE again OID 50000 TEMPLATE honest STRATEGY file_copy');
    is($node->safe_psql('again', search(2)), 2, 'a copy of the first answers');
    $node->safe_psql('postgres', 'DROP DATABASE again; CREATE DATABASE again OID 50000 TEMPLATE forger STRATEGY file_copy');
    like(error_in($node, 'again', search(2)), $refused, 'a copy of the second, under its OID, is refused');
};

subtest 'another role' => sub {
    $node->safe_psql('honest', 'CREATE ROLE outsider; CREATE TABLE own (a bytea); GRANT ALL ON own TO outsider');
    my $session = connect_to($node, 'honest');
    ask($session, "SET ROLE outsider; INSERT INTO own VALUES ($forged)");
    my $hits = shared($node, 'hits');
    like(error_of($session, search(2)), qr/ERROR:  42501/, 'cannot read the list');
    like(error_of($session, "SELECT * FROM $_"), $refused, "nor get it by $_")
      for 'own, ac_keywords(a)', q{own, ac_keywords(a || '')};
    is(shared($node, 'hits'), $hits, 'which are not hits');
    disconnect($session);
};

done_testing();
