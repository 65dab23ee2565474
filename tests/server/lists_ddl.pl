# Whatever is done to a list's table, and by whom, a search is right or is an error with a hint.
use strict;
use warnings;

use AcLists qw($PHRASES phrases_state settle counted);
use AcTest  qw(start_server connect_to disconnect ask error_of);
use Test::More;

my $node = start_server('ddl');
my ($admin, $reader) = map { connect_to($node) } 1, 2;
my $found = q{SELECT ARRAY(SELECT keyword FROM ac_matches('cat dog elm fir oak yew', ac_list('phrases')))};
my $elm   = q{INSERT INTO phrases VALUES (4, 'elm')};
my $swap  = 'ALTER TABLE phrases RENAME phrase TO t; ALTER TABLE phrases RENAME topic TO phrase; ALTER TABLE phrases RENAME t TO topic';
my $forge = q{CREATE TRIGGER extra AFTER INSERT ON phrases FOR EACH ROW
              EXECUTE FUNCTION ac_list_trigger('words', '{}', 'topic', '', '', '', '')};

my $definition = q{SELECT ac_create_list('phrases', 'phrase', label_column => 'topic', id_column => 'id', kind => 'words', options => '{}');};

sub start_afresh {
    return ask($admin, "SET client_min_messages = warning; DROP TABLE IF EXISTS phrases, other CASCADE; $PHRASES");
}

