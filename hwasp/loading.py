"""From the user's files to one ground program."""

import contextlib
import os
import stat
from collections.abc import Callable, Iterable, Sequence
from functools import cache

from hwasp.errors import InputError, UsageError
from hwasp.formats.table import SOURCE, identify, read_ground
from hwasp.program.program import AtomNames, Program
from hwasp.pulse import Pulse, idle
from hwasp.text.sources import Source, Stream, open_source, path_of

WARNINGS = ("atom-undefined", "file-included", "operation-undefined", "global-variable", "other")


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
            program = read_ground(format, stream, on_message if "other" in enabled else None, pulse)
            if names:
                program.name_atoms = cache(lambda: _name_shown_atoms(program, pulse))
            return program
        streams: Iterable[tuple[str, Stream]] = [(format, stream)]
    else:
        streams = (identify(open_source(source, pulse)) for source in sources)

    from hwasp.grounding.number_overflow import wrapping_warning
    from hwasp.grounding.pipeline import ground
    from hwasp.grounding.source_pieces import SourcePieces

    options = [f"--warn={warning}" for warning in warnings]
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
