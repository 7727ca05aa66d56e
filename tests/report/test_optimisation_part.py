import pytest

from hwasp.report.digest import Digest
from hwasp.report.page import render
from hwasp.report.trace_file import header
from support.browser import Document


def answer(finder, *costs):
    return {"event": "answer", "costs": costs, "chosen_true": [], "found_by": finder}


def work(event, kind, steps, exhausted=False):
    return {"event": event, "kind": kind, "steps": steps, "exhausted": exhausted}


def bound(*lower):
    return {"event": "bound", "lower": lower}


def page_of(events, constraints=()):
    digest = Digest({**header(["p.lp"], None, constraints), "priorities": [7, 2]})
    for number, event in enumerate(events):
        digest.add({**event, "time": number, "depth": 0})
    return Document(render(digest))


def words_of(events):
    return " ".join(" ".join(page_of(events).texts).split())


def test_each_kind_is_credited_with_what_it_gained():
    words = words_of(
        [
            bound(0, 0),
            answer("complete search", 9, 5),
            work("turn", "complete search", 100),
            bound(2, 0),
            work("turn", "cores", 100),
            answer("driver", 6, 50),
            answer("driver", 6, 10),
            work("round", "driver", 150, exhausted=True),
            work("round", "driver", 300),
            answer("random", 5, 20),
            work("round", "random", 150, exhausted=True),
            work("turn", "neighbourhoods", 600),
            {"event": "end", "status": "SATISFIABLE", "cut_short": "time limit", "stalled": True},
        ]
    )
    for expected in [
        "cut short by its time limit",
        "The driver stalled",
        "costs 5 20 . It was found by the neighbourhood “random” after 9 s",
        "The lower bound is 2 0",
        "for an integer 1 12% 0 1 ",
        "searches the rest 1 75% 3 4 @7, 40 @2 9 s 0",
        "does not keep 2 75% 2 3 @7, 40 @2 6 s 50%",
        "at random 1 25% 1 1 @7 9 s 100%",
    ]:
        assert expected in words
    assert words.index("Priority @2") < words.index("What paid") < words.index("Depth")


def test_the_bounds_of_answers_after_the_optimum_are_left_out():
    assert "lower bound 3" in words_of([bound(3), answer(None, 3), bound(5), answer(None, 5)])


@pytest.mark.parametrize(
    "events",
    [
        [bound(4)],
        [answer(None, 0)],
        [bound(-(2**62)), answer("cores", 2**62), answer("cores", -5), bound(-6)],
        [answer("cores", *range(500))],
    ],
)
def test_any_costs_are_drawn_inside_the_chart(events):
    elements = page_of(events).elements
    assert ("svg", "Costs over time") in [(tag, a.get("aria-label")) for tag, a in elements]
    assert all(0 <= float(a["cy"]) <= 260 for tag, a in elements if tag == "circle")
    assert len(elements) < 1000


def test_a_far_bound_does_not_flatten_the_costs():
    page = page_of([bound(0), answer("cores", 1010), answer("cores", 1000)])
    first, last = [float(a["cy"]) for _, a in page.elements if a.get("r") == "3.5"]
    assert last - first > 200 and any("below the chart" in text for text in page.texts)


def test_the_page_does_not_grow_with_the_answers():
    def size(count):
        steps = [[answer("random", -n), bound(n - 2 * count)] for n in range(count)]
        return len(page_of([event for step in steps for event in step]).elements)

    assert size(16_000) <= 1.05 * size(1000)


def test_names_from_a_trace_stay_text():
    name = '"><i>$title'
    events = [answer(name, 3), answer(name, 2), answer(name, 1), work("round", name, 1)]
    events += [work("turn", name, 1), {"event": "end", "status": name, "cut_short": name}]
    page = page_of(events, [name])
    assert name in page.texts and "i" not in dict(page.elements)