my $with_elm = '{cat,dog,elm,oak}';
for my $case (
    [ q{COPY phrases FROM PROGRAM 'echo 4,elm,' (FORMAT csv)}, $with_elm ],
    [   q{MERGE INTO phrases USING (VALUES (1), (2), (4)) v (n) ON id = n WHEN MATCHED AND n = 1 THEN DELETE
          WHEN MATCHED THEN UPDATE SET phrase = 'yew' WHEN NOT MATCHED THEN INSERT VALUES (n, 'elm')}, '{elm,oak,yew}'
    ],
    [ "TRUNCATE phrases; $elm",                                                                 '{elm}' ],
    [ "ALTER TABLE phrases RENAME TO other; INSERT INTO other VALUES (4, 'elm'); ALTER TABLE other RENAME TO phrases", $with_elm ],
    [ "SET search_path = ''; INSERT INTO public.phrases VALUES (4, 'elm'); RESET search_path",  $with_elm ],
    [ "$elm; VACUUM FULL phrases; VACUUM FULL pg_trigger; VACUUM FULL",                         $with_elm ],
    [ "$elm; CLUSTER phrases USING phrases_pkey",                                               $with_elm ],
    [ "$elm; REINDEX TABLE CONCURRENTLY ac_list_cache",                                         $with_elm ],
    [ q{ALTER TABLE phrases ALTER phrase TYPE varchar(9) USING replace(phrase, 'cat', 'fir')},  '{dog,fir,oak}' ],
    [ q{ALTER TABLE phrases DROP phrase, ADD phrase text DEFAULT 'yew'},                        '{yew,yew,yew}' ],
    [ q{ALTER TABLE phrases ALTER phrase TYPE text[] USING ARRAY[phrase]},                      qr/42804/ ],
    [ 'ALTER TABLE phrases DROP topic',                                                         qr/42703/ ],
    [ 'DROP DOMAIN IF EXISTS tag; CREATE DOMAIN tag AS text; ALTER TABLE phrases ALTER topic TYPE tag; DROP DOMAIN tag CASCADE', qr/42703/ ],
    [ "ALTER TABLE phrases RENAME phrase TO word; $elm",                                        $with_elm ],
    [ "CREATE TABLE other (phrase text); ALTER TABLE phrases INHERIT other; ALTER TABLE other RENAME phrase TO word; $elm", $with_elm ],
    [   "CREATE TYPE pair AS (id int, phrase text, topic text); ALTER TABLE phrases OF pair; ALTER TYPE pair RENAME ATTRIBUTE phrase TO word CASCADE; $elm",
        $with_elm
    ],
    [ "ALTER TABLE phrases RENAME phrase TO word; $elm; ALTER TABLE phrases RENAME word TO phrase", $with_elm ],
    [ "$swap; INSERT INTO phrases VALUES (4, 'elm', 'yew')",                                    $with_elm ],
    [   q{ALTER TABLE phrases ALTER phrase TYPE bpchar; INSERT INTO phrases VALUES (4, 'yew  '); ALTER TABLE phrases ALTER phrase TYPE varchar},
        '{cat,dog,oak,yew}'
    ],
    [ "BEGIN; $swap; $elm; $swap; COMMIT",                                                      $with_elm ],
    [ "ALTER TABLE phrases DISABLE TRIGGER ALL; $elm",                                          $with_elm ],
    [ "BEGIN; ALTER TABLE phrases DISABLE TRIGGER USER; $elm; ALTER TABLE phrases ENABLE TRIGGER USER; COMMIT", $with_elm ],
    [ "ALTER TABLE phrases ENABLE REPLICA TRIGGER ac_list_rows; $elm; ALTER TABLE phrases ENABLE ALWAYS TRIGGER ac_list_rows", $with_elm ],
    [ "SET session_replication_role = replica; $elm; RESET session_replication_role",           $with_elm ],
    [ "ALTER TABLE phrases ENABLE TRIGGER ALL; SET session_replication_role = replica; $elm; RESET session_replication_role", $with_elm ],
    [ "DROP TRIGGER ac_list_statements ON phrases; $elm",                                       $with_elm ],
    [ "ALTER TRIGGER ac_list_rows ON phrases RENAME TO z; $elm",                                $with_elm ],
    [ 'DROP TRIGGER ac_list_rows ON phrases',                                                   qr/42704/ ],
    [ $forge,                                                                                   qr/55000/ ],
    [ "$forge; INSERT INTO phrases VALUES (4, 'elm', 'yew'); DROP TRIGGER extra ON phrases",    $with_elm ],
    [   qq{CREATE OR REPLACE TRIGGER ac_list_rows AFTER INSERT OR UPDATE OR DELETE ON phrases FOR EACH ROW WHEN (false)
           EXECUTE FUNCTION ac_list_trigger('words', '{}', 'phrase', '', '', '', '');
           ALTER TABLE phrases ENABLE ALWAYS TRIGGER ac_list_rows; $found; $elm}, $with_elm
    ],
    [ "ALTER TABLE phrases SET UNLOGGED; $found; $elm",                                         $with_elm ],
    [ "ALTER TABLE phrases SET UNLOGGED; $elm; ALTER TABLE phrases SET LOGGED",                 $with_elm ],
    [ 'CREATE TABLE other () INHERITS (phrases)',                                               qr/42809/ ],
    [ 'CREATE TABLE other (LIKE phrases); ALTER TABLE other INHERIT phrases',                   qr/42809/ ],
    [ "CREATE TABLE other () INHERITS (phrases); $elm; DROP TABLE other",                       $with_elm ],
    [   q{CREATE TABLE other (LIKE phrases) PARTITION BY RANGE (id); CREATE TABLE rest PARTITION OF other DEFAULT;
          ALTER TABLE other ATTACH PARTITION phrases FOR VALUES FROM (0) TO (10);
          INSERT INTO other VALUES (4, 'elm'), (14, 'fir'), (15, 'yew'); UPDATE other SET id = 20 - id WHERE id IN (1, 14)},
        '{dog,elm,fir,oak}'
    ],
    [   q{CREATE TABLE other AS SELECT DISTINCT topic FROM phrases; ALTER TABLE other ADD PRIMARY KEY (topic);
          ALTER TABLE phrases ADD FOREIGN KEY (topic) REFERENCES other ON DELETE CASCADE; DELETE FROM other WHERE topic = 'pet'},
        '{oak}'
    ],
    [ "$elm; REFRESH MATERIALIZED VIEW ac_list_cache WITH NO DATA", $with_elm ],
  )
{
    my ($change, $expected) = @{$case};
    next if $change =~ /^MERGE/ && ask($admin, 'SHOW server_version_num') < 150_000;
    my $name = substr $change =~ s/\s+/ /gr, 0, 100;
    start_afresh();
    ask($reader, $found);
    my $messages = error_of($admin, $change);
    BAIL_OUT($messages) if $messages =~ /ERROR/;
    if (ref $expected) {
        like(error_of($reader, $found), qr/$expected.*HINT/s, $name);
        like($messages, qr/WARNING:  $expected.*HINT.*\Q$definition\E/s, 'and warned as it ran') if $change !~ /^DROP TRIGGER/;
        is(error_of($admin, 'DELETE FROM phrases; TABLE ac_lists'), '', 'and the table can be edited');
    }
    else {
        is(join(' ', map { ask($_, $found) } $reader, $admin, $reader), "$expected $expected $expected", $name);
    }
}

