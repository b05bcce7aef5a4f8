"""Theorem 1: every Y and Z, against the true operator and against its line in the docs."""

from itertools import zip_longest

import numpy as np
import pytest
from flint import arb
from hypothesis import given

from checker import RejectedError
from checker.paper.theorems import rows
from tests.checker.balls import assert_bounded, assert_equal, doubles, dyadic, generators
from tests.checker.paper import dense
from tests.checker.paper.coarse import KINDS, MODES, random_equation

each_kind = pytest.mark.parametrize("kind", KINDS)


def checker_bounds(equation):
    """Y and Z/r for each unknown of the dense truncation. A tail row stands for all k ≥ M."""
    bounds = np.full((2, equation.components, MODES), np.nan)
    names = ["b"] if equation.kind == "state" else ["c", "d"]
    for row in equation.rows():
        place = list(equation.modes).index(row.mode)
        if row.unknown == "β":
            assert (equation.kind, place) == ("eigenpair", equation.pin[1])
            component = equation.pin[0]
        else:
            component = names.index(row.unknown.removeprefix("the tail of "))
        places = slice(place, None if "tail" in row.unknown else place + 1)
        assert np.isnan(bounds[:, component, places]).all(), "a row appears twice"
        bounds[0, component, places] = doubles(row.y)
        bounds[1, component, places] = doubles(row.z) / equation.radius
    assert not np.isnan(bounds).any(), "a row is missing"
    return bounds.reshape(2, -1)


# The truth, at one t and one point of the ball.


def centre(equation):
    return equation.x * (equation.kind != "exclusion")


def preconditioner(equation, t):
    a = np.diag(1 / equation.diagonal(t)).astype(complex)
    a[np.ix_(equation.inside, equation.inside)] = dense.at(equation.inverse, t)
    return a


def true_density(equation, t, x, signs):
    if equation.kind == "state":
        return dense.density_of(equation.modes, x[0])
    p = np.arange(0, 2 * equation.modes[-1] + 1, equation.period)
    g = np.zeros(2 * equation.modes[-1] + 1)
    g[: equation.g.shape[1]] = dense.at(equation.g, t)
    g[p] += equation.epsilon * equation.w(p) * signs[: len(p)]
    return g


def coupled(equation, g):
    return np.kron(equation.coupling, dense.multiplication(g, equation.modes))


def true_y(equation, t):
    """|A f(x̄)|/W, each row with the signs of g − ḡ that are worst for it."""
    x, a = dense.at(centre(equation), t), preconditioner(equation, t)
    g = true_density(equation, t, x, np.zeros(4 * MODES))
    cubic = 3 if equation.kind == "state" else 1
    y = np.abs(a @ (equation.diagonal(t) * x.ravel() + coupled(equation, g) @ x.ravel() / cubic))
    if equation.kind == "eigenpair":
        p, k = np.arange(0, len(g), equation.period), equation.modes[:, None]
        v = equation.coupling @ x
        odd = [np.pad(dense.extended(equation.modes, each, -1), len(g)) for each in v]
        zero = len(odd[0]) // 2
        columns = np.vstack([each[zero + k - p] + (p > 0) * each[zero + k + p] for each in odd])
        y += np.abs(a @ columns) @ (equation.epsilon * equation.w(p))
    return y / equation.unknown_weights()


def true_z(equation, t, signs):
    """The row norms of DT(x) at a corner x of the ball: each row gets its worst direction z."""
    step = equation.radius * signs[: equation.components, :MODES] * equation.w(equation.modes)
    if equation.kind == "eigenpair":
        step[equation.pin] = 0
    x = dense.at(centre(equation), t) + step
    beta_step = equation.radius * equation.theta * signs[2, -1] * np.repeat(equation.signs, MODES)
    g = true_density(equation, t, x, signs[2].real)
    jacobian = np.diag(equation.diagonal(t) + beta_step + 0j) + coupled(equation, g)
    if equation.kind == "eigenpair":
        jacobian[:, equation.slot] = (equation.signs[:, None] * x).ravel()
    weights = equation.unknown_weights()
    return np.abs(np.eye(len(weights)) - preconditioner(equation, t) @ jacobian) @ weights / weights


@each_kind
@given(rng=generators)
def test_y_bounds_the_true_residual_in_every_row(kind, rng):
    equation = random_equation(rng, kind)
    y, _ = checker_bounds(equation)
    for t in dense.some_times(rng):
        assert_bounded(true_y(equation, t), y)


@each_kind
@given(rng=generators)
def test_z_bounds_the_true_derivative_in_every_row(kind, rng):
    equation = random_equation(rng, kind)
    _, z = checker_bounds(equation)
    corners = dense.sign_patterns(rng, (3, 4 * MODES))
    if kind != "state":
        corners.append(np.exp(2j * np.pi * rng.random((3, 4 * MODES))))
    for signs in corners:
        for t in rng.choice(dense.some_times(rng), 2, replace=False):
            assert_bounded(true_z(equation, t, signs), z)


