# Shared by the tests that compare HTML functions with html5lib.
package AcHtml;

use strict;
use warnings;

use Exporter qw(import);
use FindBin;
use IPC::Run qw(run);
use Test::More;

our @EXPORT_OK = qw(agrees_with_parser);

# The other arguments are those of html_oracle.py.
sub agrees_with_parser {
    my ($node, @arguments) = @_;
    my $output;
    run([ '/usr/bin/python3', "$FindBin::RealBin/html_oracle.py", $node->connstr('postgres'), @arguments ],
        '>&', \$output);
    note($output);
    return like($output, qr/\A [1-9]\d* [ ] pages, [ ] [1-9]\d* [ ] marks \n \z/x, "@arguments");
}

1;