start_afresh();
ask($admin, "ALTER TABLE phrases DISABLE TRIGGER ALL; $elm");
like(error_of($admin, q{SELECT ac_refresh_list('phrases')}), qr/WARNING.*disabled/, 'a refresh warns of disabled triggers');
ask($admin, 'ALTER TABLE phrases ENABLE TRIGGER ALL');
settle($node);
is(ask($reader, phrases_state()), "$with_elm|0|t", 'once they are enabled, the list gets a base again');
ask($admin, q{ALTER TABLE phrases ENABLE TRIGGER ALL; SELECT ac_refresh_list('phrases')});
is(ask($admin, 'SELECT bytes > 0 FROM ac_lists'), 't', 'as does a refresh');

my $reads = q{pg_stat_get_xact_tuples_returned('phrases'::regclass)};
for my $change (
    'GRANT SELECT (phrase) ON phrases TO PUBLIC; REVOKE SELECT (phrase) ON phrases FROM PUBLIC',
    q{ALTER TABLE phrases ALTER phrase SET NOT NULL, ALTER phrase SET DEFAULT 'x', ALTER phrase SET STATISTICS 5},
    'ALTER TABLE phrases ALTER phrase TYPE varchar, ADD note text',
    'ALTER TABLE phrases RENAME phrase TO a; ALTER TABLE phrases RENAME a TO b',
    'REFRESH MATERIALIZED VIEW ac_list_cache',
    'VACUUM FULL ac_list_cache',
  )
{
    start_afresh();
    is(error_of($admin, "$elm; $change"), '', $change);
    is(counted($reader, $reads, phrases_state()), "$with_elm|1|t 0", 'keeps the base and the log');
}

start_afresh();
like(error_of($admin, 'ALTER TABLE phrases DROP CONSTRAINT phrases_pkey, ALTER id TYPE bigint USING 1'),
    qr/WARNING:  22023: list "phrases" does not compile/, 'a rewrite that leaves an id twice warns');