def at_one_mu(equation):
    for name in ("mu", "x", "inverse", "beta", "g"):
        setattr(equation, name, getattr(equation, name)[:1])
    return equation


@pytest.mark.parametrize("kind", ["state", "eigenpair"])
@given(rng=generators)
def test_y_is_attained_below_the_tail_when_the_density_is_exact(kind, rng):
    equation = at_one_mu(random_equation(rng, kind, epsilon=0.0))
    below = np.arange(equation.components * MODES) % MODES < equation.tail
    assert_equal(checker_bounds(equation)[0][below], true_y(equation, 0)[below])


@given(generators)
def test_z_is_attained_where_the_weights_are_flat_and_the_modes_are_high(rng):
    """There ḡ_(k+l) = 0 and w = 1, so Lemmas 2 and 3 lose nothing."""
    changes = {"epsilon": 0.0, "theta": 0.0, "knee": 10**13, "window": range(12, 15)}
    inverse = dyadic(rng.normal(size=(1, 6, 6)) * np.eye(6) / 1000)
    equation = at_one_mu(random_equation(rng, "exclusion", inverse=inverse, **changes))
    high = np.isin(np.arange(2 * MODES) % MODES, range(9, 16))
    high[MODES + equation.tail] = high[equation.tail] = np.isrealobj(equation.beta)
    truth = true_z(equation, 0, np.ones((3, 4 * MODES)))
    assert_equal(checker_bounds(equation)[1][high], truth[high])


# The table of docs/mathematics.md, term by term. A polynomial is a list of arrays.


def plus(*polynomials):
    return [sum(terms) for terms in zip_longest(*polynomials, fillvalue=0)]


def times(left, right, product=np.dot):
    return plus(*([0] * i + [product(a, b) for b in right] for i, a in enumerate(left)))


def upper(polynomial):
    return sum(np.abs(term) for term in polynomial)


def documented_constants(equation):
    """ḡ, ‖ḡ‖, E and q."""
    s, knee, r, modes = float(equation.decay), equation.knee, equation.radius, equation.modes
    alpha = 2 ** (s + 1) * (1 + 2 * (knee + knee / (s - 1)))

    def norm(k, sizes):
        return np.sum(np.where(k > 0, 2, 1) * sizes * (1 + k / knee) ** s)

    x_norm = norm(modes, upper(equation.x))
    if equation.kind == "state":
        b = equation.x[:, 0]
        g = times(b, b, lambda one, other: dense.density_of(modes, one, other))
        e, q = 0, 3 * alpha * 2 * (2 * r * x_norm + alpha * r * r)
    else:
        g, epsilon, delta = list(equation.g), equation.epsilon, r * equation.theta
        pinned = equation.kind == "eigenpair"
        e, q = pinned * 2 * epsilon * x_norm, 3 * alpha * epsilon + (1 + pinned) * delta
    return g, norm(np.arange(len(g[0])), upper(g)), e, q


def documented_leak(equation, g):
    sizes, window = upper(g), equation.modes[equation.window]
    p = np.arange(1 - len(sizes), len(sizes))
    leak = [sizes[np.abs(p[~np.isin(np.abs(k - p), [0, *window])])].sum() for k in window]
    return np.tile(leak, equation.components)


def documented_bounds(equation):
    g, g_norm, e, q = documented_constants(equation)
    count, inside, tail = equation.components, equation.inside, equation.tail
    w, weights = np.tile(equation.w(equation.modes), count), equation.unknown_weights()
    signs = np.repeat(equation.signs, MODES)
    x = [term.ravel() for term in centre(equation)]
    diagonal = plus(
        [np.tile(np.pi**2 * equation.modes**2, count)],
        [equation.sigma * term * np.ones(len(w)) for term in equation.mu],
        [signs * term for term in equation.beta],
    )
    convolution = [coupled(equation, term) for term in g]
    cubic = 3 if equation.kind == "state" else 1
    f = plus(times(diagonal, x, np.multiply), times([m / cubic for m in convolution], x))
    jacobian = plus(map(np.diag, diagonal), convolution)
    theta = 0
    if equation.kind == "eigenpair":
        theta, unit = equation.theta, np.eye(len(w))[equation.slot]
        jacobian = plus([m * (1 - unit) for m in jacobian], [np.outer(signs * v, unit) for v in x])

    drift = upper(diagonal[1:])
    least = np.abs(diagonal[0]) - drift
    y = (upper(f) / w + e) / least
    z = (3 * g_norm + q + theta * upper(x) / w) / least
    for start in range(0, len(w), MODES):
        rows = slice(start + tail, start + MODES)
        star = (diagonal[0].real - drift)[rows][0]
        y[rows], z[rows] = ((upper(f) / w)[rows].max() + e) / star, (3 * g_norm + q) / star

    a, size = equation.inverse, upper(equation.inverse)
    defect = plus([-np.eye(len(inside))], times(a, [m[np.ix_(inside, inside)] for m in jacobian]))
    y[inside] = upper(times(a, [v[inside] for v in f])) + e * size @ w[inside]
    z[inside] = upper(defect) @ weights[inside]
    z[inside] += size @ (3 * documented_leak(equation, g) + q * w[inside])
    y[inside] /= weights[inside]
    z[inside] /= weights[inside]
    return np.array([y, z])


