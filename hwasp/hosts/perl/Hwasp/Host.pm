# Loads a script, and makes the calls that hwasp sends.
#
# A frame lists calls, each as a code, a count and that many numbers. The result of the last call
# is the reply. The codes count through the names that are sent once the script has loaded.
package Hwasp::Host;

use strict;
use warnings;
use Hwasp ();
use Hwasp::Assignment;
use Hwasp::Atoms;
use Hwasp::Best;
use Hwasp::Pipe;
use Hwasp::Formula;
use Hwasp::Source;

my $atoms      = Hwasp::Atoms->new;
my $assignment = Hwasp::Assignment->new;
my $formula    = Hwasp::Formula->new($assignment);
my ($own_pid, $OUT_OF_MEMORY) = ($$, 33);
my ($file, $running, $fatal_line, $texts, %defined, $iterator, $iterator_backjumps);

my %OWN_CALLS = (
    -nothing  => sub { },
    -atoms    => sub { $atoms->forget },
    -follow   => sub { $formula->forget; &Hwasp::Assignment::follow },
    -update   => \&Hwasp::Assignment::update,
    -settings => sub {
        no strict 'refs';
        return ((${"${Hwasp::DRIVER}::restarts"} // 1) ? 1 : 0, @{"${Hwasp::DRIVER}::needs"});
    },
    -directory => sub {
        $running = 'setScriptDirectory';
        $defined{setScriptDirectory}->(0, $texts->[0]);
        return;
    },
    -names => sub {
        $running = 'addedVarName';
        $defined{addedVarName}->($_[$_], $texts->[$_]) for 0 .. $#_;
        return;
    },
);

# These get the script's subroutine, then the numbers. All others get the numbers as they are.
my %ADAPTERS = (
    on_atoms               => sub { $_[0]->($atoms);      return },
    on_search              => sub { $_[0]->($formula);    return },
    on_answer              => sub { $_[0]->($assignment); return },
    get_atoms_to_be_frozen => \&get_literals,
    get_watched_literals   => \&get_literals,
    get_choice             => \&get_choice,
    get_inferences         => sub { my $method = shift; consequences($method->($assignment, [@_])) },
    check_answer           => sub { consequences($_[0]->($assignment)) },
    get_neighbourhood      => \&get_neighbourhood,
    get_statistics         => \&get_statistics,
    on_neighbourhood       => sub { my $method = shift; $method->(Hwasp::Outcome->new(@_)); return },
    map { $_ => sub { my $method = shift; $method->([@_]) } }
        qw(on_learn_clause on_deletion on_unroll_watched),
);

# With `exit` and `die` caught, only `CORE::exit` and a lack of memory lead here with code 1.
END { $? = $OUT_OF_MEMORY if $? == 1 && $$ == $own_pid }

sub serve {
    utf8::encode($_) for grep { utf8::is_utf8($_) } @ARGV;    # PERL_UNICODE may have decoded them
    ($0, my ($folder, $seed, @descriptors)) = splice @ARGV;
    srand $seed;
    $file = $0 =~ m{\A/} ? $0 : "./$0";
    Hwasp::Pipe::open_descriptors(@descriptors);
    $| = 1;
    local $SIG{__DIE__} = sub { $fatal_line = line_in_script() };
    no warnings 'once';
    *CORE::GLOBAL::exit = sub (;$) {
        CORE::exit($_[0] // 0) if $$ != $own_pid;
        fail(line_in_script(), 'the driver called exit(' . ($_[0] // '') . ')');
    };
    $running = 'loading';
    eval { load($folder); answer_calls(); 1 } or fail($fatal_line, $@);
    return;
}

sub load {
    my $script = Hwasp::Source::prepare($file, @_);
    { package main; do $script }
    fail($fatal_line, $@) if $@;
    $Hwasp::DRIVER //= 'main';
    no strict 'refs';
    for my $name (keys %{"${Hwasp::DRIVER}::"}) {
        my $full_name = "${Hwasp::DRIVER}::$name";
        $defined{$name} = \&$full_name if defined &$full_name;
    }
    return;
}

sub answer_calls {
    my %calls = (%defined, %OWN_CALLS);
    for my $name (grep { $defined{$_} } keys %ADAPTERS) {
        my ($adapter, $method) = ($ADAPTERS{$name}, $defined{$name});
        $calls{$name} = sub { $adapter->($method, @_) };
    }
    my @names = sort keys %calls;
    my @calls = @calls{@names};
    my @result = @names;
    while (1) {
        Hwasp::Pipe::send_texts('result', Hwasp::flat(@result));
        (my $packed, $texts) = Hwasp::Pipe::receive();
        my @numbers = unpack 'l*', $packed;
        while (@numbers) {
            my ($code, $count) = splice @numbers, 0, 2;
            $running = $names[$code];
            @result = $calls[$code]->(splice @numbers, 0, $count);
        }
    }
}

sub get_literals { return Hwasp::literals(grep { defined } Hwasp::flat($_[0]->($atoms))) }

# A subroutine in place of a response is called for each choice, until the next backjump.
sub get_choice {
    my ($method) = @_;
    undef $iterator if $iterator && $iterator_backjumps != $assignment->backjumps;
    my @responses = $iterator ? $iterator->() : $method->($assignment);
    if (!$iterator && ref $responses[0] eq 'CODE') {
        ($iterator, $iterator_backjumps) = ($responses[0], $assignment->backjumps);
        @responses = $iterator->();
    }
    die "get_choice gave more than one response; Choice takes several literals\n" if @responses > 1;
    my ($response) = @responses;
    return unless length $response;
    return $response if !ref $response && Hwasp::is_literal($response);
    die "only get_neighbourhood can keep literals\n" if Hwasp::kind_of($response) eq 'Keep';
    return join ' ', @$response if Hwasp::kind_of($response) =~ /\A(?!Infer)./;
    die Hwasp::sketch($response) . ' is not a response;'
        . " expected a literal, AnySign, Choice, Unroll, Fallback, AddClause or undef\n";
}

sub get_neighbourhood {
    my ($response, @more) = $_[0]->(Hwasp::Best->new);
    return unless length $response;
    die Hwasp::sketch($response) . " is not a response; expected Keep(literals) or undef\n"
        if Hwasp::kind_of($response) ne 'Keep';
    die "get_neighbourhood gave more than one response\n" if @more;
    my (undef, $name, @words) = @$response;
    return ($name, join ' ', @words);
}

sub get_statistics {
    my @pairs = $_[0]->();
    @pairs = map { $_ => $pairs[0]{$_} } sort keys %{ $pairs[0] } if ref $pairs[0] eq 'HASH';
    die "expected pairs of a name and a number\n" if @pairs % 2 || grep { ref || !defined } @pairs;
    return @pairs;
}

sub consequences {
    return map {
        Hwasp::kind_of($_) =~ /\A(Infer|AddClause)\z/
            ? join(' ', @$_)
            : die Hwasp::sketch($_) . " is not a response; expected Infer or AddClause\n"
    } grep { $_ } Hwasp::flat(@_);
}

sub line_in_script {
    for (my $depth = 0; my (undef, $caller, $line) = caller $depth; $depth++) {
        return $line if $caller eq $file;
    }
    return '';
}

sub fail {
    my ($line, $error) = @_;
    my $message = "$error";
    # The line that Perl's own message names is the better one, and need not be said twice.
    $line = $1 if $message =~ s/\A.*?\K at \Q$file\E line ([0-9]+)(?:\.$)?//m;
    Hwasp::Pipe::send_texts('failure', $running, $line, $message);
    Hwasp::Pipe::receive();
    return;
}

1;
