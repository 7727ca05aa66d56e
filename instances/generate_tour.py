"""Write an instance of tour.lp: cities at random places in a square, with rounded distances."""

import argparse
import math
import random
from itertools import combinations

from _writing import write_instance

SIDE = 1000


def generate(cities: int, seed: int = 0) -> str:
    rng = random.Random(seed)
    places = {city: (rng.randrange(SIDE), rng.randrange(SIDE)) for city in range(1, cities + 1)}
    lines = [f"% {cities} cities, seed {seed}", f"city(1..{cities})."]
    for one, other in combinations(places, 2):
        lines.append(f"distance({one},{other},{round(math.dist(places[one], places[other]))}).")
    return "".join(f"{line}\n" for line in lines)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cities", type=int)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    if arguments.cities < 3:
        parser.error("a tour needs at least 3 cities")
    write_instance(generate(**vars(arguments)))
