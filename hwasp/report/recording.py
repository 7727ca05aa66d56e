"""The trace and the report: the files of one run or one `Control`."""

from contextlib import suppress
from itertools import compress, count
from os.path import realpath
from pathlib import Path

from hwasp.driving.group import DriverGroup
from hwasp.engine.answers import Status
from hwasp.engine.call import Call, Plugin
from hwasp.engine.reasoner import Reasoner
from hwasp.errors import HwaspError, UsageError
from hwasp.grounding.grounded_names import GroundedNames
from hwasp.program.program import AtomNames
from hwasp.reasoning.model import Model
from hwasp.report.digest import Digest
from hwasp.report.page import PAGE_START, render
from hwasp.report.trace_file import TRACE_START, Event
from hwasp.report.trace_writer import TraceWriter, open_trace
from hwasp.report.tracer import Tracer
from hwasp.text.destinations import check_destination, writing


def write_page(digest: Digest, path: Path) -> None:
    with writing(path):
        path.write_text(render(digest), "utf-8", "backslashreplace")


class Recording(Plugin):
    """The files are complete after each call, unless that is postponed."""

    def __init__(
        self,
        trace: str | Path | None,
        report: str | Path | None,
        header: Event,
    ) -> None:
        self.trace = None if trace is None else Path(trace)
        self.report = None if report is None else Path(report)
        if self.trace and self.report and realpath(self.trace) == realpath(self.report):
            raise UsageError("--trace and --report need a file each")
        if self.trace:
            check_destination(self.trace, "trace", TRACE_START)
        if self.report:
            check_destination(self.report, "report", PAGE_START)
        self.header = header
        self.digest: Digest | None = None
        self.writer: TraceWriter | None = None
        self.tracer: Tracer | None = None
        self._open_call: Call | None = None  # whose end has not been noted
        self._names: AtomNames | None = None
        self.is_postponed = False
        self._drivers: DriverGroup | None = None
        self._best: tuple[tuple[int, ...], bytes] | None = None  # costs, and each atom's truth

    def postpone(self) -> None:
        """For the command, which prints its result first, and may give up on a stuck search."""
        self.is_postponed = True

    def before_step(self, call: Call, has_news: bool) -> None:
        if has_news and call.program.name_atoms:
            self._names = call.program.name_atoms()

    def on_start(self, call: Call, reasoner: Reasoner) -> None:
        """Until the first, the files of an earlier run are left as they are."""
        is_new = call is not self._open_call  # or it starts again, with a racer's answer
        if is_new:
            self._note_end(None)
        earlier, priorities = self.tracer, sorted(call.program.priorities, reverse=True)
        if self.trace and not self.writer:
            with writing(self.trace):
                self.writer = open_trace(self.trace, appends=earlier is not None)
        if earlier is None:
            settings = {"seed": call.options.seed, "parameters": call.parameters()}
            header = {**self.header, "priorities": priorities, **settings}
            self.digest = Digest(header) if self.report else None
            self.write(header)
        write, start = self.write if self.trace else None, earlier.start if earlier else 0.0
        self.tracer = Tracer(reasoner, self._names, write, self.digest, start)
        self.tracer.listen()
        self._open_call, self._drivers, self._best = call, reasoner.driver, None
        if earlier and is_new:
            self.tracer.note("call", priorities=priorities)

    def write(self, event: Event) -> None:
        if self.writer:
            try:
                self.writer.write(event)
            except OSError:
                with writing(self.trace):
                    self.close_trace()
                    raise

    def on_model(self, reasoner: Reasoner, model: Model) -> None:
        if self.tracer:
            self.tracer.on_model(model)
        if model.costs and (self._best is None or model.costs < self._best[0]):
            self._best = model.costs, reasoner.truth_values()

    def on_end(self, call: Call) -> None:
        if not self.is_postponed:
            self.finish()

    def close_trace(self) -> None:
        writer, self.writer = self.writer, None
        if writer:
            with writing(self.trace):
                writer.close()

    def finish(self, interruption: str | None = None) -> None:
        if self._open_call:
            self._note_end(interruption)
            self.close_trace()
            if self.digest and self.report:
                write_page(self.digest, self.report)

    def _note_end(self, interruption: str | None) -> None:
        call, self._open_call = self._open_call, None
        if call and self.tracer:
            if call.status is not Status.UNSATISFIABLE:
                self.tracer.note_bound(call.lower_bound)
            findings, lazy = call.findings(), call.program.lazy
            details = {
                "lazy_rules": lazy and lazy.figures(findings.used_instances),
                "totals": call.program.totals and call.program.totals.figures,
                "figures": self._drivers and self._drivers.figures(),
                "charges": self._charges(),
                "symmetries": [things._asdict() for things in findings.symmetries or ()],
                "relaxation_gain": findings.search.get("relaxation_gain"),
            }
            self.tracer.note(
                "end",
                status=str(call.status),
                cut_short=interruption.lower() if interruption else _cut_short_by(call),
                stalled=bool(findings.driver.get("stalled")),
                **{name: detail for name, detail in details.items() if detail},
            )

    def _charges(self) -> list[dict[str, object]]:
        """Only the grounder of a one-call run still has the statements."""
        if self._best and isinstance(self._names, GroundedNames):
            with suppress(HwaspError, MemoryError):  # the files are whole even if it has died
                return self._names.charges(compress(count(), self._best[1]))
        return []


def _cut_short_by(call: Call) -> str | None:
    findings, options = call.findings(), call.options
    if call.cut_short_by or findings.exhausted:
        return call.cut_short_by
    limits = {"conflicts": options.conflict_limit, "restarts": options.restart_limit}
    reached = (n is not None and findings.search[name] >= n for name, n in limits.items())
    has_all = call.count == (options.best or options.models or int(not call.costs))
    return "solve limit" if any(reached) and not (call.found and has_all) else None
