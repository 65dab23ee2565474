# TRUNCATE and table rewrites are not MVCC-safe. A search that meets one never gets an empty list.
use strict;
use warnings;

use AcLists qw($PHRASES);
use AcTest  qw(start_server connect_to disconnect ask error_of);
use Test::More;

my $node = start_server('reload');
my ($loader, $reader) = map { connect_to($node) } 1, 2;
ask($loader, q{CREATE ROLE tenant; CREATE TABLE posts AS SELECT 'cat elm' AS body});
my $found   = q{SELECT ac_keyword_ids(body, ac_list('phrases'))::text FROM posts};
my $reload  = q{TRUNCATE phrases; INSERT INTO phrases VALUES (4, 'elm')};
my @changes = (
    [ $reload,                                                                        '{4}' ],
    [ "$reload; INSERT INTO phrases SELECT i, 'w' || i FROM generate_series(10, 1100) i", '{4}' ],
    [ 'ALTER TABLE phrases ADD serial_number serial',                                 '{1}' ],
    [ 'ALTER TABLE phrases ALTER id TYPE bigint USING id + 10',                       '{11}' ],
    [ 'CLUSTER phrases USING phrases_pkey',                                           '{1}' ],
    [ 'REFRESH MATERIALIZED VIEW ac_list_cache',                                      '{1}' ],
    [ 'ALTER TABLE phrases RENAME phrase TO a; ALTER TABLE phrases RENAME topic TO phrase', '{1}' ],
);

sub start_afresh {
    my ($then) = @_;
    return ask($loader, "SET client_min_messages = warning; DROP TABLE IF EXISTS phrases; $PHRASES @{[ $then // '' ]}");
}

# Returns the result of a search that has waited for the change to commit.
sub search_during {
    my ($change) = @_;
    ask($loader, "BEGIN; $change");
    $reader->query_until(qr/started/, "\\echo started\nSELECT ($found) AS ids \\gset\n");
    ask($loader, q{DO $$ BEGIN WHILE NOT EXISTS (SELECT FROM pg_locks WHERE NOT granted) LOOP PERFORM pg_sleep(0.002); END LOOP; END $$; COMMIT});
    return ask($reader, q{SELECT :'ids'});
}

for my $case (@changes) {
    my ($change, $expected) = @{$case};
    start_afresh();
    is(search_during($change), $expected, "READ COMMITTED gets the list after $change");
    for my $level ('REPEATABLE READ', 'SERIALIZABLE') {
        start_afresh();
        ask($reader, "BEGIN ISOLATION LEVEL $level; SELECT 1");
        ask($loader, $change);
        is(ask($reader, "$found; COMMIT; $found"), "{1}\n$expected", "$level keeps the list that it had");
    }
}

my $secured = 'GRANT SELECT ON phrases, posts TO tenant; ALTER TABLE phrases ENABLE ROW LEVEL SECURITY; CREATE POLICY p ON phrases USING (true)';
for my $case (
    [ 'an unlogged list',   'ALTER TABLE phrases SET UNLOGGED',        'RESET ROLE' ],
    [ 'disabled triggers',  'ALTER TABLE phrases DISABLE TRIGGER ALL', 'RESET ROLE' ],
    [ 'row security',       $secured,                                  'SET ROLE tenant' ],
  )
{
    my ($name, $setup, $role) = @{$case};
    start_afresh($setup);
    ask($reader, $role);
    is(search_during($reload), '{4}', "READ COMMITTED gets the reloaded list with $name");
    ask($reader, 'BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT 1');
    ask($loader, $reload);
    like(error_of($reader, "$found; ROLLBACK; RESET ROLE"), qr/40001.*HINT/s, 'and REPEATABLE READ an error, as the old rows are gone');
}

start_afresh('ALTER TABLE phrases SET UNLOGGED; VACUUM pg_class');
ask($reader, 'BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT 1');
ask($loader, $reload);
like(error_of($reader, "ALTER TABLE phrases SET (fillfactor = 90); $found; ROLLBACK"), qr/40001/, q{also after it has updated the table's catalog row});
like(error_of($reader, "BEGIN; $reload; DECLARE c CURSOR FOR $found; TRUNCATE phrases; SAVEPOINT s; TRUNCATE phrases; ROLLBACK TO s; FETCH c; ROLLBACK"),
    qr/40001/, 'and for a cursor, when only the later of two truncations is undone');

ask($loader, 'DROP TABLE phrases');
ask($reader, 'BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT 1');
start_afresh();
like(error_of($reader, "$found; ROLLBACK"), qr/40001/, 'as does a table that was created after the snapshot');

ask($reader, 'SET parallel_setup_cost = 0; SET parallel_tuple_cost = 0; SET min_parallel_table_scan_size = 0; SET parallel_leader_participation = off');
$found = q{SELECT max(ac_keyword_ids(body, ac_list('phrases')))::text FROM posts};
like(ask($reader, "EXPLAIN ANALYZE SELECT ($found)"), qr/Workers Launched: [12]/, 'a parallel worker');
is(search_during($reload), '{4}', 'gets the reloaded list too');

disconnect($loader, $reader);
done_testing();
