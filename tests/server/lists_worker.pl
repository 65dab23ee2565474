# Who compiles a list, and when. Work is counted in rows read, and never timed.
use strict;
use warnings;

use AcLists qw($PHRASES $WORKERS phrases_state settle counted);
use AcTest  qw(start_server connect_to disconnect ask error_of);
use PostgreSQL::Test::Utils qw(slurp_file);
use Test::More;

my $node = start_server('worker', 'max_prepared_transactions = 2');
my ($ann, $bob) = map { connect_to($node) } 1, 2;
my $found = q{SELECT ac_keyword_ids('cat elm', ac_list('phrases'))};
my $reads = q{pg_stat_get_xact_tuples_returned('phrases'::regclass)};
ask($ann, $PHRASES);

sub many_from {
    my ($first, $count, $table) = @_;
    return "INSERT INTO @{[ $table // 'phrases' ]} SELECT i, md5(i::text) FROM generate_series($first, $first + $count - 1) i";
}

# Unlike settle(), this does not read ac_lists, which would itself request a worker.
sub comes_to_have_few_edits {
    my ($most) = @_;
    return $node->poll_query_until('postgres',
        "SELECT count(*) FILTER (WHERE writer > 0) <= $most AND bool_or(writer = 0) FROM ac_list_cache WHERE source = 'phrases'::regclass");
}

is(counted($ann, $reads, many_from(100, 50)), 0, 'an edit that makes the list due does not read it');
ok(comes_to_have_few_edits(0), 'a worker compacts it after the commit');
ok($node->poll_query_until('postgres', "SELECT count(*) = 0 $WORKERS"), 'and exits');

ask($ann, "BEGIN; @{[ many_from($_, 1) ]}; PREPARE TRANSACTION 'p'; COMMIT PREPARED 'p'") for 200 .. 239;
ok(comes_to_have_few_edits(31), 'so it does when every edit is a prepared transaction');

ask($ann, 'REFRESH MATERIALIZED VIEW ac_list_cache WITH NO DATA');
is(ask($ann, "BEGIN READ ONLY; $found; SELECT pg_current_xact_id_if_assigned() IS NULL; COMMIT"), "{1}\nt", 'a search writes nothing');
settle($node);
ask($ann, 'REFRESH MATERIALIZED VIEW ac_list_cache; VACUUM FULL phrases');
my $base = q{SELECT xmin FROM ac_list_cache WHERE source = 'phrases'::regclass AND writer = 0};
my $old  = ask($ann, $base);
is(counted($bob, '(SELECT loads FROM ac_cache_stats())', $found), '{1} 1', 'after VACUUM FULL a search loads the stored base');
ok($node->poll_query_until('postgres', "SELECT ($base)::text <> '$old'"), 'and requests a worker');

ask($ann, q{ALTER DATABASE postgres SET default_transaction_isolation = serializable; ALTER DATABASE postgres SET synchronous_commit = on;
            ALTER SYSTEM SET synchronous_standby_names = 'absent'; SET synchronous_commit = local; SELECT pg_reload_conf()});
