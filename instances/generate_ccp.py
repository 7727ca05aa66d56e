"""Write a Combined Configuration instance: a square grid with edges rightwards and downwards.

Switches and border elements alternate as on a chessboard, and each switch is an area of the border
elements around it. One path runs along the top and right sides, the other along the other two.
"""

import argparse
import math
import random
import sys
from itertools import product

SIZES = {"s": 3, "b": 2}
BINS, BIN_SIZE, AREA_SIZE = 3, 6, 2
USUAL_FILL = 2 / 3


def generate(side: int, seed: int = 0, fill: float = USUAL_FILL) -> str:
    """The instance's facts. Any seed but 0 shuffles the numbers of the vertices."""
    cells = list(product(range(side), repeat=2))
    numbers = list(range(1, len(cells) + 1))
    if seed:
        random.Random(seed).shuffle(numbers)
    kind = {cell: "sb"[sum(cell) % 2] for cell in cells}
    name = {cell: f"{kind[cell]}{number}" for cell, number in zip(cells, numbers, strict=True)}
    colours = math.ceil(sum(SIZES[kind[cell]] for cell in cells) / (BINS * BIN_SIZE * fill))
    lines = [
        f"% grid of side {side}, seed {seed}",
        f"nrofcolors({max(colours, 2)}). nrofbins({BINS}).",
        f"maxbinsize({BIN_SIZE}). maxborder({AREA_SIZE}).",
    ]
    for cell in sorted(cells, key=name.__getitem__):
        (row, column), vertex = cell, name[cell]
        after = [name[c] for c in ((row, column + 1), (row + 1, column)) if c in name]
        before = [name[c] for c in ((row, column - 1), (row - 1, column)) if c in name]
        facts = [f"type({vertex},{kind[cell]})", f"size({vertex},{SIZES[kind[cell]]})"]
        facts += [f"edge({vertex},{other})" for other in after]
        if kind[cell] == "s":
            facts += [f"edge_matching(a{vertex},{other})" for other in before + after]
        if {row, column} & {0, side - 1}:
            upper = row <= column and row < side - 1
            facts.append(f"path{1 if upper else 2}({vertex})")
        lines.append(" ".join(f"{fact}." for fact in facts))
    return "".join(f"{line}\n" for line in lines)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("side", type=int, help="vertices along one side")
    parser.add_argument("--seed", type=int, default=0, help="0 numbers the vertices in order")
    parser.add_argument(
        "--fill", type=float, default=USUAL_FILL, help="the share of bin space needed; default 2/3"
    )
    arguments = parser.parse_args()
    if arguments.side < 2 or not arguments.fill >= 1e-9:
        parser.error("side must be at least 2, and fill above 0")
    try:
        with open(sys.stdout.fileno(), "w", closefd=False) as output:
            output.write(generate(**vars(arguments)))
    except BrokenPipeError:
        pass
    except OSError as error:
        sys.exit(f"cannot write the instance: {error.strerror}")
