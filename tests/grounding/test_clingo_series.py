import os

import pytest

from support.command import run_process


@pytest.mark.parametrize(
    ("module", "cause"),
    [
        ("__version__ = '5.7.1'", "clingo 5.7.1 is installed"),
        ("__version__ = '5.80.0'", "clingo 5.80.0 is installed"),
        ("", "clingo of an unknown version is installed"),
        ("raise ImportError('no libclingo')", "clingo cannot be imported (no libclingo)"),
    ],
)
def test_another_clingo_is_refused_in_one_line(tmp_path, module, cause):
    (tmp_path / "clingo.py").write_text(module)
    code, _, err = run_process(stdin="a.", env={**os.environ, "PYTHONPATH": str(tmp_path)})
    [line] = err.splitlines()
    assert code == 1 and cause in line and "hwasp needs clingo 5.8" in line
