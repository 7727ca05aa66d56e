"""Plays a sequence of calls on clingo's `Control` and on ours, and judges each call of `solve`.

clingo lists all answers under the call's assumptions, and `Judge` works out the rest.
"""

from collections import Counter
from functools import cache
from itertools import chain
from random import Random
from typing import NamedTuple

import clingo
from clingo import parse_term

import hwasp
from hwasp.control.settings import Settings
from hwasp.driving import Driver
from hwasp.engine.call import Plugin
from hwasp.errors import Stopped
from support.fuzzing.call_sequences import Assign, CleanUp, Ground, Register, RemoveCosts, Solve
from support.fuzzing.chaos import ConstrainingChaos, chaos_driver
from support.fuzzing.judging import Answer, Disagreement, Judge, Outcome, require
from support.fuzzing.reference import MOST_ANSWERS, Recorder, all_hold
from support.fuzzing.statements import Minimize, Rule, WeightRule, atoms_of, of_kind
from support.patient_calls import HEARD, patient_calls
from support.random_propagator import RandomPropagator

EXTERNALS = [("e", 2), ("r", 1), ("anchor", 0)]
HELPED_SHARE = 0.04
FIRST_MARK = 10**6  # each answer gets an atom of its own from here on, which has its costs


class Fault(Exception):
    """A driver raises it on purpose."""


class Truth(NamedTuple):
    statements: list
    answer_sets: list
    atoms: list  # the true symbols of each answer


class Report(NamedTuple):
    outcome: Outcome
    atoms: list
    core: list | None  # (atom, sign)...
    was_cut_short: bool


class Player:
    """Does what both controls have in common."""

    def __init__(self, control, case):
        self.control, self.case = control, case

    def play(self, calls):
        """Yields each call of `solve` when it is due."""
        control, has_ground = self.control, False
        for number, call in enumerate(calls):
            match call:
                case Ground(lines, forbidden):
                    # A first step that is the base part has a way of its own.
                    part = f"part{number}" if has_ground or len(calls) % 2 else "base"
                    control.add(part, [], "\n".join([*lines, *self.forbid(forbidden)]))
                    control.ground([(part, [])])
                    has_ground = True
                case Assign(atom, "release"):
                    control.release_external(parse_term(atom))
                case Assign(atom, value):
                    control.assign_external(parse_term(atom), value)
                case CleanUp():
                    control.cleanup()
                case RemoveCosts():
                    control.remove_minimize()
                case Register(seed, atoms, costs):
                    symbols = map(parse_term, atoms)
                    control.register_propagator(RandomPropagator(seed, symbols, costs))
                case Solve():
                    yield call


def symbolic(literals):
    return [(parse_term(atom), sign) for atom, sign in literals]


@cache
def text_of(code):
    return str(clingo.Symbol(code))


def texts(symbols):
    """Printing each symbol anew would take most of the time."""
    return map(text_of, symbols._p_symbols)


def names(symbols):
    return frozenset(texts(symbols))


class Oracle(Player):
    def __init__(self, case, flags):
        arguments = [f"--models={MOST_ANSWERS + 1}", "--opt-mode=enum", "--warn=none", *flags]
        super().__init__(clingo.Control(arguments, lambda *_: None), case)
        self.recorder = Recorder()
        self.control.register_observer(self.recorder)

    def forbid(self, conjunctions):
        bodies = (", ".join("not " * (not s) + atom for atom, s in each) for each in conjunctions)
        return [f":- {body}." for body in bodies if body]

    def skip(self):
        """A call that only ends the step."""
        self.control.solve(on_model=lambda _: False)

    def solve(self, assumptions):
        """None if there are too many answers."""
        kept = [
            s for s in self.recorder.statements if not isinstance(s, Rule | WeightRule | Minimize)
        ]
        numbers, truth, costs = atoms_of(kept), Truth(kept, [], []), {}

        def record(model):
            mark = FIRST_MARK + model.number
            truth.answer_sets.append({mark, *filter(model.is_true, numbers)})
            truth.atoms.append(names(model.symbols(atoms=True)))
            for priority, cost in zip(model.priority, model.cost, strict=True):
                costs.setdefault(priority, []).append((mark, cost))

        self.control.solve(list(map(self.mended, symbolic(assumptions))), on_model=record)
        kept += [Minimize(priority, tuple(terms)) for priority, terms in costs.items()]
        return truth if len(truth.atoms) <= MOST_ANSWERS else None

    def mended(self, assumption):
        """clingo takes an atom that its grounder has given no number for true."""
        atom = self.control.symbolic_atoms[assumption[0]]
        return assumption if atom and atom.literal else (parse_term("unknown"), assumption[1])

    def free_externals(self):
        atoms = chain(*(self.control.symbolic_atoms.by_signature(*each) for each in EXTERNALS))
        for symbol in [atom.symbol for atom in atoms if atom.is_external]:
            self.control.assign_external(symbol, None)


