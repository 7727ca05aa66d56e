# Perl's end of the pipe to hwasp. pipe.py describes the frames.
package Hwasp::Pipe;

use strict;
use warnings;
use Carp qw(croak);

our @CARP_NOT = qw(Hwasp Hwasp::Assignment Hwasp::Atoms Hwasp::Best Hwasp::Formula);

my ($input, $output);

sub open_descriptors {
    open($input,  '<&=', $_[0]) && binmode $input  or die "cannot read from hwasp: $!\n";
    open($output, '>&=', $_[1]) && binmode $output or die "cannot write to hwasp: $!\n";
    return;
}

sub send_texts {
    my $frame = join '', map { utf8::encode($_) if utf8::is_utf8($_); tr/\0/ /; "$_\0" }
        map { defined ? "$_" : '' } @_;
    $frame = pack('l2', 0, length $frame) . $frame;
    while (length $frame) {
        my $written = syswrite $output, $frame;
        next if !defined $written && $!{EINTR};
        substr $frame, 0, $written // hang_up(), '';
    }
    return;
}

# Returns the numbers, still packed, and the texts.
sub receive {
    my ($count, $text_size) = unpack 'l2', read_bytes(8);
    my $numbers = read_bytes(4 * $count);
    my @texts = split /\0/, read_bytes($text_size), -1;
    pop @texts;
    return ($numbers, \@texts);
}

# Returns the numbers and the texts of hwasp's answer.
sub ask {
    croak 'a driver is run with hwasp --heuristic' unless $output;
    send_texts(@_);
    my ($numbers, $texts) = receive();
    my $complaint = shift @$texts;
    croak $complaint if length $complaint;
    return ([ unpack 'l*', $numbers ], $texts);
}

sub read_bytes {
    my ($size) = @_;
    my $bytes = '';
    while (length $bytes < $size) {
        my $read = sysread $input, $bytes, $size - length $bytes, length $bytes;
        hang_up() unless $read || !defined $read && $!{EINTR};
    }
    return $bytes;
}

# The run is over. The script's END blocks still run.
sub hang_up { CORE::exit 0 }

1;
