# A shard has no list, and gets an ordinary automaton, with the pending edits in it.
use strict;
use warnings;

use AcLists qw($PHRASES);
use AcTest  qw(start_server);
use Test::More;

my ($coordinator, $shard) = map { start_server($_) } qw(coordinator shard);
$shard->safe_psql('postgres', q{CREATE TABLE posts AS SELECT unnest('{cat,dog,elm}'::text[]) AS body});
$coordinator->safe_psql('postgres', qq{
    CREATE EXTENSION postgres_fdw;
    CREATE SERVER shard FOREIGN DATA WRAPPER postgres_fdw
    OPTIONS (host '@{[ $shard->host ]}', port '@{[ $shard->port ]}', dbname 'postgres', extensions 'aho_corasick');
    CREATE USER MAPPING FOR CURRENT_USER SERVER shard;
    CREATE FOREIGN TABLE posts (body text) SERVER shard;
    $PHRASES UPDATE phrases SET phrase = 'elm' WHERE id = 2});
my $filter = 'SELECT body FROM posts WHERE ac_contains(body, %s)';
is($coordinator->safe_psql('postgres', sprintf $filter, $_), "cat\nelm", "a foreign table, with $_")
  for q{ac_list('phrases')}, q{(SELECT ac_list('phrases'))};
like($coordinator->safe_psql('postgres', sprintf "EXPLAIN VERBOSE $filter", q{(SELECT ac_list('phrases'))}),
    qr/Remote SQL: .*ac_contains\(body, \$1/, 'which the shard filters');
like(($coordinator->psql('postgres', q{SELECT ac_create_list('posts', 'body')}))[2], qr/not an ordinary table/, 'it cannot be a list');

done_testing();