@each_kind
@given(rng=generators)
def test_every_row_has_exactly_the_documented_terms(kind, rng):
    equation = random_equation(rng, kind)
    assert_equal(checker_bounds(equation), documented_bounds(equation))


# The hypotheses.


def small_exclusion(beta, mu=(0,), window=range(2, 3)):
    """Odd modes, with the window {5}: the modes 1 and 3 lie below it, and M = 7."""
    fixed = {"sigma": 1, "nodes": 0, "residue": 1, "g": np.ones((1, 1)), "epsilon": 0.0}
    equation = random_equation(np.random.default_rng(0), "exclusion")
    vars(equation).update(fixed, beta=dyadic(beta), mu=dyadic(mu), window=window)
    equation.inverse = np.zeros((1, 2, 2))
    return equation


@pytest.mark.parametrize(("sign", "name"), [(1, "c"), (-1, "d")])
@pytest.mark.parametrize("k", [1, 3])
@pytest.mark.parametrize("side", [1, -1])
def test_a_mode_below_the_window_may_not_resonate_at_any_t(sign, name, k, side):
    middle = np.pi**2 * k * k + side
    assert small_exclusion(sign * np.array([middle, 0.25, 0.24]), mu=[0, 0]).rows()
    with pytest.raises(RejectedError, match=f"k = {k} of {name} resonates"):
        small_exclusion(sign * np.array([middle, 0.5, 0.51])).rows()
    with pytest.raises(RejectedError, match=f"k = {k} of {name} resonates"):
        small_exclusion([sign * middle], mu=[0, 1.01]).rows()


def test_a_mode_between_the_window_and_the_tail_may_not_resonate():
    x = np.zeros((1, 1, MODES))
    equation = random_equation(np.random.default_rng(0), "state")
    vars(equation).update(sigma=-1, nodes=0, residue=1, x=x, supports=[range(4)], window=range(1))
    vars(equation).update(inverse=np.zeros((1, 1, 1)), mu=dyadic([25 * np.pi**2, 0.1]))
    with pytest.raises(RejectedError, match="k = 5 of b resonates"):
        equation.rows()


@pytest.mark.parametrize(("sign", "name"), [(1, "c"), (-1, "d")])
def test_the_diagonal_must_be_positive_from_the_tail_on(sign, name):
    first = 49 * np.pi**2
    assert small_exclusion(sign * np.array([first - 1, 0.99])).rows()
    for beta in ([first - 1, 1.01], [first + 0.01], [first + 50], [first + 1 + 100j]):
        with pytest.raises(RejectedError, match=f"k ≥ 7 of {name} resonates"):
            small_exclusion(sign * np.array(beta)).rows()


@given(generators)
def test_the_pin_must_lie_in_the_window(rng):
    equation = random_equation(rng, "eigenpair")
    equation.pin = (equation.pin[0], equation.window.stop)
    with pytest.raises(RejectedError, match="the pin is outside the window"):
        equation.rows()


def confirm_rows(monkeypatch, pairs, radius):
    listed = [rows.Row("c", k, arb(y), arb(z)) for k, (y, z) in enumerate(pairs, 1)]
    monkeypatch.setattr(rows, "all_rows", lambda *_: iter(listed))
    return rows.confirm("proof", None, None, arb(radius))


@pytest.mark.parametrize("place", range(3))
@pytest.mark.parametrize(
    "bad", [(0.25, 0.25), (0.375, 0.25), (0.75, 0), (0, 0.75), ("0.4 +/- 0.2", 0), ("nan", 0)]
)
def test_every_polynomial_must_be_certainly_negative(monkeypatch, place, bad):
    pairs = [(0.125, 0.25)] * 3
    pairs[place] = bad
    with pytest.raises(RejectedError, match=f"not negative at k = {place + 1} "):
        confirm_rows(monkeypatch, pairs, 0.5)


def test_a_rejection_shows_the_polynomial_and_its_parts(monkeypatch):
    message = r"= 0\.625 is not negative .*Y = 0\.375, Z = 0\.750, r = 0\.500\)"
    with pytest.raises(RejectedError, match=message):
        confirm_rows(monkeypatch, [(0.375, 0.75)], 0.5)


def test_the_margin_is_the_row_nearest_to_failing(monkeypatch):
    margin = confirm_rows(monkeypatch, [(0.375, 0), (0.25, 0.1875), (0, 0.375)], 0.5)
    assert (margin.proof, margin.radius, margin.row.mode) == ("proof", 0.5, 2)


@pytest.mark.parametrize("radius", [0, -0.5, -3])
def test_the_radius_must_be_positive(monkeypatch, radius):
    """With r < 0 a row that expands, Z = 2r, would pass."""
    with pytest.raises(RejectedError, match="r must be positive"):
        confirm_rows(monkeypatch, [(0, 2 * radius)], radius)
