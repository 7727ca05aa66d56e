from collections import Counter

from hwasp.optimiser.schedule import COMPLETE, CORES, NEIGHBOURHOODS, Schedule


def turns(proving):
    schedule, taken = Schedule(1000, 10, proving), Counter()
    for _ in range(300):
        kind = schedule.clocks.choose([COMPLETE, CORES, NEIGHBOURHOODS])
        schedule.record(kind, 1000, kind == NEIGHBOURHOODS, 0.0)
        taken[kind] += 1
    return taken


def test_a_proving_racer_keeps_to_cores_even_where_neighbourhoods_pay():
    assert turns(False)[NEIGHBOURHOODS] > 200
    proving = turns(True)
    assert proving[CORES] > 200
    assert 0 < proving[NEIGHBOURHOODS] < 65
    assert proving[COMPLETE] > 0
