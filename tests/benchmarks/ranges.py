"""The cost of a range of μ: python -m tests.benchmarks.ranges."""

import tempfile
from pathlib import Path

from .measure import python, side_by_side

EQUATION = ["trap", "--dim", 2, "--g", 1, "--charge", 2]
REQUESTS = {"point": ["--mu", 12], "range": ["--mu-range", 3.1, 12]}
REACH = [
    "trap --dim 3 --g -1 --mu-range 0 1.4",
    "trap --g -1 --barrier 4 0.5 --mu-range 1.2 1.55",
    "trap --g 1 --nodes 2 --mu-range 2.6 10",
    "trap --g 1 --nodes 3 --mu-range 3.6 12",
    "trap --dim 2 --g 1 --charge 2 --mu-range 3.1 20",
]


def ratios(certificate):
    files = {name: certificate.with_stem(name) for name in REQUESTS}
    commands = []
    for name, request in REQUESTS.items():
        commands.append(python("-m", "prover", *EQUATION, *request, "-o", files[name]))
        commands.append(python("-m", "checker", files[name]))
    costs = side_by_side(commands, rounds=1)
    print("| case | `prove` | `check` | size |\n|---|---|---|---|")
    for (name, request), own in zip(REQUESTS.items(), (costs[:2], costs[2:]), strict=True):
        cells = " | ".join(f"{cost.cpu_seconds:.2f} s, {cost.megabytes:.0f} MB" for cost in own)
        size = files[name].stat().st_size / 1e3
        print(f"| `{' '.join(map(str, request))}` | {cells} | {size:,.1f} kB |")
    for command, point, whole in zip(("prove", "check"), costs, costs[2:], strict=False):
        print(f"{command}, range / point: {whole.cpu_seconds / point.cpu_seconds:.1f}, target 40")
    print("targets for the range: 1,074 MB, 3,000 kB")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        ratios(Path(folder, "cert.msgpack"))
