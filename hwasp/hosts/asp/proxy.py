"""Stands in for a driver that is a logic program."""

from collections.abc import Iterable, Iterator
from functools import partial

from hwasp.driving.assignment import Assignment
from hwasp.driving.atoms import Atoms
from hwasp.driving.changes import Changes
from hwasp.driving.driver import Proxy
from hwasp.driving.formula import Formula
from hwasp.driving.responses import AddClause, AnySign, Choice, Infer, Response
from hwasp.errors import DriverError
from hwasp.hosts.asp import vocabulary as words
from hwasp.hosts.asp.answer import Answer
from hwasp.hosts.asp.evaluator import Evaluator
from hwasp.hosts.asp.source import Source

FREE_RULE = "free(A) :- atom(A), not true(A), not false(A).\n"
CHOOSING = ("get_choice", "choice", "unroll", "fallback", "activity", "factor", "sign")


class AspProxy(Proxy):
    reads_formula = False

    def __init__(self, source: Source, evaluator: Evaluator) -> None:
        self.source = source
        self.evaluator = evaluator
        self.needs, self.restarts = source.needs, source.restarts
        self.names: dict[int, str] = {}
        self.literals: dict[str, int] = {}
        self.watched: list[int] = []
        self.trail: list[int] = []
        self.news = {"on_search"}  # the facts that only the next request will have
        self.clauses: list[AddClause] = []  # of the last answer, still to be added
        self.is_busy = False  # it stays so after a request that was broken off
        self.bind()

    def bind(self) -> None:
        mentions = self.source.mentions
        for event in ("on_restart", "on_answer", *words.LITERAL_EVENTS, *words.CLAUSE_EVENTS):
            setattr(self, event, partial(self.hear, event) if mentions(event) else None)
        wanted = {
            "get_inferences": mentions("get_inferences", "infer"),
            "check_answer": mentions("check_answer"),
        }
        adding = mentions("add_clause") and not any(wanted.values())
        wanted["get_choice"] = adding or mentions(*CHOOSING)
        if not any(wanted.values()) and not mentions("freeze"):
            raise DriverError(
                f"{self.source.path}: the program derives no response, such as choice or fallback"
            )
        for request in words.REQUESTS:
            if not wanted[request]:
                setattr(self, request, None)

    def locate(self, method: str) -> str:
        return self.source.locate(method)

    def warnings(self) -> list[str]:
        return self.evaluator.warnings

    def on_atoms(self, atoms: Atoms) -> None:
        self.names, self.literals = {}, {}
        for signature in filter(self.source.reads, atoms):
            predicate = signature.rpartition("/")[0]
            for arguments, lit in atoms[signature].items():
                name = f"{predicate}({','.join(map(str, arguments))})" if arguments else predicate
                self.names[lit], self.literals[name] = name, lit

    def get_atoms_to_be_frozen(self, atoms: Atoms) -> list[int]:
        if not self.source.mentions("freeze", "watch"):
            return []
        self.start(words.SET_UP_REQUESTS, [])
        answer = self.solve("get_frozen_atoms")
        self.watched = answer.watched()
        return answer.frozen()

    def get_watched_literals(self, atoms: Atoms) -> list[int]:
        return self.watched

    def on_search(self, formula: Formula) -> None:
        """What is assigned now holds for good, so it joins the fixed part."""
        assignment, mentions = self.assignment, self.source.mentions
        self.trail, self.news, self.clauses = [], {"on_search"}, []
        fixed = assignment.true([*self.names, *(-lit for lit in self.names)])
        free = assignment.free(self.names) if mentions("true", "false", "free") else []
        followed = [*free, *(-lit for lit in free)]
        self.changes = Changes(assignment, followed)
        switches = [*map(self.value, followed), *words.WITHOUT_LITERALS]
        for name in filter(mentions, words.WITH_LITERALS):
            switches.append(f"{name}(A,(p;n)) : atom(A)")
        if mentions(words.RELAXED):
            switches.append(f"{words.RELAXED}(A,10*(0..10)) : atom(A)")
        if mentions("remember"):
            switches.append("remembered(T) : remember(T)")
        self.start(map(self.value, fixed), switches)

    def start(self, facts: Iterable[str], switches: list[str]) -> None:
        mentions = self.source.mentions
        shown = [each for each in words.RESPONSES if mentions(each.partition("/")[0])]
        lines = [*(f"atom({name})" for name in self.literals), *facts]
        lines += [f"#show {signature}" for signature in shown]
        rules = FREE_RULE if mentions("free") else ""
        self.evaluator.start(rules + "".join(f"{line}.\n" for line in lines), switches)

    def value(self, lit: int) -> str:
        return f"true({self.names[lit]})" if lit > 0 else f"false({self.names[-lit]})"

    def hear(self, event: str, subject: object = None) -> None:
        self.news.add(event)
        for lit in subject if isinstance(subject, list) else [subject]:
            if isinstance(lit, int) and abs(lit) in self.names:
                self.news.add(f"{event}({self.names[abs(lit)]},{'p' if lit > 0 else 'n'})")

    def get_choice(self, assignment: Assignment) -> Response:
        """Clauses come first, then an unroll, then a choice that is free, then the fallback."""
        if not self.clauses:
            answer = self.request("get_choice")
            self.clauses = answer.clauses()[::-1]
        if self.clauses:
            return self.clauses.pop()
        if unrolls := answer.unrolls():
            return min(unrolls, key=lambda each: self.depth(each.lit))
        choices = answer.choices()
        if assignment.first_free(c.lit if isinstance(c, AnySign) else c for c in choices):
            return Choice(choices)
        return answer.fallback()

    def depth(self, lit: int | None) -> float:
        level = self.assignment.level_of(lit) if lit else 0
        return float("inf") if level is None else level

    def get_inferences(self, assignment: Assignment, changes: list[int]) -> list[Infer | AddClause]:
        if self.source.mentions(words.CHANGED):
            self.hear(words.CHANGED, changes)
        answer = self.request("get_inferences")
        return [*answer.inferences(), *answer.clauses()]

    def check_answer(self, assignment: Assignment) -> list[Infer | AddClause]:
        answer = self.request("check_answer")
        broken = [each for each in answer.inferences() if assignment.is_false(each.lit)]
        return [*broken, *answer.clauses()]

    def get_statistics(self) -> dict[str, int]:
        if self.is_busy or not self.source.mentions("get_statistics"):
            return {}
        return self.request("get_statistics").figures()

    def request(self, name: str) -> Answer:
        switch, self.is_busy = self.evaluator.switch, True
        kept, literals, _ = self.changes.take()
        for lit in self.trail[kept:]:
            switch(self.value(lit), False)
        self.trail[kept:] = literals
        passing = [name, *sorted(self.news), *self.relaxed_facts()]
        for fact in (*map(self.value, literals), *passing):
            switch(fact, True)
        answer = self.solve(name)
        for fact in passing:
            switch(fact, False)
        self.news = {f"remembered({term})" for term in answer.memories()}
        self.is_busy = False
        return answer

    def relaxed_facts(self) -> Iterator[str]:
        for lit in self.names if self.source.mentions(words.RELAXED) else ():
            if (value := self.assignment.relaxed(lit)) is not None:
                yield f"{words.RELAXED}({self.names[lit]},{10 * round(10 * value)})"

    def solve(self, request: str) -> Answer:
        symbols = self.evaluator.solve(self.pulse)
        if symbols is None:
            raise DriverError(
                f"{self.source.path}: in {request}: the driver's program has no answer"
            )
        return Answer(symbols, request, self.source, self.literals)
