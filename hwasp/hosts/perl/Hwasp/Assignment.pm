# A copy of the solver's assignment, brought up to date with each request.
#
# $truth[$lit] is 1 + the level of a true literal, 0 if the literal is not true, and undef if it
# is not followed. Negative literals index the array from its end.
package Hwasp::Assignment;

use strict;
use warnings;
no warnings qw(numeric uninitialized);    # truth() refuses such a literal in the script's name
use Carp qw(croak);
use List::Util qw(first);
use Hwasp ();
use Hwasp::Pipe;

our @CARP_NOT = qw(Hwasp Hwasp::Pipe List::Util);

my (@truth, @trail, $bound, $follows_everything, $level, $conflicts, $backjumps);

sub new { return bless {}, shift }

sub level     { return $level }
sub conflicts { return $conflicts }
sub backjumps { return $backjumps }

sub is_true  { return !!truth($_[1]) }
sub is_false { return !truth($_[1]) && !!$truth[ -$_[1] ] }
sub is_free  { return !truth($_[1]) && !$truth[ -$_[1] ] }

sub level_of {
    my $truth = truth($_[1]) || $truth[ -$_[1] ];
    return $truth ? $truth - 1 : undef;
}

# These take literals, or a reference to an array of them.
sub first_true  { return first { $truth[$_] // truth($_) } @{&listed} }
sub first_false { return first { !($truth[$_] // truth($_)) && $truth[-$_] } @{&listed} }
sub first_free  { return first { !($truth[$_] // truth($_)) && !$truth[-$_] } @{&listed} }
sub true        { return grep { $truth[$_] // truth($_) } @{&listed} }
sub false       { return grep { !($truth[$_] // truth($_)) && $truth[-$_] } @{&listed} }
sub free        { return grep { !($truth[$_] // truth($_)) && !$truth[-$_] } @{&listed} }
sub count_true  { return scalar &true }
sub count_free  { return scalar &free }

# The copy knows nothing of the default heuristic, so these two ask hwasp.
sub best_free    { return (Hwasp::Pipe::ask('best_free', join ' ', &free))[0][0] }
sub default_sign { truth($_[1]); return !!(Hwasp::Pipe::ask('default_sign', $_[1]))[0][0] }

sub costs       { return numbers('costs') }
sub upper_bound { return numbers('upper_bound') }
sub lower_bound { return numbers('lower_bound') }
sub relaxed     { $_[0]->is_true($_[1]); return [ numbers('relaxed', $_[1]) ]->[0] }

sub extent  { return numbers('extent', Hwasp::whole($_[1])) }
sub lowest  { return ($_[0]->extent($_[1]))[0] }
sub highest { return ($_[0]->extent($_[1]))[1] }

# As texts, since they may not fit the numbers of a frame.
sub numbers { return map { 0 + $_ } @{ (Hwasp::Pipe::ask(@_))[1] } }

sub listed { return ref $_[1] eq 'ARRAY' ? $_[1] : [ @_[ 1 .. $#_ ] ] }

sub truth {
    my ($lit) = @_;
    croak 'unknown literal ' . Hwasp::literal($lit) unless 0 < abs $lit && abs $lit < $bound;
    follow_everything() unless defined $truth[$lit] || $follows_everything++;
    return $truth[$lit] // croak "literal $lit was eliminated by simplification; to keep it,"
        . ' look its predicate up in on_atoms';
}

sub follow {
    ($bound, $follows_everything, @truth, @trail) = shift;
    $#truth = 2 * $bound;
    @truth[@_] = (0) x @_;
    return;
}

sub follow_everything {
    my ($numbers) = Hwasp::Pipe::ask('everything');
    my @eliminated = splice @$numbers, 0, shift @$numbers;
    $_ = 0 for @truth;
    @truth[ 0, @eliminated ] = ();
    update(@$numbers);
    return;
}

sub update {
    ($level, $conflicts, $backjumps, my $kept) = splice @_, 0, 4;
    $_ = 0 for @truth[ splice @trail, $kept ];
    while (@_) {
        my ($truth, $count, $start) = (1 + shift, shift, scalar @trail);
        push @trail, splice @_, 0, $count;
        $_ = $truth for @truth[ @trail[ $start .. $#trail ] ];
    }
    return;
}

1;
