"""`python -m hwasp.report TRACE PAGE`: the report of a stored trace, even of a killed run."""

import sys
from pathlib import Path

import click

from hwasp.errors import HwaspError
from hwasp.report.digest import digest_of
from hwasp.report.page import PAGE_START
from hwasp.report.recording import write_page
from hwasp.text.destinations import check_destination


@click.command(context_settings={"help_option_names": ["-h", "--help"]})
@click.argument("trace", type=Path)
@click.argument("page", type=Path)
def main(trace: Path, page: Path) -> None:
    """Write the HTML report of the trace in TRACE to PAGE."""
    try:
        check_destination(page, "report", PAGE_START)
        write_page(digest_of(trace), page)
    except HwaspError as error:
        click.echo(f"error: {error}", err=True)
        sys.exit(error.exit_code)


if __name__ == "__main__":
    main()
