"""Each term of recheck.py's inequalities decides some small case, whose threshold is known."""

import math
from fractions import Fraction

import pytest

from certificates import recheck
from certificates.recheck import ONE, ZERO, Bounds, constant

P = Fraction(10)  # stands for π²; the modes are 2, 4, 6, …, with λ_k = Pk² and w_k = k^-3
WEIGHTS = recheck.Weights(Fraction(3), 1)


def assert_threshold(attempt, threshold):
    attempt(Fraction(threshold) * Fraction("0.9999"))
    with pytest.raises(recheck.RejectedError):
        attempt(Fraction(threshold) * Fraction("1.0001"))


def rows(window=2, shift=0, g=0, norm=0, slip=0, centre=(), source=(), spoil=0, **terms):
    """Theorem 1 with r = 1, on a window of one mode with 1 + spoil times its inverse."""
    equation = recheck.Equation(1, 0, ZERO, Bounds(P, P + slip))
    density = recheck.Density({0: ZERO, 2: constant(g), -2: constant(g)}, 0, WEIGHTS, norm)
    inverse = constant(-1 if "pin" in terms else (1 + spoil) / (P * window**2 + shift))
    centres, sources = ([{k: constant(x) for k, x in each}] for each in (centre, source))
    witness = recheck.Window(window, 1, [[inverse]]), [constant(shift)], centres, sources, [[-3]]
    system = recheck.System("", 0, *witness, **{"r": 1, "E": 0, "q": 0} | terms)
    recheck.theorem_1(equation, density, system)


ROWS = {
    "window: residual": (lambda x: rows(centre=[(2, x)]), 1 / 8),
    "window: E": (lambda x: rows(E=x), 40),
    "window: q": (lambda x: rows(q=x), 40),
    "window: defect": (lambda x: rows(spoil=x), 1),
    "window: h": (lambda x: rows(g=x), 40 / 24),
    "window: slip in J": (lambda x: rows(slip=x), 10),
    "window: slip in f": (
        lambda x: rows(shift=-40, centre=[(2, 1)], pin=(0, 2), theta=Fraction(1), slip=x),
        8 / (4 * 27 + 4),
    ),
    "below: residual": (lambda x: rows(4, centre=[(2, x)]), 1 / 8),
    "below: E": (lambda x: rows(4, E=x), 40),
    "below: q": (lambda x: rows(4, q=x), 40),
    "below: norm": (lambda x: rows(4, norm=x), 40 / 3),
    "below: slip": (lambda x: rows(4, slip=x), 40 / (16 + 4)),
    "below: theta": (
        lambda x: rows(4, -160, centre=[(2, Fraction(1, 16)), (4, 1)], pin=(0, 4), theta=x),
        120,
    ),
    "last row of the residual": (
        lambda x: rows(g=Fraction(1, 10), centre=[(2, 0)], source=[(2, x)]),
        160 * 10 / 64,
    ),
    "tail: E": (lambda x: rows(shift=-150, E=x), 10),
    "tail: q": (lambda x: rows(shift=-150, q=x), 10),
    "tail: norm": (lambda x: rows(shift=-150, norm=x), 10 / 3),
}


@pytest.mark.parametrize(("attempt", "threshold"), ROWS.values(), ids=ROWS)
def test_a_term_of_theorem_1(attempt, threshold):
    assert_threshold(attempt, threshold)


@pytest.fixture
def systems(monkeypatch):
    """What is handed to Theorem 1, which then always holds."""
    handed = []
    monkeypatch.setattr(recheck, "theorem_1", lambda *arguments: handed.append(arguments[-1]))
    return handed


EQUATION = recheck.Equation(1, 0, ZERO, Bounds(P, P))
ALPHA = 16 * (1 + 2 * 1.5)


def test_the_terms_of_the_state(systems):
    def state(r):
        b, window = recheck.Run(1, [constant(5), ONE]), recheck.Window(1, 1, [[ONE]])
        segment = recheck.Segment(None, 64, WEIGHTS, Fraction(r), b, window, None, None, [])
        return recheck.theorem_2(EQUATION, segment)

    density, big_g = state(3)
    epsilon = 2 * (2 * 3 * 2 * (5 * 8 + 64) + ALPHA * 9)
    expected = [epsilon, 3 * ALPHA * epsilon, 8 * (5 - 1 + 3 * 1.5) ** 2]
    assert list(map(float, [density.epsilon, systems[0].q, big_g])) == pytest.approx(expected)
    assert_threshold(state, 5)


