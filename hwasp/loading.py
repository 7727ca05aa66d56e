"""From the user's files to one ground program."""

import contextlib
import os
import stat
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from itertools import chain, tee
from typing import TYPE_CHECKING, NamedTuple

from hwasp.errors import InputError, MoreSteps, UsageError
from hwasp.formats.table import SOURCE, identify, read_ground
from hwasp.program.program import AtomNames, Program
from hwasp.pulse import Pulse, idle
from hwasp.text.sources import Source, Stream, open_source, path_of

if TYPE_CHECKING:
    from hwasp.grounding.source_pieces import SourcePieces

WARNINGS = ("atom-undefined", "file-included", "operation-undefined", "global-variable", "other")


class SourceInput(NamedTuple):
    text: "SourcePieces"
    aspif: tuple[str, bytes] | None  # the name and the text of a ground program that it builds on


class SeveralCalls(InputError):
    """The input needs a `Control`. It comes along, since a pipe cannot be read again."""

    def __init__(self, message: str, input: SourceInput | Stream) -> None:
        super().__init__(message)
        self.input = input

    def __reduce__(self) -> tuple[type[InputError], tuple[str]]:
        """For a pool of processes, which cannot send the input."""
        return InputError, (str(self),)


def _several_calls(place: str, cause: str, input: SourceInput | Stream) -> SeveralCalls:
    advice = "hwasp.solve makes one; use the command, or hwasp.Control"
    return SeveralCalls(f"{place}: error: {cause} makes several calls, and {advice}", input)


def load(
    sources: Sequence[Source],
    *,
    constants: Iterable[str] = (),
    warnings: Iterable[str] = (),
    on_message: Callable[[str], object] = lambda message: None,
    pulse: Pulse = idle,
    names: bool = True,
    meanwhile: Callable[[], object] = idle,
    allow_empty: bool = True,
    lazy: str = "no",
    lazy_obstacle: str | None = None,
    verifiable: bool = False,
) -> Program:
    """Read paths, "-" and `Text`s, grounding them if need be. Raises InputError.

    `constants` and `warnings` are the values of clingo's `-c` and `-W`; `on_message` gets each
    warning. With `names=False` the program has no `name_atoms`, and the grounder ends at once.
    `meanwhile` is called once the grounder is at work, for what can be done in parallel.
    `lazy` is the value of `--lazy`, unless an obstacle says why all rules must be ground. Lazy
    rules can be checked only in a `verifiable` program.
    """
    warnings = list(warnings)
    enabled = _enabled_warnings(warnings)
    if len(sources) == 1:
        format, stream = identify(open_source(sources[0], pulse))
        if format != SOURCE:
            program = _read_alone(format, stream, on_message if "other" in enabled else None, pulse)
            if names:
                program.name_atoms = cache(lambda: _name_shown_atoms(program, pulse))
            return program
        streams: Iterable[tuple[str, Stream]] = [(format, stream)]
    else:
        streams = (identify(open_source(source, pulse)) for source in sources)

    from hwasp.grounding.pipeline import ground

    found = _read_source(sources, streams, constants, enabled, on_message, pulse, allow_empty)
    source_text, aspif = found
    if place := source_text.main_place:
        raise _several_calls(place, "a script with a main function", found)
    if place := source_text.incmode_place:
        raise _several_calls(place, "#include <incmode>", found)
    options = [f"--warn={warning}" for warning in warnings]
    if aspif:
        lazy_obstacle = "the program builds on aspif"
    elif source_text.theory_place:
        lazy_obstacle = "the program has a #theory"
    laziness = lazy, lazy_obstacle, sorted(enabled)
    program = ground(
        source_text, aspif, options, laziness, names, verifiable, on_message, pulse, meanwhile
    )
    if aspif and (name_shared_atoms := program.name_atoms):
        from hwasp.program.atom_names import SeparatedNames

        # aspif may show one atom under several names.
        program.name_atoms = cache(lambda: SeparatedNames(program, name_shared_atoms()))
    return program


