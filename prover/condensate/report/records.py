"""A verdict on a trap or a potential as rows of CSV, with the values of its JSON."""

from collections.abc import Iterator

from checker import CondensateVerdict, RangeVerdict
from checker.condensate.verdict.point import QUANTITIES
from checker.verdict.presentation import Json

from ...report.document import Record

_PROBLEM = ("kind", "dim", "g", "mu", "mass", "nodes", "charge")
_NO_FREQUENCY: Json = {"real": None, "imag": None}


def records(file: str, verdict: CondensateVerdict, digits: int | None) -> Iterator[Record]:
    """One for each frequency, or one for a state that has none listed."""
    result = verdict.to_json(digits)
    problem, state = result["problem"], result["state"]
    shared = {
        **_subject(file, result),
        **_cells(result, "stable", "unstable"),
        **_ends("growth_rate", result["growth_rate"]),
        **_cells(result, "complete_below"),
        "state_radius": state["radius"],
    }
    for name in QUANTITIES:
        shared |= _ends(name, state[name])
    # These come last, so that the other columns have the places that programs rely on.
    last = _cells(result, "minimizer") | _cells(state, "uniqueness_radius")
    last |= _cells(problem, "aspect", "odd")
    across, along = state["second_moments"] if "aspect" in problem else (None, None)
    last |= _ends("second_moment_across", across) | _ends("second_moment_along", along)
    for n, each in enumerate(result["eigenvalues"] or [_NO_FREQUENCY], 1):
        row = shared | {"n": str(n) if verdict.eigenvalues else ""}
        row |= _ends("real", each["real"]) | _ends("imag", each["imag"])
        yield row | _cells(each, "sector", "krein", "cluster") | last | _cells(each, "parity")


def part_records(file: str, verdict: RangeVerdict, digits: int | None) -> Iterator[Record]:
    """One for each part of the range. Its flags are that part's."""
    result = verdict.to_json(digits)
    for n, part in enumerate(result["parts"], 1):
        yield {
            **_subject(file, result),
            **{flag: _cell(part["status"] == flag) for flag in ("stable", "unstable")},
            **_ends("growth_rate", part["growth_rate"]),
            **_ends("mu", part["mu"]),
            **_ends("mass", part["mass"]),
            "n": str(n),
            **_cells(part, "minimizer"),
            **_cells(result["problem"], "aspect", "odd"),
            **_cells(part, "status", "sectors", "parities"),
        }


def _subject(file: str, result: Json) -> Record:
    problem = result["problem"]
    barriers = [f"({each['height']} {each['width']})" for each in problem.get("barriers", [])]
    return {
        "file": file,
        "sha256": result["sha256"],
        **_cells(problem, *_PROBLEM),
        "barriers": _cell(barriers),
        "expression": problem.get("potential", ""),
        **_ends("box", problem.get("box")),
    }


def _cells(source: Json, *names: str) -> Record:
    return {name: _cell(source.get(name)) for name in names}


def _cell(value: object) -> str:
    if isinstance(value, list):
        return " ".join(map(str, value))
    return "" if value is None else str(value).lower()


def _ends(name: str, interval: list[str] | None) -> Record:
    low, high = interval or ("", "")
    return {f"{name}_low": low, f"{name}_high": high}
