# The HTML functions agree with a real parser on all of PostgreSQL's manual, and many broken pages.
use strict;
use warnings;

use AcHtml qw(agrees_with_parser);
use AcTest qw(start_server);
use Test::More;

my $node = start_server('html_all');
agrees_with_parser($node, real   => 1);
agrees_with_parser($node, broken => 15_000);

done_testing();
