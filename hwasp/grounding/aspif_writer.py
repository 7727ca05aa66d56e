"""Makes clingo write aspif to a pipe, or to memory.

clingo's own writer spends about as long on formatting as gringo does on grounding, so a compiled
build gives it the C callbacks below instead. They run without the GIL, and never interpreted.
"""

# Cython's stubs lack the form of `cast` that names a C type.
# mypy: disable-error-code="call-overload"

import os
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any, TypeAlias

import clingo
import cython

from hwasp.grounding.clingo_c import check, ffi, function, lib

if not cython.compiled:
    from hwasp.grounding.clingo_c import address
    from hwasp.program.constants import (
        ASSUME,
        EDGE,
        END,
        EXTERNAL,
        HEURISTIC,
        MINIMIZE,
        OUT_OF_MEMORY,
        OUTPUT,
        PROJECT,
        RULE,
        THEORY,
        THEORY_ATOM,
        THEORY_COMPOUND,
        THEORY_ELEMENT,
        THEORY_GUARDED_ATOM,
        THEORY_NUMBER,
        THEORY_SYMBOL,
    )

    # Only compiled code has these: the C library's, and the variables of aspif_writer.pxd.
    absent: Any = None
    EINTR = errno = free = realloc = write = _exit = absent
    piped = name = measure_symbol = print_symbol = absent

IS_COMPILED = cython.compiled
FLUSH_SIZE = 65536
FIRST_SHEET_SIZE = 512  # for a larger block, malloc first sorts all the small ones
NUMBER_SIZE = 12
SPACE = 32
NEWLINE = 10
MINUS = 45
ZERO = 48
LETTER_A = 97
CODE_SIZE = 18
IN_MEMORY = -1
name_capacity = 0

Sample: TypeAlias = Callable[[Sequence[int], Sequence[int]], int]
piped_sample: Sample | None = None  # which `piped` only points to


class Sampler:
    """Passes a rule on now and then. `sample` returns after how many it wants the next."""

    def __init__(self, sample: Sample, countdown: int) -> None:
        self.sample = sample
        self.countdown = countdown

    def rule(self, choice: bool, head: Sequence[int], body: Sequence[int]) -> None:
        self.countdown = self.countdown - 1 or self.sample(head, body)


def attach_writer(control: clingo.Control, descriptor: int, sample: Sample, rules: int) -> None:
    """Send the ground program to `descriptor` in place of clingo's solver.

    `sample` gets the head and body of a rule after so many. It ends the grounding if it raises.
    """
    global measure_symbol, print_symbol, piped_sample
    if not cython.compiled:
        control.register_backend(clingo.BackendType.Aspif, f"/dev/fd/{descriptor}", replace=True)
        control.register_observer(Sampler(sample, rules))  # type: ignore[arg-type]
        return
    piped_sample = sample
    prepare(cython.address(piped), descriptor, rules)
    piped.sample = cython.cast("Opaque", sample)
    os.write(descriptor, b"asp 1 0 0")
    measure_symbol = cython.cast("Measure", address(function("symbol_to_string_size")))
    print_symbol = cython.cast("Print", address(function("symbol_to_string")))
    observer = statement_callbacks()
    observer.output_atom = callback(cython.cast("Opaque", on_output_atom))
    observer.output_term = callback(cython.cast("Opaque", on_output_term))
    observer.end_step = callback(cython.cast("Opaque", on_end_step))
    register(control, observer, cython.address(piped), True)


class Sheet:
    """Takes the statements on their way to clingo's solver. Only a compiled build has it."""

    out: Any
    sample: Sample | None

    def __init__(self, control: clingo.Control) -> None:
        prepare(cython.address(self.out), IN_MEMORY, 0)
        register(control, sheet_callbacks(), cython.address(self.out), False)

    def replace_solver(self, control: clingo.Control) -> None:
        register(control, sheet_callbacks(), cython.address(self.out), True)

    def offer_samples(self, sample: Sample, rules: int) -> None:
        """As in `attach_writer`, until the next `take`."""
        self.sample = sample
        self.out.sample, self.out.countdown = cython.cast("Opaque", sample), rules

    def __dealloc__(self) -> None:
        free(self.out.pending)

    def text(self) -> bytes:
        """What has come since the last `take`. Each statement begins with a newline."""
        if self.out.has_failed:
            raise MemoryError
        text: bytes = self.out.pending[: self.out.used]
        return text

    def take(self) -> bytes:
        text = self.text()
        prepare(cython.address(self.out), IN_MEMORY, 0)
        self.sample = None
        return text


def prepare(out: Any, pipe: int, countdown: int) -> None:
    size = FIRST_SHEET_SIZE if pipe == IN_MEMORY else FLUSH_SIZE
    pending = cython.cast("Chars", realloc(out.pending, size))
    if not pending:
        raise MemoryError
    out.pending, out.used, out.capacity = pending, 0, size
    out.pipe, out.countdown = pipe, countdown


