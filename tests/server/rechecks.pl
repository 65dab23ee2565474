# A row that another transaction updates is checked again, with the list that its new version selects.
use strict;
use warnings;

use AcTest qw(start_server connect_to disconnect ask);
use Test::More;

my $node = start_server('rechecks');
my ($first, $waiting) = map { connect_to($node) } 1, 2;

ask($first, q{
    CREATE TABLE words AS SELECT * FROM (VALUES (1, 'cat'), (2, 'dog'), (3, 'fox')) v (list, word);
    CREATE TABLE docs (id int, list int, body text, tags text[]);
    CREATE VIEW all_words AS SELECT array_agg(word) AS words FROM words});

my $own_list = 'ARRAY(SELECT word FROM words WHERE list = d.list)';
for my $case (
    [ 'a subquery',    'ac_compile(ARRAY(SELECT word FROM words))', "1|{dog}\n2|{dog}\n3|{fox}\n4|" ],
    [ 'a joined view', 'ac_compile(words)',                         "1|{dog}\n2|{dog}\n3|{fox}\n4|" ],
    [ 'its own list',  "ac_compile($own_list)",                     "1|{dog}\n2|\n3|{fox}\n4|" ],
    [ 'the same, in a subquery', "(SELECT ac_compile($own_list))",  "1|{dog}\n2|\n3|{fox}\n4|" ],
  )
{
    my ($name, $automaton, $expected) = @{$case};
    ask($first, q{TRUNCATE docs; INSERT INTO docs SELECT n, 1, 'cat' FROM generate_series(1, 4) n});
    ask($first, q{
        BEGIN;
        UPDATE docs SET list = ('{2,3,3,1}'::int[])[id], body = ('{dog,dog,fox,owl}'::text[])[id]});
    $waiting->query_until(
        qr/started/, "\\echo started
        UPDATE docs d SET tags = ac_tags(body, $automaton) FROM all_words WHERE ac_contains(body, $automaton);\n");
    $node->poll_query_until('postgres', 'SELECT count(*) = 1 FROM pg_locks WHERE NOT granted')
      or BAIL_OUT('the update never waited');
    ask($first, 'COMMIT');
    is(ask($waiting, 'SELECT id, tags FROM docs ORDER BY id'), $expected, $name);
}

disconnect($first, $waiting);
done_testing();
