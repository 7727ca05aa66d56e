import json
import re

import hwasp
from hwasp.reasoning.options import Techniques
from hwasp.report.digest import digest_of
from hwasp.report.page import render
from support.steered import write

PRICED = """\
#const rent = 7. item(1..4). { take(I) : item(I) } = 3. -cheap(1).
#minimize { I,I : take(I); rent,shop : take(_) }.
:~ take(I), -cheap(I), not take(4), "<b>" != I. % a ] in a comment
   [100@2, I]
#maximize { 2@0,bonus,I : item(I), not take(I) }.
:~ take(2). [2,2]
:~ take(I). [no,I]
#program later. :~ take(1). [1000]
"""


def test_the_best_cost_is_split_by_statement(tmp_path):
    trace, report = tmp_path / "t.jsonl", tmp_path / "r.html"
    program = write(tmp_path, "priced.lp", PRICED + "#program base. :- take(4).")
    run = hwasp.solve(program, trace=trace, report=report, warn=["none"]).finish()
    charges = json.loads(trace.read_text().splitlines()[-1])["charges"]
    found = {
        (c["place"].rpartition("/")[2], c["priority"], c["cost"], c["tuples"]) for c in charges
    }
    assert run.costs == (100, 11)
    assert found == {
        ("priced.lp:2:1", 0, 13, 4),
        ("priced.lp:3:1", 2, 100, 1),
        ("priced.lp:5:1", 0, -2, 1),
    }
    page = report.read_text()
    assert "&quot;&lt;b&gt;&quot; != I" in page
    assert "(others)" not in page
    assert page == render(digest_of(trace))


def test_conflicts_are_counted_by_argument(tmp_path):
    text = "1 { in(P,1..5,k) } 1 :- P = 1..6. :- 2 { in(P,H,k) }, H = 1..5."
    report, whole = tmp_path / "r.html", Techniques(sat_prepro=False)
    hwasp.solve(text=text, report=report, techniques=whole).finish()
    table = report.read_text().partition("Arguments in conflicts")[2].partition("</table>")[0]
    rows = [re.findall(r"<td[^>]*>(.*?)</td>", row) for row in table.split("<tr>")[2:]]
    assert [row[:3] for row in rows] == [
        ["<code>in/3</code>", place, values] for place, values in ("16", "25", "31")
    ]
    assert rows[2][3] == "k\N{NO-BREAK SPACE}(100%)"
