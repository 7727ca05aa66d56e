"""One line on a terminal that tells how a long run is getting on."""

import contextlib
import os

from hwasp.engine.answers import Status
from hwasp.engine.gap import gap_text
from hwasp.engine.summary import Summary

SECONDS_BEFORE_SHOWN = 1.0
ERASE_LINE = "\r\x1b[K"


class ProgressLine:
    """Writes nothing unless its descriptor is a terminal that can erase a line."""

    def __init__(self, run: Summary, descriptor: int) -> None:
        self._run = run
        self._descriptor = descriptor
        self.enabled = os.isatty(descriptor) and os.environ.get("TERM") != "dumb"
        self._visible = False

    def update(self) -> None:
        if not self.enabled or self._run.statistics()["time"]["total"] < SECONDS_BEFORE_SHOWN:
            return
        with contextlib.suppress(OSError):
            if self._in_background():
                return
            width = os.get_terminal_size(self._descriptor).columns or 80
            # The cursor returns to the margin, so that what a driver prints starts there.
            os.write(self._descriptor, f"{ERASE_LINE}{self._text()[: width - 1]}\r".encode())
            self._visible = True

    def erase(self) -> None:
        if self._visible:
            self._visible = False
            with contextlib.suppress(OSError):
                os.write(self._descriptor, ERASE_LINE.encode())

    def _in_background(self) -> bool:
        try:
            return os.tcgetpgrp(self._descriptor) != os.getpgrp()
        except OSError:  # a terminal, but not the one that controls this process
            return False

    def _text(self) -> str:
        run = self._run
        statistics = run.statistics()
        search = statistics["search"]
        if run.input_format is None:
            parts = ["grounding"]
        elif run.status is Status.UNSATISFIABLE:
            parts = ["no answer; finding out why"]
        elif not search.get("choices") and not run.answer_count:
            parts = [f"preparing {statistics['program']['rules']:,} rules"]
        else:
            parts = [f"{search.get(key, 0):,} {key}" for key in ("choices", "conflicts")]
            if run.answer_count:
                parts.append(f"{run.answer_count:,} answers")
            if run.costs:
                parts.append(f"cost {' '.join(map(str, run.costs))}")
            if run.lower_bound:
                parts.append(f"lower bound {' '.join(map(str, run.lower_bound))}")
            if run.gap:
                parts.append(f"gap {gap_text(run.gap)}")
            if gain := search.get("relaxation_gain"):
                parts.append(f"{gain:,} of the bound by relaxation")
        return f"[{statistics['time']['total']:.0f}s] {', '.join(parts)}"
