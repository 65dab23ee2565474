# Lists that 0.3.0 made, with edits pending, work under this library before ALTER EXTENSION UPDATE,
# beside sessions that still have the old library, after the update, and from a dump.
use strict;
use warnings;

use AcLists qw($PHRASES phrases_state settle);
use AcTest  qw(start_server connect_to disconnect ask error_of);
use PostgreSQL::Test::Utils qw(system_or_bail);
use Test::More;

my $libraries = $ENV{AC_RELEASED_LIBRARIES} or BAIL_OUT('AC_RELEASED_LIBRARIES must name a directory');
my ($released, $current) = ("$libraries/0.3.0.so", '$libdir/aho_corasick');
my $node  = start_server('upgrade_lists');
my $found = q{SELECT ac_keyword_ids('cat dog elm fir oak yew', ac_list('phrases')), ac_tags('red apple pie, an apple', ac_list('rules'))};

$node->safe_psql('postgres', 'CREATE ROLE keeper; CREATE ROLE reader; CREATE DATABASE old OWNER keeper');
$node->safe_psql('old', q{SET ROLE keeper; CREATE EXTENSION aho_corasick VERSION '0.3.0'});

sub use_library {
    my ($path) = @_;
    return $node->safe_psql('old', "UPDATE pg_proc SET probin = '$path' WHERE probin IN ('$released', '$current')");
}

sub with_library {
    my ($path, $sql) = @_;
    use_library($path);
    return $node->safe_psql('old', $sql);
}

with_library($released, qq{
    SET ROLE keeper; $PHRASES
    CREATE TABLE rules (rule text, is_exception boolean, id serial); INSERT INTO rules VALUES ('red AND pie', false), ('an apple', true);
    SELECT ac_create_list('rules', 'rule', id_column => 'id', exception_column => 'is_exception', kind => 'rules', options => '{"plurals": true}');
    INSERT INTO phrases VALUES (4, 'elm'); DELETE FROM phrases WHERE id = 2; INSERT INTO rules VALUES ('apple');
    CREATE VIEW known AS SELECT * FROM ac_lists;
    RESET ROLE; GRANT SELECT ON ALL TABLES IN SCHEMA public TO reader; GRANT SELECT (added, automaton) ON ac_list_cache TO PUBLIC});
my $tags = '{"red AND pie",apple}';
is($node->safe_psql('old', "$found; SELECT sum(pending_edits) FROM known"), "{1,3,4}|$tags\n3", '0.3.0 has edits pending');

my $dump = $node->basedir . '/dump';
system_or_bail('pg_dump', '-Fc', '-f', $dump, $node->connstr('old'));
$node->safe_psql('postgres', 'CREATE DATABASE restored');
$node->command_checks_all([ 'pg_restore', '--exit-on-error', '-d', $node->connstr('restored'), $dump ],
    0, [qr/\A\z/], [qr/\A\z/], 'its dump restores, grants and all');
is($node->safe_psql('restored', "SET ROLE reader; $found"), "{1,3,4}|$tags", 'and gives the same answers');
settle($node, undef, 'restored');
like(($node->psql('restored', 'SET ROLE reader; SELECT automaton FROM ac_list_cache'))[2], qr/permission denied/, 'the grants show no keyword');

is(with_library($current, $found), "{1,3,4}|$tags", 'this library searches before the update');
settle($node, undef, 'old');
is(with_library($current, "INSERT INTO phrases VALUES (5, 'fir'); @{[ phrases_state() ]}"), '{cat,elm,fir,oak}|1|t', 'and compacts, and logs edits');

# Each library in turn meets the other's base and the other's edits.
is(with_library($released, "INSERT INTO phrases VALUES (6, 'yew'); $found"), "{1,3,4,5,6}|$tags", '0.3.0 can still edit and search');
is(with_library($current, "BEGIN; DELETE FROM phrases WHERE id = 6; $found; COMMIT"), "{1,3,4,5}|$tags", 'and this library after it');
is(with_library($released, $found), "{1,3,4,5}|$tags", 'and 0.3.0 after that');

use_library($current);
like(($node->psql('old', "BEGIN; ALTER TABLE phrases RENAME phrase TO word; $found"))[2],
    qr/does not exist.*HINT.*ac_create_list\('phrases', 'phrase'/s, 'before the update a list cannot follow a rename, and says so');
my $swap = 'ALTER TABLE phrases RENAME phrase TO t; ALTER TABLE phrases RENAME topic TO phrase; ALTER TABLE phrases RENAME t TO topic';
is($node->safe_psql('old', "SELECT FROM ac_refresh_list('phrases'); BEGIN; $swap; INSERT INTO phrases VALUES (2, 'dog', 'x'); $swap; $found; COMMIT"),
    "{1,2,3,4,5}|$tags", 'an edit under swapped names is not believed');

my ($updater, $searcher) = map { connect_to($node, 'old') } 1, 2;
ask($searcher, "SELECT FROM ac_refresh_list('phrases'); DELETE FROM phrases WHERE id = 1; $found");
ask($updater, 'BEGIN; SET LOCAL ROLE keeper; ALTER EXTENSION aho_corasick UPDATE');
$searcher->query_until(qr/started/, "\\echo started\n$found \\gset\n");
$node->poll_query_until('old', 'SELECT count(*) > 0 FROM pg_locks WHERE NOT granted') or BAIL_OUT('the search did not wait');
ask($updater, 'COMMIT');
is(ask($searcher, q{SELECT :'ac_keyword_ids', :'ac_tags'}), "{2,3,4,5}|$tags", 'a search that waited for the update has the pending edits');
ok($node->poll_query_until('old', 'SELECT count(*) = 2 FROM ac_list_cache WHERE writer = 0'), 'the lists are compiled again');
is(ask($searcher, "ALTER TABLE phrases RENAME phrase TO word; DELETE FROM phrases WHERE id = 2; @{[ phrases_state() ]}"),
    '{elm,fir,oak}|1|t', 'and go on, through a rename');
is(ask($searcher, 'SELECT source, keywords, keyword_column, exception_column FROM known JOIN ac_lists USING (source, keywords) ORDER BY 1'),
    "phrases|3|word|\nrules|2|rule|is_exception", 'ac_lists has its new columns, and a view on it stays');
unlike(error_of($updater, 'REFRESH MATERIALIZED VIEW ac_list_cache; SET ROLE keeper; GRANT SELECT ON ALL TABLES IN SCHEMA public TO reader'),
    qr/ERROR/, 'the cache is no longer in the way');

disconnect($updater, $searcher);
done_testing();
