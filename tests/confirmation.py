"""Hold everything that a verdict says against the oracle."""

from checker import MassProblem
from checker.arithmetic.precision import working_precision

from . import oracle
from .oracle import mp

# How far the oracle's doubles may be from an eigenvalue that they only locate.
_ROUGH = 1e-5
_POINTS = ("1/1000", "2/7", "0.9")


def encloses(interval, value):
    """Whether [low, high] or an Arb ball holds the oracle's value, to the oracle's accuracy."""
    if isinstance(interval, list):
        low, high = map(oracle.number, interval)
    else:
        middle, radius = _exactly(interval.mid()), _exactly(interval.rad())
        low, high = middle - radius, middle + radius
    slack = oracle.ACCURACY * max(1, abs(value))
    return low - slack <= value <= high + slack


def confirm_verdict(verdict):
    """For an interval, the verdict must come from `check(..., details=True)`."""
    problem = verdict.problem
    sigma, nodes = problem[:2]
    assert verdict.snapshots
    assert not verdict.controllable or (nodes == 0 and verdict.complete)
    for snapshot in verdict.snapshots:
        if isinstance(problem, MassProblem):
            state = oracle.state_at_mass(sigma, problem.mass, nodes, near=snapshot.mu)
        else:
            assert (verdict.snapshots[0].mu, verdict.snapshots[-1].mu) == problem[2:]
            state = oracle.state(sigma, snapshot.mu, nodes)
        for name in ("mu", "peak", "slope", "mass", "energy"):
            assert encloses(getattr(snapshot.state, name), getattr(state, name)), name
        assert encloses(snapshot.state.at(_POINTS[1]), state.at(oracle.number(_POINTS[1])))
        found = [_confirm_eigenvalue(state, each) for each in snapshot.eigenvalues]
        assert len({(mp.nstr(each.beta, 20), each.modes) for each in found}) == len(found)
        growth_rate = max((each.beta.imag for each in found), default=0)
        assert not verdict.unstable or growth_rate > _ROUGH
        assert not verdict.stable or (verdict.complete and growth_rate == 0)
        if verdict.complete:
            inside = state.rough_spectrum(float(snapshot.counting_radius))
            assert len(inside) == len(found), "an eigenvalue is missed"
            assert encloses(verdict.growth_rate, growth_rate)
            if verdict.tail_from is not None:
                with_images = sum(4 if z.real and z.imag else 2 for z, _ in inside)
                assert with_images == 2 * (verdict.tail_from - 2)


def _confirm_eigenvalue(state, enclosure):
    middle = complex(enclosure.beta)
    # The limit is rounded up so that certificates which differ slightly share the oracle's work.
    limit = 4 ** int(2 + mp.log(abs(middle) + 1, 4))
    candidates = [z for z, modes in state.rough_spectrum(limit) if modes == enclosure.modes]
    truth = state.eigenvalue(enclosure.modes, min(candidates, key=lambda z: abs(z - middle)))
    assert encloses(enclosure.beta.real, truth.beta.real), (enclosure, truth)
    assert encloses(enclosure.beta.imag, truth.beta.imag), (enclosure, truth)
    assert encloses(enclosure.gamma_abs, truth.gamma_abs), (enclosure, truth)
    assert encloses(abs(enclosure.gamma), truth.gamma_abs), (enclosure, truth)
    assert not enclosure.is_real or truth.beta.imag == 0
    for x in _POINTS if enclosure.functions else ():
        for ball, value in zip(enclosure.at(x), truth.over_gamma(oracle.number(x)), strict=True):
            with working_precision(300):
                ratio = ball / enclosure.gamma
            # A Γ that is barely proved non-zero has a box that holds zero.
            if ratio.is_finite():
                assert encloses(ratio.real, mp.re(value)), (x, ratio, value)
                assert encloses(ratio.imag, mp.im(value)), (x, ratio, value)
    return truth


def _exactly(point):
    mantissa, exponent = point.man_exp()
    return mp.ldexp(int(mantissa), int(exponent))
