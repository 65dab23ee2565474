# A database owner who is no superuser can install and use the extension, but not lift its limits.
use strict;
use warnings;

use AcTest qw(start_server connect_to disconnect ask error_of);
use Test::More;

my $node = start_server('privileges');
$node->safe_psql('postgres', 'CREATE ROLE owner; CREATE ROLE reader; CREATE DATABASE owned OWNER owner');

sub connect_as {
    my ($role) = @_;
    my $session = connect_to($node, 'owned');
    ask($session, "SET SESSION AUTHORIZATION $role");
    return $session;
}

sub search_in {
    my ($schema) = @_;
    return "SELECT count(*) FROM (VALUES ('ushers'), ('x')) d(body),
            $schema.ac_matches(body, $schema.ac_compile(ARRAY(SELECT unnest('{he,she}'::text[]))))";
}

my ($owner, $reader) = map { connect_as($_) } qw(owner reader);
like(error_of($reader, 'CREATE EXTENSION aho_corasick'), qr/ERROR:  42501/, 'installing takes CREATE on the database');
is( ask($owner, q{
        CREATE SCHEMA "Odd schema";
        GRANT USAGE ON SCHEMA "Odd schema" TO reader;
        CREATE EXTENSION aho_corasick SCHEMA "Odd schema";} . search_in('"Odd schema"')),
    2, 'the owner installs it, outside search_path'
);
is(ask($reader, search_in('"Odd schema"')), 2, 'any role can search');

my $listing = 'SELECT count(*) FROM "Odd schema".ac_shared_automata()';
like(error_of($_, $listing), qr/ERROR:  42501/, "what the whole server shares is not theirs to see") for $owner, $reader;
$node->safe_psql('postgres', 'GRANT pg_monitor TO reader');
is(ask($reader, $listing), 0, "but a monitor's");

# The functions of a trusted extension belong to the bootstrap superuser.
like(error_of($owner, 'ALTER EXTENSION aho_corasick SET SCHEMA public'), qr/ERROR:  42501/, 'moving it takes a superuser');
$node->safe_psql('owned', 'ALTER EXTENSION aho_corasick SET SCHEMA public');
is(ask($reader, search_in('public')), 2, 'after which open sessions find it');
is(ask($owner, 'DROP SCHEMA "Odd schema"; DROP EXTENSION aho_corasick; CREATE EXTENSION aho_corasick;' . search_in('public')),
    2, 'nothing stays behind, and it can be installed again');

for my $case ([ max_compile_memory => '4GB' ], [ cache_size => '256MB' ]) {
    my ($setting, $default) = ("aho_corasick.$case->[0]", $case->[1]);
    like(error_of($owner, $_), qr/ERROR:  42501/, "refused: $_")
      for "SET $setting = '9GB'", "ALTER DATABASE owned SET $setting = '9GB'";

    # Until the library is loaded, the server takes any value for a setting that it does not know.
    my $early = connect_as('owner');
    like(error_of($early, "SET $setting = '9GB'; SELECT ac_compile('{}')"),
        qr/WARNING:  42501/, 'also before the library is loaded');
    is(ask($early, "SHOW $setting"), $default, 'and the default stays');
    disconnect($early);
}
like(error_of($owner, q{SET aho_corasick.shared_cache_size = '9GB'}), qr/ERROR:  55P02/, 'the shared limit is for the server');
is(ask($reader, 'SET aho_corasick.simd = off;' . search_in('public')), 2, 'any role can set aho_corasick.simd');

$node->safe_psql('postgres', q{ALTER DATABASE owned SET aho_corasick.max_compile_memory = '64kB'});
my $limited = connect_as('owner');
like(error_of($limited, 'SELECT ac_compile(array_agg(i::text)) FROM generate_series(1, 100000) i'),
    qr/ERROR:  54000/, 'a limit that a superuser sets holds for the owner');

# The planner does not look inside this function, so the library is first loaded in a parallel query.
ask($owner, q{
    CREATE TABLE numbers WITH (parallel_workers = 2) AS SELECT 100000 AS n;
    CREATE FUNCTION hidden(n int) RETURNS bytea LANGUAGE plpgsql PARALLEL SAFE
    AS 'BEGIN RETURN (SELECT ac_compile(array_agg(i::text)) FROM generate_series(1, n) i); END'});
my $parallel = connect_as('owner');
like(
    error_of($parallel, q{
        SET parallel_setup_cost = 0; SET parallel_tuple_cost = 0; SET parallel_leader_participation = off;
        SELECT FROM numbers WHERE hidden(n) <> ''}),
    qr/\A[^\n]*ERROR:  54000.*parallel worker/s, 'and for a worker that loads the library late');

disconnect($owner, $reader, $limited, $parallel);
done_testing();
