"""`Control.configuration`. An empty control of clingo's checks and keeps the values."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

from clingo import Configuration as ClingoConfiguration

from hwasp.control.settings import AUTOMATIC_KEYS, Settings
from hwasp.errors import ControlError

# Takes a key and its new value, in clingo's normal form.
Change = Callable[[str, str], object]


class Configuration(ClingoConfiguration):
    _change: Change | None  # None where the values are for a solver that we do not have
    _owner: object  # keeps the values alive
    _settings: Settings

    def __init__(
        self, plain: ClingoConfiguration, change: Change | None, owner: object, settings: Settings
    ) -> None:
        vars(self).update(vars(plain), _change=change, _owner=owner, _settings=settings)

    def _part(self, plain: ClingoConfiguration, change: Change | None) -> "Configuration":
        return Configuration(plain, change, self._owner, self._settings)

    def __getitem__(self, idx: int) -> "Configuration":
        return self._part(super().__getitem__(idx), None if idx else self._change)

    def __getattr__(self, name: str) -> Any:
        found = super().__getattr__(name)
        if isinstance(found, ClingoConfiguration):
            return self._part(found, self._change_of(name))
        own = self._change_of(name) and self._settings.own_text(name.rpartition(".")[2])
        return own or found

    def _change_of(self, name: str) -> Change | None:
        """A name may be a path, such as `solver.1.seed`."""
        steps = name.split(".")
        is_foreign = "tester" in steps or any(step.isdigit() and int(step) for step in steps)
        return None if is_foreign else self._change

    def __setattr__(self, name: str, val: object) -> None:
        change, key = self._change_of(name), name.rpartition(".")[2]
        before = getattr(self, name, None)
        if not (key in AUTOMATIC_KEYS and str(val).lower() == "auto"):
            super().__setattr__(name, val)
            # clasp's own form of this one, such as `level,neg` for `false`, is no valid value.
            val = val if key == "dom_mod" else super().__getattr__(name)
        try:
            if change:
                change(key, str(val))
        except ControlError:
            with suppress(RuntimeError):  # an `auto`, which stays in force
                super().__setattr__(name, before)
            raise


def show_settings(settings: Settings, root: Any) -> None:
    """Writes the arguments into clingo's configuration, where it has a key and takes the value."""
    root.solver.seed = settings.options.seed % 2**32
    if settings.options.heuristic_statements:
        root.solver.heuristic = "domain"
    texts = dict(word[2:].partition("=")[::2] for word in settings.flags["options"])
    if settings.flags["models"] is not None:
        texts["models"] = str(settings.flags["models"])
    for name, text in texts.items():
        key = name.replace("-", "_")
        for group in (root, root.solve, root.asp, root.solver):
            if key in group.keys:
                with suppress(RuntimeError):
                    setattr(group, key, text)
    threads = settings.flags["parallel_mode"]
    if threads > 1:  # which gives `solver` an item for each thread
        setattr(root, f"solver.{threads - 1}.seed", root.solver.seed)
