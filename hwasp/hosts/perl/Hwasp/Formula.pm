# The formula after simplification. Each list is fetched when first read.
package Hwasp::Formula;

use strict;
use warnings;
use Hwasp::Pipe;

sub new {
    my ($class, $assignment) = @_;
    return bless { assignment => $assignment }, $class;
}

sub assignment { return $_[0]{assignment} }

sub forget { delete @{ $_[0] }{qw(variables clauses)}; return }

sub variables { return @{ $_[0]{variables} //= (Hwasp::Pipe::ask('variables'))[0] } }

sub clauses {
    my ($self) = @_;
    unless ($self->{clauses}) {
        my ($numbers) = Hwasp::Pipe::ask('clauses');
        $self->{clauses} = [];
        push @{ $self->{clauses} }, [ splice @$numbers, 0, shift @$numbers ] while @$numbers;
    }
    return @{ $self->{clauses} };
}

1;
