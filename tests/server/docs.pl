# Runs the examples in the documentation as printed, in a fresh database for each page.
#
# Each ```sql block goes to a psql of its own, and each ```python block to Python. A ```text block
# right after one is all that it must print, messages included; blank lines, trailing spaces and
# psql's row counts are ignored. Without one, it must succeed and print no message.
use strict;
use warnings;

use FindBin;
use IPC::Run qw(run);
use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils;
use Test::More;

my %interpreters = (
    sql    => [qw(psql -Xq -v ON_ERROR_STOP=1 -v SHOW_CONTEXT=never)],
    python => [qw(/usr/bin/python3 -)],
);

my $node = PostgreSQL::Test::Cluster->new('docs');
$node->init(extra => [ '--encoding=UTF8', '--locale=C.UTF-8' ]);
$node->start;
chdir "$FindBin::RealBin/../.." or BAIL_OUT("cannot enter the project: $!");
local @ENV{qw(PGHOST PGPORT PGCLIENTENCODING)} = ($node->host, $node->port, 'UTF8');

sub examples_in {
    my ($page) = @_;
    my $text   = slurp_file($page);
    my $body   = qr{ \n (.*?) ^```$ }msx;
    my @examples;
    while ($text =~ m{ ^```(sql|python) $body (?: \n+ ```text $body )? }gmsx) {
        my %example = (language => $1, code => $2, expected => $3);
        my $line    = 1 + (substr($text, 0, $-[0]) =~ tr/\n//);
        push @examples, { %example, name => "$page:$line" };
    }
    return @examples;
}

sub significant_lines {
    my ($output) = @_;
    my @lines = map { s/[ ]+$//rx } split /\n/x, $output;
    return join "\n", grep { !/^ (?: [(] \d+ [ ] rows? [)] )? $/x } @lines;
}

sub check_page {
    my ($page, $database) = @_;
    $node->safe_psql('postgres', "CREATE DATABASE $database");
    local $ENV{PGDATABASE} = $database;
    for my $example (examples_in($page)) {
        my ($name, $expected) = @{$example}{qw(name expected)};
        my @command = ($interpreters{ $example->{language} }, '<', \$example->{code});
        my ($output, $messages);
        if (defined $expected) {
            run(@command, '>&', \$output);
            is(significant_lines($output), significant_lines($expected), $name);
        }
        else {
            my $succeeded = run(@command, '>', \$output, '2>', \$messages);
            ok($succeeded && $messages eq q{}, $name) or diag($messages);
        }
    }
    return;
}

# The checks from here on use the tables and routines that the recipes page has created.
sub query {
    my ($sql) = @_;
    return $node->safe_psql('recipes', $sql);
}

sub wait_until {
    my ($condition) = @_;
    $node->poll_query_until('recipes', "SELECT $condition") or BAIL_OUT("never true: $condition");
    return;
}

# Returns a function that sends SQL without waiting, and one that ends the session and returns the
# SQLSTATEs of its errors.
sub open_session {
    my ($name) = @_;
    my ($input, $output, $errors) = (q{}) x 3;
    local $ENV{PGAPPNAME} = $name;
    my $psql = IPC::Run::start([qw(psql -Xq -v VERBOSITY=sqlstate recipes)],
        \$input, \$output, \$errors, IPC::Run::timeout($PostgreSQL::Test::Utils::timeout_default));
    my $send = sub {
        $input .= "$_[0]\n";
        $psql->pump while length $input;
    };
    my $finish = sub {
        $psql->finish;
        return join q{ }, $errors =~ /ERROR: \s+ (\w+)/gx;
    };
    return ($send, $finish);
}

sub wait_for_session {
    my ($name, $condition) = @_;
    wait_until("$condition FROM pg_stat_activity WHERE application_name = '$name'");
    return;
}

sub automaton_is_current {
    my ($name) = @_;
    is( query(<<~'SQL'), query('SELECT id, phrase, topic FROM phrases ORDER BY id'), $name);
        SELECT keyword_id, keyword, label FROM ac_keywords(stored_automaton('topics')) ORDER BY 1
        SQL
    return;
}

sub check_concurrent_edits {
    my ($level, $ending, $expected_error, $expected_phrases) = @_;
    my $name = "$level, first editor ends with $ending";
    query(q{DELETE FROM phrases WHERE topic = 'race'; INSERT INTO phrases VALUES ('old', 'race')});
    my ($first, $finish_first) = open_session('first');
    my ($later, $finish_later) = open_session('later');

    $first->("BEGIN ISOLATION LEVEL $level; INSERT INTO phrases VALUES ('first', 'race');");
    wait_for_session('first', q{state = 'idle in transaction' AND query LIKE 'INSERT%'});
    $later->("BEGIN ISOLATION LEVEL $level; UPDATE phrases SET phrase = 'later' "
          . q{WHERE phrase = 'old'; COMMIT;});
    wait_for_session('later', q{wait_event_type = 'Lock'});
    automaton_is_current("$name: readers see the committed list");
    # A deadlock, if the waiting editor had locked this row already.
    $first->("UPDATE phrases SET topic = topic WHERE phrase = 'old'; $ending;");

    is($finish_first->(), q{},             "$name: first editor");
    is($finish_later->(), $expected_error, "$name: later editor");
    is( query(q{SELECT string_agg(phrase, ' ' ORDER BY phrase) FROM phrases WHERE topic = 'race'}),
        $expected_phrases, "$name: phrases");
    automaton_is_current("$name: automaton");
    return;
}

# No lock is held any more, and yet the editor's snapshot lacks a phrase.
sub check_edit_from_old_snapshot {
    my ($editor, $finish) = open_session('editor');
    $editor->('BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT 1;');
    wait_for_session('editor', q{state = 'idle in transaction' AND query LIKE 'SELECT%'});
    query(q{INSERT INTO phrases VALUES ('unseen', 'race')});
    $editor->(q{INSERT INTO phrases VALUES ('stale', 'race'); COMMIT;});
    is($finish->(), '40001', 'an editor with an old snapshot must retry');
    automaton_is_current('an old snapshot loses no phrase');
    return;
}

sub check_interrupted_tagging {
    query(<<~'SQL');
        UPDATE posts SET tags = NULL WHERE id <> 1;
        ALTER TABLE posts ADD CONSTRAINT obstacle CHECK (id <> 4 OR tags IS NULL);
        INSERT INTO tagging_job VALUES (stored_automaton('topics'));
        SQL
    my $unchanged = query('SELECT xmin FROM posts WHERE id = 1');
    isnt($node->psql('recipes', 'CALL tag_posts(2)'), 0, 'the second batch fails');
    is(query('SELECT id FROM posts WHERE tags IS NULL ORDER BY id'), "3\n4", 'the first is kept');
    is(query('SELECT xmin FROM posts WHERE id = 1'), $unchanged, 'an unchanged row is not written');

    query('ALTER TABLE posts DROP CONSTRAINT obstacle');
    my (undef, undef, $progress) = $node->psql('recipes', 'CALL tag_posts(2)');
    is(join(q{;}, $progress =~ /NOTICE: \s+ (.*)/gx), 'tagged up to id 4', 'the job resumes');
    is(query('SELECT count(*) FROM posts WHERE tags IS NULL'), 0, 'and tags the rest');
    is(query('SELECT count(*) FROM tagging_job'), 0, 'the job ends');
    return;
}

sub check_missing_automaton {
    for my $statement (
        q{INSERT INTO posts VALUES (9, 'harmless')},
        q{UPDATE posts SET body = 'free money'},
        q{INSERT INTO phrases VALUES ('lost', 'race')},
        q{INSERT INTO blocked (word) VALUES ('lost')},
        q{INSERT INTO searches (rule) VALUES ('lost')},
      )
    {
        my (undef, undef, $error) = $node->psql('recipes', "BEGIN; DELETE FROM automata; $statement");
        like($error, qr/ERROR: \s+ there [ ] is [ ] no [ ] automaton/x, "with no automaton, refused: $statement");
    }

    # Of the page's own statements, every one that names a list.
    my $page = join "\n", map { $_->{code} } examples_in('docs/recipes.md');
    for my $statement (grep { /stored_automaton[(]'/x } $page =~ /^ ((?:SELECT|UPDATE|INSERT) [ ] .*?;) $/gmsx) {
        my (undef, undef, $error) = $node->psql('recipes', "BEGIN; DELETE FROM automata; $statement");
        like($error, qr/ERROR: \s+ there [ ] is [ ] no [ ] automaton/x, 'and ' . ($statement =~ s/\n.*//rsx));
    }
    like(($node->psql('recipes', 'CALL tag_posts()'))[2], qr/returned [ ] no [ ] rows/x, 'and tagging with no job');
    return;
}

sub check_text_stays_text {
    is(query(<<~'SQL'), q{}, 'a quoted keyword is a rule that finds itself, and nothing else');
        SELECT keyword
        FROM unnest(ARRAY['a" OR "b', 'a” OR “b', 'a„ OR ‟b', '"a"', '“a”"', 'NOT c', '-c', '=c', 'a OR b', '(a', 'a*',
                          '*b', 'a\*', 'a\', 'a NEAR/1 b']) AS keyword,
             ac_compile_rules(ARRAY[quote_keyword(keyword)]) AS rule
        WHERE ac_contains('a b ab', rule) OR (ac_first_match(keyword, rule)).matched IS DISTINCT FROM keyword
        SQL
    like(($node->psql('recipes', q{INSERT INTO searches (rule) VALUES ('a OR (b')}))[2],
        qr/violates [ ] check [ ] constraint/x, 'a bad rule is kept out');
    is(query(q{SELECT html('<a b="c" d=''&''>')}), '&lt;a b=&quot;c&quot; d=&#39;&amp;&#39;&gt;', 'HTML is escaped');
    is(query(<<~'SQL'), '{word}', 'a list and its table may have any name');
        CREATE TABLE "Odd; ""table" (word text);
        CREATE VIEW "it's ""odd" AS SELECT ac_compile(array_agg(word)) FROM "Odd; ""table";
        CALL keep_in_step('it''s "odd', '"Odd; ""table"');
        INSERT INTO "Odd; ""table" VALUES ('word');
        SELECT ac_tags('a word', stored_automaton('it''s "odd'))
        SQL
    return;
}

sub check_long_list {
    query(q{INSERT INTO phrases SELECT md5(n::text), 'long' FROM generate_series(1, 10000) n});
    my $version = q{SELECT xmin, ctid FROM automata WHERE name = 'topics'};
    my $before  = query($version);
    for my $statement (
        'DELETE FROM phrases WHERE false',
        'UPDATE phrases SET topic = topic WHERE id % 2 = 0',
        q{INSERT INTO phrases VALUES ('refund', 'other') ON CONFLICT DO NOTHING},
      )
    {
        is(query("$statement; $version"), $before, "the automaton is not written by $statement");
    }
    isnt(query("UPDATE phrases SET topic = 'BILLING' WHERE phrase = 'refund'; $version"),
        $before, 'but is by a change that keeps its size');
    automaton_is_current('a long list');
    is(query(q{SELECT pg_column_compression(automaton) IS NULL FROM automata WHERE name = 'topics'}),
        't', 'is stored uncompressed');

    my $search = q{SELECT ac_tags('refund', stored_automaton('topics'));};
    my $blocks = q{SELECT pg_stat_get_xact_blocks_fetched(reltoastrelid) FROM pg_class WHERE relname = 'automata'};
    query($search);
    is(query("BEGIN; $search $blocks"), "{BILLING}\n1", 'a new backend gets it without fetching it');
    return;
}

check_page('README.md',       'readme');
check_page('docs/sql.md',     'reference');
check_page('docs/recipes.md', 'recipes');

check_interrupted_tagging();
check_concurrent_edits('READ COMMITTED',  'COMMIT',   q{},     'first later');
check_concurrent_edits('READ COMMITTED',  'ROLLBACK', q{},     'later');
check_concurrent_edits('REPEATABLE READ', 'COMMIT',   '40001', 'first old');
check_concurrent_edits('REPEATABLE READ', 'ROLLBACK', q{},     'later');
check_concurrent_edits('SERIALIZABLE',    'COMMIT',   '40001', 'first old');
check_edit_from_old_snapshot();
check_missing_automaton();
check_text_stays_text();
check_long_list();
query('TRUNCATE phrases');
automaton_is_current('TRUNCATE empties the automaton');

done_testing();
