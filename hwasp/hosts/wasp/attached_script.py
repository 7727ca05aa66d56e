"""One WASP script in a search: which of its functions are called, and in what order."""

from collections.abc import Callable, Mapping

from hwasp.driving.assignment import Assignment
from hwasp.driving.formula import Formula
from hwasp.hosts.wasp.heuristic import Heuristic
from hwasp.hosts.wasp.propagator import Propagator
from hwasp.hosts.wasp.script import Script, announce, breach, first_defined
from hwasp.hosts.wasp.variables import Variables

CHOOSING = ("selectLiteral", "choiceVars")
# A method is bound if the script defines one of its functions.
COUNTERPARTS = {
    "get_choice": CHOOSING,
    "on_conflict": ("onConflict",),
    "on_restart": ("onRestart", "onConflict"),
    "on_learn_clause": ("onLearningClause", "onLitInImportantClause"),
    "on_lit_in_conflict": ("onLitInvolvedInConflict",),
    "on_deletion": ("onDeletion",),
    "on_answer": ("onAnswerSet", "onConflict"),
    "check_answer": ("checkAnswerSet", "checkPartialInterpretation"),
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
TUNING = ("getPreferences", "initFallback", "factorFallback", "signFallback")
INFERRING = ("onLiteralTrue", "endPropagation", "getReason", "getReasonForLiteral")
FOR_HEURISTICS = (*CHOOSING, *TUNING, *SEEING_CLAUSES, "onConflict", "onRestart", "onDeletion")
BOUNDS = ("onNewLowerBound", "onNewUpperBound")
UNSUPPORTED = ("onUnfoundedSet", "onLoopFormula", "onLitInLearntClause", *BOUNDS)
WEIGHING = ("addWeakConstraints", "addWeightsForWeakConstraints")
# Clauses that span no more levels than this are what WASP calls important.
IMPORTANT_GLUE = 2


class AttachedScript:
    def __init__(self, script: Script, directory: str, is_plugin: bool) -> None:
        self.script = script
        self.warnings: list[str] = []
        self.refuse(WEIGHING, "scripts cannot add weak constraints; write them in the program")
        if not script.defines("getLiterals"):
            self.refuse(INFERRING, "a propagator needs getLiterals")
            self.leave_out(("onLiteralsUndefined",), " without getLiterals")
        if not first_defined(script, *COUNTERPARTS["check_answer"]):
            self.refuse(("getReasonsForCheckFailure",), "the script has no checkAnswerSet")
        for name in filter(script.defines, UNSUPPORTED):
            self.warnings.append(f"{script.locate(name)}: {name} is never called")
        if is_plugin:
            self.leave_out(FOR_HEURISTICS, " in a plugin; use --heuristic-scriptname")
        if not first_defined(script, *CHOOSING):
            self.leave_out(TUNING, " without selectLiteral")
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
        self.methods = {
            method: delegated.get(method) or getattr(self, method)
            for method, functions in COUNTERPARTS.items()
            if first_defined(script, *functions)
        }
        self.constrains = "check_answer" in self.methods or "get_inferences" in self.methods
        if script.defines("setScriptDirectory"):
            script.set_directory(directory)

    def refuse(self, names: tuple[str, ...], cause: str) -> None:
        """For functions whose absence would change the result."""
        if name := first_defined(self.script, *names):
            raise breach(self.script, name, cause)

    def leave_out(self, names: tuple[str, ...], why: str) -> None:
        for name in filter(self.script.defines, names):
            self.warnings.append(f"{self.script.locate(name)}: {name} is never called{why}")
            self.script.ignore(name)

    def locate(self, method: str) -> str:
        return self.script.locate(first_defined(self.script, *COUNTERPARTS.get(method, ())) or "")

    def name_variables(self, names: Mapping[int, str]) -> None:
        self.variables.add(names)
        announce(self.script, "onStartingParsing")
        theirs = self.variables.theirs
        self.script.name_variables({theirs[lit]: name for lit, name in names.items()})

    def end_parsing(self, formula: Formula) -> list[int]:
        """Returns the literals to watch. It waits for the search, to know what is settled."""
        self.assignment = self.variables.assignment = formula.assignment
        if first_defined(self.script, *SEEING_CLAUSES) or not self.variables.ours:
            self.variables.add(formula.variables)
        watched = self.propagator.get_watched_literals()
        for name in (*FREEZING, "onStartingSimplifications"):
            announce(self.script, name)
        return watched

    def start_solver(self, formula: Formula) -> None:
        script = self.script
        announce(script, "onFinishedSimplifications")
        if not script.defines("choiceVars"):
            self.tell_clauses(formula)
        self.heuristic.read_tuning()
        if script.defines("onStartingSolver"):
            clause_count = len(formula.clauses) if script.arity("onStartingSolver") != 0 else 0
            script.tell("onStartingSolver", self.variables.count, clause_count)
        # The paper's solver sends them earlier, but scripts may size their tables by that call.
        if script.defines("choiceVars"):
            self.tell_clauses(formula)

    def tell_clauses(self, formula: Formula) -> None:
        if self.script.defines("onNewClause"):
            for clause in formula.clauses:
                self.script.tell("onNewClause", *self.variables.outward(clause))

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
