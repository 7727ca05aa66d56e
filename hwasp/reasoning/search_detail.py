"""The figures of `--stats=2`. A listener gathers them, so that other runs pay nothing."""

import resource
import sys

import cython

if not cython.compiled:
    from hwasp.core.interfaces import Listener
    from hwasp.core.solver import Solver
    from hwasp.vectors import IntVec

MEGABYTE = 1 << 20
LOW_GLUE = 2


class SearchDetail(Listener):
    def __init__(self, solver: "Solver") -> None:
        self.solver = solver
        self.learnt = self.lengths = self.longest = self.units = self.binaries = 0
        self.glues = self.highest_glue = self.low_glues = 0
        self.jumps = self.longest_jump = 0
        self.is_jumping = False
        self.implied = -self.solver.trail.literals.size  # without those that are on the trail

    def on_decision(self, lit: int, chooser: int) -> None:
        self.implied -= 1

    def on_learn(self, clause: "IntVec", involved: "IntVec") -> None:
        glue = self.solver.analysis.glue
        self.learnt += 1
        self.lengths += clause.size
        self.longest = max(self.longest, clause.size)
        if clause.size == 1:
            self.units += 1
        elif clause.size == 2:
            self.binaries += 1
        self.glues += glue
        self.highest_glue = max(self.highest_glue, glue)
        if glue <= LOW_GLUE:
            self.low_glues += 1
        self.is_jumping = True

    def on_backtrack(self, level: int) -> None:
        trail = self.solver.trail
        self.implied += trail.literals.size - trail.level_starts.data[level]
        if self.is_jumping:
            self.is_jumping = False
            self.jumps += trail.level - level
            self.longest_jump = max(self.longest_jump, trail.level - level)

    def figures(self) -> dict[str, float]:
        learnt = float(max(self.learnt, 1))
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        clauses = self.solver.clauses
        return {
            "propagations": self.implied + self.solver.trail.literals.size,
            "mean_length": self.lengths / learnt,
            "max_length": self.longest,
            "unit_lemmas": self.units,
            "binary_lemmas": self.binaries,
            "mean_glue": self.glues / learnt,
            "max_glue": self.highest_glue,
            "low_glue": self.low_glues,
            "backjumps": self.learnt,
            "mean_jump": self.jumps / learnt,
            "max_jump": self.longest_jump,
            "clause_memory": 4.0 * (len(clauses.arena) + len(clauses.watches.pool)) / MEGABYTE,
            "peak_memory": peak * (1 if sys.platform == "darwin" else 1024) / MEGABYTE,
        }
