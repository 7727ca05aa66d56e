"""The flags of the command, in the groups of its help.

To add one, declare a `Flag` here and use its value, which `parse` gives under its long name:
`warm_start` for `--warm-start`. A default is the text that a user would write.
"""

from functools import partial

from hwasp.flags import values
from hwasp.flags.flag import Flag, Rank

_clingo = partial(Flag, rank=Rank.CLINGO)

# fmt: off
GROUPS = {
    "Steering": (
        _clingo("--heuristic", "FILE", "Steer with a driver: .py, .pl, .c, .cpp, .so or .lp; "
                "several race", str, multiple=True),
        Flag("--constraint", "FILE", "Add a driver that only constrains or observes", str,
             multiple=True),
        Flag("--param", "KEY=VALUE", "Pass a value to the drivers; FILE:KEY to one",
             values.assignment, multiple=True),
        Flag("--heuristic-solver", "COMMAND", "Evaluate an .lp driver with this solver", str),
        Flag("--warm-start", "FILE", "Try this answer first: earlier output, or facts", str),
        Flag("--repair", "FILE", "Find the answer that differs least from this one", str),
        Flag("--repair-priority", "N", "Count the changes at this priority, not above all",
             values.integer),
        Flag("--trace", "FILE", "Log choices, conflicts and answers as JSON Lines", str),
        Flag("--report", "FILE.html", "Write a page that shows how the search went", str),
        Flag("--list", "", "List the shipped drivers and encodings"),
        # WASP's flags. The host of its scripts checks their texts.
        Flag("--interpreter", read=str, hidden=True),
        Flag("--script-directory", read=str, hidden=True),
        Flag("--heuristic-scriptname", read=str, hidden=True),
        Flag("--plugins-files", read=str, hidden=True),
    ),
    "What to compute": (
        _clingo("-n --models --number", "N", "Stop after N answers; 0 asks for all", values.models,
                multiple=True),
        _clingo("-c --const", "NAME=TERM", "Define a constant", values.assignment, multiple=True),
        _clingo("--opt-mode", "MODE[,BOUND...]", "opt, optN (all optima), enum or ignore",
                values.opt_mode, default="opt"),
        _clingo("--opt-stop", "BOUND[,...]", "Stop at an answer that costs no more",
                values.opt_stop, default="no"),
        Flag("--opt-gap", "PERCENT", "Stop once the best cost is that close to the lower bound",
             values.percentage),
        Flag("--best", "K", "List the K cheapest answers, in order of cost", values.count),
        _clingo("-e --enum-mode", "MODE", "auto, brave, cautious or domRec (minimal answers)",
                values.enum_mode, default="auto"),
        _clingo("--project", "ONTO", "Tell answers apart by show or project atoms only",
                values.project, default="no", implicit="auto", negatable=True),
        Flag("--explain", "", "If there is no answer, name constraints that are to blame"),
        Flag("--verify", "", "Check each answer independently of the search"),
        Flag("--ground-to", "FILE", "Only ground, and store that with all names for later runs",
             str),
        _clingo("--mode", read=values.mode, hidden=True),
    ),
    "Integers": (
        Flag("--integers", "LANGUAGE", "Read &diff and &sum as dl, as clingcon, or auto",
             values.one_of("auto", "dl", "clingcon"), default="auto"),
        Flag("--minimize-variable", "X[,UPPER]", "Minimise an integer, above all other costs",
             values.minimised_variable),
        Flag("--min-int", read=values.integer, hidden=True),
        Flag("--max-int", read=values.integer, hidden=True),
    ),
    "Search and limits": (
        _clingo("-t --parallel-mode", "N", "Race N differently set processes", values.threads,
                default="1"),
        _clingo("--opt-strategy", "NAME", "auto, bb (branch and bound) or usc (cores)",
                values.opt_strategy, default="auto"),
        Flag("--relax", "WHEN", "Count with a linear relaxation: auto (where it pays), yes or no",
             values.one_of("auto", "yes", "no"), default="auto"),
        Flag("--lazy", "WHICH", "Leave rules and totals unground: auto, marked (%@lazy) or no",
             values.one_of("auto", "marked", "no"), default="auto"),
        Flag("--symmetry", "WHEN", "Find interchangeable things, and try one order: auto or no",
             values.one_of("auto", "no"), default="auto"),
        _clingo("--sat-prepro", "no", "Simplify clauses fully, or not at all", values.sat_prepro,
                implicit="2", negatable=True),
        _clingo("--dom-mod", "MOD[,PICK]", "A #heuristic for many atoms, such as false,show",
                values.dom_mod),
        _clingo("--sign-def", "SIGN", "The default sign: asp, pos, neg or rnd",
                values.one_of("asp", "pos", "neg", "rnd"), default="asp"),
        _clingo("--rand-freq", "P", "Choose at random with probability P", values.probability,
                default="no", negatable=True),
        _clingo("--seed", "N", "Seed the search and the drivers", values.unsigned, default="0"),
        _clingo("--time-limit", "SECONDS", "Stop after this time", values.seconds),
        _clingo("--solve-limit", "N[,M]", "Stop after N conflicts or M restarts",
                values.solve_limit, default="no"),
        Flag("--memory-limit", "SIZE", "Stop past this memory: megabytes, or 4G", values.size),
    ),
    "Output": (
        _clingo("--outf", "N", "0 text, 1 competition, 2 JSON, 3 none", values.output_format,
                default="0"),
        _clingo("-q --quiet", "A[,C]", "Print all (0), the last (1) or no (2) answers and costs",
                values.quiet, implicit="2"),
        _clingo("-V --verbose", "N", "0 prints only answers and the result", values.level,
                default="1", implicit="9"),
        _clingo("-s --stats", "N", "Print statistics, and what the driver did; 2 prints more",
                values.level, default="0", implicit="1"),
        _clingo("-W --warn", "[no-]KIND", "Switch a grounder warning, or none or all",
                values.warning, multiple=True),
        _clingo("--out-ifs", "CHAR", "Put CHAR between atoms", values.separator, default=" "),
        _clingo("--out-atomf", "FORMAT", "Print atoms as FORMAT, such as %s.", values.atom_format),
        _clingo("--out-hide-aux", hidden=True),
        _clingo("-v --version", "", "Print the version, and whether the core is compiled"),
        _clingo("-h --help", "", "Print this help, or the parameters of the given drivers",
                values.count, implicit="1"),
    ),
}
# fmt: on
FLAGS = tuple(flag for group in GROUPS.values() for flag in group)
# It stands for an operand, and so keeps its place among the others.
FILE = _clingo("-f --file", read=str)
