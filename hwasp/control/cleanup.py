"""Lets the grounder learn what the search has fixed, as late as it can.

A step's end takes clingo about as long as our own translation. So it waits until something needs
it: a program that is grounded once and then only asked never pays.
"""

from collections.abc import Sequence

import clingo

from hwasp.control.grounder import Grounder
from hwasp.engine.growing_session import GrowingSession


class Cleanup:
    def __init__(self, grounder: Grounder, session: GrowingSession) -> None:
        self._grounder = grounder
        self._session = session
        self.is_enabled = True
        self.is_observed = False  # then each step ends with its call, and the facts lag by one
        self.is_possible = False  # as in clingo: from a call to the next statement
        self.is_behind = False  # a call has ended a step that is still open in the grounder
        self.has_run = False
        self.has_statements = True  # in the grounder's open step
        self._fixed_count = 0  # at the end of the grounder's last step

    def note_call(self) -> None:
        self.is_possible, self.is_behind = True, not self.is_observed

    def open_step(self) -> None:
        if self.is_enabled:
            self.run()
        self.catch_up()
        self.is_possible, self.has_statements = False, True

    def run(self) -> None:
        if self.is_possible:
            self.catch_up()
            self.is_possible, self.has_run = False, True
            if not self._grounder.is_conflicting:  # or it would delete atoms at random
                self._grounder.cleanup()

    def catch_up(self) -> None:
        if self.is_behind and (self.has_statements or self._has_new_facts()):
            self.end_step(())
        self.is_behind = False

    def _has_new_facts(self) -> bool:
        return self._fixed_count != len(self._session.solver.trail.literals)

    def end_step(self, assumptions: Sequence[int]) -> None:
        session = self._session
        facts = session.fixed(self._grounder.atom_reader.open_numbers())
        if session.solver.inconsistent:  # which leaves nothing to ground
            facts = [1, -1]
        elif not self.is_observed and (lowest := min(facts, default=0)) < 0:
            # clasp overlooks a last atom if it drops its rules, and gives the number to one of its
            # own. This makes it known, and changes nothing about a false atom.
            self._grounder.tell_external(-lowest, clingo.TruthValue.Release.value)
        self._fixed_count, self.has_statements = len(session.solver.trail.literals), False
        self._grounder.end_step(facts, assumptions)
