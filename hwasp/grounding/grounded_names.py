"""Atom names for grounded source."""

import weakref
from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Any

from hwasp.errors import HwaspError
from hwasp.formats.numbering import Numbering
from hwasp.grounding.grounder import Grounder
from hwasp.grounding.laziness import PREFIX
from hwasp.grounding.source_pieces import SourcePieces
from hwasp.program.terms import Term
from hwasp.pulse import Pulse, idle

if TYPE_CHECKING:
    from hwasp.program.totals import Totals

NAMES_PER_CALL = 256


class AskedNames:
    """Names every atom, shown or not, by asking a `SymbolTable`."""

    only_shown = False

    def __init__(self, numbering: Numbering, pulse: Pulse) -> None:
        self.numbering = numbering
        self.pulse = pulse
        self.predicates: dict[str, tuple[str, int, bool]] | None = None
        self.name_blocks: dict[int, list[str | None]] = {}

    def signatures(self) -> Sequence[str]:
        return list(self._predicates())

    def by_signature(self, signature: str) -> dict[tuple[int | str, ...], int]:
        request = ("by_signature", *self._predicates()[signature])
        numbers, values, indices = self._ask(request, self.pulse)
        terms = [value if isinstance(value, int) else Term(value) for value in values]
        columns = [map(terms.__getitem__, memoryview(column).cast("i")) for column in indices]
        atoms = map(self.numbering.find, numbers)
        keys = zip(*columns, strict=True) if columns else [()]
        return {key: atom for key, atom in zip(keys, atoms, strict=False) if atom}

    def name(self, atom: int) -> str | None:
        if not 0 < atom <= self.numbering.count():
            return None
        block, place = divmod(atom, NAMES_PER_CALL)
        if block not in self.name_blocks:
            atoms = range(atom - place, atom - place + NAMES_PER_CALL)
            request = ("names", list(map(self.numbering.number_of, atoms)))
            # No pulse: a run that was stopped still names the atoms of its trace.
            self.name_blocks[block] = self._ask(request, idle)
        return self.name_blocks[block][place]

    def _predicates(self) -> dict[str, tuple[str, int, bool]]:
        if self.predicates is None:
            self.predicates = {
                f"{'' if positive else '-'}{name}/{arity}": (name, arity, positive)
                for name, arity, positive in self._ask(("signatures",), self.pulse)
                if not name.startswith(PREFIX)
            }
        return self.predicates

    def _ask(self, request: tuple[Any, ...], pulse: Pulse) -> Any:
        """The request is the name of a method, and its arguments."""
        raise NotImplementedError


class GroundedNames(AskedNames):
    """It asks the grounder's process, until `release` is called."""

    def __init__(
        self,
        grounder: Grounder,
        source: SourcePieces,
        numbering: Numbering,
        release: Callable[[], object],
        pulse: Pulse,
        totals: "Totals | None",
    ) -> None:
        super().__init__(numbering, pulse)
        self.totals = totals
        self.source = source
        self.grounder = grounder
        self.release = weakref.finalize(self, release)
        self.release.atexit = False

    def by_signature(self, signature: str) -> dict[tuple[int | str, ...], int]:
        if self.totals and signature in self.totals.predicates:
            self.totals.asked.add(signature)
            raise HwaspError(
                f"{signature} is a total, and has atoms only if a driver asks before the search"
            )
        return self.with_handles(signature)

    def with_handles(self, signature: str) -> dict[tuple[int | str, ...], int]:
        """Where a total's value would be, the arguments have a made-up name."""
        return super().by_signature(signature)

    def name(self, atom: int) -> str | None:
        name = super().name(atom)
        return None if self.totals and name and PREFIX in name else name

    def __getstate__(self) -> dict[str, object]:
        """A racer's copy can only ask."""
        return {**vars(self), "source": None, "release": None}

    def charges(self, true_atoms: Iterable[int]) -> list[dict[str, object]]:
        """What each optimisation statement charges an answer, on each priority."""
        rows = self._ask(("charges", [*map(self.numbering.number_of, true_atoms)]), idle)
        fields = "place", "statement", "priority", "cost", "tuples"
        relocated = ((self.source.relocate(place), *rest) for place, *rest in rows)
        return [dict(zip(fields, row, strict=True)) for row in relocated]

    def _ask(self, request: tuple[Any, ...], pulse: Pulse) -> Any:
        if self.release and not self.release.alive:
            raise HwaspError("atoms cannot be looked up after the run has ended")
        return self.grounder.ask(request, pulse)
