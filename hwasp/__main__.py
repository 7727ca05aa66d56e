"""`python -m hwasp` is the `hwasp` command."""

from hwasp.cli import main

if __name__ == "__main__":
    main()
