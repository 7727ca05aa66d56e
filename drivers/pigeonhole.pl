# Guess at once that more pigeons than holes have no answer.
#
# The clause is tentative, since a hole may take several: the solver checks it by counting.

use strict;
use warnings;
use Hwasp;

our @needs = ('pigeon/1', 'hole/1');

my $crowded;

sub on_atoms {
    my ($atoms) = @_;
    $crowded = $atoms->get('pigeon/1') > $atoms->get('hole/1');
}

sub get_choice {
    return $crowded ? AddClause([], tentative => 1) : Fallback();
}
