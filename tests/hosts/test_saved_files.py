"""A driver and its helpers do the same however they were saved, and whatever their path."""

import gzip

import pytest

from hwasp import DriverError
from hwasp.hosts.loading import load_driver
from support.command import run_process
from support.driving import drive

PROGRAM = '1 { pick("a"; "Zürich"; "thé"; "z") } 1.'
WANTED = [['pick("Zürich")']]
# A driver, the name of its helper, and the helper. They agree only if both are read rightly.
DRIVERS = {
    "py": (
        """# déjà
import hwasp, wishes.city
class D(hwasp.Driver):
    def on_atoms(self, atoms): self.lit = atoms["pick/1"][f'"Zü{wishes.city.END[1:]}"',]
    def get_choice(self, assignment): return self.lit if wishes.city.END == "ürich" else 0
""",
        "wishes/city.py",
        '# déjà\nEND = "ürich"\n',
    ),
    "pl": (
        """# déjà
use FindBin; use lib "$FindBin::Bin/wishes"; use City; use Hwasp;
sub on_atoms { $lit = $_[0]->literal('pick', $City::NAME) }
sub get_choice { <DATA> eq "$City::NAME\\n" ? $lit : 0 }
__DATA__
"Zürich"
""",
        "wishes/City.pm",
        "# déjà\n$City::NAME = '\"Zürich\"';\n",
    ),
    "c": (
        """// déjà
#include "wishes/cité.h"
static void on_atoms(hwasp_solver *h) { hwasp_lookup(h, "pick/1"); }
static void get_choice(hwasp_solver *h) {
    const hwasp_atoms *pick = hwasp_lookup(h, "pick/1");
    for (int n = 0; n < pick->size && !strcmp(CITY, "Zürich"); n++)
        if (strstr(hwasp_argument(pick, n, 0).text, CITY)) hwasp_choose(h, pick->literals[n]);
}
static const hwasp_driver driver = {.on_atoms = on_atoms, .get_choice = get_choice};
HWASP_EXPORT(driver)
""",
        "wishes/cité.h",
        '// déjà\n#define CITY "Zürich"\n#include <hwasp.h>\n',
    ),
    "lp": (
        '% déjà\n#include "wishes/cité.lp".\nchoice(pick("Zürich")) :- city("Zürich").\n',
        "wishes/cité.lp",
        '% déjà\ncity("Zürich").\n',
    ),
}
WAYS = {
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "latin-1": lambda text: text.replace("\n", "\r").encode("latin-1"),
    "gzip": lambda text: gzip.compress(text.encode("utf-8-sig")),
}


@pytest.fixture
def save(tmp_path, monkeypatch):
    folder = tmp_path / "d\xe9j\xe0 \"vu\" 'x'"
    (folder / "wishes").mkdir(parents=True)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    monkeypatch.setenv("CFLAGS", "-O0")

    def save(suffix, way, driver=None, helper=None):
        usual_driver, helper_name, usual_helper = DRIVERS[suffix]
        path = folder / f"driver.{suffix}{'.gz' if way == 'gzip' else ''}"
        path.write_bytes(WAYS[way](driver or usual_driver))
        (folder / helper_name).write_bytes(WAYS[way](helper or usual_helper))
        return path

    return save


@pytest.mark.parametrize("suffix", DRIVERS)
@pytest.mark.parametrize("way", WAYS)
def test_strings_match_the_names_of_atoms(save, suffix, way):
    outcome = drive(PROGRAM, save(suffix, way))
    assert (outcome.answers, outcome.story["choices"]) == (WANTED, 1)


@pytest.mark.parametrize("suffix", DRIVERS)
def test_a_stray_character_is_named_with_its_true_line(save, suffix):
    path = save(suffix, "gzip", driver="\n\nx = \u201ca\u201d;\n")
    with pytest.raises(DriverError, match=r"driver\.\w+\.gz:3:.*U\+201C"):
        load_driver(path, {})
    path = save(suffix, "utf-16", helper='\nx = "é",\xa01;\n')
    with pytest.raises(DriverError, match=r"(?is)U\+00A0") as error:
        load_driver(path, {})
    assert f"{DRIVERS[suffix][1]}:2:" in str(error.value)
    assert "\0" not in str(error.value)


def test_the_cache_notices_a_changed_header_in_any_locale(save, monkeypatch):
    monkeypatch.setenv("LC_ALL", "C")
    monkeypatch.setenv("PYTHONUTF8", "0")
    path = save("c", "latin-1", driver='#include "wishes/cité.h"\n', helper="int a;")
    assert "no driver is exported" in run_process("--heuristic", path).err
    save("c", "latin-1", driver='#include "wishes/cité.h"\n', helper="#error changed")
    assert "cité.h:1:2: error: #error changed" in run_process("--heuristic", path).err


def test_python_may_declare_its_encoding(save):
    path = save("py", "latin-1")
    path.write_bytes(f"# coding: cp437\n{DRIVERS['py'][0]}".encode("cp437"))
    assert drive(PROGRAM, path).answers == WANTED


def test_perl_may_work_with_characters(save, monkeypatch):
    monkeypatch.setenv("PERL_UNICODE", "SDA")
    code = """use utf8; use Hwasp; sub on_atoms { $lit = $_[0]->literal('pick', '"Zürich"') }
        sub get_choice { $lit }"""
    assert drive(PROGRAM, save("pl", "latin-1", driver=code)).answers == WANTED
