import pytest

from support.manual import check_sessions
from support.shipped import ROOT


@pytest.mark.parametrize(
    "page", ["drivers.md", "driver-languages.md", "steering-optimisation.md", "totals.md"]
)
def test_each_command_prints_what_the_manual_shows(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    check_sessions((ROOT / "docs" / page).read_text(), capsys)
