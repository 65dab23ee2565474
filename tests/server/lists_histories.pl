# Seeded histories of sessions that edit and search lists together. Whatever a snapshot sees, each
# function must give what it would with a fresh compile. AC_SEED and AC_STEPS choose others.
use strict;
use warnings;

use AcLists qw($CHECKS);
use AcTest  qw(start_server connect_to error_of);
use PostgreSQL::Test::Utils qw(append_to_file slurp_file);
use Test::More;

my $node = start_server('histories');
$node->safe_psql('postgres', $CHECKS . <<'SQL');
CREATE TABLE words (id int PRIMARY KEY, word text, label text, is_exception boolean, keeps_case boolean);
CREATE TABLE rules (LIKE words INCLUDING ALL);
CREATE TABLE bare (LIKE words INCLUDING ALL);
SELECT ac_create_list('words', 'word', 'label', 'id', 'is_exception', 'keeps_case', options => '{"wildcards": true}');
SELECT ac_create_list('rules', 'word', 'label', 'id', 'is_exception', kind => 'rules');
SELECT ac_create_list('bare', 'word', 'label', kind => 'exact');

CREATE VIEW fresh AS
SELECT (SELECT ac_compile_words(array_agg(word), coalesce(array_agg(label), '{}'), array_agg(id),
                                ARRAY(SELECT word FROM words WHERE is_exception ORDER BY id), array_agg(keeps_case), true)
        FROM words WHERE NOT is_exception) AS words,
       (SELECT ac_compile_rules(array_agg(word), coalesce(array_agg(label), '{}'), array_agg(id),
                                ARRAY(SELECT word FROM rules WHERE is_exception ORDER BY id))
        FROM rules WHERE NOT is_exception) AS rules,
       (SELECT ac_compile(array_agg(word), array_agg(label)) FROM bare) AS bare;

CREATE FUNCTION text_for(seed int) RETURNS text STABLE RETURN
    (SELECT string_agg((ARRAY['a', 'b', 'ab', 'Ab', 'c', 'abc'])[1 + abs(hashint4(seed * 100 + i)) % 6], ' ')
     FROM generate_series(1, 12) i);
CREATE FUNCTION agrees(list regclass, seed int) RETURNS boolean LANGUAGE plpgsql STABLE AS $$
DECLARE document text := text_for(seed);
BEGIN
    IF list = 'words'::regclass THEN
        RETURN (SELECT result FROM outcome(document, ac_list('words'))) = (SELECT result FROM fresh, outcome(document, words));
    ELSIF list = 'rules'::regclass THEN
        RETURN (SELECT result FROM outcome(document, ac_list('rules'))) = (SELECT result FROM fresh, outcome(document, rules));
    END IF;
    -- Its ids are arbitrary.
    RETURN ARRAY(SELECT (keyword, label, start_pos) FROM ac_matches(document, ac_list('bare')) ORDER BY 1)::text =
           ARRAY(SELECT (keyword, label, start_pos) FROM fresh, ac_matches(document, bare) ORDER BY 1)::text
       AND (SELECT count(DISTINCT keyword_id) FROM ac_keywords(ac_list('bare'))) = (SELECT count(*) FROM bare);
END $$;
SQL

my $seed  = $ENV{AC_SEED}  // 1;
my $steps = $ENV{AC_STEPS} // 400;
srand $seed;

sub pick {
    my @choices = @_;
    return $choices[ rand @choices ];
}

sub entry_for {
    my ($table) = @_;
    my @words        = ('a', 'b', 'ab', 'Ab', 'abc', 'a b', 'ab c', 'c a');
    my $is_exception = rand() < 0.04;
    my @others       = $table eq 'rules' ? ('a AND NOT abc', 'b NEAR/1 c', 'ab OR c', 'NOT a') : ('a*', '*c', '');
    my $word         = rand() < 0.05 ? 'NULL' : "'" . pick(@words, $is_exception ? () : @others) . "'";
    return join ', ', $word, pick('NULL', "'x'", "'y'"), $is_exception ? 'true' : 'false', pick(qw(true false false NULL));
}

# Each session edits only its own rows, so nothing has cause to wait: that would hang the test.
sub edit_by {
    my ($owner) = @_;
    my $table   = pick(qw(words rules bare));
    my $first   = 10_000 * $owner;
    my $id      = $first + int rand 12;
    my $entry   = entry_for($table);
    my $columns = '(word, label, is_exception, keeps_case)';
    my $upsert  = "ON CONFLICT (id) DO UPDATE SET $columns = ($entry)";
    my $many    = pick((5, 20, 40) x 6, 1100);
    return pick(
        ("INSERT INTO $table VALUES ($id, $entry) $upsert") x 4,
        ("DELETE FROM $table WHERE id = $id") x 2,
        "INSERT INTO $table SELECT i, 'w' || i, NULL, false FROM generate_series($first + 20, $first + 20 + $many) i $upsert;"
          . "SELECT agrees('$table', $id) IS TRUE; DELETE FROM $table WHERE id BETWEEN $first + 23 AND $first + 9999",
        "UPDATE $table SET label = coalesce(label, '') || 'z' WHERE id BETWEEN $first AND $first + 9999",
    );
}

