"""Which clingo will do: `clingo_c` uses private names, and C types that change with the series."""

from hwasp.errors import is_out_of_memory

TESTED_SERIES = "5.8"  # as in setup.py
REMEDY = f"hwasp needs clingo {TESTED_SERIES}: pip install 'clingo=={TESTED_SERIES}.*'"


def clingo_refusal() -> str | None:
    """Why the installed clingo cannot be used, if so. It imports clingo, which takes a while."""
    try:
        import clingo
    except ImportError as error:
        if is_out_of_memory(error):
            raise
        return f"clingo cannot be imported ({error}); {REMEDY}"
    version = getattr(clingo, "__version__", "of an unknown version")
    if version.startswith(f"{TESTED_SERIES}."):
        return None
    return f"clingo {version} is installed, but {REMEDY}"
