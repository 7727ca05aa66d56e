"""Find results that cannot all be right."""

from itertools import permutations

from hwasp.bench.runs import ANSWERED, FAILED, Status, Trial
from hwasp.bench.summary import grouped


def contradicts(claim: Trial, evidence: Trial) -> bool:
    """Whether an answer that one run found refutes what another claims to have proven."""
    (claim_run, claimed), (evidence_run, found) = claim, evidence
    if found.status in FAILED:
        return False
    if claimed.status is Status.UNSAT:
        return found.status in ANSWERED or found.costs is not None
    if claimed.status in FAILED or claim_run.encoding != evidence_run.encoding:
        return False  # two encodings of one problem may count costs differently
    bound = claimed.costs if claimed.status is Status.OPTIMUM else claimed.lower
    return bool(bound and found.costs and found.costs < bound)


def disagreements(trials: list[Trial]) -> dict[tuple[str, str], list[Trial]]:
    """The trials of each problem's instance on which there is a contradiction."""
    return {
        instance: rivals
        for instance, rivals in grouped(trials, lambda run: (run.problem, run.instance)).items()
        if any(contradicts(*pair) for pair in permutations(rivals, 2))
    }
