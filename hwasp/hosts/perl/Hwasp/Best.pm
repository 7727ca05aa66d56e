# The best answer, with the queries of an assignment. It is copied once in each round that asks.
#
# $values has a character for each positive literal: 2 for true, 0 for false, ? for neither.
package Hwasp::Best;

use strict;
use warnings;
use Carp qw(croak);
use List::Util qw(first);
use Hwasp ();
use Hwasp::Pipe;
use parent 'Hwasp::Assignment';

our @CARP_NOT = qw(Hwasp Hwasp::Assignment Hwasp::Pipe List::Util);

my $values;

sub new { undef $values; return bless {}, shift }

sub costs { return Hwasp::Assignment::numbers('best_costs') }
sub level { return 0 }
sub extent { return Hwasp::Assignment::numbers('best_extent', Hwasp::whole($_[1])) }

sub is_true  { return holds($_[1]) }
sub is_false { return !holds($_[1]) }
sub is_free  { holds($_[1]); return !1 }
sub level_of { holds($_[1]); return 0 }

sub first_true  { return first { holds($_) } @{&Hwasp::Assignment::listed} }
sub first_false { return first { !holds($_) } @{&Hwasp::Assignment::listed} }
sub first_free  { return (&free)[0] // undef }
sub best_free   { return &first_free }
sub true        { return grep { holds($_) } @{&Hwasp::Assignment::listed} }
sub false       { return grep { !holds($_) } @{&Hwasp::Assignment::listed} }
sub free        { return grep { holds($_); 0 } @{&Hwasp::Assignment::listed} }
sub count_true  { return scalar &true }
sub count_free  { return scalar &free }

sub holds {
    my $lit = Hwasp::literal($_[0]);
    $values //= (Hwasp::Pipe::ask('best'))[1][0];
    croak "unknown literal $lit" if abs $lit >= length $values;
    my $value = substr $values, abs $lit, 1;
    croak "literal $lit was eliminated by simplification; to keep it, look its predicate up in"
        . ' on_atoms' if $value eq '?';
    return $value == ($lit > 0 ? 2 : 0);
}

# What on_neighbourhood gets.
package Hwasp::Outcome;

sub new       { my $class = shift; return bless [@_], $class }
sub improved  { return !!$_[0][0] }
sub exhausted { return !!$_[0][1] }

1;
