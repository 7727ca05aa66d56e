import json
import os
import shlex
import shutil
import subprocess
from unittest.mock import Mock

import pytest

from hwasp import DriverError, UsageError
from hwasp.driving.c import include_folder
from hwasp.hosts.loading import load_driver
from support.command import run_process
from support.driving import drive
from support.steered import write

pytestmark = pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler")

WAYWARD = r"""
#include <hwasp.h>
static int runs;
static void *create(hwasp_solver *h) {
    hwasp_need(h, "p/2");
    hwasp_param_int(h, "size", 0);
    return (void *)hwasp_param(h, "act", "");
}
static int endless(volatile int depth) { return depth < 0 ? 0 : endless(depth + 1) / (depth + 1); }
#define ACT(name) if (!strcmp(hwasp_state(h), name))
static void get_choice(hwasp_solver *h) {
    const hwasp_atoms *p = hwasp_lookup(h, "p/2");
    for (int atom = 0; atom < p->size; atom++) {
        hwasp_term first = hwasp_argument(p, atom, 0), second = hwasp_argument(p, atom, 1);
        ACT("") if (first.number == -2 && !strcmp(second.text, "f(x)") && !second.is_number)
            hwasp_choose(h, p->literals[atom]);
    }
    ACT("count") if (runs++) hwasp_fail(h, "stale"); else hwasp_fall_back(h, 0);
    ACT("fail") hwasp_fail(h, "no luck");
    ACT("query") hwasp_is_true(h, 99);
    ACT("choose") hwasp_choose(h, 0);
    ACT("lookup") hwasp_lookup(h, "p/1");
    ACT("twice") hwasp_unroll(h, 0), hwasp_fall_back(h, 1);
    ACT("null") *(volatile int *)8 = 1;
    ACT("recurse") runs = endless(0);
    ACT("abort") abort();
    ACT("exit") puts("leaving"), exit(0);
    ACT("hang") for (volatile int spin = 1; spin;) continue;
}
static const hwasp_driver wayward = {.create = create, .get_choice = get_choice};
HWASP_EXPORT(wayward)
"""
SOURCE = "{ p((1;-2),(1;f(x))) }."


@pytest.fixture
def wayward(tmp_path):
    return write(tmp_path, "wayward.c", WAYWARD)


def test_a_driver_reads_atoms_and_chooses(wayward):
    assert drive(SOURCE, wayward).answers == [["p(-2,f(x))"]]


def test_each_run_has_fresh_global_variables(wayward):
    assert [drive(SOURCE, wayward, {"act": "count"}).story["requests"] for _ in "12"] == [1, 1]


@pytest.mark.parametrize(
    ("act", "cause"),
    [
        ("fail", "no luck"),
        ("query", "unknown literal 99"),
        ("choose", "unknown literal 0"),
        ("lookup", "the program has no predicate p/1.*did you mean p/2"),
        ("twice", "get_choice gave more than one response"),
        ("null", "the driver crashed: Segmentation"),
        ("recurse", "the driver crashed: Segmentation"),
        ("abort", "the driver crashed: Abort"),
    ],
)
def test_a_fault_names_file_line_and_method(wayward, act, cause):
    with pytest.raises(DriverError, match=f"wayward.c:11: in get_choice: {cause}"):
        drive(SOURCE, wayward, {"act": act})


@pytest.mark.parametrize(
    ("params", "message"), [({"size": "big"}, "expects an integer"), ({"akt": ""}, "mean act")]
)
def test_bad_parameters(wayward, params, message):
    with pytest.raises(UsageError, match=message):
        load_driver(wayward, params)


def test_a_driver_that_exits_or_hangs(wayward):
    done = run_process("--heuristic", wayward, "--param", "act=exit", stdin=SOURCE)
    assert (done.code, "leaving" in done.err, "leaving" in done.out) == (70, True, False)
    flags = ["--param", "act=hang", "--time-limit", "1", "--outf=2"]
    done = run_process("--heuristic", wayward, *flags, stdin=SOURCE)
    assert (done.code, json.loads(done.out)["Result"]) == (1, "UNKNOWN")


