# Shared by the tests of lists: two lists over like tables, and their comparison with a fresh compile.
package AcLists;

use strict;
use warnings;

use AcTest qw(ask);
use Carp   qw(croak);
use Exporter qw(import);

our @EXPORT_OK = qw($CHECKS $PHRASES $WORKERS phrases_state settle counted);

# outcome() is all that the searching functions say of a document. It takes the automaton as an
# argument of an inlined function, so that a list with pending edits is searched as two automata.
our $CHECKS = <<'SQL';
CREATE FUNCTION outcome(document text, a bytea) RETURNS TABLE (result text) LANGUAGE sql STABLE AS $$
    SELECT row(ac_contains(document, a), ac_first_match(document, a), ac_highlight(document, a), ac_mask(document, a),
               ARRAY(SELECT row(ac_tags(document, a, mode), ac_keyword_ids(document, a, mode),
                                ac_match_count(document, a, mode), ac_replace(document, a, NULL::text, mode),
                                ARRAY(SELECT ac_matches(document, a, mode)), ARRAY(SELECT ac_count(document, a, mode)),
                                ARRAY(SELECT ac_snippets(document, a, 3, mode)))
                     FROM unnest('{overlapping,leftmost_longest,leftmost_first}'::text[]) AS mode),
               ARRAY(SELECT ac_keywords(a)), ac_info(a) - 'bytes' - 'states' - 'rebuilt' - 'format_version')::text
$$;
SQL

our $PHRASES = <<'SQL';
CREATE TABLE phrases (id int PRIMARY KEY, phrase text, topic text);
INSERT INTO phrases VALUES (1, 'cat', 'pet'), (2, 'dog', 'pet'), (3, 'oak', 'tree');
SELECT FROM ac_create_list('phrases', 'phrase', 'topic', 'id');
SQL

# A query for the keywords of a list that a text has, the edits pending, and whether a base is stored.
sub phrases_state {
    my ($table) = @_;
    $table //= 'phrases';
    return qq{SELECT ARRAY(SELECT keyword FROM ac_matches('cat dog elm fir oak yew', ac_list('$table'))),
                     pending_edits, bytes IS NOT NULL FROM ac_lists WHERE source = '$table'::regclass};
}

our $WORKERS = q{FROM pg_stat_activity WHERE backend_type = 'aho_corasick list worker'};

# Waits until a row of ac_lists meets the condition. By default that is when `phrases` is compacted.
sub settle {
    my ($node, $condition, $database) = @_;
    $condition //= q{source = 'phrases'::regclass AND pending_edits = 0 AND bytes > 0};
    $node->poll_query_until($database // 'postgres', "SELECT EXISTS (SELECT FROM ac_lists WHERE $condition)")
      or croak "no list came to have $condition";
    return;
}

# The result of statements, followed by what they add to a counter.
sub counted {
    my ($session, $counter, $sql) = @_;
    my ($before, @lines) = split /\n/, ask($session, "BEGIN; SELECT $counter; $sql; SELECT $counter; COMMIT");
    my $after = pop @lines;
    return join ' ', @lines, $after - $before;
}

1;