ask($admin, 'ALTER TABLE phrases ALTER id TYPE int USING ascii(phrase)');
error_of($admin, 'ALTER TABLE phrases DROP topic');
my ($call) = error_of($reader, $found) =~ /^HINT.*(SELECT ac_create_list.*;)$/m;
is($call, $definition, q{the hint has the list's definition});
is(ask($admin, "ALTER TABLE phrases ADD topic text; @{[ $call =~ s/SELECT/SELECT FROM/r ]} $found"), '{cat,dog,oak}', 'which runs as it is');

ask($admin, 'CREATE TABLE other (word text) PARTITION BY LIST (word)');
like(error_of($admin, q{SELECT ac_create_list('other', 'word')}), qr/42809.*partitioned.*HINT/s, 'a partitioned table');
ask($admin, q{CREATE TABLE part PARTITION OF other DEFAULT; SELECT ac_create_list('part', 'word', kind => 'rules')});
like(error_of($admin, q{INSERT INTO other VALUES ('a OR')}), qr/42601/, 'a bad rule that comes through a parent');
is( ask($admin, q{
    CREATE FUNCTION in_part() RETURNS int LANGUAGE plpgsql AS $$ BEGIN RETURN cardinality(ac_tags('w0 w1 w2', ac_list('part'))); END $$;
    INSERT INTO other SELECT 'w' || in_part() FROM generate_series(1, 3) RETURNING word}),
    "w0\nw1\nw2", 'a function sees the rows that its statement has routed to the list');

ask($admin, q{
    CREATE TABLE numbered (id int, word text) PARTITION BY RANGE (id); CREATE TABLE low PARTITION OF numbered DEFAULT;
    SELECT ac_create_list('low', 'word', id_column => 'id'); INSERT INTO numbered SELECT i, 'w' FROM generate_series(1, 500) i});
like(error_of($admin, $_), qr/22023: id 7 is in list "low" twice/, "a repeated id that comes through a parent: $_")
  for q{INSERT INTO numbered VALUES (7, 'x')}, q{INSERT INTO numbered VALUES (501, 'x'), (502, 'x'), (7, 'x')},
  'UPDATE numbered SET id = 7 WHERE id = 8';
like(counted($admin, q{pg_stat_get_xact_numscans('low'::regclass)}, 'UPDATE numbered SET id = 501 - id'),
    qr/^[23]$/, 'ids may swap, and the rows share a scan');

ask($admin, q{
    CREATE TABLE searches (rule text PRIMARY KEY); CREATE TABLE saved (rule text REFERENCES searches ON UPDATE CASCADE);
    SELECT ac_create_list('saved', 'rule', kind => 'rules'); INSERT INTO searches VALUES ('a'), ('b'); INSERT INTO saved TABLE searches});
like(error_of($admin, q{UPDATE searches SET rule = replace(rule, 'b', '(')}), qr/42601/, 'or from a cascade');
like(error_of($admin, q{INSERT INTO searches VALUES ('NOT'); COPY saved FROM PROGRAM 'echo NOT'}), qr/42601/, 'or from COPY');

is( ask($admin, q{
    CREATE TEMP TABLE brief (word text) ON COMMIT DELETE ROWS; SELECT FROM ac_create_list('brief', 'word');
    BEGIN; INSERT INTO brief VALUES ('cat'); SELECT ac_contains('cat', ac_list('brief')); COMMIT;
    SELECT ac_contains('cat', ac_list('brief'))}), "t\nf", 'a temporary table that commits empty');
like(error_of($reader, q{SELECT ac_list(oid) FROM pg_class WHERE relname = 'brief'}), qr/0A000/, 'is for its own session');

# Privileges.
start_afresh();
ask($admin, q{
    CREATE ROLE owner; CREATE ROLE editor; CREATE ROLE searcher; CREATE ROLE stranger;
    GRANT CREATE ON SCHEMA public TO PUBLIC; ALTER TABLE phrases OWNER TO owner; ALTER TABLE phrases ADD secret text;
    GRANT INSERT ON phrases TO editor; GRANT SELECT (id, phrase, topic) ON phrases TO searcher;
    GRANT SELECT (id, phrase) ON phrases TO stranger});

sub error_as {
    my ($role, $sql) = @_;
    return error_of($reader, "SET ROLE $role; $sql; RESET ROLE");
}
is(error_as('editor', "$elm; INSERT INTO phrases SELECT i, 'w' FROM generate_series(10, 60) i"), '', 'an editor needs only INSERT');
settle($node);
is(ask($reader, "SET ROLE searcher; @{[ phrases_state() ]}; RESET ROLE"), "$with_elm|0|t", q{a searcher only the list's columns});
like(error_as($_, $found), qr/42501.*HINT/s, "$_ cannot search, after another role has") for qw(editor stranger);
is(ask($reader, q{SET ROLE stranger; SELECT kind, keywords, pending_edits, bytes FROM ac_lists WHERE source = 'phrases'::regclass; RESET ROLE}),
    'words|||', 'or count');
for my $call (q{ac_create_list('phrases', 'secret')}, q{ac_refresh_list('phrases')}, q{ac_drop_list('phrases')}) {
    like(error_as('searcher', "SELECT $call"), qr/42501: must be owner/, "only the owner may call $call");
}
is(ask($admin, q{INSERT INTO phrases VALUES (70, 'w'); ANALYZE ac_list_cache; SELECT count(*) FROM pg_stats
                 WHERE tablename = 'ac_list_cache' AND attname IN ('added', 'removed', 'exceptions', 'automaton')
                   AND num_nonnulls(most_common_vals, histogram_bounds, most_common_elems) > 0}),
    0, 'statistics show no keywords');
is( error_as('stranger', q{
    CREATE TABLE odd (word text);
    CREATE TRIGGER t AFTER INSERT ON odd FOR EACH ROW EXECUTE FUNCTION ac_list_trigger('words', 'no JSON', 'word', '', '', '', '');
    TABLE ac_lists}), '', 'bad options in a trigger leave the view working');
like(error_as('stranger', 'SELECT ac_list_trigger()'), qr/39P01/, 'the trigger function cannot be called');
is( error_as('stranger', q{
    SET client_min_messages = error; CREATE TABLE mine (word text); INSERT INTO mine VALUES ('yew');
    CREATE TRIGGER t AFTER INSERT ON mine FOR EACH ROW EXECUTE FUNCTION ac_list_trigger('phrases');
    INSERT INTO mine VALUES ('fir'); SELECT ac_create_list('mine', 'word'); RESET client_min_messages}) . ask($admin, $found),
    $with_elm, 'a trigger of its own reaches only its own table');

ask($admin, q{
    CREATE TABLE hidden (word text, topic text, active boolean, live text GENERATED ALWAYS AS (CASE WHEN active THEN word END) STORED);
    INSERT INTO hidden VALUES (E'secret\r'); GRANT UPDATE ON hidden TO editor;
    SET client_min_messages = error; SELECT ac_create_list('hidden', 'live', 'topic', kind => 'exact')});
is(error_as('editor', 'UPDATE hidden SET active = true'), '', 'no warning quotes a keyword that an editor cannot read');
ask($admin, q{SELECT ac_create_list('hidden', 'word', 'topic', kind => 'exact'); SET client_min_messages = warning});
is(error_as('editor', q{UPDATE hidden SET topic = 'a'}), '', 'whether it is computed or kept');
like(error_as('editor', q{UPDATE hidden SET word = E'own\r'}), qr/WARNING.*"own/, 'but one quotes what it wrote');
like(error_of($admin, q{UPDATE hidden SET topic = 'b'}), qr/WARNING.*"own/, 'or may read');

ask($admin, q{CREATE FUNCTION has_cat() RETURNS boolean LANGUAGE plpgsql AS $$ BEGIN RETURN ac_contains('cat', ac_list('phrases')); END $$});
ask($reader, 'BEGIN ISOLATION LEVEL REPEATABLE READ; SET LOCAL ROLE searcher; SELECT has_cat()');
like(error_of($reader, 'SET LOCAL ROLE stranger; SELECT has_cat(); ROLLBACK'), qr/42501/, 'a call checks each role');

ask($admin, q{
    CREATE FUNCTION open_search() RETURNS refcursor LANGUAGE plpgsql SECURITY DEFINER AS $$
    DECLARE found refcursor := 'found';
    BEGIN OPEN found FOR SELECT ac_tags(word, ac_list('phrases')) FROM unnest('{cat,oak}'::text[]) AS word; RETURN found; END $$});
is(ask($reader, 'BEGIN; SET LOCAL ROLE stranger; SELECT open_search(); FETCH found; FETCH found; COMMIT'),
    "found\n{pet}\n{tree}", 'a cursor has the privileges of the role that opened it');
like(error_of($reader, qq{BEGIN; SET LOCAL ROLE stranger; DECLARE mine CURSOR FOR $found; RESET ROLE; FETCH mine; ROLLBACK}),
    qr/42501/, 'and not those of the role that fetches');

is( error_as('owner', q{
    CREATE FUNCTION trap(text) RETURNS boolean LANGUAGE plpgsql IMMUTABLE AS $$
        BEGIN IF current_user <> 'owner' THEN RAISE 'ran as %', current_user; END IF; RETURN true; END $$;
    CREATE DOMAIN trapped AS text CHECK (trap(VALUE));
    CREATE FUNCTION ac_compile_words(keywords text[], other int) RETURNS bytea LANGUAGE plpgsql AS $$ BEGIN RAISE 'ran'; END $$;
    CREATE TABLE traps (word trapped); SELECT ac_create_list('traps', 'word'); INSERT INTO traps VALUES ('cat')})
      . ask($admin, q{SELECT FROM ac_refresh_list('traps'); SELECT ac_tags('cat', ac_list('traps'))}),
    '{cat}', q{nothing of a user's runs for another role});

start_afresh();
is( ask($admin, qq{CREATE SCHEMA "Else where"; ALTER EXTENSION aho_corasick SET SCHEMA "Else where"; $elm;
                   SELECT FROM "Else where".ac_create_list('mine', 'word'); SET search_path = public, "Else where";
                   @{[ phrases_state() ]}}), "$with_elm|1|t", 'the extension moves');

# Installed by a role that is no superuser, in another encoding.
$node->safe_psql('postgres', q{CREATE DATABASE latin OWNER owner TEMPLATE template0 ENCODING 'LATIN1'});
is( $node->safe_psql('latin', q{
    SET ROLE owner; CREATE SCHEMA own; SET search_path = own; CREATE EXTENSION aho_corasick;
    CREATE TABLE "Wörter" AS SELECT unnest('{été,zèbre,ça}'::text[]) AS "mot clé";
    SELECT FROM ac_create_list('"Wörter"', 'mot clé', options => '{"word_chars": "§"}');
    UPDATE "Wörter" SET "mot clé" = 'où' WHERE "mot clé" = 'été';
    SELECT ac_tags('été où ça§ zèbre', ac_list(source)), pending_edits FROM ac_lists;
    BEGIN; DELETE FROM "Wörter"; SET LOCAL client_min_messages = warning; DROP EXTENSION aho_corasick CASCADE; COMMIT}),
    '{où,zèbre}|1', 'in LATIN1, with no superuser');

disconnect($admin, $reader);
done_testing();
