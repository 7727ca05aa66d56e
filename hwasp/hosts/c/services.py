"""What a C driver asks for now and then: parameters, atoms, names and the formula."""

import ctypes
from array import array
from collections.abc import Callable, Iterable, Mapping
from ctypes import Structure, c_char_p, c_double, c_int, c_longlong, c_uint, c_void_p
from functools import cache, partial
from typing import Any

from hwasp.driving.atoms import Atoms
from hwasp.driving.faults import Misuse
from hwasp.driving.formula import Formula
from hwasp.driving.integers import AtLeast
from hwasp.driving.parameter import Parameter
from hwasp.hosts.c.frame import FrameHost
from hwasp.hosts.parameters import Parameters, choices_of, convert_parameter

Service = ctypes.CFUNCTYPE(c_void_p, c_int, c_char_p, c_int)
FORMULA_QUESTIONS = 2  # the last of `Services.answers`


class List(Structure):
    _fields_ = (("items", c_void_p), ("size", c_int))


class Term(Structure):
    _fields_ = (("text", c_char_p), ("number", c_longlong), ("is_number", c_int))


class Predicate(Structure):
    _fields_ = (
        ("literals", c_void_p),
        ("size", c_int),
        ("arity", c_int),
        ("term_indices", c_void_p),
        ("terms", c_void_p),
    )


class Weights(Structure):
    _fields_ = (
        ("priority", c_longlong),
        ("literals", c_void_p),
        ("weights", c_void_p),
        ("size", c_int),
    )


def encoded(text: object) -> bytes:
    return str(text).encode(errors="surrogateescape")


def as_text(text: object) -> Any:
    return None if text is None else ctypes.create_string_buffer(encoded(text))


