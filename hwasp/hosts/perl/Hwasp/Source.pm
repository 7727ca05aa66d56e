# Lets perl load a script and its modules however they were saved. hwasp does the decoding.
package Hwasp::Source;

use strict;
use warnings;
use Hwasp::Pipe;
use lib ();

my $SCRIPT = 'the script of hwasp';
my ($script, $script_folder);

# Returns what to give to `do`. perl consults a hook only for a file that it has to search for.
sub prepare {
    ($script, $script_folder) = @_;
    unshift @INC, \&open_decoded;
    my $add_folders = \&lib::import;
    no warnings 'redefine';
    *lib::import = sub {
        &$add_folders;
        @INC = (\&open_decoded, grep { $_ ne \&open_decoded } @INC);
    };
    return is_plain($script) ? $script : $SCRIPT;
}

sub open_decoded {
    my (undef, $name) = @_;
    my $file = $name eq $SCRIPT ? $script : find_module($name);
    return if !defined $file || is_plain($file);
    my (undef, $texts) = Hwasp::Pipe::ask('source', unpack 'H*', $file);
    open my $text, '<', \$texts->[0] or return;
    $INC{$name} = $file;    # the name that messages give
    return $text;
}

# The folders that follow the script's own hold installed modules, which perl reads as they are.
sub find_module {
    my ($name) = @_;
    for my $folder (grep { !ref } @INC) {
        return "$folder/$name" if -f "$folder/$name";
        last if $folder eq $script_folder;
    }
    return;
}

sub is_plain {
    local ($/, $., $!);
    open my $file, '<:raw', $_[0] or return 1;
    my $bytes = <$file>;
    return $bytes !~ /\0|\r(?!\n)/ && utf8::decode($bytes);
}

1;
