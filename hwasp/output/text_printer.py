"""clingo's text output, and that of the ASP, SAT and pseudo-Boolean competitions."""

from collections.abc import Iterator, Sequence
from itertools import zip_longest

from hwasp.api import Answer, Status
from hwasp.engine.gap import gap_text
from hwasp.output.printer import Printed, Printer

ASP_COMPETITION_RESULTS = {
    Status.UNKNOWN: "UNKNOWN\n",
    Status.SATISFIABLE: "",
    Status.UNSATISFIABLE: "INCONSISTENT\n",
    Status.OPTIMUM_FOUND: "OPTIMUM\n",
}
LONGEST_INPUT_NAME = 38
VALUE_LINE_WIDTH = 70


class TextPrinter(Printer):
    def print_header(self) -> None:
        style = self.style
        self._competing = style.competition and not self.formula
        self._comment = "c " if self.formula else "% " if self._competing else ""
        self._cost_label = "COST " if self._competing else "Optimization: "
        if self.formula:
            self._cost_label = "o "
        self._opb = self.run.input_format == "opb"
        if self._opb and style.quiet is None:
            self._atoms_level = Printed.LAST  # the competition takes all `v` lines for one answer
        self._before, self._after = style.atom_format or ("", "." if self._competing else "")
        self._between = self._after + style.separator + self._before
        if style.verbosity:
            name = style.inputs[0]
            if len(name) > LONGEST_INPUT_NAME + 1:
                name = "..." + name[-LONGEST_INPUT_NAME:]
            self._print_comment(style.solver)
            self._print_comment(f"Reading from {name}{' ...' if len(style.inputs) > 1 else ''}")

    def print_call(self) -> None:
        self._optimum: tuple[Answer, int, float, bool, bool] | None = None
        self._ends_worse = False  # the answer that was printed last is dearer than the optimum
        if self.style.verbosity:
            self._print_comment("Solving...")

    def end_call(self, exhausted: bool) -> None:
        """The competitions take the last answer for the result."""
        super().end_call(exhausted)
        if self.call_count and self._optimum and self._ends_worse:
            self.print_atoms = None
            self.print_answer(*self._optimum)

    def print_answer(
        self, answer: Answer, number: int, time: float, with_atoms: bool, with_costs: bool
    ) -> None:
        if self.formula or self._competing:
            if answer.optimal:
                self._optimum = answer, number, time, with_atoms, with_costs
            self._ends_worse = not answer.optimal
        text = ""
        if self.style.verbosity:
            text = f"{self._comment}Answer: {number} (Time: {time:.3f}s)\n"
        if with_atoms:
            if self._competing:
                text += "ANSWER\n"
            if self.print_atoms:
                self.sink.write(text)
                self.print_atoms(lambda: self.sink.write(self._answer_lines(answer)))
                text = ""
            else:
                text += self._answer_lines(answer)
        if answer.consequences:
            certain, possible = answer.consequences
            text += f"{self._comment}Consequences: [{certain};{possible}]\n"
        if with_costs:
            label, separator = self._cost_label, self.style.separator
            separator += label if separator.endswith("\n") else ""
            text += f"{label}{separator.join(map(str, answer.costs))}\n"
        self.sink.write(text)

    def _answer_lines(self, answer: Answer) -> str:
        values = answer.values
        if not values.language:
            return self._atom_lines(answer.atoms)
        if values.language == "dl" or self._competing:
            return self._atom_lines([*answer.atoms, *values.symbols()])
        pairs = " ".join([f"{variable}={value}" for variable, value in values.items()])
        cost = "" if values.stated_cost is None else f"Cost: {values.stated_cost}\n"
        return f"{self._atom_lines(answer.atoms)}Assignment:\n{pairs}\n{cost}"

    def _atom_lines(self, atoms: Sequence[str]) -> str:
        if self.run.has_bit_values and self.style.enum_mode not in ("brave", "cautious"):
            return f"v {''.join('0' if atom[0] == '-' else '1' for atom in atoms)}\n"
        if self.formula:
            return "".join(self._value_lines(atoms))
        return f"{self._before}{self._between.join(atoms)}{self._after}\n" if atoms else "\n"

    def print_summary(self, interruption: str | None) -> None:
        status, style = self.run.status, self.style
        if self._competing:
            self.sink.write(ASP_COMPETITION_RESULTS[status])
        else:
            self.sink.write(f"{'s ' if self.formula else ''}{status}\n")
        if explanation := self.run.explanation:
            self._print_comment(explanation.headline())
            for constraint in explanation.constraints:
                self._print_comment(str(constraint))
        if not (style.verbosity or style.statistics):
            return
        rows = [("", ""), *([(interruption, "1")] if interruption else []), *self._result_rows()]
        if style.verbosity:
            rows += self._time_rows()
        if style.statistics:
            from hwasp.output.statistics import text_rows

            rows += text_rows(self.run.statistics())
        width = 15 if self._comment else 13
        for label, value in rows:
            self._print_comment(f"{label:<{width}}: {value}" if value else label)

    def _result_rows(self) -> Iterator[tuple[str, str]]:
        run, consequences = self.run, self.consequences(self.run.exhausted)
        more = "" if run.exhausted else "+"
        yield "Models", f"{run.answer_count}{more}"
        if consequences:
            yield f"  {self.style.enum_mode.title()}", "unknown" if more else "yes"
        if run.costs:
            yield "  Optimum", "yes" if run.status is Status.OPTIMUM_FOUND else "unknown"
            if run.optimal_count > 1:
                yield "  Optimal", str(run.optimal_count)
            if self.style.opt_mode != "enum":
                yield "Optimization", " ".join(map(str, run.costs))
        if run.changes:
            added, removed = run.changes
            yield "Changes", str(len(added) + len(removed))
            yield from [("  Added", " ".join(added))] if added else ()
            yield from [("  Removed", " ".join(removed))] if removed else ()
        if consequences:
            yield "Consequences", f"{consequences[0]}{more}"
        if lower := self.open_lower_bound():
            pairs = zip_longest(lower, run.costs, fillvalue="*")
            yield "Bounds", " ".join(str(a) if a == b else f"[{a};{b}]" for a, b in pairs)
            if run.gap:
                yield "  Gap", gap_text(run.gap)
        figures = run.statistics()["search"] if run.costs or lower else {}
        gain, answers = figures.get("relaxation_gain"), figures.get("relaxation_answers")
        if gain or answers:
            yield "Relaxation", f"raised the bound by {gain}, and found {answers} of the answers"

    def _time_rows(self) -> Iterator[tuple[str, str]]:
        statistics = self.run.statistics()
        time, portfolio = statistics["time"], statistics["portfolio"]
        yield "Calls", str(self.call_count or 1)
        yield (
            "Time",
            f"{self.elapsed():.3f}s (Solving: {time['solving']:.2f}s "
            f"1st Model: {time['first_answer']:.2f}s Unsat: {time['unsat']:.2f}s)",
        )
        yield "CPU Time", f"{self.cpu_time():.3f}s"
        if portfolio:
            yield "Threads", f"{portfolio['threads']:<8} (Winner: {portfolio['winner']})"

    def _value_lines(self, literals: Sequence[str]) -> Iterator[str]:
        separator = self.style.separator
        separator += "v " if separator.endswith("\n") else ""
        line = ""
        for literal in literals:
            if len(line) >= VALUE_LINE_WIDTH and "\n" not in separator:
                yield f"v {line}\n"
                line = ""
            line += separator + literal if line else literal
        yield f"v {line}\n" if self._opb else f"v {line}{separator}0\n"

    def _print_comment(self, line: str) -> None:
        self.sink.write(f"{self._comment}{line}\n")
