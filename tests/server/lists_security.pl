# Row security gives each role its own list, and ac_list_cache is in nobody's way and tells nothing.
use strict;
use warnings;

use AcLists qw($PHRASES phrases_state counted);
use AcTest  qw(start_server connect_to disconnect ask error_of);
use Test::More;

my $node = start_server('security', 'wal_level = logical');
$node->safe_psql('postgres', q{
    CREATE ROLE keeper; CREATE ROLE app; CREATE ROLE ann; CREATE ROLE bob; CREATE ROLE auditor IN ROLE pg_read_all_data;
    CREATE DATABASE shop OWNER keeper});
my $session = connect_to($node, 'shop');

sub as_role {
    my ($role, $sql) = @_;
    return ask($session, "SET ROLE $role; $sql; RESET ROLE");
}

sub error_as {
    my ($role, $sql) = @_;
    return error_of($session, "SET ROLE $role; $sql; RESET ROLE");
}

ask($session, 'ALTER DEFAULT PRIVILEGES GRANT SELECT ON TABLES TO keeper');
as_role('keeper', 'CREATE EXTENSION aho_corasick');
ask($session, 'GRANT CREATE ON SCHEMA public TO app');
like(error_as('keeper', 'TABLE ac_list_cache'), qr/42501/, 'default privileges do not reach the cache');
for my $role (qw(keeper app)) {
    unlike(error_as($role, $_), qr/ERROR/, "$role can $_")
      for 'GRANT SELECT ON ALL TABLES IN SCHEMA public TO ann', 'REVOKE ALL ON ALL TABLES IN SCHEMA public FROM ann';
}

as_role('app', "$PHRASES INSERT INTO phrases VALUES (4, 'elm')");
my $refresh_all = q{DO $$ DECLARE v regclass; BEGIN
    FOR v IN SELECT oid FROM pg_class WHERE relkind = 'm' LOOP EXECUTE 'REFRESH MATERIALIZED VIEW ' || v; END LOOP; END $$};
is(as_role($_, $refresh_all) . as_role('app', phrases_state()), '{cat,dog,elm,oak}|1|t', "role $_ can refresh every materialized view")
  for 'NONE', ask($session, 'SHOW server_version_num') >= 170_000 ? 'keeper' : ();
like(error_of($session, q{BEGIN; CREATE INDEX ON ac_list_cache (source); DELETE FROM phrases; ROLLBACK}),
    qr/55000.*HINT/s, 'an index that the cache would not keep up to date is an error');
is( ask($session, q{
    SELECT count(*) FROM pg_class WHERE 'vacuum_truncate=off' = ANY (reloptions)
       AND oid IN (SELECT unnest(ARRAY[oid, reltoastrelid]) FROM pg_class WHERE relname = 'ac_list_cache')}),
    2, 'vacuum does not truncate the cache or its TOAST table, which would cancel queries on standbys');

