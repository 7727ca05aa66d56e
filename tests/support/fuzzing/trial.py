"""Solve a case with hwasp and judge the outcome."""

import time
import traceback
from collections.abc import Mapping
from contextlib import closing, nullcontext
from typing import NamedTuple

from hwasp.core.interfaces import Listener
from hwasp.errors import InputError
from hwasp.hosts.loading import load_driver
from hwasp.loading import load
from hwasp.race.exchange import Exchange, Stall
from hwasp.race.line_up import varied
from hwasp.text.sources import Text
from hwasp.vectors import ByteVec
from hwasp.verifier import Verifier
from support.fuzzing import call_trial
from support.fuzzing.chaos import chaos_driver
from support.fuzzing.judging import (
    Answer,
    Disagreement,
    Judge,
    Outcome,
    has_small_weights,
    optimises,
    require,
)
from support.fuzzing.lying import lying_simplex
from support.fuzzing.reference import (
    MOST_ANSWERS,
    PLAIN_CLINGO,
    TooManyAnswers,
    clingo_answer_sets,
    second_opinions,
)
from support.reasoners import reasoner_for

PATIENCE = 20  # seconds of CPU time

AGREED = "agreed with clingo"
OVERRULED = "agreed with the second opinion, where clingo does not"
AMBIGUOUS = "differed from clingo only in whether an atom with rules stays external"
SKIPPED = f"skipped for having over {MOST_ANSWERS} answers"
# gringo's translation of a recursive aggregate can put an older atom in a head.
REFUSED = "skipped for a second definition that clingo refuses"
FAILED = "failed"


class Verdict(NamedTuple):
    result: str
    complaint: str = ""
    conflicts: int = 0
    turns: frozenset = frozenset()
    lazy_rules: int = 0
    calls: Mapping = {}  # counts of what was judged in a sequence


def solve(case):
    with nullcontext() if case.liar is None else lying_simplex(case.liar):
        return play(case)


def play(case):
    if case.format == "calls":
        return call_trial.play(case)
    if case.donor is None:
        return search(case, case.options, None)
    with closing(Exchange(2)) as exchange:
        donor = EagerTrade(Stall(exchange, 0))
        search(case, varied(case.options, case.donor), donor)
        return search(case, case.options, EagerTrade(Stall(exchange, 1), donor))


def search(case, options, trade):
    driven = case.chaos is not None
    text = Text(case.text())
    program = load([text], on_message=lambda _: None, names=driven, lazy="marked", verifiable=True)
    try:
        if not driven:
            return collect(program, options, None, trade)
        driver = chaos_driver(case.chaos, case.lazy_constraints())
        with closing(load_driver(driver, {})) as loaded:
            return collect(program, options, loaded, trade)
    finally:
        program.release()  # so that the next case needs no new grounder


class EagerTrade(Listener):
    """Tiny programs never restart, so this has them trade at each choice.

    A checked build also holds the taker's clauses against an answer of the donor.
    """

    def __init__(self, stall, donor=None):
        self.stall, self.donor = stall, donor
        self.answer = None  # the last one, which is optimal if the donor has proven that
        self.is_witness = False

    def open(self, solver, translation, common):
        self.solver = solver
        self.numbering = translation.atom_literals.tolist(), list(translation.eliminated)
        self.sharing = self.stall.open(solver, translation, common)
        solver.add_listener(self)
        if self.donor and self.donor.is_witness and self.donor.numbering == self.numbering:
            solver.clauses.witness = self.donor.answer
        return self.sharing

    def on_decision(self, lit, chooser):
        return self.sharing.gifts.on_restart() or 0

    def note_answer(self, model):
        if not model.found_by:  # a listed answer may be excluded from now on
            self.solver.clauses.witness = ByteVec()
        values = self.solver.trail.values
        self.answer = ByteVec()
        self.answer.grow(2 * len(self.numbering[1]), 0)
        for lit in range(len(self.answer)):
            self.answer[lit] = values[lit]

    def note_end(self, reasoner):
        is_plain = reasoner.options.enum_mode == "auto" and not reasoner.options.best
        is_wanted = reasoner.optimum_proven or not reasoner.optimising
        self.is_witness = self.answer is not None and is_plain and is_wanted


