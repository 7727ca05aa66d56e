"""One trial: a program in some format, the options to solve it with, and perhaps a driver."""

from dataclasses import dataclass
from random import Random

from hwasp.api.options import MODIFIERS, PICKS
from hwasp.reasoning.options import DomainModifier, Options, Techniques
from support.fuzzing import formulas
from support.fuzzing import statements as ground_text
from support.fuzzing.call_sequences import call_sequence
from support.fuzzing.counting import counting_program
from support.fuzzing.lazy_source import lazy_program, lazy_puzzle
from support.fuzzing.medium_ground import medium_formula, medium_program
from support.fuzzing.optimisation import optimisation_program
from support.fuzzing.reference import ground
from support.fuzzing.small_ground import small_formula, small_program
from support.fuzzing.small_source import source_program
from support.fuzzing.symmetric import symmetric_calls, symmetric_ground, symmetric_source, unsteered

# Format, generator, and share of the cases in percent.
KINDS = {
    "gringo": ("gringo", source_program, 26),
    "lazy": ("gringo", lazy_program, 7.7),
    "lazy-puzzle": ("gringo", lazy_puzzle, 0.3),
    "aspif": ("aspif", small_program, 21.5),
    "counting": ("aspif", counting_program, 6),
    "optimisation": ("aspif", optimisation_program, 12),
    "smodels": ("smodels", small_program, 10),
    "dimacs": ("dimacs", small_formula, 2),
    "wcnf": ("wcnf", formulas.weighted_clauses, 1),
    "headerless-wcnf": ("headerless_wcnf", formulas.weighted_clauses, 1),
    "opb": ("opb", formulas.linear_constraints, 2),
    "headerless-opb": ("headerless_opb", formulas.linear_constraints, 2),
    "calls": ("calls", lambda rng: call_sequence(rng, random_options), 5),
    "symmetric": ("aspif", symmetric_ground, 3),
    "symmetric-source": ("gringo", symmetric_source, 1),
    "symmetric-calls": ("calls", lambda rng: symmetric_calls(rng, random_options), 0.5),
    "medium": ("aspif", medium_program, 3.7),
    "medium-dimacs": ("dimacs", medium_formula, 0.3),
}

# The values to draw for each technique that is not simply on or off.
SETTINGS = {
    "sat_prepro": [None, True, False],
    "chronological": [None, True, True, False],
    "wide_atom_rules": [1, 2, 3, Techniques().wide_atom_rules],
    "first_turn": [1, 1, 30, 1000, Techniques().first_turn],
    "first_look": [0, 0, 0, 5, 60, Techniques().first_look],
    "counter_wait": [0, 0, 1, 5, Techniques().counter_wait],
    "swept_ranks": [1, Techniques().swept_ranks],
    "first_reduction": [2, 2, 30, Techniques().first_reduction],
}


@dataclass(frozen=True)
class Case:
    format: str
    statements: list  # lines of text if the format is gringo, or the calls to a `Control`
    options: Options
    chaos: int | None = None  # the seed of the chaos driver
    donor: int | None = None  # the seed of a racer that runs first, and gives its clauses
    liar: int | None = None  # the seed of a simplex method that returns wrong duals

    def lazy_constraints(self):
        """Constraints over shown atoms, which some drivers enforce in place of the program."""
        if self.format != "aspif" or self.chaos is None or self.chaos % 4:
            return []
        shows = ground_text.of_kind(self.statements, ground_text.Show)
        shown = {show.body[0] for show in shows if show.body and show.name.startswith("a(")}
        rules = ground_text.of_kind(self.statements, ground_text.Rule)
        constraints = [rule for rule in rules if not (rule.head or rule.choice)]
        return [rule for rule in constraints if shown.issuperset(map(abs, rule.body))][:20]

    def text(self):
        if self.format in ("gringo", "calls"):
            return "".join(f"{line}\n" for line in self.statements)
        if self.format.endswith(("wcnf", "opb")):
            return getattr(formulas, self.format)(self.statements)
        lazy = set(self.lazy_constraints())
        return getattr(ground_text, self.format)([s for s in self.statements if s not in lazy])

    def ground_statements(self):
        if self.format == "gringo":
            return ground(self.text())
        if self.format == "dimacs":
            return ground_text.with_free_variables(self.statements)
        if self.format.endswith(("wcnf", "opb")):
            prefix = "x" if self.format.endswith("opb") else ""
            return formulas.meaning(self.statements, prefix, self.format == "headerless_wcnf")
        if self.format == "smodels":
            return ground_text.with_heuristic_atoms(self.statements)
        return self.statements

    def __str__(self):
        changed = {**changed_fields(self.options), **changed_fields(self.options.techniques)}
        changed.pop("techniques", None)
        lazy = "".join(f"the driver forbids {rule.body}\n" for rule in self.lazy_constraints())
        helpers = f"chaos driver {self.chaos}, donor {self.donor}, liar {self.liar}"
        return f"options {changed}, {helpers}\n{lazy}{self.text()}"


