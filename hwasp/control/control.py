"""`hwasp.Control`: clingo grounds in this process, and our solver takes the place of its own."""

from __future__ import annotations

import sys
import weakref
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property, partial
from itertools import chain, islice
from typing import TYPE_CHECKING, Any, Literal

import clingo
from clingo import Control as ClingoControl  # bound now, since `as_clingo` puts ours in its place
from clingo import Symbol

from hwasp.api.request import DriverSource, Heuristic
from hwasp.control.background import AsyncSolveHandle
from hwasp.control.callbacks import Callbacks, Finish, Given, Warnings
from hwasp.control.calls import call_for
from hwasp.control.configuration import Configuration, show_settings
from hwasp.control.grounder import Grounder
from hwasp.control.grounding import Grounding
from hwasp.control.grounding import Literal as GivenLiteral
from hwasp.control.handles import SolveHandle
from hwasp.control.journal import Ground
from hwasp.control.lazy.steps import LazySteps
from hwasp.control.settings import Settings
from hwasp.control.statistics import OnStatistics, Statistics
from hwasp.control.tap import Tap
from hwasp.control.theory import mark_as_read, numbered_atoms
from hwasp.engine.answers import Changes
from hwasp.engine.call import Plugin
from hwasp.engine.growing_session import GrowingSession
from hwasp.engine.solver_call import SolverCall
from hwasp.errors import ControlError
from hwasp.formats.steps import StepReader
from hwasp.grounding.clingo_series import clingo_refusal
from hwasp.program.constants import (
    EXTERNAL_FALSE,
    EXTERNAL_FREE,
    EXTERNAL_RELEASE,
    EXTERNAL_TRUE,
    MAX_ATOM,
)

if TYPE_CHECKING:
    from hwasp.control.explaining import Explaining
    from hwasp.control.propagators import Propagators
    from hwasp.explain.explanation import Explanation
    from hwasp.reasoning.findings import Assumptions, Core
    from hwasp.reasoning.options import Options

# The modules that may have clingo's handle. With it, C code would reach a solver that never runs.
TRUSTED_MODULES = ("clingo.control", "clingo.ast", "clingo.script", "hwasp.")
# The functions by which wrappers of a control, such as clorm's, pass an attribute on.
FORWARDERS = ("__getattr__", "__getattribute__", "getter", "_rep")


