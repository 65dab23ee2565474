# Lists on other servers: restored, replicated and upgraded.
use strict;
use warnings;

use AcLists qw($PHRASES phrases_state settle);
use AcTest  qw(start_server connect_to disconnect ask error_of);
use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils qw(command_ok system_or_bail);
use Test::More;

my $primary = start_server('primary', 'wal_level = logical');
my $other   = start_server('other');
my $state   = phrases_state();
my $found   = q{SELECT ac_keyword_ids('cat dog elm fir oak yew', ac_list('phrases'))};
$primary->safe_psql('postgres', $PHRASES . q{
    INSERT INTO phrases VALUES (4, 'elm');
    ALTER TABLE phrases RENAME phrase TO word;
    CREATE MATERIALIZED VIEW tagged AS SELECT ac_keyword_ids('cat elm', ac_list('phrases'))});

# The dump must have the column's new name in the list's definition.
my $dump = $primary->basedir . '/dump';
system_or_bail('pg_dump', '-Fc', '-f', $dump, $primary->connstr('postgres'));
my $count = 0;
for my $steps ([ ['--single-transaction'] ], [ ['--jobs=2'] ], [ ['--schema-only'], ['--data-only'] ],
    [ ['--schema-only'], [ '--data-only', '--disable-triggers' ] ], [ [], ['--clean'] ])
{
    my $database = 'restored' . ++$count;
    my $name     = join ', then ', map { "pg_restore @{$_}" } @{$steps};
    $other->safe_psql('postgres', "CREATE DATABASE $database");
    for my $options (@{$steps}) {
        system_or_bail('pg_restore', '--exit-on-error', @{$options}, '-d', $other->connstr($database), $dump);
        is($other->safe_psql($database, $found), '{}', 'a schema alone has an empty list') if "@{$options}" eq '--schema-only';
    }
    is($other->safe_psql($database, "BEGIN READ ONLY; $found; COMMIT"), '{1,2,3,4}', $name);
    # pg_restore fills a materialized view with the schema, so before a separate restore of the data.
    is($other->safe_psql($database, 'TABLE tagged'), '{1,4}', 'with a materialized view') if $name !~ /data-only/;
    settle($other, 'bytes > 0', $database);
    like($other->safe_psql($database, "DELETE FROM phrases WHERE id = 2; $state"),
        qr/^[{]cat,elm,oak[}][|]\d[|]t$/m, 'and a base has been stored');
}

$primary->safe_psql('postgres', 'ALTER TABLE phrases RENAME word TO phrase');

# Logical replication. A publication of all tables must leave the cache out.
$primary->safe_psql('postgres', 'CREATE PUBLICATION everything FOR ALL TABLES');
$other->safe_psql('postgres', qq{
    $PHRASES; TRUNCATE phrases;
    CREATE SUBSCRIPTION words CONNECTION '@{[ $primary->connstr ]} dbname=postgres' PUBLICATION everything});
$other->wait_for_subscription_sync($primary, 'words');

$primary->backup('base');
my $standby = PostgreSQL::Test::Cluster->new('standby');
$standby->init_from_backup($primary, 'base', has_streaming => 1);
$standby->start;

my %sessions = (subscriber => connect_to($other), standby => connect_to($standby));
for my $case (
    [ 'SELECT',                                                                            '{1,2,3,4}' ],
    [ q{INSERT INTO phrases VALUES (5, 'fir'); UPDATE phrases SET id = 9 WHERE id = 1},    '{2,3,4,5,9}' ],
    [ q{BEGIN; UPDATE phrases SET phrase = 'x'; UPDATE phrases SET phrase = 'yew' WHERE id < 4; COMMIT}, '{2,3}' ],
    [ q{INSERT INTO phrases SELECT i, 'w' || i FROM generate_series(10, 1500) i; DELETE FROM phrases WHERE id = 2}, '{3}' ],
    [ q{ALTER TABLE phrases DISABLE TRIGGER ALL; UPDATE phrases SET phrase = 'cat' WHERE id = 10}, '{3,10}' ],
    [ q{ALTER TABLE phrases ENABLE TRIGGER ALL; SELECT ac_refresh_list('phrases')},        '{3,10}' ],
    [ q{TRUNCATE phrases; INSERT INTO phrases VALUES (1, 'cat')},                          '{1}' ],
  )
{
    my ($change, $expected) = @{$case};
    $primary->safe_psql('postgres', $change);
    $primary->wait_for_catchup($_) for 'words', $standby;
    is(ask($sessions{$_}, $found), $expected, "the $_ follows $change") for sort keys %sessions;
}
$_->safe_psql('postgres', q{SELECT ac_refresh_list('phrases')}) for $primary, $other;
$primary->safe_psql('postgres', q{UPDATE phrases SET topic = 'pet'});
$primary->wait_for_catchup($_) for 'words', $standby;
is(ask($sessions{$_}, $state), '{cat}|1|t', "the $_ has a base and a log") for sort keys %sessions;