my (@wrong, %seen);

sub run {
    my ($actor, $sql) = @_;
    my $output = $actor->{session}->query($sql);
    my $errors = $actor->{session}{stderr};
    $actor->{session}{stderr} = '';
    # Those that search and edit may truly depend on one another.
    if ($errors =~ /^[^\n]*ERROR:  40001: could not serialize access due to read/ && $actor->{is_serializable}) {
        error_of($actor->{session}, 'ROLLBACK');
        @{$actor}{qw(is_open savepoints)} = (0, 0);
        return;
    }
    push @wrong, "$sql: $errors" if $errors ne '';
    push @wrong, "$sql: $output" if $output =~ /^f$/m;
    $seen{comparisons} += () = $output =~ /^t$/mg;
    $seen{'searches with edits pending'}++ if $output =~ /^pending$/m;
    return;
}

sub search {
    my ($actor, $table) = @_;
    return run($actor, "SELECT agrees('$table', @{[ int rand 1000 ]}) IS TRUE;"
          . "SELECT 'pending' FROM ac_lists WHERE source = '$table'::regclass AND pending_edits > 0");
}

sub step {
    my ($actor, $level, $keeper) = @_;
    my $chance = rand;
    if (!$actor->{is_open} && $chance < 0.4) {
        @{$actor}{qw(is_open savepoints is_serializable)} = (1, 0, $level eq 'SERIALIZABLE');
        return run($actor, "BEGIN ISOLATION LEVEL $level");
    }
    return run($keeper, "SELECT FROM ac_refresh_list('@{[ pick(qw(words rules bare)) ]}')") if $chance > 0.97;
    return run($actor, edit_by($actor->{number}))                                           if $chance > 0.65;
    return search($actor, pick(qw(words rules bare))) if $chance > 0.25 || !$actor->{is_open};
    if ($chance < 0.12) {
        $actor->{is_open} = 0;
        return run($actor, pick(qw(COMMIT COMMIT COMMIT ROLLBACK)));
    }
    if ($chance < 0.19 || !$actor->{savepoints}) {
        $actor->{savepoints}++;
        return run($actor, 'SAVEPOINT s');
    }
    $actor->{savepoints}--;
    return run($actor, pick('RELEASE s', 'ROLLBACK TO s; RELEASE s')) if $chance < 0.23;
    # Cancelled after its rows have changed, and before their triggers.
    my $id = 10_000 * $actor->{number} + 15;
    error_of($actor->{session},
        "INSERT INTO words VALUES ($id, 'a', 'cancelled', false) RETURNING pg_cancel_backend(pg_backend_pid()), pg_sleep(60)");
    return run($actor, 'ROLLBACK TO s; RELEASE s');
}

for my $level ('READ COMMITTED', 'REPEATABLE READ', 'SERIALIZABLE') {
    my ($keeper, @actors) = map { { session => connect_to($node), number => $_ } } 0 .. 4;
    @wrong = ();
    %seen  = ();
    step(pick(@actors), $level, $keeper) for 1 .. $steps;
    is_deeply(\@wrong, [], "$level, seed $seed") or diag(join "\n", @wrong);
    cmp_ok($seen{$_} // 0, '>', $steps / 10, "with enough $_") for 'comparisons', 'searches with edits pending';

    # With transactions open.
    $node->stop('immediate');
    $_->{session}{run}->kill_kill for $keeper, @actors;
    $node->start;
    is($node->safe_psql('postgres', 'SELECT bool_and(agrees(source, i) IS TRUE) FROM ac_lists, generate_series(1, 3) i'),
        't', 'and after a crash');
}

# Truly at once, so that compactions meet searches and one another.
my $script = $node->basedir . '/history.sql';
for my $level ('READ COMMITTED', 'REPEATABLE READ') {
    unlink $script;
    append_to_file($script, <<"SQL");
\\set id 100000 + 100 * :client_id + random(0, 20)
BEGIN ISOLATION LEVEL $level;
INSERT INTO words SELECT i, substr(text_for(i + :id), 1, 3), NULL, false FROM generate_series(:id, :id + 4) i
ON CONFLICT (id) DO UPDATE SET word = excluded.word;
DELETE FROM words WHERE id = :id + 7;
SELECT 1 / (ac_list('words') = words AND ac_keyword_ids('a b ab c', ac_list('words')) = ac_keyword_ids('a b ab c', words))::int
FROM fresh;
COMMIT;
SQL
    $node->command_ok([ 'pgbench', '-n', '-c4', '-t', int($steps / 8), "--random-seed=$seed", '-f', $script, 'postgres' ],
        "four $level clients at once");
}
is_deeply([ grep { /could not compact|compacting the list|WARNING(?!.*no transaction in progress)/ } split /\n/, slurp_file($node->logfile) ],
    [], 'no compaction failed, and nothing leaked');

done_testing();