class Forbidder(ConstrainingChaos):
    """A lazy constraint that makes no choices, and that raises when its fuse has burnt down."""

    get_choice = Driver.get_choice
    get_neighbourhood = Driver.get_neighbourhood
    on_neighbourhood = Driver.on_neighbourhood
    on_answer = Driver.on_answer
    fuse = 0

    def on_atoms(self, atoms):
        self.true = []

    def get_watched_literals(self, atoms):
        self.bodies = []
        for conjunction in filter(None, self.constraints):
            found = [(atoms.literal(atom), sign) for atom, sign in conjunction]
            if all(lit or not sign for lit, sign in found):
                self.bodies.append([lit if sign else -lit for lit, sign in found if lit])
        return [lit for body in self.bodies for lit in body]

    def on_search(self, formula):
        require(not self.true, "a call has not unrolled its watched literals")

    def get_inferences(self, assignment, changes):
        self.true += changes
        watched = {lit for body in self.bodies for lit in body}
        require(sorted(self.true) == sorted(assignment.true(watched)), "the changes are wrong")
        self.burn()
        return super().get_inferences(assignment, changes)

    def on_unroll_watched(self, literals):
        del self.true[-len(literals) :]

    def burn(self, *_):
        self.fuse -= 1
        if self.fuse == 0:
            raise Fault

    on_conflict = on_learn_clause = on_deletion = on_restart = burn


class Notes(Plugin):
    """Takes down what clingo's interface has no word for, and interrupts when its fuse ends."""

    fuse = 0

    def before_call(self, call):
        self.call = call

    def pulse(self):
        if self.call and self.call.reasoner:
            self.fuse -= 1
            if self.fuse == 0:
                raise Stopped


class Candidate(Player):
    def __init__(self, case):
        settings = Settings.of_arguments(["--warn=none", "--verify"])
        settings.flags["relax"] = case.options.relax
        settings.flags["techniques"] = case.options.techniques
        settings.change("seed", str(case.options.seed), print)
        if Random(case.options.seed + len(case.statements)).random() < HELPED_SHARE:
            settings.change("parallel_mode", "2", print)
        self.chaos = None if case.chaos is None else chaos_driver(case.chaos, [])
        is_lazy = any(call.forbidden for call in of_kind(case.statements, Ground))
        self.forbidder = Forbidder(Random(len(case.statements)).random(), [])
        constraints = [self.forbidder] if is_lazy or self.chaos else []
        control = hwasp.Control(settings, heuristic=self.chaos, constraints=constraints)
        super().__init__(control, case)
        self.configured = {}
        self.notes = Notes()
        control._hwasp_plugins.append(self.notes)

    def forbid(self, conjunctions):
        self.forbidder.constraints += conjunctions
        return []

    def configure(self, options):
        limits = options.conflict_limit, options.restart_limit
        values = {
            "solve.models": -1 if options.models is None else options.models,
            "solve.opt_mode": ",".join(map(str, [options.opt_mode, *options.opt_bound])),
            "solve.enum_mode": options.enum_mode,
            "solve.project": options.project,
            "solve.solve_limit": ",".join("umax" if n is None else str(n) for n in limits),
            "solver.heuristic": "Domain" if options.heuristic_statements else "Vsids",
            "solver.sign_def": options.sign_def,
            "solver.rand_freq": options.rand_freq,
        }
        for key, value in values.items():
            if self.configured.get(key) != value:
                setattr(self.control.configuration, key, value)
        self.configured = values
        settings = self.control._hwasp_settings  # for what clingo's configuration cannot say
        unsaid = {name: getattr(options, name) for name in ("best", "opt_strategy", "dom_mod")}
        settings.options = settings.options._replace(**unsaid)

    def solve(self, call):
        self.configure(call.options[0])
        self.forbidder.fuse = call.fault_after
        self.notes.fuse, self.notes.call = call.fault_after // 3, None
        outcome, atoms, cores = Outcome(), [], []
        if self.chaos:
            self.chaos.kept = None

        def take(model):
            answer = Answer(tuple(sorted(texts(model.symbols(shown=True)))), tuple(model.cost))
            outcome.answers.append(answer)
            outcome.known_optimal += [answer] * model.optimality_proven
            atoms.append(names(model.symbols(atoms=True)))
            if call.clause and len(atoms) == 1:
                model.context.add_clause(symbolic(call.clause))
            return len(atoms) not in (call.stop_after, MOST_ANSWERS + 50)

        was_cut_short = False
        try:
            result = self.run(call, take, cores.append, outcome.lower_bounds.append)
            outcome.exhausted = result.exhausted
            verdict = True if atoms else False if result.exhausted else None
            require(result.satisfiable is verdict, "the result belies the answers")
        except (hwasp.DriverError, RuntimeError) as error:
            if not isinstance(fault_behind(error), Fault):
                raise
            was_cut_short = True
        figures = self.notes.call.findings()
        outcome.lower_bounds[:] = map(tuple, [*outcome.lower_bounds, figures.lower_bound])
        outcome.optimum_proven = figures.optimum_proven
        outcome.conflicts = figures.search.get("conflicts", 0)
        was_cut_short |= len(atoms) in (call.stop_after or -1, MOST_ANSWERS + 50)
        was_cut_short |= call.fault_after > 0 and self.notes.call.interrupted
        return Report(outcome, atoms, self.spell(cores[0], call) if cores else None, was_cut_short)

    def run(self, call, take, on_core, on_unsat):
        assumptions, is_yielding = symbolic(call.assumptions), "yield" in call.style
        if call.style == "callback":
            return self.control.solve(assumptions, take, on_unsat, on_core=on_core)
        with self.control.solve(
            assumptions,
            None if is_yielding else take,
            on_unsat,
            yield_=is_yielding,
            async_="async" in call.style,
        ) as handle:
            if is_yielding and not all(map(take, handle)):
                handle.cancel()
            if handle.get().unsatisfiable:
                on_core(handle.core())
            return handle.get()

    def spell(self, core, call):
        atoms = self.control._hwasp_grounding.grounder.symbolic_atoms
        wanted = [atoms[atom] for atom, sign in symbolic(call.assumptions) if sign]
        if not all(atom and atom.literal for atom in wanted):
            return None  # clingo's own core names atom 1 then
        by_number = {atom.literal: text_of(atom.symbol._rep) for atom in atoms}
        spelt = [(by_number[abs(lit)], lit > 0) for lit in core]
        for literal in spelt:
            is_external = self.control.symbolic_atoms[parse_term(literal[0])]
            is_external = is_external and is_external.is_external
            require(is_external or literal in call.assumptions, "the core has a stranger", literal)
        return spelt


