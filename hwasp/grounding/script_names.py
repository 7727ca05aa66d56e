"""What a Python script defines, told without running it."""

import ast
import symtable
import sys
import threading
import warnings

_filters_lock = threading.Lock()  # two threads would restore each other's filters


def may_define(code: str, name: str) -> bool:
    """A script that does not parse defines nothing; running it will report that."""
    try:
        with _filters_lock, warnings.catch_warnings():
            warnings.simplefilter("ignore")
            tree, table = ast.parse(code), symtable.symtable(code, "<script>", "exec")
    except (SyntaxError, ValueError, RecursionError):
        return False
    if name in table.get_identifiers():
        return True
    imports = (node for node in ast.walk(tree) if isinstance(node, ast.ImportFrom))
    wholly = {
        (node.module or "").partition(".")[0] for node in imports if node.names[0].name == "*"
    }
    return bool(wholly - {"clingo", *sys.stdlib_module_names})
