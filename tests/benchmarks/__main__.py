"""The figures of docs/performance.md: python -m tests.benchmarks [SECTION...]."""

import argparse
import tempfile
from pathlib import Path

from . import axes, axes_sweep, condensate_sweep, range_sweep, ranges, sweep
from .measure import python, run, side_by_side

BASELINES = Path(__file__).with_name("baselines.py")
TRAP_BASELINE = Path(__file__).with_name("trap_baseline.py")

REACH = [
    "--focusing --mu 1000",
    "--defocusing --mu 2000 --nodes 1",
    "--focusing --mu 500 --nodes 9",
    "--focusing --mu -9.8696044001",
    "--focusing --mu -23.8776 --nodes 1",
    "--focusing --mu 100000 --eigenvalues 0",
    "--defocusing --mu 100000 --eigenvalues 0",
]
INTERVALS = [
    "--focusing --mu-range -9.8 100 --jobs 2",
    "--defocusing --mu-range 9.9 300 --jobs 2",
]
GROWTH = [
    "--defocusing --mu 200",
    "--defocusing --mu 2000",
    "--defocusing --mu 200 --digits 200",
    "--defocusing --mu-range 10 100",
    "--defocusing --mu-range 10 1000",
]
TRAP_REACH = [
    "trap --g 1 --mu 100",
    "trap --g 1 --mu 60 --dim 3",
    "trap --g -1 --mu -15",
    "trap --g -1 --mu -5 --dim 2",
    "trap --g -1 --mu -1 --dim 3",
    "trap --g 1 --mu 20 --nodes 5",
    "trap --g 1 --mu 60 --nodes 1",
    "trap --g 1 --mu 80 --dim 2 --charge 1",
    "trap --g 1 --mu 80 --dim 2 --charge 2",
    "trap --g 1 --mu 0.500001",
    "potential x^2 --box -8 8 --g 2",
    "potential x^2/2+25*sin(pi*x/4)^2 --box -16 16 --g 250",
]
TRAP_GROWTH = [
    "trap --g 1 --dim 2 --mu 4",
    "trap --g 1 --dim 2 --mu 40",
    "trap --g 1 --dim 2 --mu 40 --digits 24",
    "trap --g 1 --dim 2 --mu 40 --digits 48",
]


def compared(baselines, case, certificate):
    """The seconds of each baseline, of `prove` and of `check`."""
    commands = baselines | {
        "`prove`": python("-m", "prover", *case.split(), "-o", certificate),
        "`check`": python("-m", "checker", certificate),
    }
    costs = side_by_side(list(commands.values()), rounds=15)
    print("| process | time | peak memory |\n|---|---|---|")
    for name, cost in zip(commands, costs, strict=True):
        print(f"| {name} | {cost.seconds:.3f} s | {cost.megabytes:.0f} MB |")
    return [cost.seconds for cost in costs]


def ratios(certificate):
    baselines = {
        "numpy in doubles": python(BASELINES, "doubles"),
        "Arb's eigensolver": python(BASELINES, "arb"),
    }
    doubles, arb, prove, check = compared(baselines, "--defocusing --mu 254.916", certificate)
    print(f"(prove + check) / Arb: {(prove + check) / arb:.2f}, target 0.5")
    print(f"check / numpy: {check / doubles:.2f}, target 2.5")
    print(f"size: {certificate.stat().st_size / 1e3:.0f} kB, target 150")


def trap_ratios(certificate):
    baselines = {"numpy in doubles": python(TRAP_BASELINE)}
    doubles, prove, check = compared(baselines, "trap --dim 2 --g 2000", certificate)
    print(f"check / numpy: {check / doubles:.2f}, target 1.4")
    print(f"(prove + check) / numpy: {(prove + check) / doubles:.2f}, target 4.8")
    print(f"size: {certificate.stat().st_size / 1e3:.0f} kB, target 500")
    checks = []
    for mu in (12, 120):
        file = certificate.with_stem(f"mu{mu}")
        run(python("-m", "prover", "trap", "--dim", 2, "--g", 1, "--mu", mu, "-o", file))
        checks.append(python("-m", "checker", file))
    low, high = (cost.seconds for cost in side_by_side(checks, rounds=9))
    print(f"check at μ = 120 / at μ = 12: {high:.2f} s / {low:.3f} s = {high / low:.1f}, target 12")


def table(cases, certificate):
    print("| case | `prove` | `check` | size |\n|---|---|---|---|")
    for case in cases:
        words = case.split()
        jobs = words[-2:] if "--jobs" in words else []
        costs = (
            run(python("-m", "prover", *words, "-o", certificate)),
            run(python("-m", "checker", certificate, *jobs)),
        )
        cells = " | ".join(f"{cost.seconds:.2f} s, {cost.megabytes:.0f} MB" for cost in costs)
        print(f"| `{case}` | {cells} | {certificate.stat().st_size / 1e3:,.1f} kB |", flush=True)


SECTIONS = {
    "ratios": ratios,
    "reach": lambda certificate: table(REACH, certificate),
    "intervals": lambda certificate: table(INTERVALS, certificate),
    "growth": lambda certificate: table(GROWTH, certificate),
    "sweep": lambda _: sweep.main(),
    "trap-ratios": trap_ratios,
    "trap-reach": lambda certificate: table(TRAP_REACH, certificate),
    "trap-growth": lambda certificate: table(TRAP_GROWTH, certificate),
    "trap-sweep": lambda _: condensate_sweep.main(),
    "range-ratios": ranges.ratios,
    "range-reach": lambda certificate: table(ranges.REACH, certificate),
    "range-sweep": lambda _: range_sweep.main(),
    "axes-ratios": axes.ratios,
    "axes-reach": axes.reach,
    "axes-sweep": lambda _: axes_sweep.main(),
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sections", nargs="*", metavar="SECTION", help=", ".join(SECTIONS))
    chosen = parser.parse_args().sections or list(SECTIONS)
    if unknown := set(chosen) - set(SECTIONS):
        parser.error(f"no such section: {', '.join(unknown)}")
    with tempfile.TemporaryDirectory() as folder:
        for section in chosen:
            print(f"\n## {section}\n", flush=True)
            SECTIONS[section](Path(folder, "cert.msgpack"))
