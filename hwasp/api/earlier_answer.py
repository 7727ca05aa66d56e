"""Finds the last answer in what a solver has printed, or reads one that is given as facts.

Output that was cut off in an answer gives the one before, or else what there is of that answer.
"""

import json
import re
from collections.abc import Iterator
from typing import NamedTuple

from hwasp.errors import InputError
from hwasp.loading import load_for_one_call
from hwasp.program.constants import ALWAYS
from hwasp.program.terms import QUOTED, STRING, text_of
from hwasp.pulse import Pulse
from hwasp.text.decoding import decode_text
from hwasp.text.sources import Text

HEADING = re.compile(r"(% )?Answer: \d+.*|ANSWER")
VERDICT = re.compile(r"(UN)?SATISFIABLE|UNKNOWN|INCONSISTENT|OPTIMUM( FOUND)?")
PROGRESS = re.compile(r"(Optimization:|COST) -?\d.*|(% )?(Solving\.\.\.|\S+ version \d.*)")
REMARK = re.compile(r"(\s*[A-Z][\w .-]*:|%|\*\*\* |Reading from ).*")
VALUES = re.compile(r"v( +-?x?\d*)*")
BITS = re.compile(r"v [01]+")  # as in the MaxSAT evaluations
OF_FORMULA = re.compile(r"v( +-?x?\d+)+( -?x?)?|s [A-Z ]+|c \S+ version \d.*")
ASSIGNMENT = re.compile(rf'((?:{STRING}|[^\s="])+)=(-?\d+)(?!\S)')
JSON_VALUE = re.compile(r'"Value"\s*:\s*\[')
JSON_ITEM = re.compile(rf"\s*({STRING}|-?\d+(?=[\s,\]]))\s*,?")
JSON_END = re.compile(r"\s*\]")
JSON_CUT = re.compile(r'\s*("(?:[^"\\]|\\.)*\\?|-?\d*)\s*')
COMMENT = r"%(?!\*)[^\n]*"
# Commas, semicolons and full stops may come from `--out-ifs` and `--out-atomf`.
MARK = re.compile(rf'{STRING}|["()]|(?<![\w\'])not +|(?P<gap>(?:{COMMENT}|[,;\s]|\.(?=[,;\s]))+)')
# A term as gringo prints it, with 0 for each string: it has no variable, interval or arithmetic.
PRINTED = re.compile(r"(?:(?<![\w)'])-|[_']*[a-z][\w']*(?![\w'])|\d+\b|#inf|#sup|[(),])+", re.ASCII)


class EarlierAnswer(NamedTuple):
    atoms: list[str]  # each may start with `not`
    is_whole: bool  # the shown atoms that it leaves out are false


def read_answer(data: bytes, name: str, pulse: Pulse) -> EarlierAnswer:
    text = decode_text(data, name)
    lines = [line.rstrip() for line in text.split("\n")[:-1]]
    is_cut = not data.rstrip(b"\0").endswith((b"\n", b"\r"))
    if re.search(r'^\s*\{\s*"', text, re.MULTILINE):
        answer = _from_json(text, name)
    elif any(map(HEADING.fullmatch, lines)) or any(map(VERDICT.fullmatch, lines)):
        answer = _from_text(lines, is_cut, name)
    elif any(map(OF_FORMULA.fullmatch, lines)):
        answer = _from_values(lines, is_cut)
    elif any(PROGRESS.fullmatch(line) for line in lines if not line.startswith("%")):
        answer = _from_text(lines, is_cut, name)
    elif "." in re.sub(f"{STRING}|{COMMENT}", "", text):
        answer = _from_facts(text, name, pulse)
    else:
        answer = _from_bare_atoms(text, lines, is_cut, name)
    if answer is None:
        raise InputError(f"{name}:{max(len(lines), 1)}:1: the file ends, and holds no answer")
    return answer


def _fault(name: str, text: str, position: int, cause: str, first_line: int = 1) -> InputError:
    line = first_line + text.count("\n", 0, position)
    column = position - text.rfind("\n", 0, position)
    return InputError(f"{name}:{line}:{column}: {cause}")


def _from_json(text: str, name: str) -> EarlierAnswer | None:
    """By patterns, since no parser of JSON takes a text that breaks off."""
    partial = None
    for start in reversed([match.end() for match in JSON_VALUE.finditer(text)]):
        atoms, position = [], start
        while item := JSON_ITEM.match(text, position):
            try:
                atoms.append(str(json.loads(item[1], strict=False)))
            except json.JSONDecodeError:
                raise _fault(name, text, item.start(1), "this is no string of JSON") from None
            position = item.end()
        if JSON_END.match(text, position):
            return EarlierAnswer(atoms, True)
        if not JSON_CUT.fullmatch(text[position:].rstrip()):
            position = len(text) - len(text[position:].lstrip())
            raise _fault(name, text, position, "expected an atom in quotes, or ]")
        partial = EarlierAnswer(atoms, False) if atoms else None
    return partial


def _last_complete(blocks: list[range], lines: list[str], is_cut: bool) -> tuple[range, bool]:
    """The lines of an answer, and whether it breaks off all the same."""
    is_cut = is_cut and blocks[-1].stop == len(lines)
    return (blocks[-2], False) if is_cut and blocks[1:] else (blocks[-1], is_cut)


