# Shared by the server tests: servers, sessions that outlive errors, and a backend's memory.
package AcTest;

use strict;
use warnings;

use Carp qw(croak);
use Exporter qw(import);
use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils qw(slurp_file system_or_bail);

our @EXPORT_OK = qw(
  $MB start_server create_database connect_to disconnect ask error_of
  private_memory context_memory cap_memory with_memory_cap
);

our $MB = 1 << 20;

my %pid_of;

# A running server with the extension. The other arguments are lines for postgresql.conf.
sub start_server {
    my ($name, @settings) = @_;
    my $node = PostgreSQL::Test::Cluster->new($name);
    $node->init(allows_streaming => 1, extra => [qw(--encoding=UTF8 --locale=C)]);
    # LLVM would count as the extension's memory, and ends the session when it finds none.
    $node->append_conf(
        'postgresql.conf', join "\n",
        'jit = off',            'autovacuum = off',
        'log_statement = none', 'client_encoding = UTF8',
        'max_connections = 30', 'shared_buffers = 32MB',
        @settings
    );
    $node->start;
    $node->safe_psql('postgres', 'CREATE EXTENSION aho_corasick');
    return $node;
}

# A database named after its encoding, with the extension.
sub create_database {
    my ($node, $encoding) = @_;
    $node->safe_psql('postgres', qq{CREATE DATABASE "$encoding" TEMPLATE template0 ENCODING '$encoding'});
    $node->safe_psql($encoding,  'CREATE EXTENSION aho_corasick');
    return $encoding;
}

sub connect_to {
    my ($node, $database) = @_;
    my $session = $node->background_psql(
        $database // 'postgres',
        on_error_stop => 0,
        extra_params  => ['--set=VERBOSITY=verbose']
    );
    $session->set_query_timer_restart;
    $pid_of{$session} = ask($session, 'SELECT pg_backend_pid()');
    return $session;
}

sub disconnect {
    my @sessions = @_;
    $_->quit for @sessions;
    return;
}

sub output_and_messages {
    my ($session, $sql) = @_;
    my $output   = $session->query($sql);
    my $messages = $session->{stderr};
    $session->{stderr} = '';
    return ($output, $messages);
}

# The output of statements that must succeed.
sub ask {
    my ($session, $sql)      = @_;
    my ($output,  $messages) = output_and_messages($session, $sql);
    croak "$messages\nin: $sql" if $messages ne '';
    return $output;
}

# The errors and warnings of statements, with their SQLSTATEs. Empty if there are none.
sub error_of {
    my ($session, $sql) = @_;
    return (output_and_messages($session, $sql))[1];
}

# Bytes that the backend has allocated by any means. Shared buffers are not among them.
sub private_memory {
    my ($session)   = @_;
    my ($kilobytes) = slurp_file("/proc/$pid_of{$session}/status") =~ /^VmData:\s*(\d+)/m;
    return $kilobytes * 1024;
}

# Bytes in use in the memory contexts whose names are LIKE the pattern.
sub context_memory {
    my ($session, $pattern) = @_;
    return ask($session,
        "SELECT coalesce(sum(used_bytes), 0) FROM pg_backend_memory_contexts WHERE name LIKE '$pattern'");
}

# Lets the backend's private memory grow by so many bytes, or by any amount for undef.
sub cap_memory {
    my ($session, $bytes) = @_;
    my $limit = defined $bytes ? private_memory($session) + $bytes : 'unlimited';
    system_or_bail('prlimit', "--pid=$pid_of{$session}", "--data=$limit:");
    return;
}

# The output of statements that may add so much memory, followed by their errors.
sub with_memory_cap {
    my ($session, $bytes, $sql) = @_;
    cap_memory($session, $bytes);
    my $result = join '', output_and_messages($session, $sql);
    cap_memory($session, undef);
    return $result;
}

1;
