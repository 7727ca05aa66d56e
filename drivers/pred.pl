# PRED, for the Partner Units Problem: a neighbour's unit, then a new one, then any used one.
#
# Zones and sensors are placed one by one, breadth-first from a start zone.
# This script makes the same choices as pred.py, and takes the same parameters.

use strict;
use warnings;
use Hwasp;
use List::Util qw(first max reduce);

our @needs    = ('zone2sensor/2', 'unit2zone/2', 'unit2sensor/2');
our $restarts = 0;

my %param = params(start => '', patience => 200, firm => 0);

# An element is "zone 7" or "sensor 7".
my (%linked, %option, %options, %contents, %unit_of, @units, @zones);
my (@order, %untried, $deepest, $stalled, $fresh_starts, @starts, %depth);
my (%placed, @placements);    # the units of the first elements of the order, and their literals
my (@used, %age, %load);      # of these units, the oldest first

# Numbers, then text. Sorting keeps the choices independent of the grounder's order.
sub by_name {
    my ($left_is_text, $right_is_text) = map { /\A-?[0-9]+\z/ ? 0 : 1 } @_;
    return $left_is_text <=> $right_is_text || ($left_is_text ? $_[0] cmp $_[1] : $_[0] <=> $_[1]);
}

sub on_atoms {
    my ($atoms) = @_;
    my @links = $atoms->get('zone2sensor/2');
    for (sort { by_name($a->[0], $b->[0]) || by_name($a->[1], $b->[1]) } @links) {
        my ($zone, $sensor) = ("zone $_->[0]", "sensor $_->[1]");
        push @zones, $zone unless $linked{$zone};
        push @{ $linked{$zone} },   $sensor;
        push @{ $linked{$sensor} }, $zone;
    }
    for my $kind (qw(zone sensor)) {
        for ($atoms->get("unit2$kind/2")) {
            my ($unit, $name, $lit) = @$_;
            $option{"$kind $name"}{$unit} = $lit;
            push @{ $options{"$kind $name"} }, $lit;
            push @{ $contents{$unit} },        $lit;
            $unit_of{$lit} = $unit;
        }
    }
    @units   = sort { by_name($a, $b) } keys %contents;
    %untried = map { $_ => 1 } @zones;
    my $start = first { $param{start} eq '' || $_ eq "zone $param{start}" } @zones;
    die "start=$param{start} is not a zone of this instance" if $param{start} ne '' && !$start;
    $fresh_starts = 0;
    start_from($start // ());
}

# Order all elements breadth-first. Parts that the start does not reach follow it.
sub order_from {
    my @start = @_;
    forget_placement() while @placements;
    my %seen;
    @order = ();
    for my $root (@start, @zones) {
        my @queue = ($root);
        while (my $element = shift @queue) {
            next if $seen{$element}++;
            push @order, $element;
            push @queue, @{ $linked{$element} };
        }
    }
}

sub get_choice {
    my ($assignment) = @_;
    return change_start() if is_stalled();
    # Keep the placements up to the first one that a backjump has undone.
    my @standing = $assignment->true(\@placements);
    forget_placement() while @placements && $placements[-1] != ($standing[$#placements] // 0);
    return sub {
        while (my $element = $order[@placements]) {
            my $lit = $assignment->first_true($options{$element} // []);
            return place($element, $assignment) unless $lit;
            note_placement($element, $lit);
        }
        return;
    };
}

sub note_placement {
    my ($element, $lit) = @_;
    my $unit = $placed{$element} = $unit_of{$lit};
    push @placements, $lit;
    $age{$unit} = push @used, $unit unless $load{$unit}++;
}

sub forget_placement {
    pop @placements;
    my $unit = delete $placed{ $order[@placements] };
    pop @used unless --$load{$unit};
}

sub place {
    my ($element, $assignment) = @_;
    note_depth(scalar @placements);
    my $first_free = sub { $assignment->first_free(grep { defined } @{ $option{$element} }{@_}) };
    my $lit = $first_free->(neighbouring_units($element));
    $lit //= $first_free->(@used) if saves_units();
    $lit //= $first_free->(new_units($element, $assignment), @used);
    # Empty units are interchangeable: when one has failed, all would. A user's rule can make that
    # untrue, which is why the clause is tentative.
    return $lit // AddClause([ map { -$_ } @placements ], tentative => !$param{firm});
}

# Neighbours are at most two zone-sensor relations away. The oldest unit comes first.
sub neighbouring_units {
    my ($element) = @_;
    my @neighbours = map { ($_, @{ $linked{$_} }) } @{ $linked{$element} };
    return sort { $age{$a} <=> $age{$b} } grep { defined } @placed{@neighbours};
}

# Unused units up to the first empty one; the encoding may fill some by itself.
sub new_units {
    my ($element, $assignment) = @_;
    my @new;
    for my $unit (@units) {
        next if $load{$unit} || !$option{$element}{$unit};
        push @new, $unit;
        last unless $assignment->first_true($contents{$unit});
    }
    return @new;
}

# The rest is not in the paper. A start zone can be unlucky, so when the search stops getting deeper
# it starts again from the farthest untried zone. From the sixth on, every third start goes back to
# the zone from which the search got least deep, which has the fewest placements to rule out.

sub on_conflict { $stalled++ }

sub note_depth {
    my ($depth) = @_;
    ($deepest, $stalled) = ($depth, 0) if $depth > $deepest;
}

sub is_returning { $fresh_starts >= 6 && $fresh_starts % 3 == 0 }

# A proof never gets deeper, so a return to the shallowest start has more patience.
sub is_stalled { 0 < $param{patience} && $param{patience} * (is_returning() ? 4 : 1) <= $stalled }

# A stalled search may be short of units, so every other start tries the new one last.
sub saves_units { $fresh_starts % 2 }

sub change_start {
    for my $zone ($order[0] // ()) {
        push @starts, $zone unless exists $depth{$zone};
        $depth{$zone} = max($deepest, $depth{$zone} // 0);
    }
    my $shallowest = reduce { $depth{$b} < $depth{$a} ? $b : $a } @starts;
    ++$fresh_starts;
    start_from((is_returning() ? $shallowest : first { $untried{$_} } reverse @order) // ());
    $param{patience} += int(($param{patience} + 1) / 2);
    return Unroll();
}

sub start_from {
    my @start = @_;
    order_from(@start);
    delete @untried{@start};
    %untried = map { $_ => 1 } @zones unless %untried;
    $deepest = $stalled = 0;
}