# Replay holds the lock of a TRUNCATE until it reaches the commit.
my $loader = connect_to($primary);
ask($loader, q{BEGIN; TRUNCATE phrases; INSERT INTO phrases VALUES (7, 'yew'); SELECT pg_switch_wal()});
$standby->poll_query_until('postgres', q{SELECT count(*) > 0 FROM pg_locks WHERE relation = 'phrases'::regclass AND mode ~ 'AccessEx'})
  or BAIL_OUT('the standby did not lock the table');
$sessions{standby}->query_until(qr/started/, "\\echo started\n$found AS ids \\gset\n");
$standby->poll_query_until('postgres', 'SELECT count(*) > 0 FROM pg_locks WHERE NOT granted') or BAIL_OUT('the search did not wait');
ask($loader, 'COMMIT');
is(ask($sessions{standby}, q{SELECT :'ids'}), '{7}', 'a search on the standby that waited for a reload sees the new rows');
ask($loader, q{UPDATE phrases SET id = 1, phrase = 'cat'; SELECT ac_refresh_list('phrases'); UPDATE phrases SET topic = 'pet'});
disconnect($loader);
$primary->safe_psql('postgres', q{CREATE UNLOGGED TABLE absent (word text); SELECT ac_create_list('absent', 'word')});
$primary->wait_for_catchup($standby);
like(error_of($sessions{standby}, q{SELECT ac_list('absent')}), qr/0A000.*HINT/s, 'the standby refuses an unlogged list');
is(ask($sessions{standby}, 'SELECT count(*), count(keywords) FROM ac_lists'), '2|1', 'and still shows the others');
$standby->promote;
is(ask($sessions{standby}, "INSERT INTO phrases VALUES (2, 'dog'); $state"), '{cat,dog}|2|t', 'a promoted standby goes on');
disconnect(values %sessions);
$standby->stop;

$other->safe_psql('postgres', 'DROP SUBSCRIPTION words');
$primary->safe_psql('postgres', q{INSERT INTO phrases VALUES (4, 'elm')});
$primary->safe_psql('postgres', 'CREATE UNLOGGED TABLE fleeting AS TABLE phrases; SELECT ac_create_list(\'fleeting\', \'phrase\')');
$primary->stop('immediate');
$primary->start;
is($primary->safe_psql('postgres', phrases_state('fleeting')), '{}|0|f', 'a crash empties an unlogged list');

# pg_upgrade keeps the cache's rows, and gives functions and triggers new OIDs.
$_->stop for $primary, $other;
my $upgraded = PostgreSQL::Test::Cluster->new('upgraded');
$upgraded->init(extra => [qw(--encoding=UTF8 --locale=C)]);
my $programs = $primary->config_data('--bindir');
chdir $upgraded->basedir or BAIL_OUT("cannot enter the new server's directory: $!");
command_ok(
    [   'pg_upgrade', '-d', $primary->data_dir, '-D', $upgraded->data_dir, '-b', $programs, '-B', $programs,
        '-s', $upgraded->host, '-p', $primary->port, '-P', $upgraded->port,
        $upgraded->pg_version >= 15 ? '--no-sync' : ()
    ], 'pg_upgrade');
chdir '/' or BAIL_OUT("cannot leave the new server's directory: $!");
$upgraded->start;
is($upgraded->safe_psql('postgres', $found), '{1,4}', 'and the list is right');
settle($upgraded);
is($upgraded->safe_psql('postgres', "DELETE FROM phrases WHERE id = 1; $state"), '{elm}|1|t', 'and is compiled again');

done_testing();
