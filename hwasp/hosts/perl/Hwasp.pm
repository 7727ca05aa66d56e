# What a driver in Perl imports: the responses, and its parameters.
#
# A response is a blessed array of the words that hwasp reads: its kind, then numbers.
package Hwasp;

use strict;
use warnings;
use Carp qw(croak);
use Exporter ();
use Scalar::Util qw(blessed looks_like_number);
use Hwasp::Pipe;

our @EXPORT = qw(Choice AnySign Unroll Fallback AddClause Infer Keep AtLeast AtMost params);
our @CARP_NOT = qw(Hwasp::Pipe);

# The package that imported this module first, and so holds the driver's methods.
our $DRIVER;

sub import {
    $DRIVER //= caller;
    goto &Exporter::import;
}

sub AnySign {
    my ($lit) = @_;
    return response('Choice', '~' . literal($lit));
}

sub Choice {
    return response('Choice', map { kind_of($_) eq 'Choice' ? words($_) : literal($_) } flat(@_));
}

sub Unroll {
    croak 'Unroll takes one literal or none' if @_ > 1;
    return response('Unroll', literals(@_));
}

sub Fallback {
    my $count = @_ % 2 ? shift : 0;
    my %option = options('Fallback', [qw(n activity factor sign)], @_);
    $count = delete $option{n} // $count;
    croak 'Fallback takes a number of choices, not ' . sketch($count)
        unless defined $count && $count =~ /\A-?[0-9]+\z/;
    my @settings;
    for my $name (sort keys %option) {
        my $values = $option{$name};
        croak "the $name of a Fallback is a reference to a hash" unless ref $values eq 'HASH';
        push @settings, $name, literal($_), setting($name, $values->{$_}) for sort keys %$values;
    }
    return response('Fallback', $count, @settings);
}

sub AddClause {
    my ($literals, @options) = ref $_[0] eq 'ARRAY' ? @_ : [@_];
    my %option = options('AddClause', ['tentative'], @options);
    return response('AddClause', $option{tentative} ? 1 : 0, literals(@$literals));
}

