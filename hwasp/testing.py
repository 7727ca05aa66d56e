"""Ask a driver, in any language, what it does in a given situation.

Responses come with names in place of literals, such as `"put(a,1)"` and `"not put(a,1)"`, so that
a test can compare them with `==`. Faults of the test raise `UsageError`.
"""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from typing import Any, TypeAlias, cast

from hwasp.api.request import DriverSource, Source, constants_of, inputs_of, plans_of, sources_of
from hwasp.driving.constants import CHECK_ANSWER, GET_CHOICE, GET_INFERENCES, GET_NEIGHBOURHOOD
from hwasp.driving.loaded_driver import LoadedDriver
from hwasp.driving.situation import RoundSituation, Situation, SituationReached
from hwasp.driving.transcript import read_consequences, read_neighbourhood, read_response
from hwasp.engine.drivers import load_drivers
from hwasp.engine.reasoner import Reasoner
from hwasp.engine.session import Session
from hwasp.errors import UsageError
from hwasp.loading import load_for_one_call
from hwasp.program.program import Program
from hwasp.pulse import idle
from hwasp.reasoning.options import Options

__all__ = ["consequences", "next_neighbourhood", "next_response"]

Constants: TypeAlias = Mapping[str, object] | Iterable[str]


def next_response(
    driver: DriverSource,
    *files: Source,
    text: str | None = None,
    true: Iterable[object] = (),
    constants: Constants = (),
    params: Mapping[str, object] | None = None,
) -> Any:
    """What `get_choice` responds once `true` has been decided, in order, and propagated.

    `true` holds what `Atoms.literal` takes. The other arguments are those of `hwasp.solve`.
    A `Choice` of one literal reads as that literal, and a plain `Fallback(1)` as None.
    """
    with closing(_loaded(driver, params)) as loaded:
        label = loaded.host.label
        if not loaded.host.handles(GET_CHOICE):
            raise UsageError(f"{label} has no get_choice; `consequences` tests a lazy constraint")
        situation = Situation(true, loaded, asks_for_choice=True)
        with _grounded(files, text, constants) as program:
            _enter(situation, program)
            situation.insist_on_consistency()
            if not situation.asked:
                raise UsageError(f"{label} is not asked, since propagation decides every atom")
            return read_response(situation.transcript, situation.name)


def consequences(
    driver: DriverSource,
    *files: Source,
    text: str | None = None,
    true: Iterable[object] = (),
    constants: Constants = (),
    params: Mapping[str, object] | None = None,
) -> list[Any]:
    """Each `Infer` and `AddClause` of a lazy constraint while `true` is decided, in order.

    It ends early if they rule `true` out. `check_answer` is called only if no atom is left free.
    """
    true = [true] if isinstance(true, str) else list(true)
    with closing(_loaded(driver, params)) as loaded:
        if not any(map(loaded.host.handles, (GET_INFERENCES, CHECK_ANSWER))):
            raise UsageError(f"{loaded.host.label} has neither get_inferences nor check_answer")
        with _grounded(files, text, constants) as program:
            unconstrained = Situation(true, None)
            _enter(unconstrained, program)
            unconstrained.insist_on_consistency()
            situation = Situation(true, loaded)
            _enter(situation, program)
            return read_consequences(situation.transcript, situation.name)


def next_neighbourhood(
    driver: DriverSource,
    *files: Source,
    text: str | None = None,
    true: Iterable[object] = (),
    constants: Constants = (),
    params: Mapping[str, object] | None = None,
) -> Any:
    """What `get_neighbourhood` responds if the best answer is the first in which `true` holds."""
    with closing(_loaded(driver, params)) as loaded:
        if not loaded.host.handles(GET_NEIGHBOURHOOD):
            raise UsageError(f"{loaded.host.label} has no get_neighbourhood")
        situation = RoundSituation(true, loaded)
        with _grounded(files, text, constants) as program:
            if not program.priorities:
                raise UsageError("the program has no costs, and so no neighbourhoods")
            _enter(situation, program)
            situation.insist_on_consistency()
            kind = loaded.host.reply.kind_name
            return read_neighbourhood(situation.transcript, situation.name, kind)


def _loaded(driver: DriverSource, params: Mapping[str, object] | None) -> LoadedDriver:
    group = load_drivers(plans_of([driver], [], params or {}, None, False), idle, 0)
    assert group is not None
    return group.members[0]


@contextmanager
def _grounded(files: Iterable[Source], text: str | None, constants: Constants) -> Iterator[Program]:
    program = load_for_one_call(
        sources_of(inputs_of(files, text)), constants=constants_of(constants)
    )
    try:
        yield program
    finally:
        program.release()


def _enter(situation: Situation, program: Program) -> None:
    options = Options(models=1, opt_mode="enum")
    session = Session(program, options, cast(Any, situation))  # which has a driver's hooks
    with suppress(SituationReached):
        session.end_step(options, idle)
        next(Reasoner(session, options).models(), None)
