import resource
import signal

import pytest

from hwasp.errors import InputError
from hwasp.grounding import nesting
from hwasp.grounding.nesting import HOPELESS_DEPTH, SAFE_DEPTH
from support.programs import read

# Stands in for an exhausted stack, which takes gringo seconds to reach.
CRASH = f"#script (python)\nimport os\nos.kill(os.getpid(), {signal.SIGSEGV:d})\n#end."


def nested(depth, opening="f("):
    return opening * depth + "a" + ")" * depth


@pytest.fixture
def usual_stack(monkeypatch):
    monkeypatch.setattr(nesting.resource, "getrlimit", lambda _: (8 << 20, resource.RLIM_INFINITY))


def test_a_term_of_the_safe_depth_is_grounded():
    term = nested(SAFE_DEPTH)
    assert list(read(f"{term}.").shown_names) == [term]


def test_a_hopeless_term_is_refused_before_grounding(usual_stack):
    with pytest.raises(InputError, match=r"^<string>:3:1: error: a term is nested too deeply"):
        read("#script (python)\n1/0\n#end.", f'a. %* x.\n*% b(".").\n{nested(3_000_000)}.')


@pytest.mark.parametrize("text", ['p("{}").', "% {}"])
def test_parentheses_in_strings_and_comments_do_not_count(text, usual_stack):
    term = nested(HOPELESS_DEPTH + 10_000, "(")
    with pytest.raises(InputError, match="ZeroDivisionError"):
        read("#script (python)\n1/0\n#end.", text.format(term))


@pytest.mark.parametrize("opening", ["(1,", "1+(", "-", "1..", "|"])
def test_a_crash_is_blamed_on_the_deepest_statement(opening):
    pool = "q(" + "-1;" * 2 * SAFE_DEPTH + "0)."
    with pytest.raises(InputError, match=r"^<string>:3:1: error: a term is nested too deeply"):
        read(CRASH, f"{pool}\n% note\np({opening * 2 * SAFE_DEPTH}")


def test_a_crash_is_blamed_on_no_statement_that_is_merely_long():
    with pytest.raises(InputError, match=r"^the grounder crashed, .* rules have nested too deeply"):
        read(CRASH, "q(" + "f(1)," * SAFE_DEPTH + "0).")
