"""clingo's arguments, split between the grounder and our search."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import lru_cache
from typing import Any

from hwasp.api import request
from hwasp.api.extras import Extras, extras_of, start_of
from hwasp.api.options import options_of
from hwasp.api.request import DriverSource, Heuristic
from hwasp.engine.call import Deadline, Plugin
from hwasp.engine.drivers import LineUp
from hwasp.errors import ControlError, UsageError
from hwasp.flags.arguments import parse
from hwasp.flags.keywords import solve_keywords
from hwasp.flags.spelling import normalise
from hwasp.flags.table import FLAGS
from hwasp.flags.unused_flags import UNUSED_FLAGS
from hwasp.flags.values import OFF
from hwasp.grounding.laziness import Laziness
from hwasp.pulse import idle
from hwasp.reasoning.options import Options

# The grounder takes these as they are.
GROUNDER_SWITCHES = ("--keep-facts", "--rewrite-minimize")
GROUNDER_FLAGS = ("--const", "--warn", "--preserve-facts", "--show-preds", "--output-debug")
# A `Control` acts on these of the command's flags. Those in the last row change no answer.
FOLLOWED_FLAGS = (
    *("const", "warn", "models", "opt_mode", "opt_stop", "best", "enum_mode", "project"),
    *("heuristic", "constraint", "param", "heuristic_solver", "opt_strategy", "sat_prepro"),
    *("interpreter", "script_directory", "heuristic_scriptname", "plugins_files"),
    *("dom_mod", "sign_def", "rand_freq", "seed", "solve_limit", "symmetry"),
    *("integers", "minimize_variable", "min_int", "max_int", "opt_gap", "relax", "parallel_mode"),
    *("verify", "trace", "report", "warm_start", "repair", "repair_priority"),
    *("stats", "verbose", "lazy"),
)
# Without these, all controls can share their line-up and their plugins.
STATEFUL_FLAGS = (
    *("heuristic", "constraint", "param", "heuristic_scriptname", "plugins_files"),
    *("verify", "trace", "report", "warm_start", "repair"),
)
INSTEAD = {
    "--time-limit": "give solve a time_limit",
    "--explain": "call its explain",
    "--memory-limit": "use resource.setrlimit",
    "--ground-to": "use register_backend",
}
ALL_GROUNDED, ONLY_RULES = Laziness("no", keeps_totals=False), Laziness("auto", keeps_totals=False)
AUTOMATIC_KEYS = ("opt_strategy", "sat_prepro")  # whose default, `auto`, clingo lacks
OTHER_FLAGS = {flag.long_name for flag in FLAGS if flag.name not in FOLLOWED_FLAGS}


class Settings:
    def __init__(self, flags: Mapping[str, Any], extras: Extras | None = None) -> None:
        """`flags` come from `parse`. Only the FOLLOWED_FLAGS and those of the grounder count."""
        self.extras = extras  # made from the flags, unless the command has them already
        self.flags = dict(flags)
        self.grounder_arguments = _for_grounder(flags["options"])
        self.warnings: list[str] = []
        self.plain_line_up: LineUp | None = None  # if the flags are known to name no driver
        self.options = _options(self.flags)

    def laziness(self) -> Laziness:
        """Totals rule some calls out, so they wait for the flag. `--verify` needs all rules."""
        flags = self.flags
        if flags["lazy"] == "no" or flags["verify"]:
            return ALL_GROUNDED
        if not any(word.startswith("--lazy") for word in flags["options"]):
            return ONLY_RULES
        shows_atoms = self.options.judges_shown_atoms or bool(flags["repair"])
        return Laziness(flags["lazy"], shows_atoms=shows_atoms)

    @property
    def threads(self) -> int:
        return max(1, int(self.flags["parallel_mode"]))

    @property
    def counting_options(self) -> Options:
        """For a call whose answers nobody looks at."""
        return self.options._replace(counting=True) if self.options.models == 0 else self.options

    @classmethod
    def of_arguments(cls, arguments: Sequence[str]) -> Settings:
        settings = object.__new__(cls)
        vars(settings).update(vars(_shared_settings(tuple(arguments))))
        settings.flags, settings.warnings = dict(settings.flags), list(settings.warnings)
        return settings

    def change(self, name: str, text: str, warn: Callable[[str], object]) -> None:
        """`name` is a key of clingo's configuration, each of which stands for a flag."""
        is_followed = name in FOLLOWED_FLAGS
        if not is_followed and text.lower() in OFF:
            return
        with _as_control_error():
            parsed = _parse_setting(name, text)
            flags = {**self.flags, name: parsed[name]} if is_followed else self.flags
            self.flags, self.options = flags, _options(flags)
        for warning in parsed["remarks"].warnings:
            warn(warning)

    def own_text(self, name: str) -> str | None:
        """The value of a key, where clingo's configuration has no word for it that it takes."""
        if name == "dom_mod":
            return str(self.flags[name] or "no")
        return "auto" if name in AUTOMATIC_KEYS and self.flags[name] in ("auto", None) else None

    def shows_warnings(self) -> bool:
        """hwasp's own are of the kind `other`, and the last switch for that counts."""
        for word in reversed(self.grounder_arguments):
            name, _, kind = word.lower().partition("=")
            if name == "--warn" and kind in ("all", "none", "other", "no-other"):
                return kind in ("all", "other")
        return True

    def line_up(
        self,
        heuristic: Heuristic = None,
        constraints: DriverSource | Iterable[DriverSource] = (),
        params: Mapping[str, object] | None = None,
    ) -> LineUp:
        """Those of the flags and of these keywords together."""
        if self.plain_line_up and not (heuristic or constraints or params):
            return self.plain_line_up
        if request.clingo_heuristic(heuristic):
            self.change("heuristic", str(heuristic), self.warnings.append)
        given = solve_keywords(self.flags)
        heuristics = [*(given["heuristic"] or ()), *_listed(heuristic)]
        given["heuristic"] = [each for each in heuristics if not request.clingo_heuristic(each)]
        given["constraints"] = [*given["constraints"], *_listed(constraints)]
        given["params"] |= params or {}
        with _as_control_error():
            line_up = request.line_up_of(given | {"threads": 1})
        if len(line_up.entrants) > 1:
            raise ControlError("several heuristics cannot race when solving many times; give one")
        return line_up

    def open_extras(self, line_up: LineUp) -> Extras:
        if self.extras is None:
            with _as_control_error():
                self.extras = extras_of(solve_keywords(self.flags), self.flags["files"], line_up)
        for plugin in self.extras.plugins():
            plugin.open(idle)
        return self.extras

    def call_plugins(
        self,
        time_limit: float | None,
        warm_start: object = None,
        repair: object = None,
        repair_priority: int | None = None,
    ) -> list[Plugin]:
        """For the keywords of one call."""
        if time_limit is warm_start is repair is repair_priority is None:
            return []
        with _as_control_error():
            request.check_time_limit(time_limit)
            start = start_of(warm_start, repair, repair_priority)
        if start and self.flags["repair"]:
            raise ControlError("with --repair, a call takes no answer of its own")
        if start:
            start.open(idle)
        return [*filter(None, [start]), *([Deadline(time_limit)] if time_limit else ())]


