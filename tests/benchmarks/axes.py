"""Speed, size and reach with two axes, in processor time: python -m tests.benchmarks.axes."""

import tempfile
from pathlib import Path

from .measure import python, run, side_by_side

BASELINE = Path(__file__).with_name("axes_baseline.py")
CASE = "--dim 3 --aspect 2.8284 --g 1088"
REACH = [
    "--dim 3 --aspect 1/10 --g 200",
    "--dim 3 --aspect 10 --g 200",
    "--dim 3 --aspect 2.8284 --g 5441 --digits 10",
    "--dim 3 --aspect 2 --g 1 --mu 7 --charge 2",
    "--dim 3 --aspect 2 --g 1 --mu 7 --odd",
    "--dim 3 --aspect 0.392 --g -1 --mu-range 0.25 0.5",
]


def commands(case, certificate):
    return [
        python("-m", "prover", "trap", *case.split(), "-o", certificate),
        python("-m", "checker", certificate),
    ]


def ratios(certificate):
    costs = side_by_side([python(BASELINE), *commands(CASE, certificate)], rounds=3)
    print("| process | time | peak memory |\n|---|---|---|")
    for name, cost in zip(("numpy in doubles", "`prove`", "`check`"), costs, strict=True):
        print(f"| {name} | {cost.cpu_seconds:.2f} s | {cost.megabytes:.0f} MB |")
    doubles, prove, check = (each.cpu_seconds for each in costs)
    print(f"check / numpy: {check / doubles:.1f}, target 20")
    print(f"(prove + check) / numpy: {(prove + check) / doubles:.1f}, target 70")
    print(f"size: {certificate.stat().st_size / 1e6:.2f} MB, target 3")


def reach(certificate, cases=REACH):
    print("| case | `prove` | `check` | size |\n|---|---|---|---|")
    for case in cases:
        costs = list(map(run, commands(case, certificate)))
        cells = " | ".join(f"{cost.cpu_seconds:.1f} s, {cost.megabytes:.0f} MB" for cost in costs)
        print(f"| `{case}` | {cells} | {certificate.stat().st_size / 1e6:.2f} MB |", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        ratios(Path(folder, "cert.msgpack"))
        reach(Path(folder, "cert.msgpack"))
