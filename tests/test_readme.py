import re
from pathlib import Path

import hwasp

ROOT = Path(__file__).parents[1]


def test_the_driver_in_the_readme_steers(tmp_path):
    (code,) = re.findall(r"```python\n(.*?)```", (ROOT / "README.md").read_text("utf-8"), re.DOTALL)
    (tmp_path / "in_order.py").write_text(code)
    text = "1 { put(I,1..3) } 1 :- I = 1..2. :- put(1,B), put(2,B)."
    (answer,) = hwasp.solve(text=text, heuristic=tmp_path / "in_order.py")
    assert sorted(answer.atoms) == ["put(1,1)", "put(2,2)"]


def test_links_in_the_manual_lead_somewhere():
    targets = [
        page.parent / target
        for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")]
        for target in re.findall(r"\]\(([\w./-]+\.(?:md|png))", page.read_text("utf-8"))
    ]
    assert targets
    assert [target for target in targets if not target.exists()] == []