def test_a_program_with_the_name_of_a_system_header_is_no_header(tmp_path):
    (tmp_path / "stdio.h").write_bytes(b"\x7fELF\0\0\0")
    path = write(tmp_path, "wayward.c", f"#include <stdio.h>\n{WAYWARD}")
    assert drive(SOURCE, path).answers == [["p(-2,f(x))"]]


def test_a_damaged_library_in_the_cache_is_built_again(wayward, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    assert run_process("--heuristic", wayward, stdin=SOURCE).code == 10
    (library,) = tmp_path.glob("hwasp/*.so")
    os.truncate(library, 1000)
    assert run_process("--heuristic", wayward, stdin=SOURCE).code == 10


@pytest.mark.skipif(not hasattr(os, "ST_NOEXEC"), reason="needs Linux")
def test_a_library_that_cannot_be_mapped_has_two_causes(tmp_path, monkeypatch):
    library = write(tmp_path, "driver.so", "")
    monkeypatch.setattr("ctypes.CDLL", Mock(side_effect=OSError("failed to map segment")))
    monkeypatch.setattr(os, "statvfs", lambda _: Mock(f_flag=0))
    with pytest.raises(MemoryError):
        load_driver(library, {})
    monkeypatch.setattr(os, "statvfs", lambda _: Mock(f_flag=os.ST_NOEXEC))
    with pytest.raises(DriverError, match="is mounted noexec"):
        load_driver(library, {})


def test_a_recoded_source_knows_its_own_name(tmp_path):
    path = tmp_path / "saved.c"
    path.write_text(WAYWARD.replace('"no luck"', "__FILE__"), "utf-16")
    with pytest.raises(DriverError, match=r"in get_choice: .*saved\.c$"):
        drive(SOURCE, path, {"act": "fail"})


@pytest.mark.parametrize(
    ("variable", "flag"), [("CFLAGS", "-I "), ("CFLAGS", "-isystem"), ("CPATH", "")]
)
def test_the_cache_goes_by_the_content_of_source_and_headers(tmp_path, monkeypatch, variable, flag):
    path = write(tmp_path, "first.c", f'#include "wish.h"\n{WAYWARD}')
    (tmp_path / "include").mkdir()
    header = write(tmp_path / "include", "wish.h", "/* one */")
    folder = str(header.parent)
    monkeypatch.setenv(variable, flag + shlex.quote(folder) if flag else folder)
    load_driver(path, {}).close()
    monkeypatch.setenv("PATH", str(tmp_path))
    load_driver(path.rename(tmp_path / "moved.c"), {}).close()
    header.write_text("/* two */")
    with pytest.raises(DriverError, match=r"moved\.c: no C compiler found"):
        load_driver(tmp_path / "moved.c", {})


def test_a_cache_that_others_can_write_to_is_not_used(wayward, tmp_path, monkeypatch):
    (cache := tmp_path / "hwasp").mkdir()
    cache.chmod(0o777)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    load_driver(wayward, {}).close()
    assert os.listdir(cache) == []


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("int a;\nint b = ;", r"(?s)does not compile.*bad.c:2:\d+: error"),
        ("int a;", "no driver is exported"),
    ],
)
def test_source_that_is_no_driver(tmp_path, text, message):
    with pytest.raises(DriverError, match=message):
        load_driver(write(tmp_path, "bad.c", text), {})


def test_shared_libraries_and_their_version(wayward, tmp_path):
    def built(source):
        library = source.with_suffix(".so")
        flags = ["-shared", "-fPIC", f"-I{include_folder()}"]
        subprocess.run(["cc", *flags, source, "-o", library], check=True)
        return library

    assert drive(SOURCE, built(wayward)).answers == [["p(-2,f(x))"]]
    older = "int hwasp_version(void) { return 2; } void hwasp_call(void) {}"
    with pytest.raises(DriverError, match=r"older\.so: built with version 2 .* compile it again"):
        load_driver(built(write(tmp_path, "older.c", older)), {})
    with pytest.raises(DriverError, match="cannot load the driver"):
        load_driver(write(tmp_path, "text.so", "text"), {})