@contextmanager
def _as_control_error() -> Iterator[None]:
    try:
        yield
    except UsageError as error:
        raise ControlError(str(error)) from None


def _listed(given: Any) -> list[Any]:
    if isinstance(given, str | request.WaspScripts) or not isinstance(given, Iterable):
        return [] if given is None else [given]
    return list(given)


def _is_for_grounder(word: str) -> bool:
    return word.partition("=")[0] in (*GROUNDER_FLAGS, *GROUNDER_SWITCHES)


def _for_grounder(words: Iterable[str]) -> list[str]:
    """In their normal form, switches have a value."""
    chosen = filter(_is_for_grounder, words)
    return [w.partition("=")[0] if w.startswith(GROUNDER_SWITCHES) else w for w in chosen]


@lru_cache(maxsize=16)  # since a program may make thousands of small controls
def _shared_settings(arguments: tuple[str, ...]) -> Settings:
    with _as_control_error():
        words, operands = normalise(arguments, (*FLAGS, *UNUSED_FLAGS))
        settings = Settings(_parse([w for w in words if not _is_for_grounder(w)], operands))
    settings.grounder_arguments = _for_grounder(words)
    settings.warnings += settings.flags["remarks"].warnings
    if not any(settings.flags[name] not in (None, False, (), []) for name in STATEFUL_FLAGS):
        settings.plain_line_up = settings.line_up()
        settings.open_extras(settings.plain_line_up)
    return settings


@lru_cache(maxsize=256)  # since a program may switch modes before each call
def _parse_setting(name: str, text: str) -> dict[str, Any]:
    return _parse([f"--{name.replace('_', '-')}={text}"], [])


def _parse(words: list[str], operands: list[str]) -> dict[str, Any]:
    for word in words:
        name = word.partition("=")[0]
        if name in OTHER_FLAGS:
            advice = INSTEAD.get(name, "use the command, or hwasp.clingo_main")
            raise UsageError(f"{name} is a flag which a Control does not take; {advice}")
    flags = parse([*words, "--", *operands])
    if flags["files"]:
        raise UsageError(f"unknown argument {flags['files'][0]}; a Control reads files with load")
    return flags


def _options(flags: Mapping[str, Any]) -> Options:
    heuristics = {*map(request.clingo_heuristic, flags["heuristic"])}
    statements = {"heuristic_statements": heuristics <= {None, "domain", "auto"}}
    return options_of(solve_keywords(flags) | statements)
