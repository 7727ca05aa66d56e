"""Rewrites clingo's many spellings of a flag to the one form `--name=value`.

clingo takes any unambiguous prefix, `-n0` and `-n 0`, and an optional value only when attached.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from hwasp.errors import UsageError


class Spelling(NamedTuple):
    needs_value: bool = False
    implicit: str | None = None  # the value of a flag whose value may be left out


SHORT = {
    "c": "const", "d": "deletion", "e": "enum-mode", "f": "file", "h": "help", "n": "models",
    "o": "output", "q": "quiet", "r": "restarts", "s": "stats", "t": "parallel-mode",
    "v": "version", "V": "verbose", "W": "warn",
}  # fmt: skip

# These only tune clasp. A name that ends in "=" needs a value.
TUNING = """
    acyc-prop backprop berk-huang block-restarts= configuration= contraction= counter-restarts=
    del-cfl= del-estimate del-glue= del-grow= del-init= del-max= del-on-restart= deletion=
    distribute= dom-mod= eq-dfs eq= forget-on-step= global-restarts= init-moms init-watches=
    integrate= keep-facts learn-explicit local-restarts lookahead loops= nant no-backprop
    no-berk-huang no-gamma no-init-moms no-local-restarts no-lookback no-nant no-restart-on-model
    no-sign-fix no-vsids-acids opt-heuristic= opt-usc-shrink= otfs partial-check preserve-facts=
    rand-freq= rand-prob= reset-restarts= restart-on-model restarts= reverse-arcs rewrite-minimize
    save-progress score-other= score-res= share= shuffle= sign-def-disj= sign-def= sign-fix
    strengthen= tester= trans-ext= update-act update-lbd= update-mode= vsids-acids vsids-progress=
"""
# These ask for what hwasp does anyway.
GRANTED = "enable-python fast-exit no-parse-ext no-parse-maxsat single-shot"
# These would change the result or the output.
REFUSED = {
    "text output= output-debug= pre reify-sccs reify-steps": "gringo prints ground programs",
    "supp-models no-ufs-check": "hwasp computes stable models only",
    "parse-ext parse-maxsat": "write the problem in gringo's language or in aspif",
    "compute=": "add an integrity constraint instead",
    "show-preds=": "add #show statements instead",
    "no-enable-python": "#script blocks always run",
    "lemma-in= lemma-out= lemma-out-dom= lemma-out-lbd= lemma-out-max= lemma-out-txt": (
        "a driver can add clauses and log the learnt ones"
    ),
    "hcc-out= print-portfolio": "it shows clasp's internals",
}
WASP_SCRIPT_FLAGS = ("interpreter", "script-directory", "heuristic-scriptname", "plugins-files")
# clingo lacks these, so they yield to its flags when a prefix fits both.
OWN = {"heuristic-solver", "list", "memory-limit", "param", "report", "trace", "verify"}


def _spellings(names: str) -> dict[str, Spelling]:
    return {name.rstrip("="): Spelling(name.endswith("=")) for name in names.split()}


class Respelt(NamedTuple):
    flags: list[tuple[str, str | None]]
    operands: list[str]
    ignored: list[str]


def respell(arguments: Sequence[str], supported: Mapping[str, Spelling]) -> Respelt:
    tuning = _spellings(TUNING)
    known = {**tuning, **_spellings(" ".join(("file=", GRANTED, *REFUSED))), **supported}
    result = Respelt([], [], [])
    rest = iter(arguments)
    for argument in rest:
        if argument == "--":
            result.operands.extend(rest)
        elif argument == "-" or not argument.startswith("-"):
            result.operands.append(argument)
        else:
            name, value = _read_flag(argument, rest, known)
            if name == "file":
                result.operands.append(value or "")
            elif name in supported:
                result.flags.append((name, value))
            elif name in tuning:
                result.ignored.append(f"--{name}")
            for names, advice in REFUSED.items():
                if name in _spellings(names):
                    raise UsageError(f"clingo's --{name} is not supported: {advice}")
    return result


def _read_flag(
    argument: str, rest: Iterator[str], known: Mapping[str, Spelling]
) -> tuple[str, str | None]:
    value: str | None
    if argument.startswith("--"):
        prefix, equals, value = argument[2:].partition("=")
        name, value = _complete(prefix, known), value if equals else None
    elif argument[1] in SHORT:
        name, value = SHORT[argument[1]], argument[2:] or None
    else:
        raise UsageError(f"unknown option {argument}")
    if value is None:
        value = next(rest, None) if known[name].needs_value else known[name].implicit
        if value is None and known[name].needs_value:
            raise UsageError(f"--{name} needs a value")
    return name, value


def _complete(prefix: str, known: Mapping[str, Spelling]) -> str:
    if prefix in known:
        return prefix
    matches = [name for name in known if prefix and name.startswith(prefix)]
    matches = [name for name in matches if name not in OWN] or matches
    if len(matches) == 1:
        return matches[0]
    if matches:
        raise UsageError(f"--{prefix} is ambiguous: --{', --'.join(sorted(matches))}")
    if prefix in WASP_SCRIPT_FLAGS:
        raise UsageError(f"WASP's --{prefix} is not needed: give the script as --heuristic=FILE")
    from difflib import get_close_matches

    advice = "".join(f"; did you mean --{name}?" for name in get_close_matches(prefix, known, 1))
    raise UsageError(f"unknown option --{prefix}{advice}")
