"""Prove seeded random states of traps with two axes, with the default options."""

import random

from .condensate_sweep import attempt

SEED = 1995
CASES = 40


def random_state(generator):
    """Ground states from λ = 1/10 to 10, and vortex lines and solitons from 1/2 to 4, to μ = 7."""
    dim, repulsive = generator.choice((2, 3, 3)), generator.random() < 0.75
    charge = generator.choice((0, 0, 0, 1, -1, 2)) if dim == 3 else 0
    odd = generator.random() < (0.1 if charge else 0.3)
    exponent = generator.uniform(-0.3, 0.6) if charge or odd else generator.uniform(-1, 1)
    aspect = f"{10**exponent:.3g}"
    case = {"dim": dim, "aspect": aspect, "charge": charge, "odd": odd}
    if not (charge or odd) and repulsive and generator.random() < 0.6:
        return case | {"g": f"{10 ** generator.uniform(-1, dim - 0.3):.3g}"}
    level = abs(charge) + (dim - 1) / 2 + float(aspect) * (odd + 0.5)
    distance = 10 ** generator.uniform(-1.3, 0) * (max(1, 7 - level) if repulsive else -1)
    return case | {"g": 1 if repulsive else -1, "mu": f"{level + distance:.4f}"}


def main():
    generator = random.Random(SEED)
    found = [attempt(random_state(generator)) for _ in range(CASES)]
    times = sorted(each for each in found if each is not None)
    median = times[len(times) // 2]
    print(f"{len(times)} of {CASES} proved: median {median:.1f} s, slowest {times[-1]:.1f} s")
    if len(times) < CASES:
        raise SystemExit(1)


if __name__ == "__main__":
    main()
