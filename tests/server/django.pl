# Builds a Django project from the files that docs/applications.md prints, and runs it.
use strict;
use warnings;

use AcTest qw(start_server);
use File::Basename qw(dirname);
use File::Path qw(make_path);
use FindBin;
use IPC::Run qw(run);
use PostgreSQL::Test::Utils qw(append_to_file slurp_file);
use Test::More;

my $node = start_server('django');
$node->safe_psql('postgres', 'CREATE DATABASE site');

my $page       = slurp_file("$FindBin::RealBin/../../docs/applications.md");
my %files      = $page =~ /^```python\n\# (\S+)\n(.*?)^```$/gms;
my ($expected) = $page =~ /^\# news\/example\.py\n.*?^```text\n(.*?)^```$/ms;
my $project    = PostgreSQL::Test::Utils::tempdir();
local @ENV{qw(PGHOST PGPORT PYTHONPATH DJANGO_SETTINGS_MODULE)} = ($node->host, $node->port, $project, 'settings');

sub add_file {
    my ($path, $code) = @_;
    make_path(dirname("$project/$path"));
    append_to_file("$project/$path", $code // $files{$path} // BAIL_OUT("the manual lacks $path"));
    return;
}

sub manage {
    my @arguments = @_;
    my $output;
    ok(run([ qw(/usr/bin/python3 -m django), @arguments ], '>&', \$output), "django $arguments[0]") or diag($output);
    return $output;
}

add_file('settings.py', <<'PYTHON');
SECRET_KEY = "test"
INSTALLED_APPS = ["news"]
DEFAULT_AUTO_FIELD = "django.db.models.AutoField"
DATABASES = {"default": {"ENGINE": "django.db.backends.postgresql", "NAME": "site"}}
PYTHON
add_file($_, q{}) for qw(news/__init__.py news/migrations/__init__.py);
add_file($_)      for qw(news/models.py news/migrations/0001_extension.py news/example.py);
manage(qw(makemigrations --name tables news));
add_file('news/migrations/0003_list.py');
manage('migrate');

is(manage(qw(shell --command), 'import news.example'), $expected, 'the example prints what the manual says');

my $plans = manage(qw(shell --command), <<'PYTHON');
from django.db import connection
from news.example import found, watched
connection.cursor().execute("SET enable_seqscan = off")
print(watched.explain(), found.explain())
PYTHON
is(scalar(() = $plans =~ /Index Scan on post_words/g), 2, 'both searches can use the index') or diag($plans);

manage(qw(migrate news zero));
is($node->safe_psql('site', q{SELECT count(*) FROM pg_extension WHERE extname = 'aho_corasick'}),
    0, 'the migrations can be undone');

done_testing();
