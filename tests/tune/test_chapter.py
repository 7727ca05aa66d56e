import os
import re
import subprocess
import sys
from pathlib import Path

CHAPTER = Path(__file__).parents[2] / "docs" / "experiments.md"
SMALL_BUDGET = {
    "seq 20 29": "seq 7 8",
    "boards/20.lp": "boards/8.lp",
    "time_limit = 2": "time_limit = 60",
    "[1, 2, 3]": "[1, 2]",
    "--solver aim": "--solver aim --trials 2",
}


def test_the_commands_of_the_chapter_run(tmp_path):
    text = CHAPTER.read_text("utf-8")
    for full, small in SMALL_BUDGET.items():
        assert full in text
        text = text.replace(full, small)
    for name, source in re.findall(r"(?s)```\w+\n[#%] (\S+)\n(.*?)```", text):
        (tmp_path / name).write_text(source)
    path = f"{Path(sys.executable).parent}:{os.environ['PATH']}"
    how = {"cwd": tmp_path, "env": os.environ | {"PATH": path}, "encoding": "utf-8"}
    done = [
        subprocess.run(command, shell=True, capture_output=True, **how)
        for command in re.findall(r"(?m)^\$ (.*)", text)
    ]
    assert [each.returncode for each in done] == [0, 0, 10, 0, 0, 0], [e.stderr for e in done]
    _, usage, first, bench, tune, _ = (each.stdout for each in done)
    assert "noise" in usage
    assert "dead ends" in first
    assert re.search(r"grid column=0.5 .*time ratio", bench)
    assert re.search(r"\n    hwasp --heuristic aim.py .*queens.lp INSTANCE\n$", tune)
    report = tmp_path / "queens-results"
    assert re.search(
        r"dead ends \\\\\n.*\n.* aim .* \d[\d.]* \\\\", (report / "summary.tex").read_text()
    )
    assert (report / "cactus-queens.pdf").read_bytes().startswith(b"%PDF")
