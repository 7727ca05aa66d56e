"""Programs with theory atoms, and what can be read from such atoms."""

THEORY = """#theory t {
    term { + : 1, binary, left; - : 2, unary; not : 0, unary };
    &a/0 : term, {<=, =}, term, any;
    &b/1 : term, any;
    &d/0 : term, directive
}.
"""
EVERY_FORM = """{ p; q }.
&a { 1+x+ -2, f(g(1),"ö +"): p, not q; (1,), (), (1,2): p; {a,b}, [1], [], not z } <= 3 :- p.
r :- &b(-1) { : q }.
&d { 7 }.
"""


def term_structure(term):
    name = term.name if term.type.name in ("Symbol", "Function") else None
    number = term.number if term.type.name == "Number" else None
    return str(term), term.type, name, number, list(map(term_structure, term.arguments))


def structure(atom):
    """All but the literals."""
    elements = [
        (str(element), len(element.condition), list(map(term_structure, element.terms)))
        for element in atom.elements
    ]
    guard = atom.guard and (atom.guard[0], term_structure(atom.guard[1]))
    return str(atom), term_structure(atom.term), elements, guard
