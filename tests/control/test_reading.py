"""A control reads what the command reads."""

import gzip

import clingo
import pytest

import hwasp

TEXT = '% on top\nname("Zoë").\n'
FORMS = {
    "plain": TEXT.encode(),
    "cr": TEXT.replace("\n", "\r").encode(),
    "gzip": gzip.compress(TEXT.encode()),
    "utf-16": TEXT.encode("utf-16"),
    "marked": TEXT.encode("utf-8-sig"),
    "windows": TEXT.replace("\n", "\r\n").encode("cp1252"),
}


def atoms(control, parts=(("base", ()),)):
    control.ground(parts)
    with control.solve(yield_=True) as models:
        return sorted(map(str, next(iter(models)).symbols(shown=True)))


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("way", ["load", "include"])
def test_a_file_in_any_form(form, way, tmp_path):
    (path := tmp_path / "a.lp").write_bytes(FORMS[form])
    control = hwasp.Control()
    control.load(str(path)) if way == "load" else control.add(f'#include "{path}".')
    assert atoms(control) == ['name("Zoë")']


def test_text_and_what_it_includes_stay_in_their_part(tmp_path):
    (path := tmp_path / "a.lp").write_bytes(b"% on top\rq(t).")
    control = hwasp.Control()
    control.add("step", ["t"], "\ufeff% on top\rp(t).")
    control.add("step", ["t"], f'#include "{path}".')
    assert atoms(control, [("step", [clingo.Number(1)])]) == ["p(1)", "q(1)"]


@pytest.mark.parametrize("method", ["load", "load_aspif"])
def test_gzipped_aspif(method, tmp_path):
    (path := tmp_path / "a").write_bytes(gzip.compress(b"asp 1 0 0\n1 0 1 1 0 0\n4 1 a 1 1\n0\n"))
    control = hwasp.Control()
    getattr(control, method)(str(path) if method == "load" else [str(path)])
    assert atoms(control) == ["a"]


def test_messages_name_the_file_and_the_line(tmp_path):
    (path := tmp_path / "a.lp").write_bytes(b"a.\rb :- c.")
    messages = []
    control = hwasp.Control(logger=lambda code, message: messages.append(message))
    control.add("step", [], f'd :- e.\n#include "{path}".')
    control.load(str(path))
    control.ground([("step", [])])
    places = sorted(message.partition(": ")[0] for message in messages)
    assert places == [f"{path}:2:6-7", "<block>:1:6-7", "<cmd>"]


def test_numbers_beyond_32_bits_are_refused(tmp_path):
    (path := tmp_path / "a.lp").write_text("a.\nprice(3000000000).")
    with pytest.raises(RuntimeError, match=r"a\.lp:2: error: 3000000000 exceeds"):
        hwasp.Control().load(str(path))
    with pytest.raises(RuntimeError, match="<block>:1: error: 3000000000 exceeds"):
        hwasp.Control().add("price(3000000000).")
    with pytest.raises(RuntimeError, match="<n=3000000000>:1: error: 3000000000 exceeds"):
        hwasp.Control(["-c", "n=3000000000"])
