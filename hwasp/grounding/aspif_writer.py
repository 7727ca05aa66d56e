"""Makes clingo write aspif to a pipe.

clingo's own writer spends about as long on formatting as gringo does on grounding, so a compiled
build gives it the C callbacks below instead. They run without the GIL, and never interpreted.
"""

# Cython's stubs lack the form of `cast` that names a C type.
# mypy: disable-error-code="call-overload"

import os
from collections.abc import Callable, Sequence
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

    # Only compiled code has these: the C library's, and the variables of writer.pxd.
    absent: Any = None
    EINTR = errno = realloc = write = _exit = absent
    pending = name = measure_symbol = print_symbol = absent

FLUSH_SIZE = 65536
NUMBER_SIZE = 12
SPACE = 32
NEWLINE = 10
MINUS = 45
ZERO = 48
used = pipe = name_capacity = countdown = 0

Sample: TypeAlias = Callable[[Sequence[int], Sequence[int]], int]
take_sample: Any = None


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
    global pipe, used, measure_symbol, print_symbol, countdown, take_sample
    if not cython.compiled:
        control.register_backend(clingo.BackendType.Aspif, f"/dev/fd/{descriptor}", replace=True)
        control.register_observer(Sampler(sample, rules))  # type: ignore[arg-type]
        return
    pipe, used, countdown, take_sample = descriptor, 0, rules, sample
    os.write(descriptor, b"asp 1 0 0")
    measure_symbol = cython.cast("Measure", address(function("symbol_to_string_size")))
    print_symbol = cython.cast("Print", address(function("symbol_to_string")))
    observer = ffi.new("clingo_ground_program_observer_t*")
    observer.rule = callback(cython.cast("Opaque", on_rule))
    observer.weight_rule = callback(cython.cast("Opaque", on_weight_rule))
    observer.minimize = callback(cython.cast("Opaque", on_minimize))
    observer.project = callback(cython.cast("Opaque", on_project))
    observer.output_atom = callback(cython.cast("Opaque", on_output_atom))
    observer.output_term = callback(cython.cast("Opaque", on_output_term))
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
    observer.end_step = callback(cython.cast("Opaque", on_end_step))
    check(lib.clingo_control_register_observer(control._rep, observer, True, ffi.NULL))


def callback(pointer: Any) -> Any:
    return ffi.cast("void*", cython.cast(cython.size_t, pointer))


def flush() -> None:
    global used
    done = 0
    while done < used:
        count = write(pipe, pending + done, used - done)
        if count >= 0:
            done += count
        elif errno != EINTR:
            _exit(1)
    used = 0


def put(character: int) -> None:
    global used
    if used == FLUSH_SIZE:
        flush()
    pending[used] = character
    used += 1


def put_number(value: int) -> None:
    global used
    if used + NUMBER_SIZE > FLUSH_SIZE:
        flush()
    at = used + 1
    pending[used] = SPACE
    rest = value
    if value < 0:
        pending[at] = MINUS
        at += 1
        rest = 0 - rest
    higher = rest // 10
    while higher:
        higher //= 10
        at += 1
    used = at + 1
    pending[at] = ZERO + rest % 10
    while rest >= 10:
        rest //= 10
        at -= 1
        pending[at] = ZERO + rest % 10


def begin(kind: int) -> None:
    put(NEWLINE)
    put(ZERO + kind)


def put_numbers(count: int, numbers: Sequence[int], size: int) -> bool:
    put_number(count)
    for index in range(size):
        put_number(numbers[index])
    return True


def put_text(text: Sequence[int]) -> None:
    size = 0
    while text[size]:
        size += 1
    put_number(size)
    put(SPACE)
    for index in range(size):
        put(text[index])


def on_output_term(symbol: int, condition: Any, count: int, data: Any) -> bool:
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
    begin(OUTPUT)
    put_text(name)
    return put_numbers(count, condition, count)


def on_output_atom(symbol: int, atom: int, data: Any) -> bool:
    return on_output_term(symbol, cython.address(atom), atom != 0, data)


