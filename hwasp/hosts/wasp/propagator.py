"""The half of a WASP script that infers literals and checks answers: a lazy constraint."""

from collections.abc import Iterator
from itertools import pairwise

from hwasp.driving.assignment import Assignment
from hwasp.driving.progress import Progress
from hwasp.driving.responses import AddClause, Infer
from hwasp.hosts.wasp.script import Script, announce, breach, consult, first_defined
from hwasp.hosts.wasp.variables import FALSE, Variables

Lemmas = list[Infer | AddClause]


def follows_the_paper(script: Script) -> bool:
    """Whether it is for the paper's solver, which passes a position where WASP passes a level.

    That solver finds no answer unless both of the first two functions exist. WASP has neither.
    """
    return (
        all(map(script.defines, ("getAtomsToFreeze", "isProgramIncoherent", "onLiteralTrue")))
        and not script.defines("getVariablesToFreeze")
        and script.arity("onLiteralTrue") != 3
    )


class Propagator:
    def __init__(self, script: Script, variables: Variables) -> None:
        self.script = script
        self.variables = variables
        self.follows_the_paper = follows_the_paper(script)
        self.positions: dict[int, int] = {}  # of the watched literals, in the script's list
        self.settled: list[int] = []  # true before the search, and still to be told
        self.told: set[int] = set()
        self.started = False
        # Of one round of inferences.
        self.lemmas: Lemmas = []
        self.inferred: set[int] = set()
        self.conflicting = False
        # The last check failed, though none of its clauses was false.
        self.postponing = False
        self.partial_check_due = False
        self.progress = Progress()
        self.accepted = 0

    def get_watched_literals(self) -> list[int]:
        script, variables = self.script, self.variables
        if script.defines("getLiterals"):
            settled = variables.true_literals()
            given = [] if self.follows_the_paper else settled
            listed = script.ask("getLiterals", variables.count, *given)
            variables.checked("getLiterals", listed)
            self.positions = {lit: n for n, lit in enumerate(listed)}
            # WASP tells of these only here, so a script that reads them would count them twice.
            # One that does not would miss them, and we settle more literals than WASP does.
            if given and script.reads_past_first_argument("getLiterals"):
                self.told.update(settled)
            else:
                self.settled = [lit for lit in settled[1:] if lit in self.positions]
        if script.defines("checkPartialInterpretation"):
            return list(variables.theirs)
        return [variables.ours[lit] for lit in self.positions if abs(lit) != FALSE]

    def simplify(self) -> None:
        """Before the search. What follows waits for the first `get_inferences`."""
        script, variables = self.script, self.variables
        if variables.assignment._solver.inconsistent:
            return
        if self.settled:
            self.report_fixed()
            self.propagate(self.settled)
        for lit in variables.checked("simplifyAtLevelZero", consult(script, "simplifyAtLevelZero")):
            if not variables.is_true(lit):
                self.lemmas.append(AddClause(variables.inward([lit]) or []))
        if any(consult(script, "isProgramIncoherent")):
            self.lemmas.append(AddClause([]))

    def get_inferences(self, assignment: Assignment, changes: list[int]) -> Lemmas:
        if self.started:
            self.lemmas, self.conflicting = [], False
            self.inferred.clear()
        self.started = True
        self.report_fixed()
        if not self.conflicting:
            watched = filter(self.positions.__contains__, self.variables.outward(changes))
            self.propagate([lit for lit in watched if lit not in self.told])
        if self.script.defines("checkPartialInterpretation"):
            self.partial_check_due = True
            if not self.lemmas:
                return self.check_partial()
        return self.lemmas

    def report_fixed(self) -> None:
        if self.script.defines("onLitAtLevelZero") and self.variables.level() == 0:
            self.variables.report_changes()

    def propagate(self, literals: list[int]) -> None:
        self.tell_true(literals)
        if not self.conflicting and self.script.defines("endPropagation"):
            self.infer("endPropagation", self.variables.level())

    def tell_true(self, literals: list[int]) -> None:
        """After a conflict the rest go untold; they are about to be undone."""
        script, level = self.script, self.variables.level()
        if literals and script.defines("onLiteralsTrue"):
            self.told.update(literals)
            self.infer("onLiteralsTrue", level, *literals)
        elif script.defines("onLiteralTrue"):
            with_position = self.follows_the_paper or script.arity("onLiteralTrue") == 3
            for lit in literals:
                self.told.add(lit)
                position = [self.positions[lit]] if with_position else []
                self.infer("onLiteralTrue", lit, *position, *self.level_argument())
                if self.conflicting:
                    break

    def level_argument(self) -> list[int]:
        return [] if self.follows_the_paper else [self.variables.level()]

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

    def on_unroll_watched(self, literals: list[int]) -> None:
        undone = [lit for lit in self.variables.outward(reversed(literals)) if lit in self.told]
        if undone:
            self.told.difference_update(undone)
            announce(self.script, "onLiteralsUndefined", *self.level_argument(), *undone)

    def check_answer(self, assignment: Assignment) -> Lemmas:
        self.postponing = False
        lemmas = self.check_partial() if self.partial_check_due else []
        if not (lemmas or self.postponing) and self.script.defines("checkAnswerSet"):
            lemmas = self.check("checkAnswerSet", 0)
        self.accepted += not (lemmas or self.postponing)
        if self.postponing:  # WASP would go round for ever
            candidate = tuple(self.variables.true_literals())
            if self.progress.is_stuck(assignment.conflicts + self.accepted, candidate):
                cause = "no progress: the check keeps failing, and none of the clauses is false"
                raise breach(self.script, "getReasonsForCheckFailure", cause)
        return lemmas

    def check_partial(self) -> Lemmas:
        lemmas = self.check("checkPartialInterpretation", self.variables.level())
        self.partial_check_due = self.postponing
        return lemmas

    def check(self, name: str, first_argument: int) -> Lemmas:
        self.postponing = False
        verdict = self.script.ask(name, first_argument, *self.variables.true_literals())
        if verdict != [0]:  # as in WASP, no verdict accepts
            return []
        if not self.script.defines("getReasonsForCheckFailure"):
            raise breach(self.script, name, "a failed check needs getReasonsForCheckFailure")
        clauses = list(self.failure_clauses("getReasonsForCheckFailure"))
        is_true = self.variables.is_true
        self.postponing = not any(all(is_true(-lit) for lit in clause) for clause in clauses)
        if self.postponing:
            clauses = list(filter(self.progress.is_new, clauses))
        inward = map(self.variables.inward, clauses)
        return [AddClause(clause) for clause in inward if clause is not None]

    def failure_clauses(self, name: str) -> Iterator[list[int]]:
        numbers = self.script.ask(name)
        if len(numbers) < 3 or numbers[0] or numbers[-1]:
            raise breach(self.script, name, "expected clauses between zeros, as in [0, -2, 3, 0]")
        zeros = [index for index, number in enumerate(numbers) if number == 0]
        for start, end in pairwise(zeros):
            yield self.variables.checked(name, numbers[start + 1 : end])
