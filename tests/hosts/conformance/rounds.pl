# See rounds.py.

use strict;
use warnings;
use Hwasp;

my %param = params(log => '');
my ($round, @x) = (0);

sub note {
    open my $file, '>>', $param{log} or die $!;
    print $file "@_\n";
}

sub note_costs {
    my ($event, $of) = @_;
    note($event, $of->costs, 'upper', $of->upper_bound, 'lower', $of->lower_bound);
}

sub on_atoms {
    my ($atoms) = @_;
    @x = map { $_->[1] } sort { $a->[0] <=> $b->[0] } $atoms->get('x/1');
    for my $rank ($atoms->objective) {
        my ($priority, $weights) = @$rank;
        note('weight', $priority, $atoms->name($_), $weights->{$_}) for sort { $a <=> $b } keys %$weights;
    }
}

sub get_choice { note_costs('choice', @_); return $_[0]->first_free(\@x) }
sub on_answer  { note_costs('answer', @_) }

sub get_neighbourhood {
    my ($best) = @_;
    $round++;
    note_costs('best', $best);
    my $values = join '', map { $best->is_true($_) ? 1 : 0 } @x;
    note('values', $values, $best->level, $best->level_of($x[0]), $best->first_free(@x) // 0);
    return unless $round % 4;
    my @held = @x[ grep { ($_ + 1) % ($round + 1) } 0 .. $#x ];
    my @kept = map { $best->count_true($_) ? $_ : -$_ } @held;
    return $round % 3 ? Keep(@kept) : Keep(\@kept, conflicts => 0);
}

sub on_neighbourhood { note('outcome', 0 + $_[0]->improved, 0 + $_[0]->exhausted) }
