"""Prove seeded random cases over the all-n region: up to 9 nodes, and peak² ≤ 2,000."""

import math
import os
import random
import time
from concurrent.futures import ProcessPoolExecutor
from fractions import Fraction

SEED = 2016
CASES = 300
PEAK_SQUARED = 2000


def random_cases(count, seed=SEED, peak_squared=PEAK_SQUARED):
    """Half are uniform in μ, and half in the logarithm of its distance from the threshold."""
    from prover.paper.functions.closed_form import ClosedForm
    from prover.paper.request import Case, threshold

    generator, cases = random.Random(seed), []
    while len(cases) < count:
        sigma, nodes = generator.choice((1, -1)), generator.randrange(10)
        uniform = len(cases) % 2 == 0
        distance = generator.uniform(0, 2100) if uniform else 10 ** generator.uniform(-9, 3.3)
        places = 5 - math.floor(math.log10(distance))
        mu = round(threshold(sigma, nodes) + Fraction(distance), places)
        if ClosedForm(Case(sigma, mu, nodes)).peak_squared <= peak_squared:
            cases.append((sigma, mu, nodes))
    return cases


def attempt(case):
    import prover

    start = time.perf_counter()
    try:
        prover.prove(*case)
    except prover.ProofError as error:
        print(f"FAILED {case}: {error}", flush=True)
        return None
    return time.perf_counter() - start


def main():
    with ProcessPoolExecutor(os.cpu_count()) as pool:
        times = [each for each in pool.map(attempt, random_cases(CASES)) if each is not None]
    print(f"{len(times)} of {CASES} proved; the slowest took {max(times):.1f} s")
    if len(times) < CASES:
        raise SystemExit(1)