def test_the_terms_of_an_eigenpair_and_its_exclusion(systems):
    def pair(r, theta):
        c, d = recheck.Run(2, [constant(9)]), recheck.Run(2, [constant(-1)])
        return recheck.Eigenpair(0, r, theta, constant(100), c, d, (0, 2), None, [None])

    density = recheck.Density({}, Fraction(1, 7), WEIGHTS, 0)
    for theorem in (recheck.theorem_3, recheck.theorem_4):
        theorem(EQUATION, density, pair(3, 5), "")
    found = [float(x) for system in systems for x in (system.E, system.q)]
    assert found == pytest.approx([2 / 7 * 2 * 270, 3 * ALPHA / 7 + 30, 0, 3 * ALPHA / 7 + 15])
    assert_threshold(lambda theta: recheck.theorem_3(EQUATION, density, pair(2, theta), ""), 50)
    assert_threshold(lambda r: recheck.theorem_3(EQUATION, density, pair(r, 1), ""), 20 / (2 * 2))


def count(mu, c, n, farthest=1):
    """Theorems 5 and 6 for σ = 1, with 2(n − 2) discs that reach `farthest` from zero."""
    equation = recheck.Equation(1, 0, constant(mu), recheck.pi_squared(64))
    disc = recheck.Disc(Fraction(farthest, 2) * ONE, Fraction(farthest, 2))
    recheck.theorems_5_and_6(equation, Fraction(2 * c, 3), n, [disc] * (2 * n - 4))


def test_t1_t2_and_the_circle():
    assert_threshold(lambda c: count(1000, c, 50), 99 * math.pi**2 / 2)
    assert_threshold(lambda c: count(-40, c, 5), (12.5 * math.pi**2 - 80) / 3)
    assert_threshold(lambda reach: count(3, 1, 5, reach), 20.5 * math.pi**2 + 2)


@pytest.mark.parametrize("n", [3, 4])
def test_t3(n):
    def holds(c, pi=math.pi):
        eta, kappa = c / (4 * pi**2 * (n - 1)), c / min(4 * pi**2 * (n - 1) - c, pi**2 * n**2 / 2)
        a = (pi / 12**0.5 + n**-0.5) / (2 * pi**2 * (1 - eta))
        return c**2 * (a**2 + 1 / (2**0.5 * pi**3 * n)) < n**2 * (1 - kappa**2)

    threshold = next(c / 1000 for c in range(1, 100_000) if not holds(c / 1000))
    assert threshold < (2 * n - 1) * math.pi**2 / 2, "T1 would decide"
    assert_threshold(lambda c: count(1000, c, n), threshold)


def eigenvalue(real, imag, radius):
    beta = recheck.Poly([real], [imag], 1)
    return recheck.Eigenpair(0, radius / 2, Fraction(2), beta, *[None] * 5)


def test_the_discs():
    assert_threshold(lambda x: recheck.distinct_discs([eigenvalue(k, 0, x) for k in (5, 7)]), 1)
    for real, imag, discs in ((5, 2, 4), (5, 1, 2), (1, 5, 2)):
        assert len(recheck.distinct_discs([eigenvalue(real, imag, Fraction(1))])) == discs


def test_instability_needs_the_whole_enclosure_off_the_axis():
    segments = [recheck.Segment(*[None] * 8, [eigenvalue(5, y, Fraction(1))]) for y in (1, 2)]
    assert list(map(recheck.is_unstable, segments)) == [False, True]


@pytest.mark.parametrize("slope", [3, -3])
@pytest.mark.parametrize(("mass", "room"), [(9, 1), (12, 2)])
def test_the_masses_at_the_ends_must_clear_the_given_one(slope, mass, room):
    masses = {0: recheck.Poly([20, 2 * slope, 2], [], 2)}  # 8 and 14 at the ends
    assert_threshold(
        lambda x: recheck.theorem_9(recheck.Density(masses, x, WEIGHTS, 0), mass), room
    )