ask($ann, many_from(300, 50));
ok(comes_to_have_few_edits(0), q{the worker waits for no standby, and ignores the database's isolation level});
ask($ann, 'ALTER SYSTEM RESET ALL; SELECT pg_reload_conf(); ALTER DATABASE postgres RESET ALL');

# Bulk statements.
for my $change (many_from(1000, 3000), 'DELETE FROM phrases WHERE id >= 2500', 'UPDATE phrases SET topic = id') {
    like(ask($ann, "BEGIN; $change; @{[ phrases_state() ]}; COMMIT"), qr/\|0\|t$/, "a bulk statement compacts: $change");
}
ask($ann, "BEGIN; UPDATE phrases SET topic = 'a' WHERE id < 2200");
is(error_of($bob, "SET lock_timeout = '10s'; @{[ many_from(7000, 1100) ]}; SELECT ac_refresh_list('phrases')"),
    '', 'neither another bulk statement nor a refresh waits for its transaction');
ask($ann, 'COMMIT');
settle($node);
ask($ann, q{CREATE TABLE loaded (id int PRIMARY KEY, word text); SELECT ac_create_list('loaded', 'word', id_column => 'id')});
is(counted($ann, q{pg_stat_get_xact_numscans('loaded'::regclass)}, join ';', map { many_from(1100 * $_, 1100, 'loaded') } 1 .. 16),
    5, 'a load in 16 statements compiles each time that the list has doubled');
settle($node, q{source = 'loaded'::regclass AND pending_edits = 0 AND keywords = 17600});

ask($ann, q{SET aho_corasick.max_compile_memory = '1MB'});
like(error_of($ann, many_from(10_000, 20_000)), qr/ERROR:  54000: the new rows would make list "phrases" too large.*HINT/s,
    'rows that take a list past its limit are refused');
like(error_of($ann, join ';', 'BEGIN', (map { many_from(1000 * $_, 1000) } 10 .. 29), 'ROLLBACK'),
    qr/ERROR:  54000/, 'also when they come in batches');
like(error_of($ann, 'BEGIN; UPDATE phrases SET phrase = repeat(phrase, 30); ROLLBACK'),
    qr/WARNING:  54000: list "phrases" does not compile/, 'and an update that does so warns');
ask($ann, 'RESET aho_corasick.max_compile_memory');

# Requests a worker, and returns once that is waiting for a lock.
my $block_worker = q{SELECT FROM ac_lists;
    DO $$ BEGIN WHILE NOT EXISTS (SELECT FROM pg_locks WHERE NOT granted) LOOP PERFORM pg_sleep(0.002); END LOOP; END $$;};

# The worker needs the TOAST index that a transaction has locked, and that transaction waits for the worker.
ask($ann, q{CREATE TABLE long (word text); ALTER TABLE long ALTER word SET STORAGE EXTERNAL; INSERT INTO long VALUES (repeat('a', 9000));
            SELECT ac_create_list('long', 'word'); VACUUM FULL long; BEGIN; REINDEX TABLE long});
is(ask($ann, $block_worker . q{SELECT FROM ac_refresh_list('long'); COMMIT; SELECT bytes > 0 FROM ac_lists WHERE source = 'long'::regclass}),
    't', 'a worker that is blocked gives up');

# A list that cannot be compiled.
ask($ann, q{CREATE TABLE loose (id int, word text); SELECT ac_create_list('loose', 'word', id_column => 'id')});
ask($_, q{BEGIN; INSERT INTO loose VALUES (1, 'cat')}) for $ann, $bob;
ask($_, 'COMMIT') for $ann, $bob;
ask($ann, many_from(2, 50, 'loose'));
$node->wait_for_log(qr/could not compact list "loose"/);
error_of($bob, q{SELECT ac_list('loose'); TABLE ac_lists}) for 1 .. 20;
$node->poll_query_until('postgres', "SELECT count(*) = 0 $WORKERS");
is(scalar(() = slurp_file($node->logfile) =~ /could not compact list "loose"/g), 1, 'searches do not make a worker fail again and again');
ask($ann, q{DELETE FROM loose WHERE ctid = '(0,1)'});
settle($node, q{source = 'loose'::regclass AND pending_edits = 0});
is(ask($bob, q{SELECT ac_keyword_ids('cat', ac_list('loose'))}), '{1}', 'but after an edit it tries again');

# Rows of the cache and its index that statements read.
my $cache_reads = q{pg_stat_get_xact_tuples_returned('ac_list_cache_index'::regclass)};

sub edit_and_search {
    my ($count, $end) = @_;
    return qq{DO \$\$ BEGIN FOR i IN 1 .. $count LOOP
        INSERT INTO growing VALUES (nextval('ids'), 'w' || currval('ids'));
        BEGIN INSERT INTO growing VALUES (0, 'gone'); RAISE 'undo'; EXCEPTION WHEN raise_exception THEN END;
        ASSERT ac_keyword_ids('gone w1 w' || currval('ids'), ac_list('growing')) = ARRAY(SELECT DISTINCT unnest(ARRAY[1, currval('ids')::int]) ORDER BY 1);
        $end END LOOP; END \$\$};
}
ask($ann, q{CREATE SEQUENCE ids; CREATE TABLE growing (id int PRIMARY KEY, word text); SELECT ac_create_list('growing', 'word', id_column => 'id')});
cmp_ok(counted($ann, $cache_reads, edit_and_search(1000, '')), '<', 10_000, 'a loop of edits and searches reads each edit about once');
ask($ann, 'BEGIN;' . edit_and_search(1000, ''));
cmp_ok(ask($ann, q{SELECT pg_stat_get_xact_numscans('growing'::regclass); COMMIT}), '>', 5, 'and compiles a base of its own from time to time');

ask($bob, 'BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT pg_current_xact_id()');
ask($ann, edit_and_search(1500, 'COMMIT;'));
ask($ann, q{SELECT ac_refresh_list('growing')});
cmp_ok(counted($ann, $cache_reads, edit_and_search(1, '')), '<', 100, 'an old transaction does not make others read dead edits');
ask($bob, 'COMMIT');

# The last statement leaves a worker compiling.
ask($ann, 'CREATE DATABASE busy');
$node->safe_psql('busy', qq{
    CREATE EXTENSION aho_corasick; $PHRASES @{[ many_from(10, 100_000) ]}; ALTER TABLE phrases ENABLE TRIGGER ALL});
is(error_of($ann, 'CREATE DATABASE copied TEMPLATE busy; DROP DATABASE busy'), '', 'a worker makes way for CREATE and DROP DATABASE');
settle($node, undef, 'copied');

# This transaction keeps the worker from storing its result, after it has read the table.
my ($blocker, $loader) = map { connect_to($node, 'copied') } 1, 2;
ask($loader, 'VACUUM FULL phrases');
my $toast = ask($blocker, q{SELECT reltoastrelid::regclass FROM pg_class WHERE relname = 'ac_list_cache'});
ask($blocker, "BEGIN; REINDEX TABLE $toast");
is(ask($loader, "$block_worker BEGIN; TRUNCATE phrases; SELECT count(*) FROM pg_locks WHERE NOT granted; COMMIT"), 1, 'TRUNCATE does not wait for the worker');
disconnect($blocker, $loader);
disconnect($ann, $bob);

$node->append_conf('postgresql.conf', 'max_worker_processes = 0');
$node->restart;
is($node->safe_psql('postgres', "@{[ many_from(5000, 99) ]}; INSERT INTO phrases VALUES (4, 'elm'); @{[ phrases_state() ]}"),
    '{cat,dog,elm,oak}|100|t', 'if no worker can start, edits stay pending');
is_deeply([ grep { /\] (ERROR(?!.*lock timeout)|WARNING)|leak|not closed|terminated by signal/ } split /\n/, slurp_file($node->logfile) ], [], 'no worker met an error');

done_testing();
