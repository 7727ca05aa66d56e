"""Calls a `Driver` or a `Proxy`, and reads its responses."""

import inspect
import operator
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from types import GeneratorType
from typing import Any

import cython

from hwasp.driving.driver import METHODS, Driver, Proxy
from hwasp.driving.faults import (
    Misuse,
    definition_of,
    fault,
    misspellings,
    running_user_code,
    sketch,
)
from hwasp.driving.responses import (
    AddClause,
    AnySign,
    Choice,
    Fallback,
    Infer,
    Keep,
    Outcome,
    Unroll,
)
from hwasp.errors import DriverError, HwaspError
from hwasp.pulse import Pulse

if not cython.compiled:
    from hwasp.driving.assignment import Assignment
    from hwasp.driving.constants import (
        ACTIVITY,
        ANY_CONFLICTS,
        CHECK_ANSWER,
        EXHAUSTED,
        FACTOR,
        GET_CHOICE,
        GET_INFERENCES,
        GET_NEIGHBOURHOOD,
        GET_WATCHED_LITERALS,
        IMPROVED,
        ON_ANSWER,
        ON_ATOMS,
        ON_INCO_CHOICE,
        ON_LEARN_CLAUSE,
        ON_NEIGHBOURHOOD,
        ON_RESTART,
        ON_SEARCH,
        SIGN,
    )
    from hwasp.driving.host import Host
    from hwasp.driving.literals import as_literal
    from hwasp.driving.printing import divert, restore
    from hwasp.vectors import IntVec

# The signs as the paper spells them.
SIGNS = {"p": True, "n": False}
RESPONSES = "a literal, AnySign, Choice, Unroll, Fallback, AddClause or None"


def own_method(driver: Driver, name: str) -> Any:
    method = getattr(driver, name, None)
    return None if getattr(method, "__func__", None) is getattr(Driver, name) else method