def offer_sample(head: Sequence[int], heads: int, body: Sequence[int], count: int) -> bool:
    global countdown
    try:
        countdown = take_sample(
            [head[at] for at in range(heads)], [body[at] for at in range(count)]
        )
    except Exception:
        lib.clingo_set_error(lib.clingo_error_runtime, b"grounding was ended")
        return False
    return True


def on_rule(
    choice: int, head: Sequence[int], heads: int, body: Sequence[int], count: int, data: Any
) -> bool:
    global countdown
    countdown -= 1
    if countdown == 0:
        with cython.gil:
            if not offer_sample(head, heads, body, count):
                return False
    begin(RULE)
    put_number(choice)
    put_numbers(heads, head, heads)
    put_number(0)
    return put_numbers(count, body, count)


def on_weight_rule(
    choice: int,
    head: Sequence[int],
    heads: int,
    bound: int,
    body: Sequence[int],
    count: int,
    data: Any,
) -> bool:
    begin(RULE)
    put_number(choice)
    put_numbers(heads, head, heads)
    put_number(1)
    put_number(bound)
    return put_numbers(count, body, 2 * count)


def on_minimize(priority: int, body: Sequence[int], count: int, data: Any) -> bool:
    begin(MINIMIZE)
    put_number(priority)
    return put_numbers(count, body, 2 * count)


def on_project(atoms: Sequence[int], count: int, data: Any) -> bool:
    begin(PROJECT)
    return put_numbers(count, atoms, count)


def on_external(atom: int, value: int, data: Any) -> bool:
    begin(EXTERNAL)
    put_number(atom)
    put_number(value)
    return True


def on_assume(literals: Sequence[int], count: int, data: Any) -> bool:
    begin(ASSUME)
    return put_numbers(count, literals, count)


def on_heuristic(
    atom: int,
    modifier: int,
    bias: int,
    priority: int,
    condition: Sequence[int],
    count: int,
    data: Any,
) -> bool:
    begin(HEURISTIC)
    put_number(modifier)
    put_number(atom)
    put_number(bias)
    put_number(priority)
    return put_numbers(count, condition, count)


def on_edge(source: int, target: int, condition: Sequence[int], count: int, data: Any) -> bool:
    begin(EDGE)
    put_number(source)
    put_number(target)
    return put_numbers(count, condition, count)


def begin_theory(kind: int, number: int) -> None:
    begin(THEORY)
    put_number(kind)
    put_number(number)


def on_theory_number(term: int, number: int, data: Any) -> bool:
    begin_theory(THEORY_NUMBER, term)
    put_number(number)
    return True


def on_theory_symbol(term: int, text: Sequence[int], data: Any) -> bool:
    begin_theory(THEORY_SYMBOL, term)
    put_text(text)
    return True


def on_theory_compound(term: int, head: int, terms: Sequence[int], count: int, data: Any) -> bool:
    begin_theory(THEORY_COMPOUND, term)
    put_number(head)
    return put_numbers(count, terms, count)


def on_theory_element(
    element: int, terms: Sequence[int], size: int, condition: Sequence[int], count: int, data: Any
) -> bool:
    begin_theory(THEORY_ELEMENT, element)
    put_numbers(size, terms, size)
    return put_numbers(count, condition, count)


def on_theory_atom(atom: int, term: int, elements: Sequence[int], count: int, data: Any) -> bool:
    begin_theory(THEORY_ATOM, atom)
    put_number(term)
    return put_numbers(count, elements, count)


def on_guarded_theory_atom(
    atom: int, term: int, elements: Sequence[int], count: int, operator: int, right: int, data: Any
) -> bool:
    begin_theory(THEORY_GUARDED_ATOM, atom)
    put_number(term)
    put_numbers(count, elements, count)
    put_number(operator)
    put_number(right)
    return True


def on_end_step(data: Any) -> bool:
    begin(END)
    put(NEWLINE)
    flush()
    return True