def register(control: clingo.Control, observer: Any, out: Any, replaces: bool) -> None:
    check(lib.clingo_control_register_observer(control._rep, observer, replaces, callback(out)))


@cache
def sheet_callbacks() -> Any:
    observer = statement_callbacks()
    observer.output_atom = callback(cython.cast("Opaque", on_coded_atom))
    observer.output_term = callback(cython.cast("Opaque", on_coded_term))
    return observer


def statement_callbacks() -> Any:
    observer = ffi.new("clingo_ground_program_observer_t*")
    observer.rule = callback(cython.cast("Opaque", on_rule))
    observer.weight_rule = callback(cython.cast("Opaque", on_weight_rule))
    observer.minimize = callback(cython.cast("Opaque", on_minimize))
    observer.project = callback(cython.cast("Opaque", on_project))
    observer.external = callback(cython.cast("Opaque", on_external))
    observer.assume = callback(cython.cast("Opaque", on_assume))
    observer.heuristic = callback(cython.cast("Opaque", on_heuristic))
    observer.acyc_edge = callback(cython.cast("Opaque", on_edge))
    observer.theory_term_number = callback(cython.cast("Opaque", on_theory_number))
    observer.theory_term_string = callback(cython.cast("Opaque", on_theory_symbol))
    observer.theory_term_compound = callback(cython.cast("Opaque", on_theory_compound))
    observer.theory_element = callback(cython.cast("Opaque", on_theory_element))
    observer.theory_atom = callback(cython.cast("Opaque", on_theory_atom))
    observer.theory_atom_with_guard = callback(cython.cast("Opaque", on_guarded_theory_atom))
    return observer


def callback(pointer: Any) -> Any:
    return ffi.cast("void*", cython.cast(cython.size_t, pointer))


def flush(out: Any) -> None:
    """Makes room."""
    if out.pipe == IN_MEMORY:
        larger = cython.cast("Chars", realloc(out.pending, 2 * out.capacity))
        if larger:
            out.pending = larger
            out.capacity *= 2
            return
        out.has_failed = True
    done = 0
    while done < out.used and not out.has_failed:
        count = write(out.pipe, out.pending + done, out.used - done)
        if count >= 0:
            done += count
        elif errno != EINTR:
            _exit(1)
    out.used = 0


def put(out: Any, character: int) -> None:
    if out.used == out.capacity:
        flush(out)
    out.pending[out.used] = character
    out.used += 1


def put_number(out: Any, value: int) -> None:
    if out.used + NUMBER_SIZE > out.capacity:
        flush(out)
    at = out.used + 1
    out.pending[out.used] = SPACE
    rest = value
    if value < 0:
        out.pending[at] = MINUS
        at += 1
        rest = 0 - rest
    higher = rest // 10
    while higher:
        higher //= 10
        at += 1
    out.used = at + 1
    out.pending[at] = ZERO + rest % 10
    while rest >= 10:
        rest //= 10
        at -= 1
        out.pending[at] = ZERO + rest % 10


def begin(out: Any, kind: int) -> None:
    put(out, NEWLINE)
    put(out, ZERO + kind)


def put_numbers(out: Any, count: int, numbers: Sequence[int], size: int) -> bool:
    put_number(out, count)
    for index in range(size):
        put_number(out, numbers[index])
    return True


def put_text(out: Any, text: Sequence[int]) -> None:
    size = 0
    while text[size]:
        size += 1
    put_number(out, size)
    put(out, SPACE)
    for index in range(size):
        put(out, text[index])


def on_output_term(symbol: int, condition: Any, count: int, out: Any) -> bool:
    global name, name_capacity
    # Measuring costs as much as printing, so it waits until a name does not fit.
    if not (name_capacity and print_symbol(symbol, name, name_capacity)):
        if not measure_symbol(symbol, cython.address(name_capacity)):
            return False
        name_capacity *= 2
        name = cython.cast("Chars", realloc(name, name_capacity))
        if not name:
            _exit(OUT_OF_MEMORY)
        if not print_symbol(symbol, name, name_capacity):
            return False
    begin(out, OUTPUT)
    put_text(out, name)
    return put_numbers(out, count, condition, count)


def on_output_atom(symbol: int, atom: int, out: Any) -> bool:
    return on_output_term(symbol, cython.address(atom), atom != 0, out)


def put_code(out: Any, symbol: int, is_term: int) -> None:
    """In place of a name, in hexadecimal: the symbol, and a byte that tells terms from atoms."""
    begin(out, OUTPUT)
    put_number(out, CODE_SIZE)
    put(out, SPACE)
    for place in range(CODE_SIZE - 2):
        digit = (symbol >> (60 - 4 * place)) & 15
        put(out, ZERO + digit if digit < 10 else LETTER_A + digit - 10)
    put(out, ZERO)
    put(out, ZERO + is_term)


