"""The flags of the command, in the groups of its help."""

from collections.abc import Callable
from typing import NamedTuple

from hwasp.cli import values


class Flag(NamedTuple):
    name: str
    placeholder: str
    help: str  # empty for a flag that only the manual lists
    read: Callable[[str], object] | None = None  # None for a flag that takes no value
    default: object = None
    implicit: str | None = None  # the value when it is left out, if it may be
    repeats: bool = False


# fmt: off
GROUPS = {
    "Steering": (
        Flag("heuristic", "FILE", "Steer with a driver: .py, .pl, .c, .cpp, .so or .lp. Repeat "
             "it to race drivers; Domain or Vsids is the default search", str, repeats=True),
        Flag("param", "KEY=VALUE", "Pass a value to the driver", values.assignment, repeats=True),
        Flag("heuristic-solver", "COMMAND", "Evaluate an .lp driver with this solver", str),
        Flag("trace", "FILE", "Log choices, conflicts and answers as JSON Lines", str),
        Flag("report", "FILE.html", "Write a page that shows how the search went", str),
        Flag("list", "", "List the shipped drivers and encodings"),
    ),
    "What to compute": (
        Flag("models", "N", "Stop after N answers; 0 asks for all", values.models),
        Flag("const", "NAME=TERM", "Define a constant", values.assignment, repeats=True),
        Flag("opt-mode", "MODE[,BOUND...]", "opt, optN (all optima), enum or ignore",
             values.opt_mode, ("opt", ())),
        Flag("opt-stop", "BOUND[,...]", "Stop at an answer that costs no more", values.costs, ()),
        Flag("enum-mode", "MODE", "auto, brave or cautious", values.enum_mode, "auto"),
        Flag("project", "ONTO", "Tell answers apart by show or project atoms only",
             values.project, "no", implicit="auto"),
        Flag("verify", "", "Check each answer independently of the search"),
        Flag("mode", "MODE", "", values.mode),
    ),
    "Search and limits": (
        Flag("parallel-mode", "N", "Race N differently set processes", values.threads, 1),
        Flag("opt-strategy", "NAME", "bb (branch and bound) or usc (cores)",
             values.opt_strategy, "bb"),
        Flag("sat-prepro", "no", "Simplify clauses fully, or not at all", values.sat_prepro,
             implicit="2"),
        Flag("seed", "N", "Seed the search", values.seed, 0),
        Flag("time-limit", "SECONDS", "Stop after this time", values.seconds),
        Flag("solve-limit", "N[,M]", "Stop after N conflicts or M restarts",
             values.solve_limit, (None, None)),
        Flag("memory-limit", "SIZE", "Stop past this memory: megabytes, or 4G", values.size),
    ),
    "Output": (
        Flag("outf", "N", "0 text, 1 competition, 2 JSON, 3 none",
             values.one_of("0", "1", "2", "3"), "0"),
        Flag("quiet", "A[,C]", "Print all (0), the last (1) or no (2) answers and costs",
             values.quiet, implicit="2"),
        Flag("verbose", "N", "0 prints only answers and the result", values.level, 1, implicit="9"),
        Flag("stats", "N", "Print statistics, and what the driver did", values.level, 0,
             implicit="1"),
        Flag("warn", "[no-]KIND", "Switch a grounder warning, or none or all", values.warning,
             repeats=True),
        Flag("out-ifs", "CHAR", "Put CHAR between atoms", values.separator, " "),
        Flag("out-atomf", "FORMAT", "Print atoms as FORMAT, such as %s.", values.atom_format),
        Flag("out-hide-aux", "", ""),
        Flag("version", "", "Print the version, and whether the core is compiled"),
        Flag("help", "N", "Print this help", str, implicit="1"),
    ),
}
# fmt: on
FLAGS = {flag.name: flag for group in GROUPS.values() for flag in group}
