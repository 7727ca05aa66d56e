# As chooser.py.

use strict;
use warnings;
use Hwasp;
use Time::HiRes qw(time);

my (@literals, $start, $unrolled);

sub on_atoms {
    my ($atoms) = @_;
    (undef, @literals) = map { $_->[-1] } $atoms->get('p/1');
}

sub get_choice {
    $start ||= time;
    return pop @literals if @literals;
    if (!$unrolled) {
        $unrolled = time;
        return Unroll();
    }
    printf "seconds %f %f\n", $unrolled - $start, time - $unrolled;
    return AddClause([]);
}

sub on_unroll_lit { }
