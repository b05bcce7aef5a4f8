"""The figures of docs/performance.md: python -m tests.benchmarks [SECTION...]."""

import argparse
import tempfile
from pathlib import Path

from . import sweep
from .measure import python, run, side_by_side

BASELINES = Path(__file__).with_name("baselines.py")

REACH = [
    "--focusing --mu 1000",
    "--defocusing --mu 2000",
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


def ratios(certificate):
    doubles, arb, prove, check = side_by_side(
        [
            python(BASELINES, "doubles"),
            python(BASELINES, "arb"),
            python("-m", "prover", "--defocusing", "--mu", "254.916", "-o", certificate),
            python("-m", "checker", certificate),
        ],
        rounds=15,
    )
    print("| process | time | peak memory |\n|---|---|---|")
    names = ("numpy in doubles", "Arb's eigensolver", "`prove`", "`check`")
    for name, cost in zip(names, (doubles, arb, prove, check), strict=True):
        print(f"| {name} | {cost.seconds:.3f} s | {cost.megabytes:.0f} MB |")
    print(f"(prove + check) / Arb: {(prove.seconds + check.seconds) / arb.seconds:.2f}, target 0.5")
    print(f"check / numpy: {check.seconds / doubles.seconds:.2f}, target 2.5")
    print(f"size: {certificate.stat().st_size / 1e3:.0f} kB, target 150")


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