def changed_fields(settings):
    default = settings._field_defaults
    return {name: value for name, value in settings._asdict().items() if value != default[name]}


def random_techniques(rng):
    drawn = {}
    for name, default in Techniques._field_defaults.items():
        drawn[name] = rng.choice([True, False] if isinstance(default, bool) else SETTINGS[name])
    return Techniques(**drawn)


def random_options(rng):
    bounds = [0, 0, 1, 1, 2, 3, 5, 12, 40, -1, -3, 2**31, 2**32]
    options = Options(
        models=rng.choice([0] * 8 + [None, None, 1, 2, 5]),
        opt_mode=rng.choice(["opt"] * 3 + ["optN"] * 4 + ["enum"] * 2 + ["ignore"]),
        opt_bound=tuple(rng.choices(bounds, k=rng.choice([0] * 6 + [1, 1, 2, 3]))),
        opt_strategy=rng.choice(["auto", "auto", "auto", "bb", "usc"]),
        enum_mode=rng.choice(["auto"] * 6 + ["brave", "cautious", "domRec"]),
        project=rng.choice(["no"] * 9 + ["auto", "auto", "show", "project"]),
        conflict_limit=rng.choice([None] * 60 + [0, 1, 20]),
        restart_limit=rng.choice([None] * 100 + [1]),
        seed=rng.choice([0, rng.randrange(1000)]),
        heuristic_statements=rng.random() < 0.9,
        techniques=random_techniques(rng),
        dom_mod=random_dom_mod(rng) if rng.random() < 0.15 else None,
        sign_def=rng.choice(["asp"] * 9 + ["pos", "neg", "rnd"]),
        rand_freq=rng.choice([0] * 10 + [0.2, 1]),
    )
    if options.enum_mode == "auto" and options.opt_mode == "opt" and rng.random() < 0.3:
        return options._replace(best=rng.choice([1, 2, 3, 10, 300]))
    if options.enum_mode != "domRec":
        return options
    # The judge knows the atoms of this pick only; the others depend on auxiliary atoms.
    shown = DomainModifier(rng.choice(["false", "false", "true", "level"]), frozenset(["show"]))
    return options._replace(
        opt_mode="optN" if options.opt_mode == "opt" else options.opt_mode,
        dom_mod=shown if rng.random() < 0.8 else None,
    )


def random_dom_mod(rng):
    picks = rng.sample(PICKS, rng.choice([0, 1, 1, 2, 5]))
    return DomainModifier(rng.choice(MODIFIERS), frozenset(picks))


def random_case(seed, kinds=tuple(KINDS), relax=None):
    rng = Random(seed)
    [kind] = rng.choices(kinds, [KINDS[kind][2] for kind in kinds])
    format, generate, _ = KINDS[kind]
    statements = generate(rng)
    if format == "smodels":
        statements = list(filter(ground_text.fits_smodels, statements))
    chaos = rng.randrange(10**6) if rng.random() < 0.4 else None
    options = random_options(rng)
    if kind.startswith("symmetric"):
        techniques = options.techniques._replace(first_look=rng.choice([0, 0, 0, 0, 8]))
        chaos, options = None, unsteered(options)._replace(techniques=techniques)
    if format == "calls":  # each call has its own
        options = Options(seed=options.seed, techniques=options.techniques)
    if kind == "counting" and rng.random() < 0.6:  # or too many answers would have to be listed
        options = options._replace(opt_mode="opt", enum_mode="auto", best=None, opt_bound=())
    if kind.startswith("medium"):  # wholly random choices can take a minute on these
        options = options._replace(rand_freq=min(options.rand_freq, 0.2))
    if options.enum_mode == "domRec":
        statements = [each for each in statements if not is_conditional_heuristic(each)]
    donor = rng.randrange(1000) if rng.random() < 0.15 else None
    relax = relax or rng.choice(["auto", "yes"] if kind == "counting" else ["auto"] * 6 + ["yes"])
    liar = rng.randrange(10**6) if rng.random() < 0.5 else None
    return Case(format, statements, options._replace(relax=relax), chaos, donor, liar)


def is_conditional_heuristic(statement):
    """For `domRec` it counts only if propagation finds its condition true, which no judge knows."""
    if isinstance(statement, str):
        return statement.startswith("#heuristic") and ": #true" not in statement
    return isinstance(statement, ground_text.Heuristic) and bool(statement.body)
