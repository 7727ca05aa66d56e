from collections import Counter

from hwasp.core import solver
from support.fuzzing.totals import REWRITTEN, check

COUNT = 25 if solver.__file__.endswith(".py") else 200


def test_random_programs_with_totals_give_clingos_results():
    assert Counter(map(check, range(COUNT)))[REWRITTEN] > COUNT // 2
