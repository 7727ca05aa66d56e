import gzip
from pathlib import Path

import pytest
from click.testing import CliRunner

from hwasp.report.__main__ import main
from hwasp.report.conflict_part import parts_of
from hwasp.report.digest import Digest, digest_of
from hwasp.report.page import render
from hwasp.report.trace_file import header
from support.browser import Document, open_page
from support.command import run_inside

SAMPLE = Path(__file__).parents[1] / "released" / "trace-version-1.jsonl"


def choice(depth, atom, value=True, by="driver"):
    return {"event": "choice", "depth": depth, "by": by, "atom": atom, "value": value}


def failure(depth, jump_depth, *atoms):
    conflict = {"event": "conflict", "depth": depth, "atoms": atoms}
    return [conflict, {"event": "backjump", "depth": jump_depth}]


def answer(depth, *true_atoms, costs=()):
    return {"event": "answer", "depth": depth, "costs": costs, "chosen_true": true_atoms}


def digest_from(events):
    digest = Digest(header(["p.lp"], "d.py"))
    for number, event in enumerate(events):
        digest.add({**event, "time": number / 1000})
    return digest


def test_a_wrong_turn_is_where_the_driver_left_the_way_to_the_answer():
    digest = digest_from(
        [
            choice(1, "right"),
            choice(2, "wrong"),
            choice(3, "already_astray"),
            *failure(3, 2),
            choice(3, "other", by="default"),
            *failure(3, 1),
            choice(2, "needed", False),
            *failure(2, 1),
            choice(2, "wrong"),
            *failure(2, 1),
            answer(1, "right", "needed"),
            choice(2, "too_late"),
        ]
    )
    turns = [(t.atom, t.value, t.number, t.times, t.conflicts) for t in digest.wrong_turns()]
    assert turns == [("wrong", True, 2, 2, 3), ("needed", False, 4, 1, 1)]
    assert digest.failed_at_once == {"already_astray": 1, "needed": 1, "wrong": 1}


def test_with_no_answer_the_page_names_the_choices_that_the_conflicts_are_under():
    steps = [[choice(3, f"brief({n})"), *failure(3, 2)] for n in range(20)]
    events = [choice(1, "top"), choice(2, "mistake"), *(event for step in steps for event in step)]
    texts = Document(render(digest_from(events))).texts
    stuck = texts[texts.index("Where it was stuck") : texts.index("Failing at once")]
    assert " ".join(stuck).strip().endswith("Conflicts under it top 1 1 1 20 mistake 2 2 1 20")


def test_choices_are_held_against_the_best_answer():
    back = {"event": "backjump", "depth": 0}
    events = [choice(1, "a"), answer(1, "a", costs=[5]), back, choice(1, "b")]
    digest = digest_from([*events, answer(1, "b", costs=[2])])
    assert [turn.atom for turn in digest.wrong_turns()] == ["a"]


@pytest.mark.parametrize(
    ("atom", "predicate"),
    [("a", "a/0"), ("-p(1,f(2,3))", "-p/2"), ('p("a,\\"(",(1,2),3)', "p/3"), ('"x"', '"x"')],
)
def test_predicates(atom, predicate):
    assert parts_of(atom)[0] == predicate


def test_the_page_does_not_grow_with_the_run():
    def page(rounds):
        steps = [[choice(1, f"p({n})"), *failure(1, 0, f"p({n})")] for n in range(rounds)]
        return render(digest_from([*(event for step in steps for event in step), answer(0)]))

    assert len(Document(page(16_000)).elements) <= 1.01 * len(Document(page(1000)).elements)


def test_a_torn_trace_opens(tmp_path):
    torn, page = tmp_path / "torn.jsonl", tmp_path / "page.html"
    torn.write_bytes(SAMPLE.read_bytes()[:-9])
    assert CliRunner().invoke(main, [str(torn), str(page)]).exit_code == 0
    assert "The trace breaks off" in page.read_text()


@pytest.mark.parametrize(
    "saved",
    [gzip.compress, bytes.strip, lambda data: b"\xef\xbb\xbf" + data.replace(b"\n", b"\r\n\r\n")],
    ids=["gzip", "no last line end", "mark and blank lines"],
)
def test_a_trace_gives_the_same_page_however_it_was_saved(tmp_path, saved):
    (tmp_path / "trace").write_bytes(saved(SAMPLE.read_bytes()))
    assert render(digest_of(tmp_path / "trace")) == render(digest_of(SAMPLE))


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        ('"version":1', '"version":2', "t.jsonl:1: the trace has format version 2"),
        ("hwasp-trace", "other", "t.jsonl:1: this is no trace"),
        ('{"event":"backjump"', "", "t.jsonl:5: this line is no JSON object"),
        ('"by":"driver",', "", "t.jsonl:2: a field is missing or wrong: 'by'"),
        ('"time":0.0,', '"time":1e999,', "t.jsonl:2: a field is missing or wrong: 'time'"),
        ('"time":0.00012,', '"time":-1,', "t.jsonl:4: a field is missing or wrong: 'time'"),
        ('{"event":"end"', '\n{"kind":"end"', "t.jsonl:11: a field is missing or wrong: 'event'"),
    ],
)
def test_a_damaged_trace_is_refused_by_line(tmp_path, old, new, complaint):
    (tmp_path / "t.jsonl").write_text(SAMPLE.read_text().replace(old, new))
    result = CliRunner().invoke(main, [str(tmp_path / "t.jsonl"), str(tmp_path / "page.html")])
    assert (result.exit_code, complaint in result.output) == (65, True)


def test_a_browser_shows_the_charts_and_keeps_names_as_text(tmp_path):
    names = ["</td><script>document.title='ran'</script>", "=1+1&amp;é"]
    # Both atoms free, and no answer with the first one.
    rules = "1 1 2 1 2 0 0\n1 0 0 0 2 1 2\n1 0 0 0 2 1 -2\n"
    shows = [f"4 {len(name.encode())} {name} 1 {atom}\n" for atom, name in enumerate(names, 1)]
    program, driver, page = tmp_path / "<i>.aspif", tmp_path / "d.py", tmp_path / "page.html"
    program.write_text(f"asp 1 0 0\n{rules}{''.join(shows)}0\n", "utf-8")
    driver.write_text(
        "from hwasp import Driver\n"
        "class First(Driver):\n"
        "    def get_atoms_to_be_frozen(self, atoms): return [1, 2]\n"
        "    def get_choice(self, assignment): return assignment.first_free([1])\n"
    )
    assert (
        run_inside(program, "--heuristic", driver, "--report", page, "--sat-prepro=no").code == 10
    )
    document = open_page(page)
    tags = [tag for tag, _ in document.elements]
    assert {*names, f"{program}; seed 0", "First wrong turns"} <= set(document.texts)
    assert "ran" not in document.texts and not {"script", "i"} & set(tags)
    assert not any({"src", "href"} & attributes.keys() for _, attributes in document.elements)
    colours = {attributes["class"] for tag, attributes in document.elements if tag == "rect"}
    assert tags.count("svg") == 2 and "driver" in colours