class Services:
    def __init__(self, host: FrameHost, params: Parameters) -> None:
        self.host = host
        self.params = params
        self.seed = c_uint(params.seed)
        self.noted_text, self.noted_number = "", c_double()  # an argument of the next service
        self.figures: dict[str, float] = {}
        self.kept: list[object] = []  # the memory behind the answers
        self.latest_costs: dict[str, tuple[List, array[int]]] = {}
        self.latest_relaxed = c_double()
        actions: list[Callable[[str, int], None]] = [
            self.fail,
            lambda _, lit: host.reject_literal(lit),
            lambda _, __: host.grow_output(),
            lambda predicate, _: setattr(host, "needs", (*host.needs, predicate)),
            lambda _, __: setattr(host, "restarts", False),
        ]
        questions: list[Callable[[str, int], Any]] = [
            lambda key, _: self.param(key, str, as_text),
            lambda key, _: self.param(key, int, c_longlong),
            lambda key, _: self.param(key, float, c_double),
            lambda key, _: self.param(key, bool, c_int),
            lambda predicate, _: c_int() if predicate in self.atoms() else None,
            lambda predicate, _: self.lookup(predicate),
            lambda _, index: as_text(dict(enumerate(self.atoms())).get(index)),
            lambda _, lit: as_text(self.atoms().name(lit)),
            lambda _, __: self.as_list(self.formula().variables),
            lambda _, __: self.as_list(x for each in self.formula().clauses for x in (*each, 0)),
        ]
        self.answers = [cache(partial(self.answer, question)) for question in questions]
        self.objective = cache(partial(self.answer, lambda _, rank: self.weights(rank)))
        self.integers = cache(partial(self.answer, lambda name, _: self.lookup_integers(name)))
        self.number = c_longlong()  # the answer of the last service that gives one
        # Each takes a text and a number. They stand in the order of their codes.
        self.services: list[Callable[[str, int], int | None]] = [
            *actions,
            *self.answers,
            lambda _, size: host.answer_query(lambda now, among: now.best_free(among) or 0, size),
            lambda _, size: host.answer_query(lambda now, of: now.default_sign(of[0]), size),
            self.objective,
            lambda _, __: self.costs("costs"),
            lambda _, __: self.costs("upper_bound"),
            lambda _, __: self.costs("lower_bound"),
            lambda _, __: ctypes.addressof(self.seed),
            lambda text, _: setattr(self, "noted_text", text),
            lambda _, __: ctypes.addressof(self.noted_number),
            self.name_kind,
            self.add_figure,
            self.integers,
            lambda _, variable: self.extreme("lowest", variable),
            lambda _, variable: self.extreme("highest", variable),
            self.at_least,
            lambda _, lit: self.relaxed(lit),
        ]
        self.callback = Service(self.serve)

    def forget_atoms(self) -> None:
        """A step has come. What the driver has been given stays in memory, since it may keep it."""
        for answers in (*self.answers, self.objective, self.integers):
            answers.cache_clear()

    def forget_formula(self) -> None:
        for answers in self.answers[-FORMULA_QUESTIONS:]:
            answers.cache_clear()

    def serve(self, code: int, raw_text: bytes, number: int) -> int | None:
        try:
            return self.services[code](raw_text.decode(errors="surrogateescape"), number)
        except BaseException as error:
            self.host.fail(error)
            return None

    def answer(self, question: Callable[[str, int], Any], text: str, number: int) -> int | None:
        answer = question(text, number)
        return None if answer is None else self.keep(answer)

    def keep(self, memory: Any) -> int:
        self.kept.append(memory)
        return memory.buffer_info()[0] if isinstance(memory, array) else ctypes.addressof(memory)

    def fail(self, message: str, _: int) -> None:
        raise MemoryError if message == "std::bad_alloc" else Misuse(message)

    def param(self, key: str, kind: type, to_c: Callable[[Any], Any]) -> Any:
        default = self.noted_text if kind is str else kind(self.noted_number.value)
        value: object = default
        if key in self.params:
            value = convert_parameter(key, self.params[key], kind, self.host.label)
        self.params.declare(Parameter(key, kind, default, choices=choices_of(kind)), value)
        return to_c(value) if key in self.params else None

    def name_kind(self, name: str, _: int) -> None:
        self.host.insist_on_search()
        self.host.reply.kind_name = name

    def add_figure(self, name: str, _: int) -> None:
        value = self.noted_number.value
        self.figures[name] = int(value) if value.is_integer() else value

    def atoms(self) -> Atoms:
        if self.host.atoms is None:
            raise Misuse("atoms are known from on_atoms on, and only to a driver that has it")
        return self.host.atoms

    def formula(self) -> Formula:
        if self.host.formula is None:
            raise Misuse("there is no formula before on_search")
        return self.host.formula

    def as_list(self, literals: Iterable[int]) -> List:
        items = array("i", literals)
        return List(self.keep(items), len(items))

    def costs(self, kind: str) -> int:
        numbers = array("q", getattr(self.host.shown_assignment(), kind))
        listed = List(numbers.buffer_info()[0], len(numbers))
        self.latest_costs[kind] = listed, numbers
        return ctypes.addressof(listed)

    def relaxed(self, lit: int) -> int:
        value = self.host.shown_assignment().relaxed(lit)
        self.latest_relaxed.value = -1.0 if value is None else value
        return ctypes.addressof(self.latest_relaxed)

    def weights(self, rank: int) -> Weights | None:
        ranks = list(self.atoms().objective.items())
        if not 0 <= rank < len(ranks):
            return None
        priority, terms = ranks[rank]
        literals, weights = array("i", terms), array("q", terms.values())
        return Weights(priority, self.keep(literals), self.keep(weights), len(terms))

    def extreme(self, which: str, variable: int) -> int:
        ask = getattr(self.host.shown_assignment(), which)
        self.number.value = ask(self.atoms().integers._numbered(variable))
        return ctypes.addressof(self.number)

    def at_least(self, _: str, variable: int) -> int:
        value = int(self.noted_number.value)
        self.number.value = AtLeast(self.atoms().integers._numbered(variable), value)
        return ctypes.addressof(self.number)

    def lookup_integers(self, name: str) -> Predicate:
        return self.describe(name, self.atoms().integers[name])

    def lookup(self, predicate: str) -> Predicate:
        return self.describe(predicate, self.atoms()[predicate])

    def describe(self, predicate: str, table: Mapping[tuple[int | str, ...], int]) -> Predicate:
        terms: dict[int | str, int] = {}
        indices = array("i", [terms.setdefault(term, len(terms)) for key in table for term in key])
        described = (Term * len(terms))()
        for term, index in terms.items():
            number = term if isinstance(term, int) else None
            described[index] = Term(encoded(term), number or 0, number is not None)
        literals, arity = array("i", table.values()), int(predicate.rpartition("/")[2])
        return Predicate(
            self.keep(literals), len(table), arity, self.keep(indices), self.keep(described)
        )
