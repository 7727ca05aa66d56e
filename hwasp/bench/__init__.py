"""The batch runner behind `hwasp-bench`. Its interface is the command and its files."""
