"""From the user's files to one ground program."""

from collections.abc import Callable, Iterable, Sequence
from itertools import chain, tee
from typing import TYPE_CHECKING, Any, NamedTuple, NoReturn

from hwasp.errors import InputError, MoreSteps, UsageError
from hwasp.formats.table import SOURCE, identify, read_ground
from hwasp.program.integer_settings import NO_SETTINGS, IntegerSettings
from hwasp.program.integer_steps import take_integers
from hwasp.program.program import AtomNames, Program
from hwasp.pulse import LocalPulse, Pulse, idle
from hwasp.text.sources import Source, Stream, Text, open_source, path_of

if TYPE_CHECKING:
    from hwasp.grounding.source_pieces import SourcePieces

WARNINGS = ("atom-undefined", "file-included", "operation-undefined", "global-variable", "other")


class SourceInput(NamedTuple):
    text: "SourcePieces"
    aspif: tuple[str, bytes] | None  # the name and the text of a ground program that it builds on


class SeveralCalls(NamedTuple):
    """Input that needs a `Control`. It comes along, since a pipe cannot be read again."""

    place: str
    cause: str
    input: SourceInput | Stream

    def refuse(self) -> NoReturn:
        raise InputError(
            f"{self.place}: error: {self.cause} makes several calls, and hwasp.solve makes one;"
            " use the command, or hwasp.Control"
        )


def load(
    sources: Sequence[Source],
    *,
    constants: Iterable[str] = (),
    context: object = None,
    warnings: Iterable[str] = (),
    on_message: Callable[[str], object] = lambda message: None,
    pulse: Pulse = idle,
    names: bool = True,
    meanwhile: Callable[[], object] = idle,
    lazy: str = "no",
    lazy_obstacle: str | None = None,
    needed: Iterable[str] = (),
    shows_atoms: bool = False,
    verifiable: bool = False,
    copy: Callable[[bytes], object] | None = None,
    integers: IntegerSettings = NO_SETTINGS,
) -> Program | SeveralCalls:
    """Read paths, "-" and `Text`s, grounding them if need be. Raises InputError.

    `constants` and `warnings` are the values of clingo's `-c` and `-W`; `on_message` gets each
    warning. With `names=False` the program has no `name_atoms`, and the grounder ends at once.
    `meanwhile` is called once the grounder is at work, for what can be done in parallel.
    `lazy` is the value of `--lazy`, unless an obstacle says why all rules must be ground. No total
    has a `needed` name, or with `shows_atoms` is shown. Lazy rules and totals can be checked only
    in a `verifiable` program. `copy` gets the grounder's aspif in blocks.
    """
    warnings, pulse = list(warnings), LocalPulse(pulse)
    enabled = enabled_warnings(warnings)
    if context is not None:  # gringo seeks functions only in a language that it has met
        sources = [*sources, Text("#script (python)\n#end.", "<context>")]
    if len(sources) == 1:
        format, stream = identify(open_source(sources[0], pulse))
        if format != SOURCE:
            alone = _read_alone(format, stream, on_message if "other" in enabled else None, pulse)
            if isinstance(alone, Program):
                take_integers(alone, None, integers, pulse, is_ground=True)
            if names and isinstance(alone, Program) and not alone.name_atoms:
                alone.name_atoms = _once(lambda: _name_shown_atoms(alone, pulse))
            return alone
        streams: Iterable[tuple[str, Stream]] = [(format, stream)]
    else:
        streams = (identify(open_source(source, pulse)) for source in sources)

    from hwasp.grounding.laziness import Laziness
    from hwasp.grounding.pipeline import ground

    found = _read_source(sources, streams, constants, enabled, on_message, pulse)
    source_text, aspif = found
    if place := source_text.main_place:
        return SeveralCalls(place, "a script with a main function", found)
    if place := source_text.incmode_place:
        return SeveralCalls(place, "#include <incmode>", found)
    source_text.context = context
    options = [f"--warn={warning}" for warning in warnings]
    if aspif:
        lazy_obstacle = "the program builds on aspif"
    elif source_text.theory_place:
        lazy_obstacle = "the program has a #theory"
    laziness = Laziness(lazy, lazy_obstacle, sorted(enabled), sorted(needed), names, shows_atoms)
    program = ground(
        source_text, aspif, options, laziness, names, verifiable, on_message, pulse, meanwhile, copy
    )
    take_integers(program, None, integers, pulse, is_ground=False)
    if aspif and (name_shared_atoms := program.name_atoms):
        from hwasp.program.atom_names import SeparatedNames

        # aspif may show one atom under several names.
        program.name_atoms = _once(lambda: SeparatedNames(program, name_shared_atoms()))
    return program


def load_for_one_call(sources: Sequence[Source], **keywords: Any) -> Program:
    loaded = load(sources, **keywords)
    return loaded if isinstance(loaded, Program) else loaded.refuse()


def read_source(
    sources: Sequence[Source],
    warnings: list[str],
    on_message: Callable[[str], object],
    constants: Iterable[str] = (),
) -> SourceInput:
    """The text that `load` would ground."""
    streams = (identify(open_source(source, idle)) for source in sources)
    return _read_source(sources, streams, constants, enabled_warnings(warnings), on_message, idle)


def _read_source(
    sources: Sequence[Source],
    streams: Iterable[tuple[str, Stream]],
    constants: Iterable[str],
    enabled: set[str],
    on_message: Callable[[str], object],
    pulse: Pulse,
) -> SourceInput:
    from hwasp.grounding.source_pieces import SourcePieces

    on_repeat = on_message if "file-included" in enabled else lambda message: None
    source_text = SourcePieces(on_repeat, pulse, filter(None, map(path_of, sources)))
    for constant in constants:
        source_text.define(constant)
    aspif, empty = None, []
    for format, stream in streams:
        if stream.is_empty:
            empty.append(stream.name)
        if format == SOURCE:
            source_text.add(stream)
        elif aspif and format == "aspif":
            raise InputError(f"{stream.name}: two ground programs cannot be combined")
        else:
            from hwasp.grounding.aspif_beside_source import checked_aspif

            aspif = stream.name, checked_aspif(format, stream, pulse)
    if len(empty) == len(sources) and not any(isinstance(each, Text) for each in sources):
        raise InputError(f"{empty[0]}:1:1: error: the input is empty")
    return SourceInput(source_text, aspif)


def _read_alone(
    format: str, stream: Stream, on_message: Callable[[str], object] | None, pulse: Pulse
) -> Program | SeveralCalls:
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
        return SeveralCalls(f"{stream.name}:1:1", "incremental aspif", steps)


def _once(make: Callable[[], AtomNames]) -> Callable[[], AtomNames]:
    """Unlike `functools.cache`, it can be pickled for a racer."""
    made: list[AtomNames] = []

    def names() -> AtomNames:
        if not made:
            made.append(make())
        return made[0]

    return names


def _name_shown_atoms(program: Program, pulse: Pulse) -> AtomNames:
    from hwasp.program.atom_names import ShownAtomNames

    return ShownAtomNames(program, pulse)


def enabled_warnings(switches: list[str]) -> set[str]:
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
