# Who waits for whom, who may fail, and what a search costs, counted in rows read and automata loaded.
use strict;
use warnings;

use AcLists qw($PHRASES phrases_state settle counted);
use AcTest  qw(start_server connect_to disconnect ask error_of);
use Test::More;

my $node = start_server('isolation', 'lock_timeout = 10s', 'max_prepared_transactions = 2');
my ($ann, $bob, $cat) = map { connect_to($node) } 1 .. 3;
my $state = phrases_state();
ask($ann, $PHRASES);

sub many_from {
    my ($first, $count) = @_;
    return "INSERT INTO phrases SELECT i, 'w' || i FROM generate_series($first, $first + $count - 1) i";
}

for my $level ('READ COMMITTED', 'REPEATABLE READ', 'SERIALIZABLE') {
    ask($_, "BEGIN ISOLATION LEVEL $level; SELECT 1") for $ann, $bob;
    ask($ann, many_from(100, 50) . q{; INSERT INTO phrases VALUES (4, 'elm')});
    ask($bob, many_from(200, 50) . q{; INSERT INTO phrases VALUES (5, 'fir')});
    ask($cat, q{INSERT INTO phrases VALUES (6, 'yew'); BEGIN; SELECT ac_refresh_list('phrases')});
    is(error_of($ann, 'COMMIT'), '', "$level: an editor commits during a compaction");
    ask($cat, 'COMMIT');
    is(error_of($bob, 'COMMIT'), '', 'and so does one that is older than it');
    settle($node);
    is(ask($cat, $state), '{cat,dog,elm,fir,oak,yew}|0|t', 'the worker compacts the edits of both');
    ask($cat, q{DELETE FROM phrases WHERE id > 3});
    settle($node);
}

ask($ann, "BEGIN ISOLATION LEVEL REPEATABLE READ; $state");
ask($bob, q{INSERT INTO phrases VALUES (4, 'elm')});
is(ask($ann, qq{DELETE FROM phrases WHERE id = 1; SELECT FROM ac_refresh_list('phrases'); $state}),
    '{dog,oak}|0|t', 'a refresh shows an old snapshot nothing new');
is(ask($ann, "COMMIT; $state"), '{dog,elm,oak}|1|t', 'and leaves what it did not see pending');

ask($ann, "BEGIN ISOLATION LEVEL REPEATABLE READ; $state");
ask($bob, q{INSERT INTO phrases VALUES (5, 'fir'); SELECT ac_refresh_list('phrases')});
is(ask($ann, qq{SELECT FROM ac_refresh_list('phrases'); $state; COMMIT; $state; DELETE FROM phrases WHERE id = 5}),
    "{dog,elm,oak}|1|t\n{dog,elm,fir,oak}|0|t", 'nor does it undo a later compaction');

ask($ann, 'CREATE TABLE late (word text); BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT 1');
ask($bob, q{INSERT INTO late VALUES ('cat'); SELECT ac_create_list('late', 'word')});
is(ask($ann, q{SELECT ac_contains('cat', ac_list('late')); COMMIT; SELECT ac_contains('cat', ac_list('late'))}),
    "f\nt", 'a snapshot that is older than the list');

ask($ann, 'ALTER TABLE late DISABLE TRIGGER ALL');
ask($ann, 'BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT 1');
ask($bob, q{INSERT INTO late VALUES ('dog')});
ask($ann, 'ALTER TABLE late ENABLE ALWAYS TRIGGER ac_list_rows, ENABLE ALWAYS TRIGGER ac_list_statements');
is(ask($ann, q{SELECT ac_contains('dog', ac_list('late')); COMMIT; SELECT ac_contains('dog', ac_list('late'))}),
    "f\nt", 'an old snapshot that enables the triggers');

for my $change ('ALTER TABLE moved DISABLE TRIGGER ALL', q{SELECT ac_drop_list('moved')}, q{SELECT ac_create_list('moved', 'topic')}) {
    ask($bob, q{CREATE TABLE moved AS SELECT 'cat' AS word, 'pet' AS topic; SELECT ac_create_list('moved', 'word')});
    ask($ann, 'BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT 1');
    ask($bob, $change);
    is(ask($ann, q{INSERT INTO moved VALUES ('elm', 'tree'); SELECT ac_tags('cat pet elm tree', ac_list('moved')); COMMIT}),
        '{cat,elm}', "an old snapshot sees its own edit after $change");
    ask($bob, 'DROP TABLE moved');
}

# Each adds a word only if the other's is missing.
for my $order ('searches first', 'edits first') {
    my @searches = map { "SELECT ac_contains('$_', ac_list('phrases'))" } qw(fir yew);
    my @edits    = (q{INSERT INTO phrases VALUES (6, 'yew')}, q{INSERT INTO phrases VALUES (5, 'fir')});
    ask($_, 'BEGIN ISOLATION LEVEL SERIALIZABLE') for $ann, $bob;
    for my $pair ($order eq 'edits first' ? (\@edits, \@searches) : (\@searches, \@edits)) {
        ask($ann, $pair->[0]);
        ask($bob, $pair->[1]);
    }
    like(error_of($ann, 'COMMIT') . error_of($bob, 'COMMIT'), qr/40001/, "write skew is caught, $order");
    ask($cat, 'DELETE FROM phrases WHERE id > 4');
}

