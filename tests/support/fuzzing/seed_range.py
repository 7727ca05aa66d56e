"""The command line of a random check that takes `FIRST COUNT`."""

import sys
from collections import Counter


def check_seeds(check):
    first, count = map(int, sys.argv[1:3])
    results = Counter()
    for seed in range(first, first + count):
        try:
            results[check(seed)] += 1
        except Exception as error:
            results["failed"] += 1
            print(f"seed {seed}: {type(error).__name__}: {error}\n", flush=True)
    print(dict(results))
    sys.exit(bool(results["failed"]))
