"""Prove seeded random traps and boxes, with the default options."""

import os
import random
import time
from concurrent.futures import ProcessPoolExecutor

SEED = 1961
CASES = 200


def random_cases(count, seed=SEED):
    generator = random.Random(seed)
    return [(random_box if i % 5 >= 3 else random_trap)(generator) for i in range(count)]


def number(generator, low, high):
    return f"{generator.uniform(low, high):.3g}"


def random_trap(generator):
    """Half have a μ up to 12 from the linear level; the rest a mass, and often a barrier."""
    dim, repulsive = generator.choice((1, 1, 2, 2, 3)), generator.random() < 0.65
    nodes = generator.choice((0, 0, 1, 2, 3, 4, 5) if dim == 1 else (0, 0, 0, 1))
    charge = generator.choice((0, 0, 1, -1, 2, 3)) if dim == 2 else 0
    case = {"dim": dim, "nodes": nodes, "charge": charge}
    if generator.random() < 0.5:
        level = (nodes if dim == 1 else 2 * nodes + abs(charge)) + dim / 2
        distance = 10 ** generator.uniform(-1.5, 0) * (12 if repulsive else 6 / dim)
        g = number(generator, 0.2, 5) if repulsive else number(generator, -5, -0.2)
        return case | {"g": g, "mu": f"{level + (distance if repulsive else -distance):.4f}"}
    barrier = (number(generator, -3, 10), number(generator, 0.4, 2))
    strength = 10 ** generator.uniform(-1, 1 + dim / 2 if repulsive else 0.3)
    g = f"{strength if repulsive else -strength:.3g}"
    return case | {"g": g, "barriers": [barrier] * (generator.random() < 0.6)}


def random_box(generator):
    def n(low, high):
        return number(generator, low, high)

    expression, half = generator.choice(
        [
            (f"{n(0.2, 2)}*x^2 + {n(0, 0.2)}*x^4", 4),
            (f"{n(0.1, 0.6)}*(x^2 - {n(1, 4)})^2", 4),
            (f"{n(0.1, 0.6)}*(x^2 - {n(1, 4)})^2 + {n(0.05, 1)}*x", 4),
            (f"x^2/2 + {n(1, 12)}*sin({n(0.8, 2)}*x)^2", 7),
            (f"{n(1, 8)}*cos({n(1, 3)}*x)", 4),
            (f"{n(-40, 40)}*x", 1),
            (f"-{n(1, 8)}*sech({n(0.5, 2)}*x)^2", 6),
            (f"{n(1, 10)}*tanh({n(1, 4)}*x)", 3),
            (f"{n(2, 30)}/(1 + {n(1, 20)}*x^2)", 2),
            (f"{n(2, 30)}*exp(-{n(1, 20)}*(x - {n(0, 1)})^2)", 3),
        ]
    )
    right = half if generator.random() < 0.6 else n(0.7 * half, 1.1 * half)
    g = 10 ** generator.uniform(-1, 1.7)
    g = f"{g if generator.random() < 0.65 else -(g**0.4):.3g}"
    nodes = generator.choice((0, 0, 0, 1, 1, 2, 3))
    return {"expression": expression, "box": (-half, right), "g": g, "nodes": nodes}


def attempt(case):
    import prover

    start = time.process_time()
    try:
        (prover.prove_potential if "box" in case else prover.prove_trap)(**case)
    except (prover.ProofError, prover.InputError) as error:
        print(f"FAILED {case}: {error}", flush=True)
        return None
    return time.process_time() - start


def main():
    with ProcessPoolExecutor(os.cpu_count()) as pool:
        times = [each for each in pool.map(attempt, random_cases(CASES)) if each is not None]
    median = sorted(times)[len(times) // 2]
    print(f"{len(times)} of {CASES} proved: median {median:.1f} s, slowest {max(times):.1f} s")
    if len(times) < CASES:
        raise SystemExit(1)
