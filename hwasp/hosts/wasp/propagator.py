"""The half of a WASP script that infers literals and checks answers: a lazy constraint."""

from collections.abc import Iterator
from itertools import pairwise

from hwasp.driving.assignment import Assignment
from hwasp.driving.responses import AddClause, Infer
from hwasp.hosts.wasp.script import Script, announce, breach, consult, first_defined
from hwasp.hosts.wasp.variables import FALSE, Variables

Lemmas = list[Infer | AddClause]


class Propagator:
    def __init__(self, script: Script, variables: Variables) -> None:
        self.script = script
        self.variables = variables
        self.positions: dict[int, int] = {}  # of the watched literals, in the script's list
        self.told: set[int] = set()
        self.started = False
        # Of one round of inferences.
        self.lemmas: Lemmas = []
        self.inferred: set[int] = set()
        self.conflicting = False

    def get_watched_literals(self) -> list[int]:
        variables = self.variables
        listed = consult(self.script, "getLiterals", variables.count, -FALSE)
        self.positions = {lit: n for n, lit in enumerate(variables.checked("getLiterals", listed))}
        if self.script.defines("checkPartialInterpretation"):
            return list(variables.theirs)
        return [variables.ours[lit] for lit in self.positions if abs(lit) != FALSE]

    def get_inferences(self, assignment: Assignment, changes: list[int]) -> Lemmas:
        script, level = self.script, self.variables.level()
        self.lemmas, self.conflicting = [], False
        self.inferred.clear()
        if script.defines("onLitAtLevelZero") and level == 0:
            self.variables.report_changes()
        self.tell_true([lit for lit in self.variables.outward(changes) if lit in self.positions])
        if not self.conflicting and script.defines("endPropagation"):
            self.infer("endPropagation", level)
        if not self.started:
            self.started = True
            self.simplify()
        if not self.lemmas and script.defines("checkPartialInterpretation"):
            return self.check("checkPartialInterpretation", level)
        return self.lemmas

    def tell_true(self, literals: list[int]) -> None:
        """After a conflict the rest go untold; they are about to be undone."""
        script, level = self.script, self.variables.level()
        if literals and script.defines("onLiteralsTrue"):
            self.told.update(literals)
            self.infer("onLiteralsTrue", level, *literals)
        elif script.defines("onLiteralTrue"):
            with_position = script.arity("onLiteralTrue") == 3
            for lit in literals:
                self.told.add(lit)
                position = [self.positions[lit]] if with_position else []
                self.infer("onLiteralTrue", lit, *position, level)
                if self.conflicting:
                    break

    def infer(self, name: str, *arguments: int) -> None:
        script, variables = self.script, self.variables
        literals = script.ask(name, *arguments)
        if literals in ([], [0]):
            return
        variables.checked(name, literals)
        explainer = first_defined(script, "getReasonForLiteral", "getReason")
        if explainer is None:
            raise breach(script, name, "an inference needs getReason or getReasonForLiteral")
        shared = script.ask(explainer) if explainer == "getReason" else None
        false = [lit for lit in literals if variables.is_true(-lit) or -lit in self.inferred]
        self.conflicting = bool(false)
        for lit in false[:1] or literals:
            if not (variables.is_true(lit) or lit in self.inferred):
                self.add(lit, explainer, script.ask(explainer, lit) if shared is None else shared)

    def add(self, lit: int, explainer: str, reason: list[int]) -> None:
        """A reason is the rest of a clause, so its literals are false."""
        variables = self.variables
        if not reason and variables.level():
            raise breach(self.script, explainer, f"the reason for literal {lit} is empty")
        for cause in variables.checked(explainer, reason):
            if not (variables.is_true(-cause) or -cause in self.inferred):
                complaint = f"literal {cause} is in the reason for {lit}, but it is not false"
                raise breach(self.script, explainer, complaint)
        self.inferred.add(lit)
        if clause := variables.inward([lit, *reason]):
            self.lemmas.append(Infer(clause[0], [-cause for cause in clause[1:]]))
        else:
            self.lemmas.append(AddClause([]))

    def simplify(self) -> None:
        facts = consult(self.script, "simplifyAtLevelZero")
        for lit in self.variables.checked("simplifyAtLevelZero", facts):
            if (clause := self.variables.inward([lit])) is not None:
                self.lemmas.append(AddClause(clause))
        if any(consult(self.script, "isProgramIncoherent")):
            self.lemmas.append(AddClause([]))

    def on_unroll_watched(self, literals: list[int]) -> None:
        undone = [lit for lit in self.variables.outward(reversed(literals)) if lit in self.told]
        if undone:
            self.told.difference_update(undone)
            announce(self.script, "onLiteralsUndefined", self.variables.level(), *undone)

    def check_answer(self, assignment: Assignment) -> Lemmas:
        return self.check("checkAnswerSet", 0)

    def check(self, name: str, first_argument: int) -> Lemmas:
        verdict = self.script.ask(name, first_argument, *self.variables.true_literals())
        if verdict != [0]:  # as in WASP, no verdict accepts
            return []
        if not self.script.defines("getReasonsForCheckFailure"):
            raise breach(self.script, name, "a failed check needs getReasonsForCheckFailure")
        clauses = list(self.failure_clauses("getReasonsForCheckFailure"))
        if not any(all(self.variables.is_true(-lit) for lit in clause) for clause in clauses):
            raise breach(self.script, "getReasonsForCheckFailure", "none of the clauses is false")
        inward = map(self.variables.inward, clauses)
        return [AddClause(clause) for clause in inward if clause is not None]

    def failure_clauses(self, name: str) -> Iterator[list[int]]:
        numbers = self.script.ask(name)
        if len(numbers) < 3 or numbers[0] or numbers[-1]:
            raise breach(self.script, name, "expected clauses between zeros, as in [0, -2, 3, 0]")
        zeros = [index for index, number in enumerate(numbers) if number == 0]
        for start, end in pairwise(zeros):
            yield self.variables.checked(name, numbers[start + 1 : end])