ask($ann, q{SELECT ac_refresh_list('phrases'); BEGIN; INSERT INTO phrases VALUES (5, 'fir'); PREPARE TRANSACTION 'p'});
ask($bob, many_from(100, 50));
settle($node);
is(ask($bob, $state),                          '{dog,elm,oak}|0|t',     'a compaction passes a prepared edit by');
is(ask($bob, "COMMIT PREPARED 'p'; $state"),   '{dog,elm,fir,oak}|1|t', 'which counts when it commits');

ask($ann, q{CREATE TABLE loose (id int, word text); SELECT ac_create_list('loose', 'word', id_column => 'id')});
ask($_, q{BEGIN; INSERT INTO loose VALUES (1, 'cat')}) for $ann, $bob;
ask($_, 'COMMIT') for $ann, $bob;
like(error_of($cat, q{SELECT ac_list('loose')}), qr/22023.*\b1\b.*HINT/s, 'one id from two editors is an error');
is(error_of($ann, q{INSERT INTO loose SELECT i, 'w' FROM generate_series(2, 50) i}), '', 'a compaction that fails spares its editor');
ok($node->wait_for_log(qr/could not compact list "loose"/), 'and is logged');
is(ask($cat, q{DELETE FROM loose WHERE ctid = '(0,1)'; SELECT ac_keyword_ids('cat', ac_list('loose'))}), '{1}', 'until one goes');

# Work.
ask($ann, many_from(1000, 20_000) . q{; CREATE TABLE posts AS SELECT 'w' || i AS body FROM generate_series(20001, 24000) i});
my $search = q{SELECT count(*) FROM posts WHERE ac_contains(body, ac_list('phrases'))};
my $reads  = q{pg_stat_get_xact_tuples_returned('phrases'::regclass)};
my $loads  = '(SELECT loads FROM ac_cache_stats())';

is(counted($bob, $reads, $search), '999 0', 'a search reads no row of the list');
is(counted($cat, $reads, "UPDATE phrases SET phrase = 'other' WHERE id = 20001; $search"), '998 0', 'nor do an edit and the next');
is(counted($bob, $loads, $search), '998 1', 'which loads only the pending edits');
is(counted($bob, $loads, $search), '998 0', 'and only once');
is(ask($bob, 'SELECT backends FROM ac_shared_automata() WHERE keywords > 20000'), 2, 'connections share the base');

for my $from (
    q{phrases WHERE id = ANY (ac_keyword_ids('w1000', ac_list('phrases')))},
    q{posts JOIN phrases ON id = ANY (ac_keyword_ids(body, ac_list('phrases'))) WHERE body = 'w20500' AND id = 20500},
    q{unnest(ac_tags('w1000', ac_list('phrases'::text::regclass)))},
  )
{
    my $planner = connect_to($node);
    like(counted($planner, $loads, "EXPLAIN SELECT FROM $from"), qr/ 0$/, "planning opens no list for $from");
    is(ask($planner, "SELECT count(*) FROM $from"), 1, 'which finds its row');
    disconnect($planner);
}

my $parallel = 'SET parallel_setup_cost = 0; SET parallel_tuple_cost = 0; SET min_parallel_table_scan_size = 0';
ask($bob, "$parallel; SET parallel_leader_participation = off");
like(ask($bob, "EXPLAIN ANALYZE $search"), qr/Workers Launched: 2.*Parallel Seq Scan.*Filter: ac_contains/s, 'workers search');
is(ask($bob, $search), 998, 'with the pending edits');
is(ask($bob, "BEGIN; DELETE FROM phrases WHERE id = 20002; $search; ROLLBACK"), 997, q{and with their transaction's});
ask($bob, qq{
    CREATE TABLE counts (found bigint);
    CREATE FUNCTION count_posts() RETURNS trigger LANGUAGE plpgsql AS \$\$
    BEGIN PERFORM set_config('test.counts', current_setting('test.counts') || ' ' || ($search), false); RETURN NEW; END \$\$;
    CREATE TRIGGER a BEFORE INSERT ON phrases FOR EACH ROW EXECUTE FUNCTION count_posts()});
for my $leader (qw(off on)) {
    is( ask($bob, qq{BEGIN; SET parallel_leader_participation = $leader; SET test.counts = '';
                     @{[ many_from(23_000, 3) ]}; SHOW test.counts; ROLLBACK}),
        ' 998 999 1000', "even those whose triggers are queued, with the leader $leader");
}

ask($ann, q{DROP TRIGGER a ON phrases; VACUUM ac_list_cache});
my $size    = q{SELECT pg_total_relation_size('ac_list_cache')};
my $rewrite = q{UPDATE phrases SET topic = random() WHERE id < 2100; VACUUM ac_list_cache};
ask($ann, $rewrite) for 1 .. 2;
my $level = ask($ann, $size);
ask($ann, $rewrite) for 1 .. 6;
cmp_ok(ask($ann, $size), '<', 2.5 * $level, 'vacuum keeps the storage level');
ask($ann, q{DROP TABLE phrases; INSERT INTO late SELECT 'w' FROM generate_series(1, 40)});
ok($node->poll_query_until('postgres', 'SELECT count(*) = 0 FROM ac_list_cache WHERE source NOT IN (SELECT source FROM ac_lists)'),
    q{a dropped table's rows go with the next compaction of any list});
ask($ann, 'VACUUM FULL ac_list_cache');
cmp_ok(ask($ann, $size), '<', $level / 3, 'and VACUUM FULL gives their space back');

disconnect($ann, $bob, $cat);
done_testing();