ask($session, 'GRANT ALL ON ALL TABLES IN SCHEMA public TO bob WITH GRANT OPTION; GRANT SELECT (exceptions) ON ac_list_cache TO ann');
like(error_as($_, 'SELECT exceptions FROM ac_list_cache'), qr/42501/, "no grant lets $_ read the cache") for qw(keeper ann bob);
like(error_as('keeper', 'ALTER MATERIALIZED VIEW ac_list_cache RENAME TO other'), qr/42501/, q{nor can the database's owner put another in its place});
like(error_as('bob', 'DELETE FROM ac_list_cache'), qr/42809/, 'no grant lets a role change it');
is(as_role('auditor', q{SELECT DISTINCT concat(removed, added, exceptions, to_json(automaton)) FROM ac_list_cache ORDER BY 1}),
    qq{(hidden)\n(hidden)"(hidden)"}, 'pg_read_all_data is shown no keyword');
like(error_as('auditor', $_), qr/ERROR:  (42846|42883)/, "nor can it $_")
  for 'SELECT exceptions::bytea FROM ac_list_cache', 'SELECT record_send(c) FROM ac_list_cache c';
like(error_as('bob', 'SELECT ac_list_cache_rows()'), qr/42501/, q{only the cache's owner may call its query});
as_role('app', q{CREATE TABLE twice (word text); SELECT ac_create_list('twice', 'word'); INSERT INTO twice VALUES ('a'), ('a')});
is( as_role('auditor', q{
    WITH edits AS (SELECT ctid AS place, row(exceptions) AS edit FROM ac_list_cache WHERE source = 'twice'::regclass AND writer > 0)
    SELECT a.edit *= b.edit FROM edits a JOIN edits b ON a.place < b.place}), 'f', 'equal edits do not compare as equal');

SKIP: {
    skip 'test_decoding is not installed', 2 if !-e $node->config_data('--pkglibdir') . '/test_decoding.so';
    ask($session, q{SELECT FROM pg_create_logical_replication_slot('slot', 'test_decoding')});
    as_role('app', q{INSERT INTO phrases SELECT i, md5(i::text) FROM generate_series(10, 2000) i; UPDATE phrases SET topic = 'x' WHERE id = 1});
    ask($session, 'REFRESH MATERIALIZED VIEW ac_list_cache; VACUUM FULL ac_list_cache');
    my $changes = q{FROM pg_logical_slot_peek_changes('slot', NULL, NULL) WHERE data ~};
    is(ask($session, "SELECT count(*) $changes 'public.phrases'"), 1992, q{logical decoding has the table's changes});
    is(ask($session, "SELECT DISTINCT data $changes 'ac_list_cache|pg_t'"),
        'table public.ac_list_cache: DELETE: (no-tuple-data)', q{and none of the cache's data});
}

# One role for all tenants, which a setting tells apart; and a role for each.
as_role('app', q{
    CREATE TABLE words (id int PRIMARY KEY, tenant text, word text, is_exception boolean);
    INSERT INTO words VALUES (1, 'ann', 'café'), (2, 'bob', 'dog'), (3, 'ann', 'dog'), (4, 'bob', 'hot dog');
    UPDATE words SET is_exception = true WHERE id = 4;
    SELECT ac_create_list('words', 'word', id_column => 'id', exception_column => 'is_exception', options => '{"ignore_accents": true}');
    ALTER TABLE words ENABLE ROW LEVEL SECURITY;
    CREATE POLICY own ON words USING (tenant = coalesce(nullif(current_setting('app.tenant', true), ''), current_user));
    GRANT SELECT, INSERT ON words TO ann, bob;
    CREATE FUNCTION ids_for(VARIADIC tenants text[]) RETURNS SETOF int[] LANGUAGE plpgsql AS $$
    DECLARE tenant text; ids int[];
    BEGIN
        FOREACH tenant IN ARRAY tenants LOOP
            tenant := set_config('app.tenant', tenant, true);
            ids := ac_keyword_ids('cafe dog', ac_list('words'));
            RETURN NEXT ids;
        END LOOP;
    END $$});
my $found = q{SELECT ac_keyword_ids('cafe, hot dog', ac_list('words'))};
is(join(' ', map { as_role($_, $found) } qw(app ann bob app ann)), '{1} {1,3} {} {1} {1,3}',
    q{each role gets its own keywords and exceptions, with the list's options});
ask($session, "PREPARE search AS $found");
is(ask($session, 'BEGIN ISOLATION LEVEL REPEATABLE READ;' . join('', map { "SET LOCAL ROLE $_; EXECUTE search;" } qw(app ann bob)) . 'COMMIT'),
    "{1}\n{1,3}\n{}", 'in one snapshot and one plan');
is(as_role('ann', q{SELECT ids_for('ann', 'bob', 'nobody', 'ann')}), "{1,3}\n{2}\n{}\n{1,3}", 'and when a setting changes within a statement');
is(as_role('bob', "BEGIN; INSERT INTO words VALUES (5, 'bob', 'cafe'); $found; ROLLBACK"), '{5}', 'a tenant sees its own edit');

my $many = q{SELECT count(*) FROM generate_series(1, 100) i WHERE ac_contains('dog ' || i, ac_list('words'))};
ask($session, 'SET ROLE ann');
is(counted($session, q{pg_stat_get_xact_numscans('words'::regclass)}, $many), '100 1', 'a statement reads the rows once');
is(counted($session, '(SELECT loads FROM ac_cache_stats())', $many), '100 0', 'and does not compile the same rows again');
is(ask($session, q{SELECT keywords, pending_edits, bytes, keyword_column FROM ac_lists WHERE source = 'words'::regclass; RESET ROLE}),
    '|||word', 'ac_lists does not count the rows of others');
like(error_as('ann', "SET row_security = off; $found; RESET row_security"), qr/42501.*row-level security/, 'row_security = off is an error, as in a query');
like(error_of($session, "BEGIN; SET LOCAL ROLE ann; DECLARE c CURSOR FOR $found; SET LOCAL ROLE bob; FETCH c; ROLLBACK"),
    qr/42501: row security.*HINT/s, q{one role's cursor is not given another's rows});
as_role('app', q{CREATE TABLE posts AS SELECT 'dog' AS body; GRANT SELECT ON posts TO ann});
my $parallel = q{BEGIN; SET LOCAL parallel_setup_cost = 0; SET LOCAL parallel_tuple_cost = 0; SET LOCAL min_parallel_table_scan_size = 0;
    SET LOCAL parallel_leader_participation = off; SELECT count(*) FROM posts WHERE ac_contains(body, ac_list('words')); ROLLBACK};
is(as_role('ann', $parallel), 1, 'parallel workers apply the policies');
as_role('app', 'CREATE POLICY by_process ON words AS RESTRICTIVE USING (pg_backend_pid() > 0)');
like(error_as('ann', $parallel), qr/0A000: a policy.*HINT/s, 'but refuse one that is not parallel safe');
as_role('app', 'DROP POLICY by_process ON words; ALTER TABLE words FORCE ROW LEVEL SECURITY');
is(as_role('app', $found), '{}', 'forced row security applies to the owner');
as_role('app', q{CREATE POLICY circular ON words USING (ac_contains(word, ac_list('words')))});
like(error_as('ann', $found), qr/54001/, 'a policy that searches with its own list is an error');

is(error_as('keeper', 'SET client_min_messages = warning; DROP EXTENSION aho_corasick CASCADE'), '', q{the database's owner can drop the extension});

disconnect($session);
done_testing();