class Control(ClingoControl):
    """`clingo.Control` with hwasp's search, which keeps what it learns from call to call.

    `heuristic`, `params` and `constraints` mean what they do in `hwasp.solve`. The private names
    that clingo's class lacks begin with `_hwasp_`, so that a subclass can have all others.
    """

    def __init__(
        self,
        arguments: Sequence[str] | Settings = (),
        logger: clingo.Logger | None = None,
        message_limit: int = 20,
        *,
        heuristic: Heuristic = None,
        params: Mapping[str, object] | None = None,
        constraints: DriverSource | Iterable[DriverSource] = (),
    ) -> None:
        self._free = False
        if refusal := clingo_refusal():
            raise ControlError(refusal)
        if not isinstance(arguments, Settings | Sequence):
            raise ControlError("a hwasp.Control cannot wrap a control that clingo has made")
        settings = (
            arguments if isinstance(arguments, Settings) else Settings.of_arguments(arguments)
        )
        line_up = settings.line_up(heuristic, constraints, params)
        extras = settings.open_extras(line_up)
        lazy = self._hwasp_lazy = LazySteps(settings.laziness())
        grounder = Grounder(settings.grounder_arguments, logger, message_limit, lazy.prepared)
        self._hwasp_grounder = grounder
        super().__init__(grounder._rep)
        self._hwasp_warn = partial(_warn, logger, settings.shows_warnings())
        tap = Tap()
        self._hwasp_settings = settings
        self._hwasp_session = GrowingSession(
            StepReader(tap, "aspif"), settings.options, line_up.drivers(), self._hwasp_warn
        )
        self._hwasp_grounding = Grounding(grounder, tap, self._hwasp_session)
        self._hwasp_plugins: list[Plugin] = extras.plugins()
        self._hwasp_figures = Statistics(self._hwasp_session)
        self._hwasp_handle: SolveHandle | None = None
        self._hwasp_call: SolverCall | None = None
        self._hwasp_is_interrupted = False  # before the call that it is for
        self._hwasp_prints_values = True
        self._hwasp_is_replaced = False  # by an observer
        self._hwasp_has_enumeration_assumption = True
        if self._hwasp_session.drivers:
            weakref.finalize(self, self._hwasp_session.drivers.close)
        has_remarks = self._hwasp_session.drivers or extras.warm_start
        if has_remarks and settings is not arguments:  # the command prints them itself
            self._hwasp_plugins.append(Warnings(self._hwasp_session))
        for warning in settings.warnings:
            self._hwasp_warn(warning)

    @property
    def _rep(self) -> Any:
        frame = sys._getframe(1)
        while frame.f_code.co_name in FORWARDERS and frame.f_back:
            frame = frame.f_back
        caller = frame.f_globals.get("__name__", "")
        if not caller.startswith(TRUSTED_MODULES):
            raise ControlError(
                f"theories in C are not supported: {caller} asks"
                " for clingo's own solver, which never runs in a hwasp.Control. clingo-dl and"
                " clingcon are built in: drop their theory, or use python -m hwasp.as_clingo"
            )
        if caller == "clingo.ast":
            self._hwasp_leave_text("as syntax trees")
            if builder := frame.f_locals.get("self"):
                self._hwasp_grounder.reader.shows.watch(builder)
        return self._hwasp_grounder._rep

    @_rep.setter
    def _rep(self, handle: Any) -> None:
        """It is the grounder's, which may start again."""

    def _hwasp_leave_text(self, means: str) -> None:
        if totals := self._hwasp_grounder.reader.totals:
            totals.refuse(f"nothing can be added {means}")
        self._hwasp_open_text()
        self._hwasp_grounding.journal.give_up(means)

    def _hwasp_lend_integers(self, settings: Mapping[str, str]) -> None:
        """To the object of a theory, whose user says what is printed."""
        for name, text in settings.items():
            self._hwasp_settings.change(name, text, self._hwasp_warn)
        self._hwasp_prints_values = False
        self._hwasp_read(self._hwasp_grounder.reader.supply_theory)

    def _hwasp_update(self) -> None:
        """Before each change of the program."""
        if self._hwasp_call is not None and not self._hwasp_call.has_ended:
            if self._hwasp_handle is None or not self._hwasp_handle._is_abandoned():
                raise ControlError("the program cannot change while a call of solve is under way")
            self._hwasp_handle._overtake()

    def _hwasp_open_step(self) -> None:
        """Before each change that the grounder takes part in."""
        self._hwasp_update()
        self._hwasp_grounding.open_step()

    def _hwasp_open_text(self) -> None:
        """A text may come during a call, unless the grounder would start again under its thread."""
        handle = self._hwasp_handle
        if isinstance(handle, AsyncSolveHandle) and self._hwasp_grounder.is_cut_off():
            self._hwasp_update()
        self._hwasp_grounding.open_text()

    def _hwasp_read(self, method: Callable[..., object], *arguments: object) -> None:
        """What is read may be aspif."""
        self._hwasp_open_text()
        self._hwasp_grounding.run(method, *arguments, self._hwasp_grounder)

    def _add2(self, name: str, parameters: Sequence[str], program: str) -> None:
        """Both forms of `add` end here."""
        self._hwasp_read(self._hwasp_grounder.reader.add, name, parameters, program)

    def load(self, path: str) -> None:
        self._hwasp_read(self._hwasp_grounder.reader.load, path)

    def load_aspif(self, files: Sequence[str]) -> None:
        self._hwasp_read(self._hwasp_grounder.reader.load_aspif, files)

    def ground(
        self, parts: Sequence[tuple[str, Sequence[Symbol]]] = (("base", ()),), context: Any = None
    ) -> None:
        self._hwasp_open_step()
        step = Ground([(name, list(arguments)) for name, arguments in parts], context)
        self._hwasp_grounding.journal.add(step)
        self._hwasp_grounding.run(self._hwasp_lazy.ground, self._hwasp_grounding, step)

    def backend(self) -> clingo.Backend:
        self._hwasp_leave_text("through the backend")
        return Backend(self._hwasp_grounder.backend(), self)

    def register_observer(self, observer: clingo.Observer, replace: bool = False) -> None:
        """As in clingo, after `replace` nothing is solved any more."""
        self._hwasp_observe(replace)
        self._hwasp_grounder.register_observer(observer, replace)

    def register_backend(
        self,
        type: clingo.BackendType,
        file: str,
        replace: bool = False,
        reify_sccs: bool = False,
        reify_steps: bool = False,
    ) -> None:
        try:
            open(file, "wb").close()
        except OSError as error:
            raise ControlError(f"{file}: file could not be opened: {error.strerror}") from None
        self._hwasp_observe(replace)
        super().register_backend(type, file, replace, reify_sccs, reify_steps)

    def _hwasp_observe(self, replace: bool) -> None:
        self._hwasp_update()
        self._hwasp_open_text()
        self._hwasp_grounding.cleanup.catch_up()
        self._hwasp_grounding.cleanup.is_observed = True
        self._hwasp_is_replaced |= replace

    def register_propagator(self, propagator: clingo.Propagator) -> None:
        """It takes part from the next call on."""
        self._hwasp_propagators.registered.add(propagator)

    @cached_property
    def _hwasp_propagators(self) -> Propagators:
        from hwasp.control.propagators import Propagators

        plugin = Propagators(self._hwasp_grounding)
        self._hwasp_plugins.insert(0, plugin)
        return plugin

    def remove_minimize(self) -> None:
        self._hwasp_open_step()
        self._hwasp_grounding.run(super().remove_minimize)
        self._hwasp_session.remove_costs()
        if integers := self._hwasp_session.program.integers:
            integers.costs.clear()

    def _update_project(self, atoms: Sequence[Symbol | int], append: bool) -> None:
        self._hwasp_open_step()
        if not append:
            self._hwasp_session.program.projected.size = 0
        # Or an atom that is no longer projected would stay true for no reason.
        self._hwasp_session.solver.phases.forget()
        numbers = list(filter(None, map(self._program_atom, atoms)))
        self._hwasp_grounding.run(super()._update_project, numbers, append)

    def _program_atom(self, lit: Symbol | int) -> int:
        return self._hwasp_grounding.number_of(lit if isinstance(lit, int) else (lit, True))

    def assign_external(self, external: Symbol | int, truth: bool | None) -> None:
        number = self._program_atom(external)
        value = EXTERNAL_TRUE if bool(truth) == (number > 0) else EXTERNAL_FALSE
        self._hwasp_assign(abs(number), EXTERNAL_FREE if truth is None else value)

    def release_external(self, external: Symbol | int) -> None:
        self._hwasp_assign(abs(self._program_atom(external)), EXTERNAL_RELEASE)

    def _hwasp_assign(self, number: int, value: int) -> None:
        """The grounder must know which atoms are external, and only observers their values."""
        self._hwasp_update()
        if number > MAX_ATOM:
            raise ControlError(f"there is no atom {number}")
        session, grounding = self._hwasp_session, self._hwasp_grounding
        atom = session.numbering.find(number)
        declares = not (0 < atom <= session.start.atoms or atom in session.externals.atoms)
        if number and (value == EXTERNAL_RELEASE or declares or grounding.cleanup.is_observed):
            grounding.tell_grounder(number, value)
        if number and not self._hwasp_is_replaced:
            session.assign_external(number, value)

    def cleanup(self) -> None:
        grounding = self._hwasp_grounding
        if grounding.cleanup.is_possible and self._hwasp_call and self._hwasp_call.has_ended:
            grounding.open_text()
            grounding.cleanup.run()

    def interrupt(self) -> None:
        """Ends the call that is under way, or else the next one. Any thread may call it."""
        call = self._hwasp_call
        if call is None or call.is_over:
            self._hwasp_is_interrupted = True
        else:
            call.stop()

    def solve(
        self,
        assumptions: Iterable[GivenLiteral] = (),
        on_model: Callable[[clingo.Model], bool | None] | None = None,
        on_unsat: Callable[[Sequence[int]], None] | None = None,
        on_statistics: OnStatistics | None = None,
        on_finish: Callable[[clingo.SolveResult], None] | None = None,
        on_core: Callable[[Sequence[int]], None] | None = None,
        on_last: Callable[[clingo.Model], None] | None = None,
        yield_: bool = False,
        async_: bool = False,
        *,
        time_limit: float | None = None,
        warm_start: object = None,
        repair: object = None,
        repair_priority: int | None = None,
    ) -> Any:
        """Returns a `SolveResult`, or with `yield_` or `async_` a `SolveHandle`.

        The last four mean what they do in `hwasp.solve`, for this call.
        """
        session, settings = self._hwasp_session, self._hwasp_settings
        extras = self._hwasp_plugins + settings.call_plugins(
            time_limit, warm_start, repair, repair_priority
        )
        if warm_start is not None or repair is not None:
            extras.append(Warnings(session))
        if totals := self._hwasp_grounder.reader.totals:
            if repair is not None or settings.options.judges_shown_atoms:
                totals.check_shown_atoms()
        numbers = self._hwasp_numbers(assumptions or ())
        self._hwasp_end_step(numbers)
        given = Given(on_model, on_unsat, on_statistics, on_finish)
        callbacks = self._hwasp_callbacks_for(given)
        plugins = [callbacks, *extras, Finish(given, self._hwasp_figures)]
        is_watched = on_model or on_last or yield_ or async_ or extras
        options = settings.options if is_watched else settings.counting_options
        call = self._hwasp_begin_call(options, plugins, session.assumptions(numbers))
        # The user's code could take any time, or expect the other thread.
        call.may_pause = async_ and yield_ and not (any(given) or extras or session.drivers)
        handle = (AsyncSolveHandle if async_ else SolveHandle)(call, callbacks, yield_)
        if yield_ or async_:
            self._hwasp_handle = handle
            return handle
        result = handle.get()
        if on_core is not None and result.unsatisfiable:
            on_core(handle.core())
        if on_last is not None and callbacks.model is not None:
            on_last(callbacks.model)
        return result

    def _hwasp_end_step(self, assumed: list[int]) -> None:
        grounding = self._hwasp_grounding
        self._hwasp_update()
        grounding.take()
        if grounding.cleanup.is_observed:
            grounding.end_observed_step(assumed)
            mark_as_read(grounding)

    def _hwasp_begin_call(
        self, options: Options, plugins: list[Plugin], assumptions: Assumptions
    ) -> SolverCall:
        kinds = self._hwasp_grounder.reader.integer_kinds
        if options.integers.language == "auto" and kinds - {"diff"}:
            options = options._replace(integers=options.integers._replace(language="clingcon"))
        threads = self._hwasp_settings.threads
        call = call_for(self._hwasp_session, options, plugins, assumptions, threads)
        self._hwasp_call, self._hwasp_handle = call, None
        if self._hwasp_is_interrupted:
            self._hwasp_is_interrupted = False
            call.stop()
        try:
            if not self._hwasp_is_replaced:
                call.prepare()
        except BaseException:
            self._hwasp_call = None
            raise
        finally:
            self._hwasp_grounding.note_call()
        return call

    def explain(
        self, assumptions: Iterable[object] = (), *, time_limit: float | None = None
    ) -> Explanation | None:
        """A minimal `core` of the assumptions, and constraints that it breaks; None if they hold.

        The externals are as they are set. Assumptions are as in `solve` or in `hwasp.solve`.
        """
        from hwasp.api.explaining import deciding_options
        from hwasp.control.explaining import wishes_of

        options = deciding_options(self._hwasp_settings.options)
        limits = self._hwasp_settings.call_plugins(time_limit)

        def refute(control: Control, assumed: Assumptions) -> Core | None:
            control._hwasp_end_step([])
            own = [plugin for plugin in control._hwasp_plugins if plugin.constrains]
            call = self._hwasp_call = control._hwasp_begin_call(options, own + limits, assumed)
            if list(call.answers()):
                return None
            if (core := call.findings().core) is None:
                raise ControlError("the search was stopped before it had an answer or a refutation")
            return core

        return self._hwasp_explaining.explain(self, wishes_of(assumptions), refute)

    @cached_property
    def _hwasp_explaining(self) -> Explaining:
        from hwasp.control.explaining import Explaining

        arguments = [*self._hwasp_settings.grounder_arguments, "--warn=none", "--lazy=no"]
        return Explaining(self._hwasp_grounding, partial(Control, arguments))

    @property
    def changes(self) -> Changes | None:
        """After a repair: how its last answer differs from the stored one."""
        return self._hwasp_call.changes if self._hwasp_call else None

    def _hwasp_callbacks_for(self, given: Given) -> Callbacks:
        return Callbacks(given, self._hwasp_grounding)

    def _hwasp_numbers(self, assumptions: Iterable[GivenLiteral]) -> list[int]:
        numbers = []
        for literal in assumptions:
            if number := self._hwasp_grounding.number_of(literal):
                numbers.append(number)
            elif not isinstance(literal, int) and literal[1]:
                return [1, -1]  # what clingo makes of an unknown atom
        return numbers

    @cached_property
    def _hwasp_configuration(self) -> Configuration:
        keeper = ClingoControl()
        show_settings(self._hwasp_settings, keeper.configuration)
        change = partial(self._hwasp_settings.change, warn=self._hwasp_warn)
        return Configuration(keeper.configuration, change, keeper, self._hwasp_settings)

    @property
    def configuration(self) -> clingo.Configuration:
        return self._hwasp_configuration

    @property
    def enable_cleanup(self) -> bool:
        return self._hwasp_grounding.cleanup.is_enabled

    @enable_cleanup.setter
    def enable_cleanup(self, value: bool) -> None:
        self._hwasp_grounding.cleanup.is_enabled = bool(value)

    @property
    def enable_enumeration_assumption(self) -> bool:
        """It changes nothing: no call ever takes answers away from a later one."""
        return self._hwasp_has_enumeration_assumption

    @enable_enumeration_assumption.setter
    def enable_enumeration_assumption(self, value: bool) -> None:
        self._hwasp_has_enumeration_assumption = bool(value)

    @property
    def is_conflicting(self) -> bool:
        return self._hwasp_session.is_conflicting()

    @property
    def statistics(self) -> dict[str, Any]:
        return self._hwasp_figures.tree()

    @property
    def symbolic_atoms(self) -> clingo.SymbolicAtoms:
        return self._hwasp_grounding.atoms

    @property
    def theory_atoms(self) -> Iterator[clingo.TheoryAtom]:
        """The grounder's own have no `condition_id`, but a backend hands its atoms over late."""
        grounding = self._hwasp_grounding
        atoms = list(numbered_atoms(grounding))
        own = () if grounding.cleanup.is_behind else grounding.grounder.theory_atoms
        return chain(atoms, islice(own, len(atoms), None))


class Backend(clingo.Backend):
    def __init__(self, plain: clingo.Backend, control: Control) -> None:
        vars(self).update(vars(plain))
        self._control = control

    def __enter__(self) -> Backend:
        self._control._hwasp_open_step()
        super().__enter__()  # type: ignore[no-untyped-call]
        return self

    def __exit__(self, *failure: object) -> Literal[False]:
        self._control._hwasp_grounding.run(super().__exit__, *failure)
        return False


def _warn(logger: clingo.Logger | None, is_enabled: bool, message: str) -> None:
    if is_enabled:
        if logger:
            logger(clingo.MessageCode.Other, f"hwasp: warning: {message}\n")
        else:
            print(f"hwasp: warning: {message}", file=sys.stderr)