class PythonHost(Host):
    def __init__(self, driver: Driver, label: str) -> None:
        self.driver = driver
        self.methods = [own_method(driver, name) for name in METHODS]
        Host.__init__(self, label, [method is not None for method in self.methods])
        self.needs = driver.needs
        self.restarts = bool(driver.restarts)
        # What a generating get_choice returned, and how many backjumps there had been by then.
        self.generator: Any = None
        self.backjumps = 0
        names = () if isinstance(driver, Proxy) else set(dir(type(driver))).difference(METHODS)
        missing = [name for name in METHODS if not self.handles(METHODS.index(name))]
        self.misspelt = misspellings(names, missing, self.locate)

    def attach(self, assignment: "Assignment") -> None:
        Host.attach(self, assignment)
        if isinstance(self.driver, Proxy):
            self.driver.assignment = self.assignment
            self.driver.pulse = self.assignment._solver.pulse

    def deliver(self, method: int, lit: int) -> None:
        is_diverted = divert()
        try:
            if method == GET_CHOICE:
                self.read_response(self.next_response())
            else:
                self.call(method, self.methods[method], lit)
        finally:
            if is_diverted:
                restore()

    def call(self, method: int, function: Any, lit: int) -> None:
        if method == GET_INFERENCES:
            self.read_consequences(function(self.assignment, self.literals.tolist()))
        elif method == CHECK_ANSWER:
            self.read_consequences(function(self.assignment))
        elif method == GET_NEIGHBOURHOOD:
            self.read_neighbourhood(function(self.best))
        elif ON_ATOMS < method <= GET_WATCHED_LITERALS:
            listed = function(self.atoms)
            self.read_literals(() if listed is None else listed)
        elif (result := self.notify(method, function, lit)) is not None:
            if type(result) is GeneratorType:
                raise Misuse("an event cannot yield; responses come from get_choice")
            if isinstance(result, (AddClause, AnySign, Choice, Fallback, Infer, Keep, Unroll)):
                raise Misuse(f"an event cannot respond, but it returned {type(result).__name__}")

    def notify(self, method: int, function: Any, lit: int) -> object:
        if method == ON_NEIGHBOURHOOD:
            name = self.reply.kind_name
            return function(Outcome(lit & IMPROVED != 0, lit & EXHAUSTED != 0, name))
        if method >= ON_LEARN_CLAUSE:
            return function(self.literals.tolist())
        if method >= ON_INCO_CHOICE:
            return function(lit)
        if method == ON_RESTART:
            return function()
        if method == ON_ANSWER:
            return function(self.assignment)
        return function(self.formula if method == ON_SEARCH else self.atoms)

    def next_response(self) -> object:
        backjumps = self.assignment._solver.backtracks
        if self.generator is not None and backjumps != self.backjumps:
            self.drop_generator()
        if self.generator is None:
            response = self.methods[GET_CHOICE](self.assignment)
            if (
                type(response) is int
                or type(response) is Choice
                or not hasattr(response, "__next__")
            ):
                return response
            self.generator = response
            self.backjumps = backjumps
        try:
            return next(self.generator)
        except StopIteration as end:
            if end.value is not None:
                self.generator = None
            return end.value

    def drop_generator(self) -> None:
        generator, self.generator = self.generator, None
        if type(generator) is GeneratorType:
            generator.close()

    def read_response(self, response: Any) -> None:
        if type(response) is int:
            self.read_choice(response)
        elif response is None:
            self.reply.fall_back(1)
        elif isinstance(response, Choice):
            for choice in response.literals:
                self.read_choice(choice)
        elif isinstance(response, AddClause):
            self.reply.add_clause(self.read_literals(response.literals), bool(response.tentative))
        elif isinstance(response, Unroll):
            self.reply.unroll(0 if response.lit is None else as_literal(response.lit))
        elif isinstance(response, Fallback):
            self.reply.fall_back(max(0, min(operator.index(response.n), 2**62)))
            self.read_tuning(ACTIVITY, response.activity)
            self.read_tuning(FACTOR, response.factor)
            self.read_tuning(SIGN, response.sign)
        elif isinstance(response, AnySign) or (
            hasattr(response, "__index__") and not isinstance(response, bool)
        ):
            self.read_choice(response)
        elif isinstance(response, Keep):
            self.read_neighbourhood(response)  # which refuses it
        else:
            raise Misuse(f"{sketch(response)} is not a response; expected {RESPONSES}")

    def read_choice(self, choice: Any) -> None:
        if type(choice) is not int and isinstance(choice, AnySign):
            self.reply.choose(as_literal(choice.lit), True)
        else:
            self.reply.choose(as_literal(choice), False)

    def read_tuning(self, kind: int, values: Any) -> None:
        if values is None:
            return
        if type(values) is not dict and not isinstance(values, Mapping):
            raise Misuse(f"Fallback takes dictionaries keyed by literals, not {sketch(values)}")
        for lit, value in values.items():
            if kind == SIGN and isinstance(value, str):
                value = SIGNS.get(value, value)
            if not hasattr(value, "__float__"):
                expected = "True or False" if kind == SIGN else "a number"
                raise Misuse(f"Fallback got {sketch(value)} in place of {expected}")
            self.reply.tune(kind, as_literal(lit), float(value))

    def read_consequences(self, result: Any) -> None:
        if result is None or result is True:
            return
        several = isinstance(result, (Iterator, list, tuple))
        for item in result if several else (result,):
            if isinstance(item, Infer):
                self.reply.infer(as_literal(item.lit), self.read_literals(item.reason))
            elif isinstance(item, AddClause):
                self.reply.add_clause(self.read_literals(item.literals), bool(item.tentative))
            else:
                raise Misuse(f"{sketch(item)} is not a response; expected Infer or AddClause")

    def read_neighbourhood(self, response: Any) -> None:
        if response is None:
            return
        if not isinstance(response, Keep):
            raise Misuse(f"{sketch(response)} is not a response; expected Keep(literals) or None")
        limit: Any = response.conflicts
        if limit is None:
            limit = ANY_CONFLICTS
        elif (
            isinstance(limit, bool) or not hasattr(limit, "__index__") or operator.index(limit) < 0
        ):
            raise Misuse(f"Keep takes a number of conflicts from 0 up, not {sketch(limit)}")
        if not isinstance(response.name, str):
            raise Misuse(f"the name of a Keep is a string, not {sketch(response.name)}")
        self.reply.kind_name = str(response.name)
        self.reply.keep(self.read_literals(response.literals), min(operator.index(limit), 2**61))

    def read_literals(self, literals: Iterable[int]) -> "IntVec":
        self.literals.size = 0
        for lit in literals:
            self.literals.push(as_literal(lit))
        return self.literals

    def blame(self, method: str, error: BaseException) -> DriverError:
        if not isinstance(self.driver, Proxy):
            return fault(error, method, self.locate(method))
        if isinstance(error, HwaspError):
            raise error
        return fault(error, method, self.driver.locate(method))

    def locate(self, method: str) -> str:
        running = self.generator if method == "get_choice" else None
        place = definition_of(running) or definition_of(getattr(self.driver, method, None))
        return f"{place[0]}:{place[1]}" if place else self.locate_attribute(method)

    def locate_attribute(self, name: str) -> str:
        for owner in type(self.driver).__mro__:
            if name in vars(owner) and owner is not Driver:
                with suppress(OSError, TypeError):
                    lines, first = inspect.getsourcelines(owner)
                    offsets = [n for n, line in enumerate(lines) if line.lstrip().startswith(name)]
                    return f"{inspect.getfile(owner)}:{first + min(offsets, default=0)}"
        return self.label

    def late_watches(self) -> Sequence[int]:
        return self.driver.late_watches if isinstance(self.driver, Proxy) else ()

    def postpones_answer(self) -> bool:
        return isinstance(self.driver, Proxy) and self.driver.postpones_answer()

    def figures(self, pulse: Pulse) -> object:
        if isinstance(self.driver, Proxy):
            self.driver.pulse = pulse
            return self.driver.get_statistics()
        if (method := own_method(self.driver, "get_statistics")) is None:
            return None
        with running_user_code("get_statistics", self.locate("get_statistics")):
            return method()

    def warnings(self) -> list[str]:
        return self.driver.warnings() if isinstance(self.driver, Proxy) else self.misspelt

    def close(self) -> None:
        # The run's result stands, whatever an abandoned generator does on its way out.
        with suppress(Exception), running_user_code("get_choice", self.label):
            self.drop_generator()
        if isinstance(self.driver, Proxy):
            self.driver.close()
