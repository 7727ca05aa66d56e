"""`--verify` as a part of each call."""

from hwasp.engine.call import Plugin
from hwasp.engine.reasoner import Reasoner
from hwasp.reasoning.model import Model
from hwasp.verifier import Verifier


class Verification(Plugin):
    runs_in_racers = True

    def on_model(self, reasoner: Reasoner, model: Model) -> None:
        verifier = Verifier(reasoner.program, reasoner.solver.pulse, reasoner.session.given_atoms())
        true_atoms = reasoner.true_atoms()
        verifier.check(true_atoms, model.costs or None, model.values)
        if reasoner.program.totals:
            from hwasp.verifier.totals import check_totals

            check_totals(reasoner.program, true_atoms, model.costs, model.totals)