def on_coded_term(symbol: int, condition: Any, count: int, out: Any) -> bool:
    put_code(out, symbol, 1)
    return put_numbers(out, count, condition, count)


def on_coded_atom(symbol: int, atom: int, out: Any) -> bool:
    put_code(out, symbol, 0)
    put_number(out, atom != 0)
    if atom:
        put_number(out, atom)
    return True


def offer_sample(
    out: Any, head: Sequence[int], heads: int, body: Sequence[int], count: int
) -> bool:
    try:
        sample: Any = cython.cast(object, out.sample)
        out.countdown = sample([head[at] for at in range(heads)], [body[at] for at in range(count)])
    except BaseException:
        lib.clingo_set_error(lib.clingo_error_runtime, b"grounding was ended")
        return False
    return True


def on_rule(
    choice: int, head: Sequence[int], heads: int, body: Sequence[int], count: int, out: Any
) -> bool:
    out.countdown -= 1
    if out.countdown == 0:
        with cython.gil:
            if not offer_sample(out, head, heads, body, count):
                return False
    begin(out, RULE)
    put_number(out, choice)
    put_numbers(out, heads, head, heads)
    put_number(out, 0)
    return put_numbers(out, count, body, count)


def on_weight_rule(
    choice: int,
    head: Sequence[int],
    heads: int,
    bound: int,
    body: Sequence[int],
    count: int,
    out: Any,
) -> bool:
    begin(out, RULE)
    put_number(out, choice)
    put_numbers(out, heads, head, heads)
    put_number(out, 1)
    put_number(out, bound)
    return put_numbers(out, count, body, 2 * count)


def on_minimize(priority: int, body: Sequence[int], count: int, out: Any) -> bool:
    begin(out, MINIMIZE)
    put_number(out, priority)
    return put_numbers(out, count, body, 2 * count)


def on_project(atoms: Sequence[int], count: int, out: Any) -> bool:
    begin(out, PROJECT)
    return put_numbers(out, count, atoms, count)


def on_external(atom: int, value: int, out: Any) -> bool:
    begin(out, EXTERNAL)
    put_number(out, atom)
    put_number(out, value)
    return True


def on_assume(literals: Sequence[int], count: int, out: Any) -> bool:
    begin(out, ASSUME)
    return put_numbers(out, count, literals, count)


def on_heuristic(
    atom: int,
    modifier: int,
    bias: int,
    priority: int,
    condition: Sequence[int],
    count: int,
    out: Any,
) -> bool:
    begin(out, HEURISTIC)
    put_number(out, modifier)
    put_number(out, atom)
    put_number(out, bias)
    put_number(out, priority)
    return put_numbers(out, count, condition, count)


def on_edge(source: int, target: int, condition: Sequence[int], count: int, out: Any) -> bool:
    begin(out, EDGE)
    put_number(out, source)
    put_number(out, target)
    return put_numbers(out, count, condition, count)


def begin_theory(out: Any, kind: int, number: int) -> None:
    begin(out, THEORY)
    put_number(out, kind)
    put_number(out, number)


def on_theory_number(term: int, number: int, out: Any) -> bool:
    begin_theory(out, THEORY_NUMBER, term)
    put_number(out, number)
    return True


def on_theory_symbol(term: int, text: Sequence[int], out: Any) -> bool:
    begin_theory(out, THEORY_SYMBOL, term)
    put_text(out, text)
    return True


def on_theory_compound(term: int, head: int, terms: Sequence[int], count: int, out: Any) -> bool:
    begin_theory(out, THEORY_COMPOUND, term)
    put_number(out, head)
    return put_numbers(out, count, terms, count)


def on_theory_element(
    element: int, terms: Sequence[int], size: int, condition: Sequence[int], count: int, out: Any
) -> bool:
    begin_theory(out, THEORY_ELEMENT, element)
    put_numbers(out, size, terms, size)
    return put_numbers(out, count, condition, count)


def on_theory_atom(atom: int, term: int, elements: Sequence[int], count: int, out: Any) -> bool:
    begin_theory(out, THEORY_ATOM, atom)
    put_number(out, term)
    return put_numbers(out, count, elements, count)


def on_guarded_theory_atom(
    atom: int, term: int, elements: Sequence[int], count: int, operator: int, right: int, out: Any
) -> bool:
    begin_theory(out, THEORY_GUARDED_ATOM, atom)
    put_number(out, term)
    put_numbers(out, count, elements, count)
    put_number(out, operator)
    put_number(out, right)
    return True


def on_end_step(out: Any) -> bool:
    begin(out, END)
    put(out, NEWLINE)
    flush(out)
    return True
