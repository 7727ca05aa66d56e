"""The values of the flags as the keywords of `hwasp.solve`."""

from collections.abc import Mapping
from typing import Any

from hwasp.api.request import WaspScripts
from hwasp.reasoning.options import Techniques


def solve_keywords(flags: Mapping[str, Any]) -> dict[str, Any]:
    return {
        "constants": [f"{name}={term}" for name, term in flags["const"]],
        "heuristic": [*flags["heuristic"], *_wasp_scripts(flags)] or None,
        "constraints": flags["constraint"],
        "params": dict(flags["param"]),
        "heuristic_solver": flags["heuristic_solver"],
        "models": flags["models"],
        "opt_mode": flags["opt_mode"][0],
        "opt_bound": flags["opt_mode"][1],
        "opt_strategy": flags["opt_strategy"],
        "opt_stop": flags["opt_stop"],
        "opt_gap": flags["opt_gap"],
        "relax": flags["relax"],
        "best": flags["best"],
        "warm_start": flags["warm_start"],
        "repair": flags["repair"],
        "repair_priority": flags["repair_priority"],
        "enum_mode": flags["enum_mode"],
        "project": flags["project"],
        **{name: flags[name] for name in ("integers", "minimize_variable", "min_int", "max_int")},
        "time_limit": flags["time_limit"],
        "conflict_limit": flags["solve_limit"][0],
        "restart_limit": flags["solve_limit"][1],
        "seed": flags["seed"],
        "dom_mod": flags["dom_mod"],
        "sign_def": flags["sign_def"],
        "rand_freq": flags["rand_freq"],
        "threads": flags["parallel_mode"],
        "lazy": flags["lazy"],
        "symmetry": flags["symmetry"],
        "explain": flags["explain"],
        "verify": flags["verify"],
        "time_driver": bool(flags["stats"]),
        "detailed_statistics": flags["stats"] > 1,
        "trace": flags["trace"],
        "report": flags["report"],
        "warn": flags["warn"],
        "techniques": flags.get("techniques") or Techniques(sat_prepro=flags["sat_prepro"]),
    }


def _wasp_scripts(flags: Mapping[str, Any]) -> list[WaspScripts]:
    names = "interpreter", "script_directory", "heuristic_scriptname", "plugins_files"
    texts = [flags[name] for name in names]
    return [WaspScripts(*texts)] if any(text is not None for text in texts) else []
