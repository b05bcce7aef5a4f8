"""A verdict on a trap or a potential as rows of CSV, with the values of its JSON."""

from collections.abc import Iterator

from checker import CondensateVerdict
from checker.condensate.verdict.tables import QUANTITIES
from checker.verdict.presentation import Json

from ...report.document import Record

_PROBLEM = ("kind", "dim", "g", "mu", "mass", "nodes", "charge")
_NO_FREQUENCY: Json = {"real": None, "imag": None, "sector": "", "krein": "", "cluster": ""}


def records(file: str, verdict: CondensateVerdict, digits: int | None) -> Iterator[Record]:
    """One for each frequency, or one for a state that has none listed."""
    result = verdict.to_json(digits)
    problem, state = result["problem"], result["state"]
    barriers = (f"({each['height']} {each['width']})" for each in problem.get("barriers", []))
    shared = {
        "file": file,
        "sha256": verdict.sha256,
        **{name: str(problem.get(name, "")) for name in _PROBLEM},
        "barriers": " ".join(barriers),
        "expression": problem.get("potential", ""),
        **_ends("box", problem.get("box")),
        **{flag: str(result[flag]).lower() for flag in verdict.flags},
        **_ends("growth_rate", result["growth_rate"]),
        "complete_below": result["complete_below"] or "",
        "state_radius": state["radius"],
    }
    for name in QUANTITIES:
        shared |= _ends(name, state[name])
    for n, each in enumerate(result["eigenvalues"] or [_NO_FREQUENCY], 1):
        labels = {name: str(each[name]) for name in ("sector", "krein", "cluster")}
        parts = _ends("real", each["real"]) | _ends("imag", each["imag"])
        yield shared | {"n": str(n) if verdict.eigenvalues else ""} | parts | labels


def _ends(name: str, interval: list[str] | None) -> Record:
    low, high = interval or ("", "")
    return {f"{name}_low": low, f"{name}_high": high}
