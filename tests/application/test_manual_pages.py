"""The pages whose Python builds on one `Control`."""

import re

import pytest

from support.manual import write_files
from support.shipped import ROOT


@pytest.mark.parametrize("name", ["configurator", "applications", "multi-shot"])
def test_the_code_prints_what_the_page_says(name, tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    page, scope = (ROOT / f"docs/{name}.md").read_text("utf-8"), {"__name__": "example"}
    write_files(page)
    examples = re.findall(r"```python\n(.*?)```\n\n```text\n(.*?)```", page, re.DOTALL)
    assert len(examples) == page.count("```python") > 0
    for code, printed in examples:
        exec(code, scope)
        assert capfd.readouterr().out == printed
