"""What the command prints about itself: help, version and shipped files."""

import platform
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Annotated

import click

from hwasp import shipped
from hwasp.flags.flag import Flag
from hwasp.flags.table import GROUPS

WIDTH = 100
SUMMARY = """\
Finds answer sets, with a search that a driver can steer. FILES hold gringo's language, aspif,
smodels, DIMACS or OPB; - or none is standard input. NUMBER is -n. clingo's and WASP's flags work.
"""
EXAMPLES = (
    ("hwasp encoding.lp instance.lp 0", "all answers"),
    ("hwasp --heuristic pred.py pup-e2.lp plant.lp", "a shipped driver and encoding"),
    ("hwasp --heuristic mine.py -t2 --stats plan.lp", "race a driver against the default"),
    ("hwasp --text plan.lp", "as gringo; also --output and --mode=gringo"),
)
EXIT_CODES = (
    ("10, 20, 30", "an answer; no answer; all answers, or the optimum"),
    ("0, 1, 11", "solve limit reached; interrupted without and with an answer"),
    ("2, 33, 65, 70, 74", "bad usage; out of memory; bad input; driver or check failed; no output"),
)


def help_text(name: str, own_groups: Mapping[str, Sequence[Flag]] | None) -> str:
    """`own_groups` has the options of an application."""
    page = click.HelpFormatter(width=WIDTH)
    page.write_usage(name, "[OPTIONS] [FILES]... [NUMBER]")
    if own_groups is None:
        page.write_paragraph()
        page.write_text(SUMMARY)
    for title, flags in (*(own_groups or {}).items(), *GROUPS.items()):
        with page.section(title):
            page.write_dl([(_synopsis(flag), flag.help) for flag in flags if not flag.hidden])
    if own_groups is None:
        with page.section("Examples"):
            page.write_dl(EXAMPLES, col_max=WIDTH)
    with page.section("Exit codes"):
        page.write_dl(EXIT_CODES)
    return page.getvalue()


def parameters_text(driver: str) -> str:
    from hwasp.hosts.loading import parameters_of
    from hwasp.hosts.parameters import in_words, plain

    rows = []
    for each in parameters_of(driver):
        default = plain(each.default)
        spelt = str(default).lower() if isinstance(default, bool | None) else str(default)
        facts = in_words(Annotated[each.kind, each.range])
        facts += "; required" if each.required else f"; default: {spelt or '(empty)'}"
        rows.append((each.name, f"{each.help} ({facts})" if each.help else facts))
    page = click.HelpFormatter(width=WIDTH)
    if not rows:
        return f"{driver} has no parameters\n"
    with page.section(f"Parameters of {driver}, each set with --param NAME=VALUE"):
        page.write_dl(rows)
    return page.getvalue()


def version_text(first_line: str, compiled: bool, as_clingo: bool) -> str:
    import clingo

    core = "compiled" if compiled else "interpreted (reinstall with a C compiler for speed)"
    python = platform.python_version()
    # Wrappers of clingo look for its words "with Python" before they use a #script.
    python = f"Configuration: with Python {python}" if as_clingo else f"Python: {python}"
    grounder = f"Grounder: clingo {clingo.__version__}"
    return f"{first_line}\nCore: {core}\n{grounder}\n{python}\n"


def shipped_text() -> str:
    page = click.HelpFormatter(width=WIDTH)
    for kind, paths in shipped.listing().items():
        folder = shipped.folder(kind)
        with page.section(f"{kind.title()} in {folder}"):
            if paths:
                page.write_dl([(str(path.relative_to(folder)), _headline(path)) for path in paths])
    return page.getvalue()


def _synopsis(flag: Flag) -> str:
    short = "".join(f"{name}, " for name in flag.opts if not name.startswith("--"))
    value = f"[={flag.metavar}]" if flag.implicit else f"={flag.metavar}"
    return f"{short}{flag.long_name}{value if flag.metavar else ''}".ljust(28)


def _headline(path: Path) -> str:
    """The first line of the comment or docstring that opens the file."""
    for line in path.read_text(encoding="utf-8", errors="replace").splitlines():
        if not line.startswith("#!") and (text := re.sub(r'^[\s"#%/*]+|["*/\s]+$', "", line)):
            return text
    return ""
