# Over postgres_fdw partitions, filters and tagging run on the shards and give one server's results.
use strict;
use warnings;

use AcTest qw(start_server connect_to disconnect ask);
use Test::More;

my $coordinator = start_server('coordinator');
my @shards      = map { start_server("shard$_") } 0, 1;
my $session     = connect_to($coordinator);

ask($session, q{
    CREATE EXTENSION postgres_fdw;
    CREATE TABLE posts (id int, body text, tags text[]) PARTITION BY HASH (id)});
for my $n (0, 1) {
    my ($host, $port) = ($shards[$n]->host, $shards[$n]->port);
    $shards[$n]->safe_psql('postgres', 'CREATE TABLE posts (id int, body text, tags text[])');
    ask($session, qq{
        CREATE SERVER shard$n FOREIGN DATA WRAPPER postgres_fdw
        OPTIONS (host '$host', port '$port', dbname 'postgres', extensions 'aho_corasick', async_capable 'true');
        CREATE USER MAPPING FOR CURRENT_USER SERVER shard$n;
        CREATE FOREIGN TABLE posts_$n PARTITION OF posts FOR VALUES WITH (MODULUS 2, REMAINDER $n)
        SERVER shard$n OPTIONS (table_name 'posts')});
}
ask($session, q{
    CREATE TABLE local_posts AS
    SELECT i AS id, concat_ws(' ', md5(i::text), (ARRAY['Café', 'thé', 'cafés'])[i % 5]) AS body, NULL::text[] AS tags
    FROM generate_series(1, 1000) i;
    INSERT INTO posts SELECT * FROM local_posts;
    CREATE TABLE phrases AS
    SELECT md5(i::text) AS phrase FROM generate_series(5, 10000, 10) i UNION ALL VALUES ('café'), ('THÉ');
    CREATE TABLE automata AS SELECT ac_compile(array_agg(phrase), ignore_case => true, whole_words => true) AS a FROM phrases});

sub count_in {
    my ($text, $pattern) = @_;
    return scalar(() = $text =~ /$pattern/g);
}

# Runs the statement on the shards and on one server.
sub same_results {
    my ($sql, $name) = @_;
    return is(ask($session, $sql), ask($session, $sql =~ s/\bposts\b/local_posts/gr), $name);
}

my $options = 'ignore_case => true, whole_words => true';
for my $case (
    [ 'a constant',        "ac_compile('{café,THÉ}', $options)",                       400 ],
    [ 'a scalar subquery', '(SELECT a FROM automata)',                                 500 ],
    [ 'a keyword table',   "ac_compile(ARRAY(SELECT phrase FROM phrases), $options)", 500 ],
  )
{
    my ($name, $automaton, $count) = @{$case};
    my $filter = "SELECT id FROM posts WHERE ac_contains(body, $automaton)";
    my $plan   = ask($session, "EXPLAIN (VERBOSE, COSTS OFF) $filter");
    is(count_in($plan, qr/Remote SQL: SELECT id FROM public.posts WHERE \(public.ac_contains\(body, /),
        2, "$name: both shards filter") or diag $plan;
    is(count_in($plan, qr/Async Foreign Scan/), 2, 'at the same time');
    is(ask($session, "SELECT count(*) FROM ($filter) found"), $count, "and find $count rows");
    same_results("$filter ORDER BY id", 'as one server does');

    my $update = "UPDATE posts SET tags = ac_tags(body, $automaton) WHERE ac_contains(body, $automaton)";
    $plan = ask($session, "EXPLAIN (VERBOSE, COSTS OFF) $update");
    is(count_in($plan, qr/Remote SQL: UPDATE public.posts SET tags = public.ac_tags\(body, .* WHERE \(public.ac_contains/),
        2, "$name: both shards tag") or diag $plan;
    same_results("UPDATE posts SET tags = NULL; $update; SELECT id, tags FROM posts ORDER BY id", 'as one server does');
}

# A parameter, in an expression that is both grouped by and selected.
ask($session, 'SET plan_cache_mode = force_generic_plan');
my $found = 'ac_contains(body, ac_compile($1))';
for my $case ([ remotely => 'posts_0' ], [ locally => '(TABLE posts_0 OFFSET 0) fetched' ]) {
    my ($name, $source) = @{$case};
    ask($session, "PREPARE $name (text[]) AS SELECT NOT $found, count(*) FROM $source GROUP BY $found ORDER BY 1");
}
like(ask($session, q{EXPLAIN VERBOSE EXECUTE remotely ('{}')}), qr/Remote SQL: .*ac_compile.* GROUP BY/, 'a shard groups');
is(ask($session, q{EXECUTE remotely ('{Café,00}')}), ask($session, q{EXECUTE locally ('{Café,00}')}), 'as the coordinator does');
ask($session, 'RESET plan_cache_mode');

same_results('SELECT id, m.* FROM posts, ac_matches(body, (SELECT a FROM automata)) m ORDER BY id, start_pos',
    'ac_matches runs on the coordinator');

unlike(ask($session, 'EXPLAIN VERBOSE SELECT id FROM posts, automata WHERE ac_contains(body, a)'),
    qr/Remote SQL: .*ac_contains/, 'as does a filter on a joined automaton');

ask($session, q{UPDATE automata SET a = ac_compile('{cafés}')});
is(ask($session, 'SELECT count(*) FROM posts WHERE ac_contains(body, (SELECT a FROM automata))'),
    200, 'shards follow a changed automaton');

ask($session, 'ALTER SERVER shard1 OPTIONS (DROP extensions)');
is( count_in(
        ask($session, 'EXPLAIN VERBOSE SELECT id FROM posts WHERE ac_contains(body, (SELECT a FROM automata))'),
        qr/Remote SQL: .*ac_contains/),
    1, 'the pushdown depends on the extensions option'
);

disconnect($session);
done_testing();
