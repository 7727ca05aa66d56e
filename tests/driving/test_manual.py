import re
import shlex
from pathlib import Path

from support.command import run_inside

PAGE = (Path(__file__).parents[2] / "docs" / "drivers.md").read_text()
FILES = re.findall(r"```\w+\n([#%] (\S+)\n.*?)```", PAGE, re.DOTALL)
COMMANDS = re.findall(r"^\$ hwasp (.*)\n((?:[^$`].*\n)+)", PAGE, re.MULTILINE)


def test_each_command_prints_what_the_manual_shows(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for text, name in FILES:
        (tmp_path / name).write_text(text)
    assert {name for _, name in FILES} <= {word for line, _ in COMMANDS for word in line.split()}
    for command, shown in COMMANDS:
        done = run_inside(*shlex.split(command))
        printed = (done.out + done.err + capsys.readouterr().err).splitlines()
        for line in shown.splitlines():
            assert sorted(line.split()) in [sorted(each.split()) for each in printed], printed
