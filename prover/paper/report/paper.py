"""The paper's three tables, with our enclosure beside each printed value."""

from decimal import Decimal
from fractions import Fraction

from checker import EigenvalueEnclosure, Problem, Verdict
from checker.verdict.document import Table, bound, exact

from ...errors import InputError
from ...report import cells
from ...report.document import Record
from ..request import sign_name
from .printed import (
    TABLE_1,
    TABLE_2,
    TABLE_3,
    PrintedEigenvalue,
    PrintedSpectrum,
    PrintedState,
    problem,
)
from .records import eigenvalue_fields, state_fields

States = dict[Problem, Verdict]
Comparison = tuple[Table, list[Record]]


def select_states(verdicts: list[Verdict]) -> States:
    """A verdict for all n for each state of Table 1: at its s if possible, then the sharpest."""
    states, missing = {}, []
    for row in TABLE_1:
        wanted = problem(row.sigma, row.nodes, row.mu)
        found = [each for each in verdicts if each.problem == wanted and each.complete]
        if found:
            states[wanted] = _best(found, row)
        else:
            missing.append(f"{sign_name(row.sigma)} μ = {row.mu}, nodes {row.nodes}")
    if missing:
        raise InputError(
            f"--paper needs a certificate for all n for each of the {len(TABLE_1)} states of"
            f" Table 1, and lacks {len(missing)}: {'; '.join(missing)}"
        )
    return states


def _best(verdicts: list[Verdict], row: PrintedState) -> Verdict:
    def rank(verdict: Verdict) -> tuple[bool, float]:
        state = verdict.snapshots[0].state
        return state.decay != Fraction(row.decay), float(state.radius)

    return min(verdicts, key=rank)


def nearest(verdict: Verdict, beta: complex) -> tuple[int, EigenvalueEnclosure]:
    """The eigenvalue that a printed one stands for, and its place in the spectrum."""
    numbered = enumerate(verdict.eigenvalues, 1)
    return min(numbered, key=lambda each: abs(complex(each[1].beta) - beta))


def comparisons(states: States) -> list[Comparison]:
    return [_states(states), _spectrum(2, TABLE_2, states), _spectrum(3, TABLE_3, states)]


def _states(states: States) -> Comparison:
    rows, records = [], []
    for row in TABLE_1:
        verdict = states[problem(row.sigma, row.nodes, row.mu)]
        state = verdict.snapshots[0].state
        printed = (f"{row.sigma:+}", row.nodes, row.mu, row.modes, row.decay, row.radius)
        ours = [exact(state.decay), bound(state.radius), cells.enclosure(state.peak, 8)]
        rows.append([*(f"${each}$" for each in printed), *ours])
        records.append(
            _identity(verdict, row.mu)
            | {f"printed_{name}": str(getattr(row, name)) for name in ("modes", "decay", "radius")}
            | state_fields(state)
        )
    caption = (
        "Bound states, after Table 1 of Castelli and Teismann's preprint. The first six columns"
        " are as printed. The last three are proved here, and rounded outward."
    )
    header = ["$σ$", "nodes", "$μ$", "$m$", "$s$", "$r$", "our $s$", "our $r$", "$max|φ|$"]
    return Table(caption, header, rows), records


def _spectrum(number: int, printed: PrintedSpectrum, states: States) -> Comparison:
    rows, records = [], []
    for row in printed.rows:
        verdict = states[problem(printed.sigma, row.nodes, printed.mu)]
        n, ours = nearest(verdict, _number(row.real, row.imag))
        beta_agrees, gamma_agrees = _beta_agrees(row, ours), _gamma_agrees(row, ours)
        beta = _marked(_printed_beta(row), beta_agrees)
        gamma = _marked(_printed_gamma(row), gamma_agrees)
        proved = [cells.eigenvalue(ours, 8), cells.enclosure(ours.gamma_abs, 8)]
        rows += [
            [str(row.nodes), "", "printed", beta, gamma, f"${row.decay}$", f"${row.radius}$"],
            ["", str(n), "proved", *proved, exact(ours.decay), bound(ours.radius)],
        ]
        records.append(
            _identity(verdict, printed.mu)
            | {f"printed_{name}": value for name, value in row._asdict().items() if name != "nodes"}
            | eigenvalue_fields(n, ours)
            | {"beta_agrees": str(beta_agrees).lower(), "gamma_agrees": str(gamma_agrees).lower()}
        )
    caption = (
        f"Eigenvalues, {sign_name(printed.sigma)}, $μ = {printed.mu}$, after Table {number} of"
        " Castelli and Teismann's preprint. $n$ is the place in the spectrum by modulus. The phase"
        " of $Γ$ is arbitrary, so the proved rows give $|Γ|$. $†$ marks a printed value that is"
        " more than one unit of its last digit from ours."
    )
    return Table(caption, ["nodes", "$n$", "", "$β$", "$Γ$", "$s$", "$r$"], rows), records


def _identity(verdict: Verdict, mu: str) -> Record:
    sigma, nodes = verdict.problem[:2]
    return {"sha256": verdict.sha256, "sigma": str(sigma), "mu": mu, "nodes": str(nodes)}


def _printed_beta(row: PrintedEigenvalue) -> str:
    return f"${row.real} ± {row.imag}i$" if row.imag else f"${row.real}$"


def _printed_gamma(row: PrintedEigenvalue) -> str:
    if not row.gamma_imag:
        return f"${row.gamma_real} ± {row.gamma_error}$"
    sign = "∓" if row.gamma_imag.startswith("-") else "±"
    modulus = abs(_number(row.gamma_real, row.gamma_imag))
    return (
        f"$({row.gamma_real} {sign} {row.gamma_imag.lstrip('-')}i)$\n"
        f"$± (1 + i)·{row.gamma_error}$,\nmodulus ${modulus:.4f}$"
    )


def _marked(cell: str, agrees: bool) -> str:
    return cell if agrees else f"{cell} $†$"


def _beta_agrees(row: PrintedEigenvalue, ours: EigenvalueEnclosure) -> bool:
    error = complex(ours.beta) - _number(row.real, row.imag)
    return abs(error.real) <= _last_digit(row.real) and abs(error.imag) <= _last_digit(row.imag)


def _gamma_agrees(row: PrintedEigenvalue, ours: EigenvalueEnclosure) -> bool:
    error = float(ours.gamma_abs) - abs(_number(row.gamma_real, row.gamma_imag))
    return abs(error) <= _last_digit(row.gamma_real)


def _number(real: str, imag: str) -> complex:
    return complex(float(real), float(imag or 0))


def _last_digit(printed: str) -> float:
    """A whole unit, not half of one: the paper rounds some values and cuts others short."""
    return 10.0 ** int(Decimal(printed).as_tuple().exponent) if printed else 0.0
