"""The binary interface only grows."""

import re
import subprocess
from pathlib import Path

from hwasp.driving.c import include_folder
from hwasp.testing import next_response
from support.steered import write

# As libraries of version 1 have them built in.
FIRST_CODES = (
    "SERVICE SELF DEFINED FAILED ARGUMENTS ARGUMENT_COUNT TABLE TABLE_SIZE VALUES LEVELS LEVEL"
    " ASSUMPTIONS CONFLICTS BACKJUMPS OUTPUT OUTPUT_SIZE OUTPUT_CAPACITY",
    "FAIL BAD_LITERAL GROW NEED PAUSE TEXT_PARAM INT_PARAM REAL_PARAM BOOL_PARAM HAS LOOKUP"
    " PREDICATE NAME VARIABLES CLAUSES",
    "CHOICE ANY_SIGN UNROLL FALLBACK ACTIVITY FACTOR SIGN FIRM_CLAUSE TENTATIVE_CLAUSE INFERENCE"
    " LISTED",
)
# It asks in the midst of its response, with more literals than the first buffer holds.
ASKING = """
#include <hwasp.h>
#undef HWASP_VERSION
#define HWASP_VERSION VERSION
static const hwasp_atoms *x;
static void on_atoms(hwasp_solver *h) { x = hwasp_lookup(h, "x/1"); }
static void get_choice(hwasp_solver *h) {
    hwasp_choose(h, x->literals[8]);
    int lit = VERSION > 1 ? hwasp_best_free(h, x->literals, x->size) : x->literals[0];
    hwasp_choose(h, VERSION == 1 || hwasp_default_sign(h, lit) ? lit : -lit);
}
static const hwasp_driver asking = {.on_atoms = on_atoms, .get_choice = get_choice};
HWASP_EXPORT(asking)
"""


def test_the_codes_of_version_1_keep_their_places():
    runtime = Path(include_folder(), "hwasp_runtime.h").read_text()
    enums = [re.findall(r"HWASP__(\w+)", body) for body in re.findall(r"enum \{[^}]*", runtime)]
    for first, present in zip(map(str.split, FIRST_CODES), enums[:3], strict=True):
        assert present[: len(first)] == first


def test_libraries_of_both_versions_run(tmp_path):
    source = write(tmp_path, "asking.c", ASKING)
    for version, choice in [(1, "x(1)"), (2, "not x(700)")]:
        library = tmp_path / f"asking{version}.so"
        flags = ["-shared", "-fPIC", f"-I{include_folder()}", f"-DVERSION={version}"]
        subprocess.run(["cc", *flags, source, "-o", library], check=True)
        response = next_response(library, "{ x(1..999) }. #heuristic x(700). [1,false]")
        assert response.literals == ("x(9)", choice)
