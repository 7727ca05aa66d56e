"""What a call asks of a program, which decides both its modes and what may be eliminated."""

from hwasp.program.program import Program
from hwasp.reasoning.options import Options
from hwasp.reasoning.projection import judged_conditions, projected_conditions


class Question:
    def __init__(self, program: Program, options: Options) -> None:
        self._program, self._options = program, options
        self.has_costs = bool(program.priorities) and options.opt_mode != "ignore"
        self.priorities = sorted(program.priorities, reverse=True) if self.has_costs else []
        self.optimising = self.has_costs and options.opt_mode != "enum"
        self.consequences = options.enum_mode in ("brave", "cautious")
        # Whether anything is asked of the answers that are left after optimisation, if any.
        lists_optima = options.opt_mode == "optN" or self.consequences or bool(options.best)
        self.enumerating = not self.optimising or lists_optima
        usual = int(not (self.optimising or self.consequences))
        self.limit = options.best or (usual if options.models is None else options.models)

    def kept_literals(self) -> list[int] | None:
        """Those of the program that the search must see. None stands for all atoms."""
        program, options = self._program, self._options
        several = self.enumerating and self.limit != 1
        conditions = judged_conditions if self.consequences else projected_conditions
        projected = conditions(program, options)
        # An eliminated atom would get its value without a choice, whatever the flags say.
        if (several and projected is None) or options.is_varied:
            return None
        kept = program.minimize.tolist()[1::3] if self.has_costs else []
        kept += program.totals.watched if program.totals else ()
        if projected is not None and (several or self.consequences):
            kept += projected.tolist()
        return kept
