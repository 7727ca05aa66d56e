from pathlib import Path

import pytest

from hwasp import shipped


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("name", ["pup-e2.lp", "encodings/pup-e2.lp"])
def test_a_missing_relative_path_is_looked_up(name):
    assert shipped.find(name) == shipped.folder("encodings") / "pup-e2.lp"


def test_the_users_own_file_comes_first():
    Path("pigeonhole.py").touch()
    assert shipped.find("pigeonhole.py") == Path("pigeonhole.py")


@pytest.mark.parametrize("name", ["nothing.lp", "/pup-e2.lp", "../setup.py", "drivers/pup-e2.lp"])
def test_other_paths_stay_as_given(name):
    assert shipped.find(name) == Path(name)


def test_everything_listed_is_found_by_its_name():
    for kind, paths in shipped.listing().items():
        assert paths
        for path in paths:
            assert shipped.find(path.relative_to(shipped.folder(kind)), kind) == path
