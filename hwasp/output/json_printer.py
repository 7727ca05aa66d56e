"""clingo's JSON output, written as the answers arrive and laid out line for line as there."""

from _json import encode_basestring as quoted  # `json` itself takes milliseconds to import
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from hwasp.api import Answer, Status
from hwasp.output.printer import Exact, Printer

if TYPE_CHECKING:
    from hwasp.explain.explanation import Explanation

WITNESS = " " * 8
FIELD = " " * 10
NOT_FINITE = ("inf", "-inf", "nan")  # JSON has no such numbers


class JsonPrinter(Printer):
    def leaves_room_for_progress(self) -> bool:
        return super().leaves_room_for_progress() and not self.sink.is_terminal()

    def print_header(self) -> None:
        self._stop: float | None = None
        inputs = list(map(_as_unicode, self.style.inputs))
        self.sink.write(
            f'{{\n  "Solver": {quoted(self.style.solver)},\n'
            f'  "Input": {_render(inputs, "  ")},\n'
            '  "Call": [\n    {\n      "Start": 0.000'
        )

    def print_call(self) -> None:
        if self.call_count > 1:
            self.sink.write(f'{self._end_of_call()},\n    {{\n      "Start": {self._stop:.3f}')
            self.is_in_list = False
        self._stop = None

    def end_call(self, exhausted: bool) -> None:
        super().end_call(exhausted)
        self._stop = self._stop or self.elapsed()

    def _end_of_call(self) -> str:
        closing = "\n      ]" if self.is_in_list else ""
        return f'{closing},\n      "Stop": {self._stop:.3f}\n    }}'

    def print_answer(
        self, answer: Answer, number: int, time: float, with_atoms: bool, with_costs: bool
    ) -> None:
        text = ",\n" if self.is_in_list else ',\n      "Witnesses": [\n'
        self.is_in_list = True
        text += f'{WITNESS}{{\n{FIELD}"Time": {time:.3f}'
        if with_atoms:
            if self.formula:
                values = ", ".join(answer.atoms).replace("x", "")  # numbers, in OPB too
            else:
                values = ", ".join(map(quoted, [*answer.atoms, *answer.values.symbols()]))
            text += f',\n{FIELD}"Value": [\n{FIELD}  {values}\n{FIELD}]'
        if answer.consequences:
            text += f',\n{FIELD}"Consequences": {_render(_counts(answer.consequences), FIELD)}'
        if with_costs:
            text += f',\n{FIELD}"Costs": {_render(answer.costs, FIELD)}'
        self.sink.write(f"{text}\n{WITNESS}}}")

    def print_summary(self, interruption: str | None) -> None:
        statistics = self.run.statistics()
        summary: dict[str, Any] = {"Result": self.run.status.value}
        if explanation := self.run.explanation:
            summary["Explanation"] = _explanation_tree(explanation)
        if changes := self.run.changes:
            summary["Changes"] = {"Added": changes.added, "Removed": changes.removed}
        if self.style.verbosity or self.style.statistics:
            if interruption:
                summary[interruption] = 1
            summary["Models"] = self._models()
            if lower := self.open_lower_bound():
                summary["Bounds"] = {"Lower": lower, "Upper": self.run.costs}
                if self.run.gap:
                    summary["Gap"] = self.run.gap
        if self.style.verbosity:
            time, portfolio = statistics["time"], statistics["portfolio"]
            summary["Calls"] = self.call_count or 1
            summary["Time"] = {
                "Total": self.elapsed(),
                "Solve": time["solving"],
                "Model": time["first_answer"],
                "Unsat": time["unsat"],
                "CPU": self.cpu_time(),
            }
            if portfolio:
                summary.update(Threads=portfolio["threads"], Winner=portfolio["winner"])
        if (drivers := self.run.parameters) or self.style.seed:
            summary["Seed"] = self.style.seed
            summary["Parameters"] = {_as_unicode(name): Exact(drivers[name]) for name in drivers}
        if self.style.statistics:
            from hwasp.output.statistics import json_tree

            summary["Stats"] = json_tree(statistics)
        self.sink.write(f"{self._end_of_call()}\n  ],{_render(summary, '')[1:]}\n")

    def _models(self) -> dict[str, Any]:
        run = self.run
        models: dict[str, Any] = {
            "Number": run.answer_count,
            "More": "no" if run.exhausted else "yes",
        }
        if consequences := self.consequences(run.exhausted):
            models[self.style.enum_mode.title()] = "yes" if run.exhausted else "unknown"
            models["Consequences"] = _counts(consequences)
        if run.costs and self.style.opt_mode != "enum":
            models["Optimum"] = "yes" if run.status is Status.OPTIMUM_FOUND else "unknown"
            models["Optimal"] = run.optimal_count
            models["Costs"] = run.costs
        return models


def _explanation_tree(explanation: "Explanation") -> dict[str, Any]:
    constraints = []
    for file, line, text, values in explanation.constraints:
        constraints.append({"File": _as_unicode(file), "Line": line, "Text": text})
        if values is not None:
            constraints[-1]["Values"] = {name: str(value) for name, value in values.items()}
    return {
        "Summary": explanation.headline().rstrip(".:"),
        "Minimal": "yes" if explanation.is_minimal else "unknown",
        "Constraints": constraints,
    }


def _as_unicode(name: str) -> str:
    """A file name may hold bytes that are not UTF-8, and JSON may not."""
    return name.encode(errors="replace").decode()


def _counts(consequences: tuple[int, int]) -> dict[str, int]:
    certain, possible = consequences
    return {"True": certain, "Open": possible - certain}


def _render(value: object, indent: str) -> str:
    inner = indent + "  "
    if isinstance(value, Exact):
        import json

        finite = {key: str(x) if str(x) in NOT_FINITE else x for key, x in value.items()}
        return json.dumps(finite, indent=2).replace("\n", f"\n{indent}")
    if isinstance(value, Mapping):
        if not value:
            return "{}"
        fields = (f"{inner}{quoted(key)}: {_render(item, inner)}" for key, item in value.items())
        return "{\n" + ",\n".join(fields) + f"\n{indent}}}"
    if isinstance(value, list | tuple):
        return f"[\n{inner}{', '.join(_render(item, inner) for item in value)}\n{indent}]"
    if isinstance(value, float):
        return f"{value:.3f}"
    return str(int(value)) if isinstance(value, int) else quoted(str(value))
