"""The commands in the pages on shipped drivers and on tracing."""

import re

import pytest

from hwasp.shipped import listing
from support.manual import COMMAND, check_shipped_drivers, check_tracing, enter_users_folder
from support.shipped import ROOT


def page(name):
    return (ROOT / "docs" / name).read_text("utf-8")


@pytest.fixture(autouse=True)
def users_folder(tmp_path, monkeypatch):
    enter_users_folder(tmp_path, monkeypatch)


def test_the_shipped_drivers_solve_their_examples():
    commands = COMMAND.findall(page("heuristics.md"))
    assert commands
    check_shipped_drivers(commands)


def test_every_shipped_file_is_in_the_manual():
    names = {path.name for paths in listing().values() for path in paths}
    assert names - set(re.findall(r"[\w.-]+\.\w+", page("heuristics.md"))) == set()


def test_the_tracing_commands_write_pages_and_list_the_choices():
    check_tracing(page("tracing.md"))
