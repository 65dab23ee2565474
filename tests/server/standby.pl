# A streaming standby compiles and searches, and follows changes to a stored automaton.
use strict;
use warnings;

use AcTest qw(start_server connect_to disconnect ask);
use PostgreSQL::Test::Cluster;
use Test::More;

my $primary = start_server('primary');

sub automaton_labelled {
    my ($label) = @_;
    return "(SELECT ac_compile(array_agg(md5(i::text)), array_agg('$label'::text)) FROM generate_series(-8000, 2000) i)";
}

$primary->safe_psql(
    'postgres', qq{
    CREATE TABLE automata AS SELECT @{[ automaton_labelled('v0') ]} AS a;
    CREATE TABLE posts AS SELECT md5(i::text) AS body FROM generate_series(1001, 5000) i});
$primary->backup('base');
my $standby = PostgreSQL::Test::Cluster->new('standby');
$standby->init_from_backup($primary, 'base', has_streaming => 1);
$standby->start;

my $session = connect_to($standby);
my $search  = q{SELECT tag, count(*) FROM posts, unnest(ac_tags(body, (SELECT a FROM automata))) tag GROUP BY 1};
is(ask($session, "SELECT pg_is_in_recovery(); $search"), "t\nv0|1000", 'a stored automaton');
is($standby->safe_psql('postgres', "$search; SELECT keywords, hits FROM ac_shared_automata()"),
    "v0|1000\n10001|1", 'which its backends share');
is(ask($session, 'SELECT count(*) FROM posts WHERE ac_contains(body, ac_compile(ARRAY(SELECT body FROM posts LIMIT 7)))'),
    7, 'one compiled on the standby');

ask($session, "PREPARE search AS $search");
my $version = 0;
for my $change ('UPDATE automata SET a = %s; VACUUM automata', 'TRUNCATE automata; INSERT INTO automata SELECT %s',
    'UPDATE automata SET a = %s; VACUUM FULL automata')
{
    $version++;
    $primary->safe_psql('postgres', sprintf $change, automaton_labelled("v$version"));
    $primary->wait_for_catchup($standby);
    is(ask($session, 'EXECUTE search'), "v$version|1000", "the same backend follows $change");
    is($standby->safe_psql('postgres', $search), "v$version|1000", 'and so does a new one');
}

$standby->promote;
is(ask($session, 'EXECUTE search'), "v$version|1000", 'and goes on after promotion');

disconnect($session);
done_testing();