def fault_behind(error):
    while error.__cause__:
        error = error.__cause__
    return error


class CallJudge(Judge):
    def __init__(self, truth, options, was_cut_short):
        super().__init__(truth.statements, truth.answer_sets, options, only_optimal=False)
        self.was_cut_short = was_cut_short

    def check_stop(self, count, exhausted):
        if not self.was_cut_short:
            super().check_stop(count, exhausted)

    def check_consequences(self, answers, answer_sets, exhausted):
        """A model names a term once, however many of its conditions are consequences."""
        every = any if self.options.enum_mode == "brave" else all
        names = Counter(
            show.name for show in self.shows if every(all_hold(show.body, s) for s in answer_sets)
        )
        if answers:
            shown = set(answers[-1].shown)
            again = [name for name in shown for _ in range(names[name] or 1)]
            answers = [answers[-1]._replace(shown=again)]
        super().check_consequences(answers, answer_sets, exhausted)


def without_excluded(truth, clause, first):
    """The answers that are due if a clause comes with the first."""
    due = [any((atom in atoms) == sign for atom, sign in clause) for atoms in truth.atoms]
    pairs = [
        (answer_set, atoms)
        for answer_set, atoms, is_due in zip(truth.answer_sets, truth.atoms, due, strict=True)
        if is_due or atoms == first
    ]
    return Truth(truth.statements, [pair[0] for pair in pairs], [pair[1] for pair in pairs])


def judge(case, reports, flags):
    """Returns counts of what it has judged, which is each call with few enough answers."""
    oracle, counts = Oracle(case, flags), Counter()
    for number, (call, report) in enumerate(
        zip(oracle.play(case.statements), reports, strict=True)
    ):
        truth, [options] = oracle.solve(call.assumptions), call.options
        if truth is None:
            continue
        try:
            if call.clause and report.atoms:
                truth = without_excluded(truth, call.clause, report.atoms[0])
            if options.enum_mode not in ("brave", "cautious"):
                require(set(truth.atoms).issuperset(report.atoms), "an answer has other atoms")
            CallJudge(truth, options, report.was_cut_short).check(report.outcome)
        except Disagreement as disagreement:
            raise Disagreement(f"call {number + 1}: {disagreement}") from None
        counts.update(calls=1, cores=bool(report.core))
    check_cores(case, reports, flags)
    has_propagator = bool(of_kind(case.statements, Register))
    if counts:
        counts.update({f"{kind} from racers": count for kind, count in HEARD.items()})
        counts["sequences with a propagator"] = int(has_propagator)
        counts["sequences with the chaos driver"] = int(case.chaos is not None)
    return counts


def check_cores(case, reports, flags):
    """With all externals free, a core alone must leave no answer."""
    cores = [report.core for report in reports]
    while cores and cores[-1] is None:
        cores.pop()
    oracle = Oracle(case, flags)
    for core, call in zip(cores, oracle.play(case.statements), strict=False):
        if core is None:
            oracle.skip()
            continue
        oracle.free_externals()
        truth, [options] = oracle.solve(core), call.options
        is_valid = not CallJudge(truth, options, False).admitted if truth else options.opt_bound
        require(is_valid, "a core has answers", core)


def clingo_refuses(case):
    oracle = Oracle(case, [])
    try:
        for _ in oracle.play(case.statements):
            oracle.skip()
    except RuntimeError as error:
        return "redefinition" in str(error)
    return False


def play(case):
    candidate = Candidate(case)
    with patient_calls():
        return [candidate.solve(call) for call in candidate.play(case.statements)]
