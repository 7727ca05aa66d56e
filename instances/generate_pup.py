"""Write a Partner Units instance: rooms are zones, and their doors have sensors.

double          two rows of rooms, with a door in every inner wall
double-variant  the same, and a further zone around each column
triple          floors of three rows of ten rooms, joined at their left ends
grid            a square of rooms, with doors in random walls

Each instance has the fewest units that can hold its zones and sensors.
"""

import argparse
import math
import random
import sys
from collections.abc import Callable

Door = tuple[str | int, ...]
Zones = list[list[Door]]  # the doors of each zone

UNIT_CAPACITY = 2
FLOOR_COLUMNS = 10
SHARE_OF_WALLS_WITH_DOORS = 5 / 9


def side_doors(row: int, column: int, columns: int) -> list[Door]:
    return [("side", row, wall) for wall in (column, column + 1) if 0 < wall < columns]


def double(size: int, rng: random.Random) -> Zones:
    columns = math.ceil(size / 2)
    return [
        [("middle", column), *side_doors(row, column, columns)]
        for row in (0, 1)
        for column in range(columns)
    ]


def double_variant(size: int, rng: random.Random) -> Zones:
    columns = math.ceil(size / 3)
    around_columns = [
        side_doors(0, column, columns) + side_doors(1, column, columns) for column in range(columns)
    ]
    return double(2 * columns, rng) + around_columns


def triple(size: int, rng: random.Random) -> Zones:
    all_columns = math.ceil(size / 3)
    zones: Zones = []
    for index in range(all_columns):
        floor, column = divmod(index, FLOOR_COLUMNS)
        columns = min(FLOOR_COLUMNS, all_columns - floor * FLOOR_COLUMNS)
        upper, lower = ("upper", index), ("lower", index)
        top = [upper, *side_doors(2 * floor, column, columns)]
        bottom = [lower, *side_doors(2 * floor + 1, column, columns)]
        if column == 0:
            top.append(("stairs", floor))
            bottom.append(("stairs", floor + 1))
        zones += [top, [upper, lower], bottom]
    return zones


def grid(size: int, rng: random.Random) -> Zones:
    side = range(math.ceil(math.sqrt(size)))
    rooms: Zones = [
        [("west", x, y), ("west", x + 1, y), ("north", x, y), ("north", x, y + 1)]
        for y in side
        for x in side
    ]
    walls = list(dict.fromkeys(wall for room in rooms for wall in room))
    doors = set(rng.sample(walls, round(len(walls) * SHARE_OF_WALLS_WITH_DOORS)))
    return [[wall for wall in room if wall in doors] for room in rooms]


# Each family's layout and its usual limit on partners.
FAMILIES: dict[str, tuple[Callable[[int, random.Random], Zones], int]] = {
    "double": (double, 2),
    "double-variant": (double_variant, 2),
    "triple": (triple, 4),
    "grid": (grid, 4),
}


def generate(family: str, size: int, seed: int = 0, partners: int | None = None) -> str:
    """The instance's facts. Any seed but 0 also shuffles the numbers of zones and sensors."""
    layout, usual_partners = FAMILIES[family]
    rng = random.Random(seed)
    zones = [doors for doors in layout(size, rng) if doors]
    sensors = list(dict.fromkeys(door for doors in zones for door in doors))
    if seed:
        rng.shuffle(zones)
        rng.shuffle(sensors)
    number = {door: sensor for sensor, door in enumerate(sensors, 1)}
    units = math.ceil(max(len(zones), len(sensors)) / UNIT_CAPACITY)
    lines = [
        f"% {family}, seed {seed}: {len(zones)} zones, {len(sensors)} sensors",
        f"comUnit(1..{units}).",
        f"maxElements({UNIT_CAPACITY}).",
        f"maxPU({usual_partners if partners is None else partners}).",
    ]
    for zone, doors in enumerate(zones, 1):
        lines.append(" ".join(f"zone2sensor({zone},{number[door]})." for door in doors))
    return "".join(f"{line}\n" for line in lines)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("family", choices=FAMILIES)
    parser.add_argument("size", type=int, help="zones, rounded up to fill the layout")
    parser.add_argument(
        "--seed",
        type=int,
        default=0,
        help="places a grid's doors and, unless 0, shuffles the numbering",
    )
    parser.add_argument("--partners", type=int, help="maxPU; 2 for the doubles, otherwise 4")
    arguments = parser.parse_args()
    if arguments.size < 1 or (arguments.partners or 0) < 0:
        parser.error("size must be at least 1, and partners at least 0")
    try:
        with open(sys.stdout.fileno(), "w", closefd=False) as output:
            output.write(generate(**vars(arguments)))
    except BrokenPipeError:
        pass
    except OSError as error:
        sys.exit(f"cannot write the instance: {error.strerror}")
