# The program's atoms, by predicate. hwasp is asked once for each thing.
package Hwasp::Atoms;

use strict;
use warnings;
use Hwasp ();
use Hwasp::Pipe;

our @CARP_NOT = qw(Hwasp Hwasp::Pipe);

sub new { return bless {}, shift }

sub forget { %{ $_[0] } = (); return }

sub signatures {
    my ($self) = @_;
    return @{ $self->{signatures} //= (Hwasp::Pipe::ask('signatures'))[1] };
}

sub has {
    my ($self, $signature) = @_;
    $self->{has} //= { map { $_ => 1 } $self->signatures };
    return exists $self->{has}{$signature};
}

# One new array for each atom: its arguments, then its literal.
sub get {
    my ($self, $signature) = @_;
    return rows($signature, $self->table($signature));
}

# One new array for each integer variable: its arguments, then the variable.
sub integers {
    my ($self, $signature) = @_;
    my $table = $self->{integers}{$signature} //= [ Hwasp::Pipe::ask('integers', $signature) ];
    return rows($signature, @$table);
}

sub rows {
    my ($signature, $literals, $arguments) = @_;
    return scalar @$literals unless wantarray;
    my ($arity) = $signature =~ /([0-9]+)\z/;
    my @rest = @$arguments;
    return map { [ splice(@rest, 0, $arity), $_ ] } @$literals;
}

sub literals {
    my ($self, $signature) = @_;
    return @{ ($self->table($signature))[0] };
}

sub table {
    my ($self, $signature) = @_;
    return @{ $self->{tables}{$signature} //= [ Hwasp::Pipe::ask('get', $signature) ] };
}

# The literal of predicate(arguments), or undef if there is no such atom.
sub literal {
    my ($self, $predicate, @arguments) = @_;
    my $signature = "$predicate/" . @arguments;
    $self->{index}{$signature} //=
        { map { join("\0", @$_[ 0 .. $#arguments ]) => $_->[-1] } $self->get($signature) };
    my ($index, $key) = ($self->{index}{$signature}, join "\0", @arguments);
    # Terms are bytes of UTF-8, but under `use utf8` the script's strings are characters.
    utf8::encode($key) if utf8::is_utf8($key) && !exists $index->{$key};
    return $index->{$key};
}

# One new array for each priority, the highest first: the priority, then the literals' weights.
sub objective {
    my $ranks = $_[0]{objective} //= (Hwasp::Pipe::ask('objective'))[1];
    return map { my ($priority, @terms) = map { 0 + $_ } split; [ $priority, {@terms} ] } @$ranks;
}

sub name {
    my ($self, $lit) = @_;
    $self->{names}{ Hwasp::literal($lit) } //= (Hwasp::Pipe::ask('name', $lit))[1];
    return $self->{names}{$lit}[0];
}

1;
