# The HTML functions agree with a real parser on a sample of pages. html_all.pl has the rest.
use strict;
use warnings;

use AcHtml qw(agrees_with_parser);
use AcTest qw(start_server);
use Test::More;

my $node = start_server('html');
agrees_with_parser($node, real     => 60);
agrees_with_parser($node, broken   => 1000);
agrees_with_parser($node, ruby     => 500);
agrees_with_parser($node, entities => 1);

done_testing();
