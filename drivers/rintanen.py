"""Rintanen's planning heuristic: choose actions that support the goals, and nothing else.

occurs(A,T) leads from the state holds(F,T) to the state holds(F,T+1), as in strips.lp.

From each goal, scan back in time for a true action that achieves it, and go on with that action's
preconditions. If a step where the goal is false comes first, choose an achieving action there.
Once everything is supported, fluents keep their values and the other actions are false.
"""

from collections import defaultdict
from collections.abc import Iterator

from hwasp import Assignment, Atoms, Choice, Driver, Response

Term = int | str


class Rintanen(Driver):
    needs = ("horizon/1", "goal/1", "add/2", "holds/2", "occurs/2")

    def on_atoms(self, atoms: Atoms) -> None:
        self.holds, self.occurs = atoms["holds/2"], atoms["occurs/2"]
        self.horizon = max((n for (n,) in atoms["horizon/1"] if isinstance(n, int)), default=0)
        self.goals = [fluent for (fluent,) in atoms["goal/1"]]
        self.preconditions = defaultdict(list)
        for action, fluent in atoms.get("pre/2", {}):
            self.preconditions[action].append(fluent)
        self.achievers = defaultdict(list)
        for action, fluent in atoms["add/2"]:
            self.achievers[fluent].append(action)

    def get_choice(self, assignment: Assignment) -> Iterator[Response]:
        while action := self.missing_action(assignment):
            yield action
        for step in range(self.horizon):
            for (fluent, time), lit in self.holds.items():
                if time == step + 1 and assignment.is_free(lit):
                    yield -lit if self.is_false(fluent, step, assignment) else lit
        yield Choice([-lit for lit in self.occurs.values()])

    def is_false(self, fluent: Term, time: int, assignment: Assignment) -> bool:
        """The grounder leaves out the atoms that can never hold."""
        return (fluent, time) not in self.holds or assignment.is_false(self.holds[fluent, time])

    def missing_action(self, assignment: Assignment) -> int | None:
        """A free action for the first goal or subgoal that no true action supports."""
        stack = [(goal, self.horizon) for goal in reversed(self.goals)]
        seen = set()
        while stack:
            fluent, time = subgoal = stack.pop()
            if subgoal in seen:
                continue
            seen.add(subgoal)
            for step in reversed(range(time)):
                actions = {
                    self.occurs[action, step]: action
                    for action in self.achievers[fluent]
                    if (action, step) in self.occurs
                }
                if taken := assignment.first_true(actions):
                    needed = self.preconditions[actions[taken]]
                    stack += [(precondition, step) for precondition in reversed(needed)]
                    break
                if self.is_false(fluent, step, assignment):
                    return assignment.first_free(actions)
        return None
