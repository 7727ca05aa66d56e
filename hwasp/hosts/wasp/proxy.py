"""Stands in for a WASP script, which may be a heuristic, a propagator or both."""

from collections.abc import Callable

from hwasp.driving.assignment import Assignment
from hwasp.driving.atoms import Atoms
from hwasp.driving.driver import Proxy
from hwasp.driving.formula import Formula
from hwasp.hosts.wasp.heuristic import Heuristic
from hwasp.hosts.wasp.propagator import Propagator
from hwasp.hosts.wasp.script import Script, announce, breach, first_defined
from hwasp.hosts.wasp.variables import Variables

# A method is bound if the script defines one of its functions.
COUNTERPARTS = {
    "get_choice": ("selectLiteral", "choiceVars"),
    "on_conflict": ("onConflict",),
    "on_restart": ("onRestart", "onConflict"),
    "on_learn_clause": ("onLearningClause", "onLitInImportantClause"),
    "on_lit_in_conflict": ("onLitInvolvedInConflict",),
    "on_deletion": ("onDeletion",),
    "on_answer": ("onAnswerSet", "onConflict"),
    "check_answer": ("checkAnswerSet",),
    "on_unroll_watched": ("getLiterals",),
    "get_inferences": (
        "getLiterals",
        "checkPartialInterpretation",
        "simplifyAtLevelZero",
        "isProgramIncoherent",
    ),
}
SEEING_CLAUSES = ("onNewClause", "onLitInvolvedInConflict", *COUNTERPARTS["on_learn_clause"])
FREEZING = ("onFinishedParsing", "getVariablesToFreeze", "getAtomsToFreeze")
NEVER_CALLED = ("onUnfoundedSet", "onLoopFormula", "onNewLowerBound", "onNewUpperBound")
# Clauses that span no more levels than this are what WASP calls important.
IMPORTANT_GLUE = 2


class WaspProxy(Proxy):
    def __init__(self, script: Script) -> None:
        if script.defines("addWeakConstraints"):
            cause = "scripts cannot add weak constraints; write them in the program"
            raise breach(script, "addWeakConstraints", cause)
        self.script = script
        self.variables = Variables(script)
        self.heuristic = heuristic = Heuristic(script, self.variables)
        self.propagator = propagator = Propagator(script, self.variables)
        self.conflicts_at_deletion = -1
        delegated: dict[str, Callable[..., object]] = {
            "get_choice": lambda _: heuristic.get_choice(),
            "on_conflict": heuristic.on_conflict,
            "on_restart": heuristic.on_restart,
            "check_answer": propagator.check_answer,
            "on_unroll_watched": propagator.on_unroll_watched,
            "get_inferences": propagator.get_inferences,
        }
        for method, functions in COUNTERPARTS.items():
            wanted = first_defined(script, *functions)
            setattr(self, method, delegated.get(method, getattr(self, method)) if wanted else None)

    def locate(self, method: str) -> str:
        return self.script.locate(first_defined(self.script, *COUNTERPARTS.get(method, ())) or "")

    def warnings(self) -> list[str]:
        unused = filter(self.script.defines, NEVER_CALLED)
        return [f"{self.script.locate(name)}: {name} is never called" for name in unused]

    def close(self) -> None:
        self.script.close()

    def on_atoms(self, atoms: Atoms) -> None:
        """A script gets the name of every atom, so every atom is frozen."""
        literals = sorted(lit for signature in atoms for lit in atoms[signature].values())
        if not literals:  # the variables of DIMACS have names, but no predicate
            literals = list(filter(atoms.name, range(1, atoms._program.atom_count + 1)))
        self.variables.add(literals)
        announce(self.script, "onStartingParsing")
        theirs = self.variables.theirs
        self.script.name_variables({theirs[lit]: str(atoms.name(lit)) for lit in literals})

    def get_atoms_to_be_frozen(self, atoms: Atoms) -> list[int]:
        return list(self.variables.theirs)

    def get_watched_literals(self, atoms: Atoms) -> list[int]:
        watched = self.propagator.get_watched_literals()
        for name in (*FREEZING, "onStartingSimplifications"):
            announce(self.script, name)
        return watched

    def on_search(self, formula: Formula) -> None:
        script, variables = self.script, self.variables
        script.pulse_with(self.pulse)
        variables.start(self.assignment)
        if first_defined(script, *SEEING_CLAUSES) or not variables.ours:
            variables.add(formula.variables)
        announce(script, "onFinishedSimplifications")
        if script.defines("onStartingSolver"):
            counting = script.arity("onStartingSolver") != 0
            script.tell(
                "onStartingSolver", variables.count, len(formula.clauses) if counting else 0
            )
        if script.defines("onNewClause"):
            for clause in formula.clauses:
                script.tell("onNewClause", *variables.outward(clause))
        self.heuristic.read_tuning()

    def on_learn_clause(self, clause: list[int]) -> None:
        glue = len(set(map(self.assignment.level_of, clause)))
        literals = self.variables.outward(clause)
        announce(self.script, "onLearningClause", glue, len(literals), *literals)
        for lit in literals if glue <= IMPORTANT_GLUE else ():
            announce(self.script, "onLitInImportantClause", lit)

    def on_lit_in_conflict(self, lit: int) -> None:
        for involved in self.variables.outward([lit]):
            self.script.tell("onLitInvolvedInConflict", involved)

    def on_deletion(self, clause: list[int]) -> None:
        """WASP tells of each round of deletions, not of each clause."""
        if self.conflicts_at_deletion != self.assignment.conflicts:
            self.conflicts_at_deletion = self.assignment.conflicts
            self.script.tell("onDeletion")

    def on_answer(self, assignment: Assignment) -> None:
        self.heuristic.report_conflict()
        if self.script.defines("onAnswerSet"):
            # Except with choiceVars, a leading 0 lets a script index the answer by variable.
            padding = [] if self.script.defines("choiceVars") else [0]
            self.script.tell("onAnswerSet", *padding, *self.variables.true_literals())
