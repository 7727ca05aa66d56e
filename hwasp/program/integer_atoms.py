"""Reads the theory atoms of clingo-dl and clingcon into a program's `IntegerModel`.

Their aspif tells heads from bodies by name, as in `__sum_h` and `__sum_b`. Source text gets the
same names from `text/integer_syntax.py`, with the place of each as an argument.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import TypeAlias

from hwasp.collector import collector_paused
from hwasp.errors import InputError, UsageError
from hwasp.program.arithmetic import Arithmetic, Malformed, Polynomial
from hwasp.program.constants import RULE_HEADER, WEIGHT_RULE_HEADER
from hwasp.program.ground_terms import CONSTANT, NUMBER, text_of
from hwasp.program.integer_settings import GREATEST_INT, LEAST_INT, IntegerSettings
from hwasp.program.integers import (
    CLINGCON,
    DL,
    PLAIN,
    TOP_PRIORITY,
    Comparison,
    Condition,
    Cost,
    Disjoint,
    Domain,
    IntegerModel,
    Sum,
    Term,
)
from hwasp.program.program import Program
from hwasp.program.theory import Ids, Theory
from hwasp.pulse import Pulse
from hwasp.text.integer_syntax import COMPARISONS, LANGUAGE_MARK, OTHER_ATOMS, TAG
from hwasp.text.lexing import unquote

RELATIONS = frozenset(["<=", ">=", "<", ">", "=", "!="])
DIFFERENCES: tuple[list[int], ...] = ([1, -1], [-1, 1], [1], [-1], [])  # by their coefficients
SIDED = {f"__{kind}_{side}": (kind, side) for kind in COMPARISONS for side in "hb"}
TAGGED = SIDED | {f"__{kind}": (kind, "") for kind in (*OTHER_ATOMS, LANGUAGE_MARK)}
PULSE_MASK = 0xFFF
# Of a comparison: the terms with no condition, their products, the constant, and the other terms.
Side: TypeAlias = tuple[Sum, Polynomial, int, Sum]


@collector_paused()
def read_integers(
    program: Program, steps: list[Theory], settings: IntegerSettings, pulse: Pulse, is_ground: bool
) -> None:
    for theory in steps:
        _read_step(program, theory, settings, pulse, is_ground)
    if settings.minimised and TOP_PRIORITY not in program.priorities:
        _minimise_variable(program, *settings.minimised)


def _read_step(
    program: Program, theory: Theory, settings: IntegerSettings, pulse: Pulse, is_ground: bool
) -> None:
    heads = {head: _kind_of(theory, head) for head in {atom[1] for atom in theory.atoms}}
    # A plain name belongs to the user's own theory, unless aspif has only clingcon's names.
    is_ours = all(
        kind and (is_sure or kind in OTHER_ATOMS) for kind, _, is_sure, _ in heads.values()
    )
    is_ground |= any(is_sure and side and not place for _, side, is_sure, place in heads.values())
    if not (is_ground and (is_ours or settings.language != "auto")):
        heads = {head: facts for head, facts in heads.items() if facts[2]}
    kinds = {
        head: (kind, side, place or theory.place or "<program>")
        for head, (kind, side, _, place) in heads.items()
        if kind
    }
    if not kinds:
        return
    needs_clingcon = any(kind != "diff" for kind, _, _ in kinds.values())
    model = program.integers = program.integers or IntegerModel(PLAIN)
    if model.language == PLAIN:
        _choose_language(model, settings, needs_clingcon)
    reader = Reader(program, theory, model)
    for number, (literal, head, elements, guard) in enumerate(theory.atoms):
        if head in kinds:
            reader.read(literal, *kinds[head], elements, guard)
        if number & PULSE_MASK == PULSE_MASK:
            pulse()
    theory.atoms[:] = [atom for atom in theory.atoms if atom[1] not in kinds]


def _choose_language(model: IntegerModel, settings: IntegerSettings, needs_clingcon: bool) -> None:
    model.language, least, greatest, _ = settings
    if model.language == "auto":
        model.language = CLINGCON if needs_clingcon or (least, greatest) != (None, None) else DL
    model.least = LEAST_INT if least is None else least
    model.greatest = GREATEST_INT if greatest is None else greatest


def _minimise_variable(program: Program, name: str, upper: int | None) -> None:
    model = program.integers
    if model is None or name not in model.variables:
        raise UsageError(f"--minimize-variable: no constraint has a variable {name}")
    variable = model.variables[name]
    terms, place = ((1, (variable,), ()),), model.places[variable]
    model.costs.append(Cost(TOP_PRIORITY, terms, place))
    program.priorities.add(TOP_PRIORITY)
    if upper is not None:
        model.constraints.append(Comparison(0, False, terms, "<=", upper, place))


def _kind_of(theory: Theory, head: int) -> tuple[str, str, bool, str]:
    """Its kind if it may be ours, its side if the name tells, whether it is surely ours, and its
    place."""
    record, place = theory.terms[head], ""
    if isinstance(record, tuple) and len(record[1]) == 1:
        argument = theory.terms[record[1][0]]
        if theory.terms.get(record[0]) in TAGGED and isinstance(argument, str):
            record, place = theory.terms[record[0]], unquote(argument)
    if record in TAGGED:
        kind, side = TAGGED[str(record)]
        return kind, side, True, place
    return (str(record) if record in (*COMPARISONS, *OTHER_ATOMS) else ""), "", False, ""


class Reader:
    def __init__(self, program: Program, theory: Theory, model: IntegerModel) -> None:
        self.program = program
        self.theory = theory
        self.model = model
        self.arithmetic = Arithmetic(theory.terms, model)
        self.place = ""
        # Most elements and right sides stand in many atoms.
        self.left_sides: dict[Ids, Side] = {}
        self.right_sides: dict[int, Side] = {}
        self.objectives: set[tuple[str, Ids]] = set()  # gringo keeps one of two equal directives

    @cached_property
    def derived(self) -> set[int]:
        atoms = set()
        rules, at = self.program.rules.tolist(), 0
        while at < len(rules):
            if rules[at] == 0 or rules[at + 2]:  # a bare choice is how a body's atom is left free
                atoms.update(rules[at + RULE_HEADER : at + RULE_HEADER + rules[at + 1]])
            at += RULE_HEADER + rules[at + 1] + rules[at + 2]
        rules, at = self.program.weight_rules.tolist(), 0
        while at < len(rules):
            atoms.add(rules[at])
            at += WEIGHT_RULE_HEADER + 2 * rules[at + 2]
        return atoms

    def read(self, literal: int, kind: str, side: str, place: str, ids: Ids, guard: Ids) -> None:
        self.place = self.arithmetic.place = place
        try:
            if kind == LANGUAGE_MARK:
                return
            if kind != "diff" and self.model.language == DL:
                raise Malformed(f"clingo-dl's language has no &{kind}; use --integers=clingcon")
            if bool(guard) != (kind == "dom" or kind in COMPARISONS):
                raise Malformed(f"&{kind} {'takes no' if guard else 'needs a'} comparison")
            if kind in COMPARISONS:
                is_strict = side == "b" if side else literal not in self.derived
                self.comparison(literal, kind, is_strict, ids, guard)
                return
            elements = self.elements(ids)
            if kind == "dom":
                self.domain(literal, elements, guard)
            elif kind == "show":
                self.show(elements)
            elif kind in ("distinct", "disjoint"):
                self.disjoint(literal, kind, elements)
            elif (kind, ids) not in self.objectives:
                self.objectives.add((kind, ids))
                self.objective(1 if kind == "minimize" else -1, elements)
        except Malformed as error:
            raise InputError(f"{place}: error: {error}") from None
        except RecursionError:
            raise InputError(f"{place}: error: a term is nested too deeply") from None

    def elements(self, ids: Ids) -> list[tuple[int, Condition]]:
        """One for each tuple. Its other terms only keep it apart from equal ones."""
        conditions: dict[Ids, Condition] = {}
        for element in ids:
            terms, literals, whole = self.theory.elements[element]
            if not terms or (len(terms) > 2 and self.is_tag(terms[len(terms) - 1])):
                raise Malformed("an element must be one term, and not a tuple")
            known = conditions.get(terms)
            conditions[terms] = (*(known or ()), whole) if literals and known != () else ()
        return [(terms[0], condition) for terms, condition in conditions.items()]

    def is_tag(self, term: int) -> bool:
        record = self.theory.terms[term]
        return isinstance(record, tuple) and self.theory.terms.get(record[0]) == TAG

    def linear(self, term: int, sign: int = 1, condition: Condition = ()) -> Sum:
        terms = terms_of(self.arithmetic.polynomial(term), sign, condition)
        refuse_products(terms)
        return tuple(terms)

    def side(self, elements: list[tuple[int, Condition]], sign: int) -> Side:
        total: Polynomial = {}
        conditional: list[Term] = []
        for term, condition in elements:
            if condition:
                conditional += terms_of(self.arithmetic.polynomial(term), sign, condition)
            else:
                self.arithmetic.add(total, term, sign)
        constant = total.pop((), 0)
        return tuple(terms_of(total, 1, ())), total, constant, tuple(conditional)

    def comparison(self, literal: int, kind: str, is_strict: bool, ids: Ids, guard: Ids) -> None:
        relation = self.theory.terms[guard[0]]
        if relation not in RELATIONS:
            raise Malformed(f"'{relation}' is no comparison")
        if (left := self.left_sides.get(ids)) is None:
            elements = self.elements(ids)
            if self.model.language == DL and (len(elements) != 1 or elements[0][1]):
                raise Malformed("&diff takes one element, with no condition; &sum takes any")
            left = self.left_sides[ids] = self.side(elements, 1)
        if (right := self.right_sides.get(guard[1])) is None:
            right = self.right_sides[guard[1]] = self.side([(guard[1], ())], -1)
        if left[1].keys().isdisjoint(right[1]):
            terms = left[3] + left[0] + right[0]
        else:
            total = {key: left[1].get(key, 0) + right[1].get(key, 0) for key in left[1] | right[1]}
            terms = left[3] + tuple(terms_of(total, 1, ()))
        if kind != "nsum":
            refuse_products(terms)
        if self.model.language == DL and [term[0] for term in terms] not in DIFFERENCES:
            raise Malformed("&diff must come down to u - v and a number; &sum takes any sum")
        self.model.constraints.append(
            Comparison(literal, is_strict, terms, str(relation), -left[2] - right[2], self.place)
        )

    def domain(self, literal: int, elements: list[tuple[int, Condition]], guard: Ids) -> None:
        if self.theory.terms[guard[0]] != "=":
            raise Malformed("&dom takes no other comparison than =")
        ranges = []
        for term in decided(elements, "dom"):
            first, last = self.arithmetic.operands(term, "..") or (term, term)
            ranges.append((self.arithmetic.number(first), self.arithmetic.number(last)))
        terms = self.linear(guard[1])
        self.model.constraints.append(Domain(literal, terms, tuple(ranges), self.place))

    def disjoint(self, literal: int, kind: str, elements: list[tuple[int, Condition]]) -> None:
        stretches = []
        for term, condition in elements:
            start, length = term, 1
            if kind == "disjoint":
                if not (operands := self.arithmetic.operands(term, "@")):
                    raise Malformed("an element of &disjoint must be start@length")
                start, length = operands[0], self.arithmetic.number(operands[1])
            if length > 0:
                stretches.append((self.linear(start), length, condition))
        self.model.constraints.append(Disjoint(literal, tuple(stretches), self.place))

    def objective(self, sign: int, elements: list[tuple[int, Condition]]) -> None:
        for term, condition in elements:
            operands = self.arithmetic.operands(term, "@")
            priority = self.arithmetic.number(operands[1]) if operands else 0
            terms = self.linear(operands[0] if operands else term, sign, condition)
            self.model.costs.append(Cost(priority, terms, self.place))
            self.program.priorities.add(priority)

    def show(self, elements: list[tuple[int, Condition]]) -> None:
        shown = self.model.shown = self.model.shown or set()
        for term in decided(elements, "show"):
            symbols = [self.arithmetic.symbol(each) for each in self.arithmetic.operands(term, "/")]
            if symbols and (symbols[0][0] < CONSTANT or symbols[1][0] != NUMBER):
                raise Malformed("&show takes variables, and signatures such as start/2")
            shown.add("/".join(map(text_of, symbols or [self.arithmetic.symbol(term)])))
            if not symbols:
                self.arithmetic.factor(term)  # as in clingcon, this alone makes it a variable


def terms_of(polynomial: Polynomial, sign: int, condition: Condition) -> list[Term]:
    return [
        (sign * times, variables, condition) for variables, times in polynomial.items() if times
    ]


def refuse_products(terms: Sequence[Term]) -> None:
    for term in terms:
        if len(term[1]) > 1:
            raise Malformed("variables are multiplied here, which only &nsum allows")


def decided(elements: list[tuple[int, Condition]], kind: str) -> list[int]:
    if any(condition for _, condition in elements):
        raise Malformed(f"grounding must decide the conditions in &{kind}")
    return [term for term, _ in elements]