def read_source(
    sources: Sequence[Source], warnings: list[str], on_message: Callable[[str], object]
) -> SourceInput:
    """The text that `load` would ground."""
    streams = (identify(open_source(source, idle)) for source in sources)
    return _read_source(sources, streams, (), _enabled_warnings(warnings), on_message, idle, True)


def _read_source(
    sources: Sequence[Source],
    streams: Iterable[tuple[str, Stream]],
    constants: Iterable[str],
    enabled: set[str],
    on_message: Callable[[str], object],
    pulse: Pulse,
    allow_empty: bool,
) -> SourceInput:
    from hwasp.grounding.number_overflow import wrapping_warning
    from hwasp.grounding.source_pieces import SourcePieces

    on_repeat = on_message if "file-included" in enabled else lambda message: None
    source_text = SourcePieces(on_repeat, pulse, filter(None, map(path_of, sources)))
    for constant in constants:
        source_text.define(constant)
    aspif = None
    for format, stream in streams:
        if format == SOURCE:
            before = len(source_text.pieces)
            source_text.add(stream)
            # This is all that shows of a grounder that died before it wrote anything.
            if len(source_text.pieces) == before:
                if not allow_empty and len(sources) == 1:
                    cause = "the input is empty; did its grounder fail?"
                    raise InputError(f"{stream.name}:1:1: {cause}")
                if "other" in enabled and (pipe := _pipe(stream)):
                    on_message(f"{stream.name}: warning: {pipe} holds no program")
        elif format != "aspif":
            raise InputError(f"{stream.name}: {format} cannot be combined with other files")
        elif aspif:
            raise InputError(f"{stream.name}: two ground programs cannot be combined")
        else:
            from hwasp.grounding.aspif_beside_source import strict_aspif

            blocks = list(stream.blocks)
            read_ground(format, stream._replace(blocks=iter(blocks)), None, pulse)  # for its checks
            aspif = stream.name, strict_aspif(blocks)
    if "other" in enabled:
        for piece in source_text.pieces:
            if warning := wrapping_warning(piece, pulse):
                on_message(warning)
    return SourceInput(source_text, aspif)


def _read_alone(
    format: str, stream: Stream, on_message: Callable[[str], object] | None, pulse: Pulse
) -> Program:
    """clingo's module calls even one step incremental, so only a second one tells."""
    first = next(stream.blocks)
    blocks, kept = chain([first], stream.blocks), None
    if format == "aspif" and b"incremental" in first.lstrip().partition(b"\n")[0]:
        blocks, kept = tee(blocks)  # type: ignore[assignment]
    try:
        return read_ground(format, stream._replace(blocks=blocks), on_message, pulse)
    except MoreSteps as error:
        if kept is None:
            raise InputError(f"{error}, whose header does not say incremental") from None
        steps = stream._replace(blocks=kept)
        raise _several_calls(f"{stream.name}:1:1", "incremental aspif", steps) from None


def _pipe(stream: Stream) -> str | None:
    """What to call a stream that another program may have written."""
    if stream.name == "-":
        return "standard input"
    with contextlib.suppress(OSError):
        if stream.path and stat.S_ISFIFO(os.stat(stream.path).st_mode):
            return "the pipe"
    return None


def _name_shown_atoms(program: Program, pulse: Pulse) -> AtomNames:
    from hwasp.program.atom_names import ShownAtomNames

    return ShownAtomNames(program, pulse)


def _enabled_warnings(switches: list[str]) -> set[str]:
    enabled = set(WARNINGS)
    for switch in switches:
        if switch in ("all", "none"):
            enabled = set(WARNINGS if switch == "all" else ())
        elif switch in WARNINGS:
            enabled.add(switch)
        elif switch.removeprefix("no-") in WARNINGS:
            enabled.discard(switch.removeprefix("no-"))
        else:
            raise UsageError(
                f"unknown warning '{switch}'; use all, none, or [no-]{', [no-]'.join(WARNINGS)}"
            )
    return enabled
