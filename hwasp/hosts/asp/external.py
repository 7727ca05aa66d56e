"""Evaluate a driver with any solver that reads ASP files and prints answers in a usual form."""

import re
import shlex
import shutil
import tempfile
from pathlib import Path

from clingo import Symbol

from hwasp.errors import DriverError, UsageError
from hwasp.hosts.asp.source import Source, read_term
from hwasp.hosts.asp.vocabulary import RESPONSES
from hwasp.process.child import Child
from hwasp.pulse import Pulse
from hwasp.text.lexing import STRING

# As printed by clingo and hwasp, in the ASP Competition, and by DLV and WASP.
ANSWER = re.compile(r"^(?:Answer: \d.*|ANSWER)\r?\n(.*)$|^\{(.*)\}\s*$", re.MULTILINE)
NO_ANSWER = re.compile(r"^(UNSATISFIABLE|INCONSISTENT|INCOHERENT)\b", re.MULTILINE)
TOKEN = re.compile(rf"{STRING}|[^\s(),.\"]+|\S")
RESPONSE_NAMES = {signature.partition("/")[0] for signature in RESPONSES}
QUOTED_LINES = 10


class External:
    def __init__(self, source: Source, command: str) -> None:
        self.source = source
        self.warnings: list[str] = []
        try:
            self.command = shlex.split(command)
        except ValueError as error:
            raise UsageError(f"--heuristic-solver {command}: {error}") from None
        if not self.command or not shutil.which(self.command[0]):
            raise DriverError(f"--heuristic-solver {command}: no such command")

    def start(self, fixed: str, switches: list[str]) -> None:
        overrides = (f"#const {constant}. [override]\n" for constant in self.source.constants)
        self.fixed = fixed + "".join(overrides)
        self.facts: dict[str, None] = {}

    def switch(self, atom: str, on: bool) -> None:
        if on:
            self.facts[atom] = None
        else:
            self.facts.pop(atom, None)

    def solve(self, pulse: Pulse) -> list[Symbol] | None:
        with tempfile.TemporaryDirectory(prefix="hwasp-") as folder:
            driver, request, out, err = (
                Path(folder, name) for name in ("driver.lp", "request.lp", "out", "err")
            )
            driver.write_text(self.source.text, "utf-8")
            request.write_text(self.fixed + "".join(f"{fact}.\n" for fact in self.facts), "utf-8")
            ending = self.run([str(driver), str(request)], out, err, pulse)
            printed, complaints = (file.read_text("utf-8", "replace") for file in (out, err))
        if answers := ANSWER.findall(printed):
            return self.read_answer("".join(answers[-1]))
        if NO_ANSWER.search(printed):
            return None
        said = self.source.listing.relocate((complaints or printed).replace(str(driver), "<block>"))
        quoted = [f"  {line}" for line in said.splitlines() if line][-QUOTED_LINES:]
        raise self.failure("\n".join([f"{ending} and printed no answer", *quoted]))

    def run(self, files: list[str], out: Path, err: Path, pulse: Pulse) -> str:
        with out.open("wb") as stdout, err.open("wb") as stderr:
            try:
                child = Child([*self.command, *files], stdout, stderr)
            except OSError as error:
                raise self.failure(f"cannot be started: {error.strerror}") from None
        child.finish(pulse)
        return child.ending()

    def read_answer(self, line: str) -> list[Symbol]:
        atoms: list[str] = []
        depth = 0
        for token in TOKEN.findall(line):
            if depth or (token == "(" and atoms):
                atoms[-1] += token
                depth += (token == "(") - (token == ")")
            elif token not in ",.":
                atoms.append(token)
        responses = [read_term(atom) for atom in atoms if atom.partition("(")[0] in RESPONSE_NAMES]
        if any(response is None for response in responses):
            raise self.failure(f"printed an answer that cannot be read: {line[:200]}")
        return [response for response in responses if response is not None]

    def failure(self, cause: str) -> DriverError:
        return DriverError(f"{self.source.path}: the solver `{shlex.join(self.command)}` {cause}")
