# Runs the examples in the documentation as printed, in a fresh database for each page.
#
# Each ```sql block goes to a psql of its own, and each ```python block to Python. A ```text block
# right after one is all that it must print, messages included; blank lines, trailing spaces and
# psql's row counts are ignored. Without one, it must succeed and print no message. Blocks that
# start with a file's name are left to django.pl.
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
    while ($text =~ m{ ^```(sql|python) (?! \n \# [ ] \S+[.]py ) $body (?: \n+ ```text $body )? }gmsx) {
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
    $node->safe_psql('postgres', "CREATE DATABASE \"$database\"");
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

sub check_interrupted_tagging {
    query(<<~'SQL');
        UPDATE posts SET tags = NULL WHERE id <> 1;
        ALTER TABLE posts ADD CONSTRAINT obstacle CHECK (id <> 4 OR tags IS NULL);
        INSERT INTO tagging_job VALUES (ac_list('phrases'));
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

sub check_text_stays_text {
    my ($recipe) = grep { /AS [ ] products/x } map { $_->{code} } examples_in('docs/recipes.md');
    my ($quoting) = $recipe =~ /SELECT [ ] (.*) [ ] [|][|] [ ] '" [ ] AND/x;
    is(query(<<~'SQL' =~ s/QUOTING/$quoting/rx), q{}, 'a quoted keyword is a rule that finds itself, and nothing else');
        SELECT product
        FROM unnest(ARRAY['a" OR "b', 'a” OR “b', 'a„ OR ‟b', '"a"', '“a”"', 'NOT c', '-c', '=c', 'a OR b', '(a', 'a*',
                          '*b', 'a\*', 'a\', 'a NEAR/1 b', 'a PRE/1 b', 'a» OR «b']) AS product,
             ac_compile_rules(ARRAY[QUOTING || '"']) AS rule
        WHERE ac_contains('a b ab', rule) OR (ac_first_match(product, rule)).matched IS DISTINCT FROM product
        SQL
    like(($node->psql('recipes', q{INSERT INTO searches (typed) VALUES ('a OR (b')}))[2],
        qr/syntax [ ] error/x, 'a bad rule is kept out');
    return;
}

check_page($_, lc s{ .*/ | [.]md }{}grx) for 'README.md', glob 'docs/*.md';

check_interrupted_tagging();
like(($node->psql('recipes', 'CALL tag_posts()'))[2], qr/returned [ ] no [ ] rows/x, 'tagging with no job is an error');
check_text_stays_text();

done_testing();
