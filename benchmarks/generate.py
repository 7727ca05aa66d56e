"""Write the no-driver suite into a folder, as DOMAIN/encoding.lp and DOMAIN/nSIZE-sSEED.lp.

    python -m benchmarks.generate FOLDER

DIMACS domains have .cnf files and no encoding. The sizes and seeds are those on which clingo 5.8
takes between about 1 and 6 s; they were picked before hwasp ran on any. The families with prices
and capacities go into FOLDER/quantities.
"""

import argparse
import shutil
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from random import Random
from typing import NamedTuple

from benchmarks.domains import applications, dimacs, graphs, logic, quantities, tables

OWN = Path(__file__).parent / "domains" / "encodings"
SHIPPED = Path(__file__).parent.parent / "encodings"


class Domain(NamedTuple):
    encoding: Path | None
    lines: Callable[[Random, int], Iterator[str]]
    sizes_and_seeds: list[tuple[int, int]]

    def instance(self, size: int, seed: int) -> str:
        return "".join(f"{line}\n" for line in self.lines(Random(seed), size))


DOMAINS = {
    # Tight
    "colouring": Domain(
        SHIPPED / "colouring.lp", graphs.colouring, [(117, 14), (123, 20), (135, 2)]
    ),
    "graceful": Domain(OWN / "graceful.lp", graphs.graceful, [(45, 9), (46, 6), (50, 1)]),
    "quasigroup": Domain(OWN / "quasigroup.lp", tables.quasigroup, [(33, 1), (33, 4), (33, 5)]),
    "planning": Domain(SHIPPED / "strips.lp", applications.planning, [(13, 2), (13, 3), (13, 4)]),
    "pup": Domain(SHIPPED / "pup-e2.lp", applications.pup, [(32, 2), (32, 4), (32, 5)]),
    # Not tight
    "hamiltonian": Domain(
        OWN / "hamiltonian.lp", graphs.hamiltonian, [(860, 2), (860, 3), (860, 4)]
    ),
    "knights": Domain(OWN / "knights.lp", graphs.knights, [(170, 2), (170, 3), (170, 4)]),
    "backbone": Domain(OWN / "backbone.lp", graphs.backbone, [(65, 12), (65, 13), (65, 14)]),
    "random-loops": Domain(
        OWN / "random-loops.lp", logic.random_loops, [(64, 14), (70, 1), (70, 3)]
    ),
    # Weights
    "packing": Domain(OWN / "packing.lp", tables.packing, [(24, 5), (24, 6), (24, 7)]),
    "scheduling": Domain(OWN / "scheduling.lp", tables.scheduling, [(26, 17), (26, 21), (32, 3)]),
    "market-split": Domain(
        OWN / "market-split.lp", tables.market_split, [(28, 1), (30, 5), (39, 26)]
    ),
    # Optimisation
    "salesman": Domain(OWN / "salesman.lp", graphs.salesman, [(14, 1), (15, 3), (15, 4)]),
    "clique": Domain(OWN / "clique.lp", graphs.clique, [(110, 1), (116, 2), (116, 3)]),
    "seating": Domain(OWN / "seating.lp", graphs.seating, [(31, 2), (31, 3), (32, 1)]),
    # Head cycles
    "qbf": Domain(OWN / "qbf.lp", logic.qbf, [(70, 1), (76, 2), (76, 3)]),
    "strategic": Domain(OWN / "strategic.lp", logic.strategic, [(390, 7), (410, 15), (450, 19)]),
    # DIMACS
    "random-sat": Domain(None, dimacs.random_sat, [(240, 1), (250, 4), (256, 6)]),
    "factoring": Domain(None, dimacs.factoring, [(17, 1), (17, 3), (17, 4)]),
}
# For the linear relaxation. The tuning used other seeds.
QUANTITIES = {
    "auction": Domain(OWN / "auction.lp", quantities.auction, [(150, 1), (300, 2), (500, 3)]),
    "crates": Domain(OWN / "crates.lp", quantities.crates, [(25, 1), (40, 2), (60, 3)]),
    "duties": Domain(OWN / "duties.lp", quantities.duties, [(25, 1), (50, 2), (90, 3)]),
    "workshop": Domain(OWN / "workshop.lp", quantities.workshop, [(40, 1), (70, 2), (100, 3)]),
}


def write_suite(folder: Path, domains: dict[str, Domain] = DOMAINS) -> None:
    for name, domain in domains.items():
        (folder / name).mkdir(parents=True, exist_ok=True)
        if domain.encoding:
            shutil.copyfile(domain.encoding, folder / name / "encoding.lp")
        suffix = "lp" if domain.encoding else "cnf"
        for size, seed in domain.sizes_and_seeds:
            (folder / name / f"n{size}-s{seed}.{suffix}").write_text(domain.instance(size, seed))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("folder", type=Path)
    destination = parser.parse_args().folder
    try:
        write_suite(destination)
        write_suite(destination / "quantities", QUANTITIES)
    except OSError as error:
        sys.exit(f"{error.filename or destination}: {error.strerror}")
