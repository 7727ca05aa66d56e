"""Puts alarms before the statements that assign an aggregate over guessed atoms, the *sources*.

gringo writes nothing while it lists the sums, and cannot be stopped. But it can tell at once
whether a sum *may* pass a bound. So `T = #sum { W,I : p(I,W) }` gets these rules:

    many(1) :- #sum+ { |W|,W,I : p(I,W) } > 100, #count { W,I : p(I,W) } > 6.
    alarm :- many(N), () = @alarm(N).

and waits for them with `not alarm`. If the sums are few, none of this leaves a trace in the ground
program.
"""

import contextlib
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from hwasp.grounding.lazy.dependencies import reached
from hwasp.grounding.lazy.outline import TOKEN, Statement
from hwasp.grounding.totals import syntax
from hwasp.grounding.totals.candidates import Candidates
from hwasp.grounding.totals.edited_text import EditedText
from hwasp.grounding.totals.parsing import Unreadable, clauses_of
from hwasp.grounding.totals.sites import PREFIX
from hwasp.grounding.totals.syntax import Aggregate, Atom, Clause, Comparison, Literal, listed
from hwasp.joins import Signature
from hwasp.text.lexing import block_comment_end

ALARM = f"{PREFIX}alarm"


class Limits(NamedTuple):
    """An aggregate has more values than this only if both limits are passed."""

    values: int
    summands: int


FEW = Limits(100, 6)  # so few ground quickly, and their literals make good learnt clauses
HUGE = Limits(2000, 11)  # gringo takes seconds, or for ever
# A summand counts once more for each of these that it holds, so a sum beyond 32 bits is never few.
LARGE_WEIGHT = 2**28
# A row of a table costs a total two weight rules, as dear as so many values that gringo lists.
VALUES_PER_ROW = 32


class Source(NamedTuple):
    statement: Statement
    aggregates: list[tuple[Clause, Aggregate]]
    later: set[Signature]  # the predicates that depend on it
    table_size: int  # of the facts among which its value is looked up


def whole(statement: Statement, text: str) -> Statement:
    """With the brackets that may follow its full stop."""
    position = statement.start + len(statement.text)
    is_open = False
    while statement.tokens[0] in (":~", "#heuristic", "#external", "#const") and (
        match := TOKEN.search(text, position)
    ):
        position = match.end()
        if match[0] == "%*":
            position = block_comment_end(text, position)
        elif match[0] == "]":
            return statement._replace(text=text[statement.start : position])
        elif not (match[0].startswith("%") or (is_open := is_open or match[0] == "[")):
            break
    return statement


def sources_among(candidates: Candidates, text: str) -> dict[int, Source]:
    """By the position of their statements."""
    sources = {}
    for statement in candidates.statements:
        with contextlib.suppress(Unreadable):
            aggregates = [
                (clause, literal)
                for clause in clauses_of(whole(statement, text).text)
                for literal in clause.body
                if isinstance(literal, Aggregate)
                and set(syntax.assigned_by(literal)) - syntax.bound_by(clause.body)
                and syntax.predicates_in([literal]) & candidates.guessed
            ]
            if aggregates:
                later = reached(statement.heads, candidates.users)
                rows = max(_table_size(*each, candidates, text) for each in aggregates)
                sources[statement.start] = Source(statement, aggregates, later, rows)
    return sources


def _table_size(clause: Clause, aggregate: Aggregate, candidates: Candidates, text: str) -> int:
    """As in `total(S), price(S,P)`, as far as the text of the facts shows."""
    head, names = clause.head, syntax.assigned_by(aggregate)
    if not isinstance(head, Atom):
        return 0
    most = 0
    for user in (each for each in candidates.all if head.signature in each.positive):
        rows = {each: text.count(f"{each[0]}(") for each in user.positive - candidates.guessed}
        if max(rows.values(), default=0) > FEW.values:
            with contextlib.suppress(Unreadable):
                for body in (each.body for each in clauses_of(whole(user, text).text)):
                    atoms = [each for each in body if isinstance(each, Atom) and not each.sign]
                    values = {
                        term
                        for atom in atoms
                        if atom.signature == head.signature
                        for term, own in zip(atom.terms, head.terms, strict=True)
                        if own.name in names and term.kind == syntax.VARIABLE
                    } - {syntax.ANONYMOUS}
                    tables = (atom for atom in atoms if not values.isdisjoint(atom.terms))
                    most = max([most, *(rows.get(atom.signature, 0) for atom in tables)])
    return most


def add_alarm(edited: EditedText, source: Source, limits: Limits | None) -> None:
    """With no limits, it goes off in any case."""
    statement = source.statement
    many, gate = f"{PREFIX}many{statement.start}", f"{ALARM}{statement.start}"
    bodies = ["#true"] if limits is None else list(_conditions(source, limits))
    if bodies:
        rules = [f"{many}({statement.start}) :- {body}." for body in bodies]
        rules.append(f"{gate} :- {many}(N), () = @{ALARM}(N).")
        edited.add(statement, len(statement.text) - 1, f"; not {gate}")
        with_brackets = whole(statement, edited.source)
        edited.add(with_brackets, len(with_brackets.text), f" {' '.join(rules)} ")


def _conditions(source: Source, limits: Limits) -> Iterator[str]:
    limits = limits._replace(values=max(limits.values, VALUES_PER_ROW * source.table_size))
    for clause, assigned in source.aggregates:
        aggregate = syntax.with_tuples(assigned)
        if aggregate is None:
            continue
        domain, known = _usable(clause.body, set(), source.later)
        outer = syntax.global_variables(clause.body)
        if not syntax.variables_in(syntax.terms_in(aggregate.elements)) & outer <= known:
            continue
        tuples, summands, sizes = [], [], []
        for terms, _, literals in aggregate.elements:
            condition, bound = _usable(literals, known, source.later)
            if terms and syntax.variables_in(terms) <= bound and not _calls(terms):
                element = f"{listed(terms)} : {listed(condition) or '#true'}"
                tuples.append(element)
                sizes.append(f"|{terms[0]}|, {element}")
                summands.append(f"1+|{terms[0]}|/{LARGE_WEIGHT}, {element}")
        tests = [f"#count {{ {'; '.join(tuples)} }} > {limits.values}"]
        if aggregate.function.startswith("#sum"):
            tests = [
                f"#sum+ {{ {'; '.join(sizes)} }} > {limits.values}",
                f"#sum+ {{ {'; '.join(summands)} }} > {limits.summands}",
            ]
        yield syntax.body_text([*domain, *tests])


def _usable(
    literals: Sequence[Literal], known: set[str], later: set[Signature]
) -> tuple[list[Literal], set[str]]:
    """The literals that can be grounded before the statement, and the variables that they bind."""
    usable: list[Literal] = [
        literal
        for literal in literals
        if isinstance(literal, Comparison)
        or (isinstance(literal, Atom) and literal.signature not in later)
        if not _calls(literal.terms)
    ]
    while True:
        bound = syntax.bound_by(usable, known)
        safe = [literal for literal in usable if syntax.variables_in(literal.terms) <= bound]
        if len(safe) == len(usable):
            return safe, bound
        usable = safe


def _calls(terms: Sequence[syntax.Term]) -> bool:
    return any(term.kind == syntax.CALL for term in syntax.subterms(terms))