def _from_values(lines: list[str], is_cut: bool) -> EarlierAnswer | None:
    rows = [line for line in lines if VALUES.fullmatch(line) and line != "v"]
    if rows and all(map(BITS.fullmatch, rows)):
        bits = rows[-2 if is_cut and rows[1:] and rows[-1] is lines[-1] else -1][2:]
        values = [str(n if bit == "1" else -n) for n, bit in enumerate(bits, 1)]
        return EarlierAnswer(values, False)
    blocks: list[range] = []
    for number, line in enumerate(lines):
        if VALUES.fullmatch(line):
            goes_on = blocks and blocks[-1].stop == number and not lines[number - 1].endswith(" 0")
            blocks.append(range(blocks.pop().start if goes_on else number, number + 1))
    if not blocks:
        return None
    block, _ = _last_complete(blocks, lines, is_cut and not lines[-1].endswith(" 0"))
    words = (word for number in block for word in lines[number].split()[1:])
    return EarlierAnswer([word for word in words if word.strip("-x0")], False)


def _from_text(lines: list[str], is_cut: bool, name: str) -> EarlierAnswer | None:
    lines = _with_values_as_atoms(lines)
    if not (blocks := list(_answer_lines(lines))):
        return None
    block, is_cut = _last_complete(blocks, lines, is_cut)
    text = "".join(f"{lines[number]}\n" for number in block)
    atoms = []
    for position, atom in _split(text):
        if atom is not None:
            atoms.append(atom)
        elif not is_cut:
            raise _fault(name, text, position, "this atom is not closed", block.start + 1)
    return EarlierAnswer(atoms, not is_cut)


def _with_values_as_atoms(lines: list[str]) -> list[str]:
    """clingcon's `Assignment:` and its line join the atoms above them, as they do in JSON."""
    lines = list(lines)
    for number in range(1, len(lines) - 1):
        if lines[number] == "Assignment:":
            pairs = ASSIGNMENT.findall(lines[number + 1])
            lines[number - 1] += "".join(f" __csp({name},{value})" for name, value in pairs)
            lines[number + 1] = lines[number]
    return lines


def _answer_lines(lines: list[str]) -> Iterator[range]:
    """An answer follows its heading. With no headings, as under `-V0`, each is one line."""
    has_headings = any(map(HEADING.fullmatch, lines))
    start = None
    for number, line in enumerate([*lines, "UNKNOWN"]):
        if any(kind.fullmatch(line) for kind in (HEADING, VERDICT, PROGRESS, REMARK)):
            if start is not None and start < number:
                yield range(start, number)
            start = number + 1 if HEADING.fullmatch(line) else None
            if not has_headings and VERDICT.fullmatch(line):
                return
        elif not has_headings and not re.match(r"\S*:\d+:\d+|  ", line):  # a grounder's warning
            if line or not (number and lines[number - 1].startswith("  ")):
                yield range(number, number + 1)


def _split(text: str) -> Iterator[tuple[int, str | None]]:
    """Each atom with its position. None stands for the last if it has an open quote or bracket."""
    depth = start = 0
    for mark in MARK.finditer(text):
        depth += (mark[0] == "(") - (mark[0] == ")")
        if mark[0] == '"' or depth < 0:
            break
        if mark["gap"] and not depth:
            if atom := text[start : mark.start()]:
                yield start, normal_form(atom)
            start = mark.end()
    if start < len(text):
        yield start, None


def normal_form(atom: object) -> str:
    if isinstance(atom, str) and atom.startswith("not "):
        return f"not {text_of(atom[4:])}"
    return text_of(atom)


def _is_printed(atom: str | None) -> bool:
    return bool(atom and PRINTED.fullmatch(QUOTED.sub("0", atom.removeprefix("not "))))


def _from_bare_atoms(text: str, lines: list[str], is_cut: bool, name: str) -> EarlierAnswer | None:
    """A list of atoms, or the lines of `-V0` with nothing after them."""
    found = list(_split(text))
    if is_cut and found[1:] and found[-1][1] is None:
        found.pop()
    for position, atom in found:
        if not _is_printed(atom):
            raise _fault(name, text, position, "expected a solver's output, atoms or facts")
    filled = sum(bool(line) and not line.startswith("%") for line in lines)
    if 1 < filled < len(found):
        return _from_text(lines[: max(n for n, line in enumerate(lines) if line) + 1], is_cut, name)
    return EarlierAnswer([atom for _, atom in found if atom], False) if found else None


def _from_facts(text: str, name: str, pulse: Pulse) -> EarlierAnswer:
    """The grounder gets all but plain facts, which keep their order, and locates any error."""
    atoms = [atom for _, atom in _split(text)]
    if all(map(_is_printed, atoms)):
        return EarlierAnswer(list(filter(None, atoms)), False)
    program = load_for_one_call([Text(text, name)], pulse=pulse, names=False)
    for index, condition in enumerate(program.shown):
        if condition != ALWAYS:
            atom = program.shown_names[index]
            position = max(0, text.find(atom.partition("(")[0]))
            raise _fault(name, text, position, f"{atom} is no fact; a warm start is one answer")
    return EarlierAnswer(list(program.shown_names), False)
