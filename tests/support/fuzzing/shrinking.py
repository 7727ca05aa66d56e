"""Make a failing case smaller, for as long as it keeps failing."""

import time
from dataclasses import replace

from support.fuzzing.cases import changed_fields
from support.fuzzing.statements import fits_smodels


def without_runs(items):
    """The items less one run of them, the longest runs first."""
    length = len(items)
    while length:
        for start in range(0, len(items), length):
            yield items[:start] + items[start + length :]
        length //= 2


def with_one_default(settings):
    for name in changed_fields(settings):
        yield settings._replace(**{name: getattr(type(settings)(), name)})


def simpler_settings(case):
    if case.chaos is not None:
        yield replace(case, chaos=None)
    if case.liar is not None:
        yield replace(case, liar=None)
    if case.donor is not None:
        yield replace(case, donor=None)
    for options in with_one_default(case.options):
        yield replace(case, options=options)
    for techniques in with_one_default(case.options.techniques):
        yield replace(case, options=case.options._replace(techniques=techniques))


def fewer_statements(case):
    return (replace(case, statements=rest) for rest in without_runs(case.statements))


def shorter_statements(case):
    if case.format == "gringo":
        return
    for index, statement in enumerate(case.statements):
        for name, parts in vars(statement).items():
            for rest in without_runs(parts) if isinstance(parts, tuple) else ():
                statements = list(case.statements)
                statements[index] = replace(statement, **{name: rest})
                if case.format != "smodels" or fits_smodels(statements[index]):
                    yield replace(case, statements=statements)


def shrink(case, fails, seconds=20):
    deadline = time.monotonic() + seconds
    previous = None
    while case != previous:
        previous = case
        for variants in (simpler_settings, fewer_statements, shorter_statements):
            while smaller := next(filter(fails, until(deadline, variants(case))), None):
                case = smaller
    return case


def until(deadline, items):
    for item in items:
        if time.monotonic() > deadline:
            return
        yield item
