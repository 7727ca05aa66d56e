import re
import shlex
from pathlib import Path

import pytest

from support.command import run_inside

DOCS = Path(__file__).parents[2] / "docs"
RELEASED = Path(__file__).with_name("released_examples.md")
PAGES = [DOCS / "drivers.md", DOCS / "driver-languages.md", RELEASED]
FILE = re.compile(r"```\w+\n((?:#|%|//) (\S+)\n.*?)```", re.DOTALL)
COMMAND = re.compile(r"^\$ hwasp (.*)\n((?:[^$`].*\n)+)", re.MULTILINE)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_each_command_prints_what_the_manual_shows(page, tmp_path, monkeypatch, capsys):
    files, commands = (each.findall(page.read_text()) for each in (FILE, COMMAND))
    monkeypatch.chdir(tmp_path)
    for text, name in files:
        (tmp_path / name).write_text(text)
    assert {name for _, name in files} <= {word for line, _ in commands for word in line.split()}
    for command, shown in commands:
        done = run_inside(*shlex.split(command))
        printed = (done.out + done.err + capsys.readouterr().err).splitlines()
        for line in shown.splitlines():
            assert sorted(line.split()) in [sorted(each.split()) for each in printed], printed
