"""What `--lazy=auto` costs beside `--lazy=no`, on folders that each hold an `encoding.lp`.

Where nothing is kept lazy the search is the same, which is checked, so the runs stop after 100
conflicts. Where a rule is kept lazy, both run in full. A pair that seems to cost too much is timed
again, and each figure is the least of its repeats.
"""

import argparse
import json
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from benchmarks.metering import HWASP, Meter
from hwasp.bench.summary import Row
from hwasp.bench.tables import markdown_table

FREE_SHARE, FREE_SECONDS = 0.05, 0.03
SOLVED = ("SATISFIABLE", "UNSATISFIABLE", "OPTIMUM FOUND")


class Trial(NamedTuple):
    seconds: float
    result: str
    search: object
    lazy_rules: int


def trial(meter: Meter, instance: Path, seconds: float, *flags: str) -> Trial | None:
    """None if it is not over in time."""
    files = [instance.with_name("encoding.lp"), instance]
    command = [*HWASP, "--outf=2", "-q", "--stats", "--warn=none", *flags, *files]
    usage, output = meter.attempt(command, seconds)
    if usage.exit_code is None:
        return None
    report = json.JSONDecoder().raw_decode(output[output.index("{") :])[0]
    figures = report["Stats"]
    return Trial(usage.wall, report["Result"], figures["Core"], len(figures.get("LazyRules", ())))


def is_cheap(auto: float, ground: float) -> bool:
    return auto - ground <= max(FREE_SHARE * ground, FREE_SECONDS)


def compare(meter: Meter, instance: Path, patience: float, time_limit: float) -> Row:
    row: Row = {"instance": f"{instance.parent.name}/{instance.name[:30]}"}
    flags = ["--solve-limit=100"]
    if not (auto := trial(meter, instance, patience, *flags)):
        return {**row, "verdict": "too slow to time"}
    if auto.lazy_rules:
        both = [trial(meter, instance, time_limit, f"--lazy={mode}") for mode in ("auto", "no")]
        lazy, ground = (each.seconds if each and each.result in SOLVED else None for each in both)
        return {**row, "verdict": "lazy", "auto": lazy, "no": ground}
    least = {"auto": auto.seconds}
    for mode in ["no", *["auto", "no"] * (meter.repeats - 1)]:
        if again := trial(meter, instance, 2 * patience, *flags, f"--lazy={mode}"):
            if again.search != auto.search:
                return {**row, "verdict": "another search"}
            least[mode] = min(again.seconds, least.get(mode, again.seconds))
        if is_cheap(least["auto"], least.get("no", 0)):
            return {**row, "verdict": "cheap", **least}
    return {**row, "verdict": "too dear", **least}


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("folder", type=Path)
    parser.add_argument("--instances", default="*/*/*.asp", help="a pattern within the folder")
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--patience", type=float, default=20, help="seconds for 100 conflicts")
    parser.add_argument("--time-limit", type=float, default=60, help="seconds for a full run")
    given = parser.parse_args()
    rows = []
    with TemporaryDirectory() as temporary:
        for instance in sorted(given.folder.resolve().glob(given.instances)):
            if instance.parent.name != "PermutationPatternMatching":  # which has a suite of its own
                meter = Meter(Path(temporary), given.repeats)
                row = compare(meter, instance, given.patience, given.time_limit)
                rows.append({"auto": None, "no": None} | row)
                print(*row.values(), flush=True)
    timed = [row for row in rows if row["verdict"] in ("cheap", "too dear")]
    auto, ground = (sum(row[mode] for row in timed) for mode in ("auto", "no"))
    print(markdown_table([row for row in rows if row["verdict"] != "cheap"] or rows))
    print(f"{len(timed)} of {len(rows)} with the same search: {auto:.1f} s beside {ground:.1f} s")


if __name__ == "__main__":
    main()
