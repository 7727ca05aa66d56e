"""Compile every module that has a `.pxd` beside it, or install interpreted with no C compiler.

HWASP_CHECKED=1 turns bounds checks on, for tests.
"""

import os
import runpy
import shlex
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path

from setuptools import Extension, find_packages, setup

CHECKED = os.environ.get("HWASP_CHECKED") == "1"
FLAVOUR = "checked" if CHECKED else "release"
# These only give Python meanings to names that their `.pxd` gives C meanings.
ALIAS_MODULES = {"native", "constants"}
DIRECTIVES = {
    "language_level": 3,
    "annotation_typing": False,  # annotations are for mypy; C types come from the `.pxd`
    "infer_types": True,
    "cdivision": True,
    "auto_pickle": False,
    "boundscheck": CHECKED,
    "wraparound": False,
    "initializedcheck": CHECKED,
}
SHIPPED_FOLDERS = {"hwasp.drivers": "drivers", "hwasp.encodings": "encodings"}


def can_compile() -> bool:
    compiler = os.environ.get("CC") or sysconfig.get_config_var("CC") or "cc"
    include = sysconfig.get_paths()["include"]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "probe.c").write_text("#include <Python.h>\n")
        command = [*shlex.split(compiler), f"-I{include}", "-c", "probe.c"]
        try:
            return subprocess.run(command, cwd=folder, capture_output=True).returncode == 0
        except OSError:
            return False


def declare_constants() -> None:
    """Writes each `constants.py` as a C enumeration, for compiled code to cimport."""
    for module in Path("hwasp").rglob("constants.py"):
        values, header = runpy.run_path(str(module)), module.with_suffix(".pxd")
        lines = [f"    {name} = {value}\n" for name, value in values.items() if name.isupper()]
        text = "".join(["cdef enum:\n", *lines])
        if not header.exists() or header.read_text() != text:  # or all would be compiled again
            header.write_text(text)


def extensions() -> list[Extension]:
    from Cython.Build import cythonize

    declare_constants()
    flags = ["-O0" if CHECKED else "-O2", "-g0", *shlex.split(os.environ.get("HWASP_CFLAGS", ""))]
    modules = [
        Extension(
            ".".join(header.with_suffix("").parts),
            [str(header.with_suffix(".py"))],
            extra_compile_args=flags,
        )
        for header in sorted(Path("hwasp").rglob("*.pxd"))
        if header.stem not in ALIAS_MODULES
    ]
    return cythonize(
        modules,
        build_dir=f"build/{FLAVOUR}-c",
        include_path=[".", f"compilation/{FLAVOUR}"],
        compiler_directives=DIRECTIVES,
        nthreads=os.cpu_count() or 1,
        cache="CYTHON_CACHE_DIR" in os.environ,
        quiet=True,
    )


if __name__ == "__main__":
    compiled = can_compile()
    if not compiled:
        print("hwasp: no C compiler found; the core will run interpreted, slowly", file=sys.stderr)
    shipped = {name: folder for name, folder in SHIPPED_FOLDERS.items() if Path(folder).is_dir()}
    setup(
        install_requires=[
            "clingo==5.8.*",  # we use its private `_ffi` and `_lib`, so only the tested series
            "charset-normalizer>=3.4",
            "click>=8.1",
            "cloudpickle>=3",
            "highspy>=1.11",  # only its simplex method, for the linear relaxation
            # These are for hwasp-bench, which runs only on Linux.
            "msgspec>=0.18; sys_platform == 'linux'",
            "psutil>=5.9; sys_platform == 'linux'",
            "scipy>=1.11; sys_platform == 'linux'",
            "tabulate>=0.9; sys_platform == 'linux'",
            "tomli>=2; python_version < '3.11'",
            # Interpreted modules import Cython's pure-Python shim; compiled ones do not.
            *([] if compiled else ["Cython>=3.1"]),
        ],
        packages=[*find_packages(include=["hwasp", "hwasp.*"]), *shipped],
        package_dir=shipped,
        include_package_data=False,
        package_data={
            "": ["py.typed", "*.lp", "*.pl", "*.pm", "*/*.pm", "*.h", "*.hpp", "*.cpp"],
            "hwasp.report": ["*.html", "*.css"],
        },
        ext_modules=extensions() if compiled else [],
        options={"build_ext": {"parallel": os.cpu_count() or 1}},
    )
