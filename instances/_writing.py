"""What the generators share."""

import sys


def write_instance(text: str) -> None:
    try:
        with open(sys.stdout.fileno(), "w", closefd=False) as output:
            output.write(text)
    except BrokenPipeError:
        pass
    except OSError as error:
        sys.exit(f"cannot write the instance: {error.strerror}")