sub Infer {
    my ($lit, @reason) = @_;
    shift @reason if @reason == 2 && ($reason[0] // '') eq 'reason';
    return response('Infer', literals($lit, flat(@reason)));
}

sub Keep {
    my ($first) = grep { ($_[$_] // '') =~ /\A[a-z]\w*\z/ } 0 .. $#_;
    my %option = options('Keep', [qw(conflicts name)], splice @_, $first // @_);
    my $conflicts = $option{conflicts};
    croak 'Keep takes a number of conflicts from 0 up, not ' . sketch($conflicts)
        if defined $conflicts && $conflicts !~ /\A[0-9]+\z/;
    return response('Keep', $option{name} // '', $conflicts // 'any', literals(flat(@_)));
}

# Literals for responses, of a variable from $atoms->integers.
sub AtLeast { return (Hwasp::Pipe::ask('at_least', map { whole($_) } @_[ 0, 1 ]))[0][0] }
sub AtMost  { return -AtLeast($_[0], whole($_[1]) + 1) }

sub whole {
    return defined $_[0] && $_[0] =~ /\A-?[0-9]+\z/ ? $_[0] : croak sketch($_[0]) . ' is not a whole number';
}

# Takes the parameters with their defaults, and returns them with the values of --param.
sub params {
    my @defaults = @_;
    croak 'params takes pairs of a name and a default' if @defaults % 2;
    my (undef, $given) = Hwasp::Pipe::ask('params', @defaults);
    return (@defaults, @$given);
}

sub response { return bless [@_], 'Hwasp::Response' }

sub kind_of { return ref $_[0] eq 'Hwasp::Response' ? $_[0][0] : '' }

sub words { return @{ $_[0] }[ 1 .. $#{ $_[0] } ] }

sub flat { return map { ref eq 'ARRAY' ? @$_ : $_ } @_ }

sub is_literal { return defined $_[0] && $_[0] =~ /\A-?[1-9][0-9]*\z/ }

sub literal { return is_literal($_[0]) ? $_[0] : croak sketch($_[0]) . ' is not a literal' }

# Clauses can be long, so one match checks them all.
sub literals {
    no warnings 'uninitialized';
    my $text = join ' ', '', @_;
    my $sound = $text !~ /[^-0-9 ]| (?!-?[1-9])|[0-9]-/ && ($text =~ tr/ //) == @_;
    return $sound ? @_ : map { literal($_) } @_;
}

sub setting {
    my ($name, $value) = @_;
    return $value && $value ne 'n' ? 1 : 0 if $name eq 'sign';
    return 0 + $value if looks_like_number($value) && !ref $value;
    croak 'Fallback got ' . sketch($value) . ' in place of a number';
}

sub options {
    my ($response, $known, @pairs) = @_;
    croak "$response takes its options as pairs of a name and a value" if @pairs % 2;
    my %option = @pairs;
    for my $name (sort keys %option) {
        croak "$response has no option $name; it takes @{[ join ', ', @$known ]}"
            unless grep { $_ eq $name } @$known;
    }
    return %option;
}

# A value as a message shows it.
sub sketch {
    my ($value) = @_;
    return 'undef' unless defined $value;
    return kind_of($value) || 'a reference to ' . (blessed($value) // ref $value) if ref $value;
    return looks_like_number($value) ? $value : "'" . substr($value, 0, 60) . "'";
}

1;

__END__

=head1 NAME

Hwasp - drivers for hwasp in Perl

=head1 METHODS

Methods are subroutines with the names and arguments that they have in Python. A list of literals
comes as a reference to an array. Modules beside the script can be used, and what it prints goes to
standard error.

    our @needs = ('edge/2');
    our $restarts = 0;
    my %param = params(start => '', firm => 0);    # at the top level

Where a parameter's default is a number, its value must be one; C<true> and C<false> become 1 and 0.
C<--seed> seeds C<rand>. C<get_statistics> returns pairs of a name and a number, or a reference to a
hash of them.

=head1 QUERIES

    $atoms->get('edge/2')           # one array for each atom: its arguments, then its literal
    $atoms->literals('edge/2')
    $atoms->literal('edge', 1, 2)   # undef if there is no such atom
    $atoms->has('edge/2'), $atoms->signatures, $atoms->name($lit)
    $atoms->objective               # [$priority, { $lit => $weight }] for each, highest first
    $assignment->costs, $assignment->upper_bound, $assignment->lower_bound    # lists
    $assignment->relaxed($lit)      # from 0 to 1 in the latest linear relaxation, or undef
    $outcome->improved, $outcome->exhausted
    $formula->variables, $formula->clauses, $formula->assignment

Terms and names come as bytes: under C<use utf8>, call C<utf8::decode> on one before comparing it
with a string. C<literal> takes either form.

The assignment has Python's queries, except those for dictionaries. Bulk queries take literals or,
faster, a reference to an array of them. Perl keeps a copy of it, so only C<best_free>,
C<default_sign>, the costs and the bounds take a round trip.

=head1 RESPONSES

    $lit, Choice($lit, AnySign($other)), Unroll($lit), Unroll()
    Fallback(10, activity => { $lit => 5 }, sign => { $lit => 1 })
    AddClause([$lit, -$other], tentative => 1), Infer($lit, \@reason)
    Keep(\@literals, conflicts => 200, name => 'by day')

C<undef> or an empty C<return> stands for None. In place of a generator, C<get_choice> returns a
reference to a subroutine, which is called for each choice until the next backjump.

=head1 TIMING

Perl runs in a process of its own. Events wait, and arrive in order with the next request, in a
large batch, or at the end of the run. C<END> blocks get two seconds.

=cut
