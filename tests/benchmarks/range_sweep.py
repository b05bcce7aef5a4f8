"""Prove seeded random ranges of μ in traps and boxes: python -m tests.benchmarks.range_sweep."""

import os
import random
import re
import time
from concurrent.futures import ProcessPoolExecutor

from .condensate_sweep import number, random_box

SEED = 2001
CASES = 40
# The one refusal that counts as a success: it locates an end, and has proved the range up to it.
ENDS = re.compile(r"the branch (meets another|turns back in μ) at about .*\n  proved: ")


def random_cases(count, seed=SEED):
    generator = random.Random(seed)
    equations = [(random_box if i % 5 >= 3 else random_trap)(generator) for i in range(count)]
    return [each | {"mu_range": random_range(generator, each)} for each in equations]


def random_trap(generator):
    dim, sign = generator.choice((1, 1, 2, 2, 3)), generator.choice((1, 1, -1))
    nodes = generator.choice((0, 0, 1, 2, 3, 4) if dim == 1 else (0, 0, 0, 1))
    charge = generator.choice((0, 0, 1, -1, 2, 3)) if dim == 2 else 0
    barriers = [(number(generator, -3, 8), number(generator, 0.4, 2))] * (generator.random() < 0.5)
    g = f"{sign * 10 ** generator.uniform(-1, 2):.3g}"
    return {"g": g, "dim": dim, "nodes": nodes, "charge": charge, "barriers": barriers}


def random_range(generator, equation):
    """It ends up to 8 from the linear level, or 3/dim if g < 0, and starts 2 to 30 times nearer."""
    from prover.condensate.kind import POTENTIAL, TRAP
    from prover.condensate.ranges.one_axis import OneAxisTracker

    settings = {name.replace("barriers", "barrier"): each for name, each in equation.items()}
    problem = (POTENTIAL if "box" in equation else TRAP).make_case(**settings).problem
    level = OneAxisTracker(problem._replace(mass=None)).level
    far = generator.uniform(0.15, 1) * (8 if problem.g > 0 else -3 / equation.get("dim", 1))
    near = far / 10 ** generator.uniform(0.3, 1.5)
    return tuple(f"{level + each:.3f}" for each in sorted((near, far)))


def attempt(case):
    """What became of it, and the seconds."""
    import prover

    start, outcome = time.process_time(), "proved"
    try:
        (prover.prove_potential if "box" in case else prover.prove_trap)(**case)
    except (prover.ProofError, prover.InputError) as error:
        outcome = "ends" if ENDS.search(str(error)) else "FAILED"
        print(f"{outcome} {case}: {error}", flush=True)
    return outcome, time.process_time() - start


def main():
    with ProcessPoolExecutor(os.cpu_count()) as pool:
        outcomes, times = zip(*pool.map(attempt, random_cases(CASES)), strict=True)
    print(
        f"{outcomes.count('proved')} of {CASES} proved, and {outcomes.count('ends')} up to an end"
        f" of their branch: median {sorted(times)[CASES // 2]:.1f} s, slowest {max(times):.1f} s"
    )
    if "FAILED" in outcomes:
        raise SystemExit(1)


if __name__ == "__main__":
    main()