def collect(program, options, loaded, trade=None):
    deadline = time.process_time() + PATIENCE

    def pulse():
        require(time.process_time() < deadline, "the search does not end")

    reasoner = reasoner_for(
        program, options, driver=loaded, pulse=pulse, trade=trade and trade.open
    )
    outcome = Outcome(lazy_rules=len(program.lazy.rules) if program.lazy else 0)

    def note(event, kind=None, lower=None, **_):
        outcome.turns.add(kind)
        if lower and not reasoner.optimum_proven:
            outcome.lower_bounds.append(tuple(lower))

    reasoner.listen(note)
    verifier = None
    for model in reasoner.models():
        if model.provisional:
            continue
        if trade:
            trade.note_answer(model)
        shown = sorted(program.shown_names[index] for index in model.shown)
        outcome.answers.append(Answer(tuple(shown), model.costs))
        outcome.lower_bounds.append(reasoner.lower_bound())
        if model.optimal:
            outcome.known_optimal.append(outcome.answers[-1])
        require(len(outcome.answers) <= 5 * MOST_ANSWERS, "the answers do not end")
        verifier = verifier or Verifier(program)
        if not program.lazy or len(outcome.answers) == 1:  # each check has gringo run again
            verifier.check(reasoner.true_atoms(), model.costs or None)
    outcome.lower_bounds.append(reasoner.lower_bound())
    if trade:
        trade.note_end(reasoner)
    if reasoner.findings({}).symmetries:
        outcome.turns.add("ordered")
    outcome.exhausted = reasoner.exhausted
    outcome.optimum_proven = reasoner.optimum_proven
    figures = reasoner.statistics()
    outcome.conflicts = figures.get("conflicts", 0)
    outcome.turns |= {name for name in figures if name.startswith("relaxation_") and figures[name]}
    return outcome


def try_case(case, solver=solve):
    try:
        return (compare_calls if case.format == "calls" else compare)(case, solver)
    except TooManyAnswers:
        return Verdict(SKIPPED)


def failure(error):
    place = traceback.format_tb(error.__traceback__)[-1].strip().splitlines()[0]
    return Verdict(FAILED, f"{type(error).__name__}: {error} ({place})")


def compare_calls(case, solver):
    try:
        reports = solver(case)
    except InputError as error:
        return Verdict(REFUSED) if call_trial.clingo_refuses(case) else failure(error)
    except Exception as error:
        return failure(error)
    conflicts = sum(report.outcome.conflicts for report in reports)
    complaints = []
    for result, flags in [(AGREED, []), (OVERRULED, PLAIN_CLINGO)]:
        try:
            counts = call_trial.judge(case, reports, flags)
        except Disagreement as disagreement:
            complaints.append(str(disagreement))
        except RuntimeError as error:
            return Verdict(REFUSED) if "redefinition" in str(error) else failure(error)
        else:
            result = result if counts["calls"] else SKIPPED
            return Verdict(result, "".join(complaints), conflicts, calls=counts)
    return Verdict(FAILED, complaints[0])


def compare(case, solver):
    statements = case.ground_statements()
    only_optimal = False
    try:
        answer_sets = clingo_answer_sets(statements)
    except TooManyAnswers:
        only_optimal = optimises(statements, case.options) and has_small_weights(statements)
        if not only_optimal or case.options.best:
            raise
        answer_sets = clingo_answer_sets(statements, only_optimal=True)
    try:
        outcome = solver(case)
    except Exception as error:
        return failure(error)

    def complaint_by(opinion):
        try:
            return Judge(statements, opinion, case.options, only_optimal).check(outcome)
        except Disagreement as disagreement:
            return str(disagreement)

    complaint = complaint_by(answer_sets)
    if complaint is None:
        turns = frozenset(outcome.turns - {None})
        return Verdict(AGREED, "", outcome.conflicts, turns, outcome.lazy_rules)
    opinions = second_opinions(statements, only_optimal)
    if all(map(complaint_by, opinions)):
        return Verdict(FAILED, complaint)
    lists = [sorted(map(sorted, opinion)) for opinion in [answer_sets, *opinions]]
    return Verdict(AMBIGUOUS if lists[0] in lists[1:] else OVERRULED, complaint)
