"""clingo's flags that hwasp does not act on: each is noted, warned of, granted or refused."""

from collections.abc import Callable, Iterator
from functools import partial

from hwasp.errors import UsageError
from hwasp.flags.flag import Flag, Rank, Remarks
from hwasp.flags.values import OFF, check_by_clasp

# As in clingo's help, "=" marks a flag that needs a value, "[no-]" a switch with an opposite, and
# "|no" a flag that `--no-NAME` turns off. After a "/" stands the short name.

# These change how fast clasp is, and which answer it finds first only by accident.
TUNING = """
    acyc-prop [no-]backprop [no-]berk-huang block-restarts= contraction=|no counter-restarts=
    del-cfl=|no del-estimate del-glue= del-grow=|no del-init= del-max=|no del-on-restart=
    deletion/d=|no distribute=|no dlp-old-map eq-dfs eq= forget-on-step= global-restarts=
    [no-]init-moms init-watches= integrate= keep-facts learn-explicit [no-]local-restarts
    lookahead|no loops= [no-]nant no-gamma no-lookback opt-usc-shrink= otfs partial-check
    preserve-facts= reset-restarts= [no-]restart-on-model restarts/r=|no reverse-arcs save-progress
    score-other= score-res= share=|no shuffle=|no strengthen=|no tester= trans-ext=|no update-act
    update-lbd=|no update-mode= [no-]vsids-acids vsids-progress=
"""
# The same for clingo-dl and clingcon.
THEORY_TUNING = """
    propagate= propagate-root= propagate-budget= add-mutexes= sort-edges= dl-heuristic=
    minimize-factor= [no-]shift-constraints [no-]compute-components translate-clauses= translate-pb=
    translate-distinct= translate-opt= order-heuristic= sign-value= [no-]split-all
    [no-]sort-constraints [no-]literals-only [no-]add-order-clauses [no-]refine-reasons
    [no-]refine-introduce [no-]propagate-chain [no-]check-solution [no-]check-state
"""
# These are given for what they do to the order of the answers. The text completes "in clingo it".
INFLUENTIAL = {
    "opt-heuristic=": "makes cheap answers come first",
    "rand-prob=": "begins with random searches",
    "sign-def-disj=": "sets the sign of the atoms in disjunctions",
    "[no-]sign-fix": "keeps every choice to the default sign",
}
# Any other configuration is a file, which may hold any flag.
PRESETS = ("auto", "frumpy", "jumpy", "tweety", "handy", "crafty", "trendy", "many")
# These ask for what hwasp does anyway.
GRANTED = "enable-python fast-exit no-parse-ext no-parse-maxsat single-shot"
REFUSED = {
    "text output/o=": "only the command prints ground programs",
    "output-debug= reify-sccs reify-steps": "it goes with --text, --output or --mode=gringo",
    "pre": "--ground-to stores a ground program",
    "supp-models no-ufs-check": "hwasp computes stable models only",
    "parse-ext parse-maxsat opt-sat": "write the problem in gringo's language or in aspif",
    "compute=": "add an integrity constraint instead",
    "rewrite-minimize": "derive atoms for the costs instead",
    "show-preds=": "add #show statements instead",
    "no-enable-python": "#script blocks always run",
    "lemma-in= lemma-out= lemma-out-dom= lemma-out-lbd= lemma-out-max= lemma-out-txt": (
        "a driver can add clauses and log the learnt ones"
    ),
    "hcc-out= print-portfolio": "it shows clasp's internals",
}

# Takes the flag's name, its text and the remarks.
Reaction = Callable[[str, str, Remarks], None]


class UnusedFlag(Flag):
    def __init__(self, entry: str, react: Reaction, rank: Rank = Rank.CLINGO) -> None:
        head, equals, _ = entry.removesuffix("|no").partition("=")
        name, _, letter = head.partition("/")
        super().__init__(
            f"--{name} -{letter}" if letter else f"--{name}",
            read=partial(check_by_clasp, f"--{name}"),
            implicit=None if equals else "yes",
            negatable=entry.endswith("|no"),
            rank=rank,
            expose_value=False,
        )
        self._react = react

    def accepts(self, text: str) -> bool:
        return True

    def convert_text(self, text: str, remarks: Remarks) -> None:
        self._react(self.long_name, text, remarks)
        is_switched_on = self.implicit and text in (self.implicit, "1")  # 1 in a configuration
        if text and not is_switched_on:
            super().convert_text(text, remarks)


def warn_of(spelling: str, effect: str, remarks: Remarks) -> None:
    remarks.warnings.append(
        f"{spelling} is ignored, so another answer may come first: in clingo it {effect}"
    )


def _note(name: str, text: str, remarks: Remarks) -> None:
    remarks.tuning.append(name)


def _warn(effect: str, name: str, text: str, remarks: Remarks) -> None:
    if text.lower() in OFF:
        _note(name, text, remarks)
    else:
        warn_of(name, effect, remarks)


def _note_preset(name: str, text: str, remarks: Remarks) -> None:
    if text.lower() not in PRESETS:
        raise UsageError(f"{name}={text} is not supported: give the file's flags themselves")
    _note(name, text, remarks)


def _refuse(advice: str, name: str, text: str, remarks: Remarks) -> None:
    raise UsageError(f"clingo's {name} is not supported: {advice}")


class TheoryFlag(UnusedFlag):
    """One of clingo-dl or clingcon, whose value clasp cannot judge."""

    def convert_text(self, text: str, remarks: Remarks) -> None:
        self._react(self.long_name, text, remarks)


def _note_for_theory(name: str, text: str, remarks: Remarks) -> None:
    remarks.theory_tuning.append(name)


def _refuse_reals(name: str, text: str, remarks: Remarks) -> None:
    if text.lower() not in OFF:
        raise UsageError(
            "clingo-dl's --rdl is not supported: hwasp has no real numbers; scale them to integers"
        )


def _declare_for_theories(entries: str, react: Reaction) -> Iterator[Flag]:
    for entry in entries.split():
        name = entry.removeprefix("[no-]")
        for each in (name, f"no-{name}") if name != entry else (name,):
            yield TheoryFlag(each, react, Rank.THEORY)


def _declare(entries: str, react: Reaction) -> Iterator[Flag]:
    for entry in entries.split():
        name = entry.removeprefix("[no-]")
        yield UnusedFlag(name, react)
        if name != entry:  # as in clingo, `--no-l` is `--no-lookback`, and no opposite
            yield UnusedFlag(f"no-{name}", _note, Rank.CLINGO_OPPOSITE)


UNUSED_FLAGS = (
    *_declare(TUNING, _note),
    *_declare_for_theories(THEORY_TUNING, _note_for_theory),
    *_declare_for_theories("rdl", _refuse_reals),
    *_declare("configuration=", _note_preset),
    *_declare(GRANTED, lambda *_: None),
    *(f for names, effect in INFLUENTIAL.items() for f in _declare(names, partial(_warn, effect))),
    *(f for names, advice in REFUSED.items() for f in _declare(names, partial(_refuse, advice))),
)
