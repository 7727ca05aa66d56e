# See puppet.py.

use strict;
use warnings;
use Hwasp;

our @needs = ('x/1');

my %param   = params(first => 1);
my $request = $param{first};
my ($heard, %x, @steps, @expected, @offers, @awaited, @implications, @forbidden);

sub on_atoms {
    my ($atoms) = @_;
    my $rows = sub { $atoms->has($_[0]) ? $atoms->get($_[0]) : () };
    %x            = map  { @$_ } $atoms->get('x/1');
    @steps        = sort { $a->[1] <=> $b->[1] } $rows->('step/5');
    @expected     = $rows->('expect/3');
    @offers       = sort { $a->[1] <=> $b->[1] } $rows->('offer/3');
    @awaited      = $rows->('await/3');
    @implications = map { [ @x{ @$_[ 0, 1 ] } ] } $rows->('implies/2');
    @forbidden    = map { [ @x{ @$_[ 0, 1 ] } ] } $rows->('forbid/2');
}

sub get_atoms_to_be_frozen { values %x }
sub get_watched_literals   { map { $_->[0] } @implications }

sub literal { $_[1] eq 'n' ? -$x{ $_[0] } : $x{ $_[0] } }

sub hear {
    my ($event, @literals) = @_;
    for (@awaited) {
        my ($name, $number, $sign) = @$_;
        $heard ||= $name eq $event && (!$number || grep { $_ == literal($number, $sign) } @literals);
    }
}

sub on_search          { hear('on_search') }
sub on_restart         { hear('on_restart') }
sub on_answer          { hear('on_answer') }
sub on_inco_choice     { hear('on_inco_choice',     @_) }
sub on_conflict        { hear('on_conflict',        @_) }
sub on_lit_in_conflict { hear('on_lit_in_conflict', @_) }
sub on_unroll_lit      { hear('on_unroll_lit',      @_) }
sub on_learn_clause    { hear('on_learn_clause',    @{ $_[0] }) }
sub on_deletion        { hear('on_deletion',        @{ $_[0] }) }
sub on_unroll_watched  { hear('on_unroll_watched',  @{ $_[0] }) }

sub get_inferences {
    my %changed = map { $_ => 1 } @{ $_[1] };
    return map { Infer($_->[1], [ $_->[0] ]) } grep { $changed{ $_->[0] } } @implications;
}

sub check_answer {
    my ($assignment) = @_;
    return map { AddClause(-$_->[0], -$_->[1]) } grep { $assignment->count_true($_) == 2 } @forbidden;
}

sub get_choice {
    my ($assignment) = @_;
    my $now = $request++;
    for (grep { $_->[0] == $now } @expected) {
        my $query = "is_$_->[2]";
        $heard ||= !$assignment->$query($x{ $_->[1] });
    }
    return AddClause([]) if $heard;
    my @offered = grep { $_->[0] == $now } @offers;
    if (my $best = $assignment->best_free(map { literal(@$_[ 1, 2 ]) } @offered)) {
        my $any_sign = grep { $_->[2] eq 'f' && $x{ $_->[1] } == $best } @offered;
        return !$any_sign || $assignment->default_sign($best) ? $best : -$best;
    }
    my %parts;
    push @{ $parts{ $_->[2] } }, [ @$_[ 3, 4 ] ] for grep { $_->[0] == $now } @steps;
    return response(%parts);
}

sub response {
    my %parts = @_;
    if (my $choices = $parts{choose}) {
        return Choice(map { $_->[1] eq 'f' ? AnySign($x{ $_->[0] }) : literal(@$_) } @$choices);
    }
    return Unroll($x{ $parts{unroll}[0][0] } // ()) if $parts{unroll};
    if (my $clause = $parts{clause} || $parts{tentative}) {
        my @literals = map { literal(@$_) } grep { $_->[0] } @$clause;
        return AddClause(\@literals, tentative => $parts{tentative});
    }
    return unless $parts{fallback};
    my %tuning = map { $_ => { map { ($x{ $_->[0] }, $_->[1]) } @{ $parts{$_} // [] } } }
        qw(activity factor sign);
    return Fallback($parts{fallback}[0][1], %tuning);
}
