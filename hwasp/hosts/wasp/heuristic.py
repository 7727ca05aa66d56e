"""The half of a WASP script that makes choices, with `choiceVars` or `selectLiteral`.

Where WASP's code and its manual disagree, this follows the code: a list of choices is decided from
its first literal to its last. The markers `ignorePolarity` and `fallback` are not needed.
"""

from collections import deque
from dataclasses import replace

from hwasp.driving.responses import AddClause, Fallback, Response, Unroll
from hwasp.hosts.wasp.script import Script, announce, breach, consult
from hwasp.hosts.wasp.variables import FALSE, Variables

# A list that ends in 0 is a command. Its code stands before the 0, and its argument before that.
CHOOSE, RESTART, FALL_BACK, UNROLL, GIVE_UP = range(5)
ARGUMENT_COUNTS = {CHOOSE: 1, RESTART: 0, FALL_BACK: 1, UNROLL: 1, GIVE_UP: 0}


class Heuristic:
    def __init__(self, script: Script, variables: Variables) -> None:
        self.script = script
        self.variables = variables
        self.name = "selectLiteral" if script.defines("selectLiteral") else "choiceVars"
        self.minds_signs = script.defines("onChoiceContradictory")
        self.tuning = Fallback()
        self.preferences: list[int] = []  # as the solver's literals
        self.default_turns = 0  # left of a fallback with preferences; for ever if negative
        self.plan: deque[int] = deque()
        self.plan_backjumps = 0
        self.made: list[int] = []
        self.conflict_unreported = False

    def read_tuning(self) -> None:
        self.preferences = self.read_literals("getPreferences")
        self.tuning = Fallback(
            activity=self.read_scores("initFallback"),
            factor=self.read_scores("factorFallback"),
            sign=dict.fromkeys(self.read_literals("signFallback"), True),
        )

    def read_literals(self, name: str) -> list[int]:
        literals = self.variables.checked(name, consult(self.script, name))
        return [self.variables.ours[lit] for lit in literals if abs(lit) != FALSE]

    def read_scores(self, name: str) -> dict[int, float]:
        numbers = consult(self.script, name)
        if len(numbers) % 2:
            raise breach(self.script, name, "expected pairs of a value and a variable")
        values, variables = numbers[::2], numbers[1::2]
        # WASP reads each value before its variable, though its manual says the opposite.
        if not all(0 < variable <= self.variables.count for variable in variables):
            values, variables = variables, values
        pairs = zip(self.variables.checked(name, variables), values, strict=True)
        return {self.variables.ours[lit]: value for lit, value in pairs if abs(lit) != FALSE}

    def get_choice(self) -> Response:
        if self.default_turns:
            return self.take_default_turn()
        variables = self.variables
        variables.report_changes()
        self.report_conflict()
        if len(variables.trail) == variables.count:
            return self.fall_back(1)  # what is left to decide is unknown to the script
        if self.plan_backjumps != variables.assignment.backjumps:
            self.plan_backjumps = variables.assignment.backjumps
            self.plan.clear()
        if (table := self.script.table("waspInterpretation")) is not None:
            table.update(variables.interpretation())
        proposals = set()
        while not (lit := self.next_planned()):
            arguments = self.partial_interpretation()
            proposal = tuple(self.script.ask(self.name, *arguments))
            if proposal in proposals:
                return self.fall_back(1)  # WASP would ask for ever
            proposals.add(proposal)
            if response := self.read_proposal(proposal):
                return response
        return variables.ours[lit]

    def partial_interpretation(self) -> list[int]:
        wanted = self.script.defines("partialInterpretation")
        return self.variables.true_literals() if wanted else []

    def read_proposal(self, proposal: tuple[int, ...]) -> Response:
        """Choices go to the plan, and give None."""
        if proposal and proposal[-1]:
            self.plan += self.variables.checked(self.name, list(proposal))
            return None
        if len(proposal) < 2 or ARGUMENT_COUNTS.get(proposal[-2]) != len(proposal) - 2:
            expected = "literals, [lit, 0, 0], [1, 0], [n, 2, 0], [variable, 3, 0] or [4, 0]"
            raise breach(self.script, self.name, f"expected {expected}, but got {list(proposal)}")
        argument, code = proposal[0], proposal[-2]
        if code == RESTART:
            return Unroll()
        if code == FALL_BACK:
            return self.fall_back(argument)
        if code == GIVE_UP:
            return AddClause([])
        self.variables.checked(self.name, [argument])
        if code == UNROLL:
            return Unroll(self.variables.ours.get(argument))
        self.plan.append(argument)
        return None

    def next_planned(self) -> int | None:
        while self.plan:
            lit = self.plan.popleft()
            if self.variables.is_free(lit):
                self.remember(lit)
                return lit
            if self.variables.is_true(lit):
                self.remember(lit)
            elif self.minds_signs:
                self.plan.clear()
                self.script.tell("onChoiceContradictory", lit)
        return None

    def remember(self, lit: int) -> None:
        if self.script.defines("onConflict"):
            self.made.append(lit)

    def fall_back(self, choices: int) -> Response:
        if not self.preferences:
            return self.hand_over(choices)
        self.default_turns = choices or -1
        return self.take_default_turn()

    def take_default_turn(self) -> Response:
        """WASP's default heuristic decides the preferred literals before all others."""
        self.default_turns -= 1
        return self.variables.assignment.first_free(self.preferences) or self.hand_over(1)

    def hand_over(self, choices: int) -> Fallback:
        tuning, self.tuning = self.tuning, Fallback()
        return replace(tuning, n=choices)

    def on_conflict(self, lit: int) -> None:
        self.report_conflict()
        self.conflict_unreported = True

    def report_conflict(self) -> None:
        """WASP tells of a conflict after the backjump, with the last choice that still stands."""
        if not self.conflict_unreported:
            return
        self.conflict_unreported = False
        made, is_true = self.made, self.variables.is_true
        standing = next((n for n, lit in enumerate(made) if not is_true(lit)), len(made))
        refuted = [lit for lit in made[standing : standing + 1] if is_true(-lit)]
        del made[standing:]
        if refuted and self.minds_signs:
            self.script.tell("onChoiceContradictory", *refuted)
        else:
            self.script.tell("onConflict", made[-1] if made else 0)

    def on_restart(self) -> None:
        self.report_conflict()
        self.plan.clear()
        self.made.clear()
        announce(self.script, "onRestart")
