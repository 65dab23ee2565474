# An ac_text_ops index gives a scan's rows in other encodings, with huge documents and a full pending
# list, on a standby and a shard, and after a crash amid writes. Its work can be cancelled.
use strict;
use warnings;
use utf8;

use Encode qw(encode_utf8);
use FindBin;
use lib $FindBin::RealBin;
use IPC::Run;
use Test::More;

use AcTest qw($MB start_server create_database connect_to disconnect ask error_of with_memory_cap);

my $node = start_server('primary');
sub run { my ($sql, $database) = @_; return $node->safe_psql($database // 'postgres', encode_utf8($sql)) }

# Checks that the rule uses the index and finds a scan's rows, and returns how many there are.
sub found {
    my ($server, $database, $table, $rule) = @_;
    my $query = "SELECT count(*), sum(id) FROM $table WHERE ac_contains(body, ac_compile_rules(ARRAY['$rule']))";
    my @lines = split /\n/, $server->safe_psql($database, encode_utf8(<<~"SQL"));
        SET enable_bitmapscan = off; $query;
        RESET enable_bitmapscan; SET enable_seqscan = off; $query; EXPLAIN $query
        SQL
    my ($scanned, $indexed, @plan) = @lines;
    my $name = encode_utf8("$database.$table: " . substr $rule, 0, 30);
    like("@plan", qr/@~/, "$name uses the index");
    is($indexed, $scanned, "$name gives a scan's rows");
    return (split /[|]/, $indexed)[0];
}

my %texts = (
    LATIN1       => ['Straße, CAFÉ-crème', 'strasse café', '*RÈME'],
    WIN1251      => ['Пример №5',          'ПРИМЕР no5',   '*мер'],
    EUC_JIS_2004 => ['東京大学でか゚ＡＢＣ',         '京大 abc',       'か゚'],
    SQL_ASCII    => ['Straße 東京',          'STRASSE 京',    '*aße'],
);
for my $encoding (sort keys %texts) {
    my ($text, @rules) = @{ $texts{$encoding} };
    create_database($node, $encoding);
    run(<<~"SQL", $encoding);
        CREATE TABLE docs AS SELECT id, 'other' || id % 9 AS body FROM generate_series(2, 500) id;
        CREATE INDEX ON docs USING gin (body ac_text_ops);
        INSERT INTO docs VALUES (1, '$text')
        SQL
    is(found($node, $encoding, 'docs', $_), 1, "$encoding finds its row") for @rules;
}

# The first document has too many keys, the second few, and the third is one word.
my $session = connect_to($node);
ask($session, <<~'SQL');
    CREATE TABLE huge (id int, body text);
    INSERT INTO huge SELECT 1, string_agg('w' || n, ' ') || ' needle' FROM generate_series(1, 700000) n;
    INSERT INTO huge VALUES (2, repeat('to be or not ', 500000) || 'needle'),
                            (3, repeat('a', 6000000) || 'needle'), (4, 'haystack');
    SET maintenance_work_mem = '1MB'
    SQL
is(with_memory_cap($session, 64 * $MB, 'CREATE INDEX ON huge USING gin (body ac_text_ops)'),
    '', 'huge documents are indexed in bounded memory');
is(found($node, 'postgres', 'huge', 'needle'),  2, 'a word at the end of a huge document');
is(found($node, 'postgres', 'huge', '*needle'), 3, 'the end of a huge word');

run(<<~'SQL');
    CREATE TABLE posts (id serial, body text);
    INSERT INTO posts (body) SELECT 'common word' || n % 3000 || ' id' || n FROM generate_series(1, 30000) n;
    CREATE INDEX posts_index ON posts USING gin (body ac_text_ops);
    ANALYZE posts
    SQL
my $many   = join ' OR ', map { "word$_" } 1 .. 300;
my $probes = "SELECT left((ac_index_probes(ac_compile_rules(ARRAY['$many']), 'posts_index'))[1]::text, 6)";
isnt(run($probes), '<walk>', 'a list is looked up');
run(q{INSERT INTO posts (body) SELECT 'common word' || n % 3000 FROM generate_series(1, 30000) n});
is(run($probes), '<walk>', 'but not once for each probe in a long pending list');
is(found($node, 'postgres', 'posts', $many),       6000, 'a list finds pending rows');
is(found($node, 'postgres', 'posts', 'word2999*'), 20,   'and so does a prefix');

$node->backup('base');
my $standby = PostgreSQL::Test::Cluster->new('standby');
$standby->init_from_backup($node, 'base', has_streaming => 1);
$standby->start;

# Writers add and change rows, and empty the pending list, until the server crashes.
my $script = $node->basedir . '/writer.sql';
PostgreSQL::Test::Utils::append_to_file($script, <<~'SQL');
    \set n random(1, 3000)
    INSERT INTO posts (body) SELECT 'fresh word' || :n FROM generate_series(1, 20);
    UPDATE posts SET body = 'changed word' || :n WHERE id = (SELECT currval('posts_id_seq'))
        AND ac_contains(body, ac_compile_words(ARRAY['word' || :n]));
    SELECT gin_clean_pending_list('posts_index') WHERE :n % 10 = 0;
    SQL
my $writers = IPC::Run::start([qw(pgbench --no-vacuum --client=2 --time=120), "--file=$script", $node->connstr('postgres')],
    '&>', \my $ignored);
$node->poll_query_until('postgres', q{SELECT count(*) >= 40 FROM posts WHERE body LIKE 'changed%'})
  or BAIL_OUT('the writers wrote nothing');
is( ask($session, <<~'SQL'), 't', 'the index agrees with a scan amid writes');
    SELECT (SELECT count(*) FROM posts WHERE ac_contains(body, (SELECT ac_compile_words('{changed}'))))
           = (SELECT count(*) FROM posts WHERE body LIKE 'changed%')
    SQL
disconnect($session);
$node->stop('immediate');
$writers->finish;
$node->start;
$node->wait_for_catchup($standby, 'replay', $node->lsn('insert'));
for my $server ($node, $standby) {
    cmp_ok(found($server, 'postgres', 'posts', $_), '>=', 40, $server->name . ' after a crash')
      for 'changed', '*resh', $many;
}
$standby->stop;

# The condition goes to the shard as ac_contains, and uses the index there.
my ($host, $port) = ($node->host, $node->port);
run(<<~"SQL", 'LATIN1');
    CREATE EXTENSION postgres_fdw;
    CREATE SERVER shard FOREIGN DATA WRAPPER postgres_fdw
        OPTIONS (host '$host', port '$port', dbname 'postgres', extensions 'aho_corasick',
                 options '-c auto_explain.log_min_duration=0 -c session_preload_libraries=auto_explain');
    CREATE USER MAPPING FOR CURRENT_USER SERVER shard;
    CREATE FOREIGN TABLE posts (id int, body text) SERVER shard
    SQL
my $log_size = -s $node->logfile;
my $on_shard = q{SELECT sum(id) FROM posts WHERE ac_contains(body, ac_compile_words('{word7}'))};
is(run($on_shard, 'LATIN1'), run(q{SELECT sum(id) FROM posts WHERE body ~ 'word7\M'}), 'a shard gives the rows');
like(PostgreSQL::Test::Utils::slurp_file($node->logfile, $log_size), qr/Index Cond: .*@~/, 'from its index');

# A query goes on using an index that is being dropped.
$session = connect_to($node);
ask($session, "BEGIN; DECLARE late CURSOR FOR $on_shard");
my $dropper = IPC::Run::start(['psql', '-Xq', '-c', 'DROP INDEX CONCURRENTLY posts_index', $node->connstr('postgres')]);
$node->poll_query_until('postgres', q{SELECT NOT indisvalid FROM pg_index WHERE indexrelid = 'posts_index'::regclass});
is(error_of($session, 'SELECT count(*) FROM huge; FETCH late; COMMIT'), '', 'DROP INDEX CONCURRENTLY waits for a query');
$dropper->finish;

# Each statement would take far longer than its timeout.
ask($session, <<~'SQL');
    CREATE TABLE words AS SELECT string_agg('w' || n, ' ') AS body FROM generate_series(1, 200000) n GROUP BY n / 50;
    INSERT INTO words SELECT 'filler' FROM generate_series(1, 200000);
    CREATE INDEX ON words USING gin (body ac_text_ops);
    ANALYZE words;
    SET enable_seqscan = off
    SQL
for my $statement (
    q{SELECT count(*) FROM generate_series(1, 100000) n, words WHERE ac_contains(body, ac_compile(ARRAY['x' || n]))},
    q{CREATE INDEX ON huge USING gin (repeat(body, 30) ac_text_ops)})
{
    like(error_of($session, "BEGIN; SET LOCAL statement_timeout = 300; $statement; ROLLBACK"),
        qr/57014: canceling statement due to statement timeout/, 'cancelled: ' . substr $statement, 0, 12);
}
is(ask($session, q{SELECT count(*) FROM words WHERE ac_contains(body, ac_compile('{w199999}'))}),
    1, 'a walk works after one was cancelled');
disconnect($session);

done_testing();
