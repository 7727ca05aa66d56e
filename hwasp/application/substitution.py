"""Puts ours in the place of clingo's, for the code that is imported afterwards."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import find_spec, module_from_spec
from inspect import isfunction
from typing import Any

import clingo

from hwasp.application.theories import ClingconTheory, ClingoDLTheory
from hwasp.control.control import Control
from hwasp.control.models import Model
from hwasp.grounding.own_control import ClingoControl


def substitute_control() -> None:
    import_module("clingo.script")  # which wraps a C pointer in clingo's own class
    _list_inherited_members()
    for module in (clingo, clingo.control):
        vars(module)["Control"] = Control
    setattr(clingo.Model, "__init__", _wrap_model)  # noqa: B010
    setattr(Model, "_rep", property(lambda model: model))  # noqa: B010


def substitute_theories() -> None:
    """The packages need not be installed. If they are, `-m clingodl` finds their applications."""
    for name, theory in ("clingodl", ClingoDLTheory), ("clingcon", ClingconTheory):
        spec = find_spec(name) or ModuleSpec(name, None)
        module = sys.modules[name] = module_from_spec(spec)
        setattr(module, theory.__name__, theory)


class _CurrentMain:
    """`clingo.script` has taken ours for `__main__`, where its scripts and `@` functions live."""

    def __getattribute__(self, name: str) -> Any:
        return getattr(sys.modules["__main__"], name)


def substitute_main(clingo_main: object) -> None:
    vars(import_module("clingo.script"))["__main__"] = _CurrentMain()
    for module in (clingo, clingo.application):
        vars(module)["clingo_main"] = clingo_main


def _list_inherited_members() -> None:
    """Libraries such as clorm build their wrappers from the class's own members and their docs."""
    for name, member in vars(ClingoControl).items():
        if name in vars(Control):
            if isfunction(own := vars(Control)[name]):
                own.__doc__ = own.__doc__ or member.__doc__
        elif isfunction(member) or isinstance(member, property):
            setattr(Control, name, member)


def _wrap_model(self: Any, rep: object) -> None:
    """Libraries such as xclingo derive from clingo's `Model`, and wrap the pointer of another."""
    if not isinstance(rep, Model):
        self._rep = rep
        return
    kind = type(self)
    self.__class__ = Model if kind is clingo.Model else type(kind.__name__, (kind, Model), {})
    vars(self).update(vars(rep))
