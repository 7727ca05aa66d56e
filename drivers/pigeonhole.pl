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

# Simplification would blur which clause is a pigeon's.
sub get_atoms_to_be_frozen {
    my ($atoms) = @_;
    return $crowded ? map { $atoms->literals($_) } $atoms->signatures : ();
}

sub get_choice {
    return $crowded ? AddClause([], tentative => 1) : Fallback();
}
