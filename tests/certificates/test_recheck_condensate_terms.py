"""Each term of recheck_condensate.py's bounds shows in a value or a threshold that is known."""

from fractions import Fraction
from math import exp, hypot, sqrt
from types import SimpleNamespace

import numpy as np
import pytest
from pytest import approx  # noqa: PT013

from certificates import recheck
from certificates.recheck import Bounds
from tests.support import DATA, tree_of

second = recheck.condensates()
affine, F = second.affine, Fraction
WHOLE = Bounds(F(0), F(1))


def assert_threshold(attempt, threshold):
    attempt(F(threshold) * F("0.9999"))
    with pytest.raises(recheck.RejectedError):
        attempt(F(threshold) * F("1.0001"))


def state_of(name, mesh_changes=(), **changes):
    certificate = second.Certificate(tree_of((DATA / f"{name}.msgpack").read_bytes()))
    mesh = second.Mesh(certificate)
    vars(mesh).update(mesh_changes)
    return second.State(mesh, certificate.segments[0]._replace(**changes))


# ---- Lemmas W and Q, and Theorem A, on samples whose small terms are made large


def test_the_terms_of_lemma_w():
    large = {"epsilon_u": F(1, 3), "u_cut": F(1, 5), "beyond": F(1, 7), "degree": 1}
    state = state_of("format-2/mass", large, r=F(1, 11), eta=F(1, 13))
    peak, mu, mesh = float(state.peak), state.segment.mu.low, state.mesh
    assert peak >= max(abs(y.at(0, t).bounds().low) for y in state.psi for t in (-1, 0, 1))
    fine = 1 / 3 + 15 * (2 * peak + 1 / 11) / 11 + 1 / 13
    assert state.epsilon_fine == approx(fine)
    assert state.big_s == approx(mesh.sup_u + 15 * (peak + 1 / 11) ** 2 + mu + 1 + 1 / 13)
    density, cut = state.coarse_at(mu)
    assert cut == approx(
        max(sum(map(abs, y.rows.get((0, 0), [])[2:])) * y.unit for y in state.density), rel=1e-3
    )
    assert state.epsilon([mu]) == approx(fine + 1 / 5 + 3 * cut + 1 / 7)
    least = [mesh.inf(second.mix((1, mesh.coarse_u), (k, density))) for k in (0, 3)]
    assert state.w(3, [mu]) == max(least) - mu - state.epsilon([mu])
    assert mesh.inf([affine(1)]) == 0


def test_the_bounds_on_a_barrier():
    mesh = state_of("format-2/mass").mesh
    assert float(mesh.beyond) == approx(exp(-mesh.axes[0].points[-1] / 4), rel=1e-9, abs=0)
    assert mesh.sup_u == approx(1)
    assert mesh.epsilon_u > 0
    assert mesh.u_cut > 0


def test_the_terms_of_a_step():
    state = state_of("format-3/fold")
    (low, high), mesh = state.segment.mu, state.mesh
    bends = [
        second.times(y, y).derivative(2, state.half).derivative(2, state.half) for y in state.psi
    ]
    assert state.half == (high - low) / 2
    assert state.curvature == approx(second.sup(bends), rel=1e-5)
    ends = max(state.epsilon([low]), state.epsilon([high]))
    assert state.epsilon([low, high]) == approx(ends + 3 * (high - low) ** 2 / 8 * state.curvature)
    least = min(3 * mesh.inf(state.coarse_at(mu)[0]) - mu for mu in (low, high))
    assert state.w(3, [low, high]) == least - state.epsilon([low, high])


def test_the_terms_of_lemma_q():
    state = state_of("format-3/axes")
    state.prove()
    assert state.delta == state.r * (2 * state.mesh.star(state.psi, (0, 0)) + state.r)
    state.delta = F(1, 2**12)
    radii = {name: (x.high - x.low) * 2**11 for name, x in state.quantities().items()}
    expected = {"mu": 0, "mass": 1, "kinetic": 1, "potential": 1, "interaction": state.big_g}
    expected |= {"second moment": 2.5, "  across": 2, "  along": 0.5}
    assert radii == approx(expected | {"energy": 2 + state.big_g}, rel=0.05)


def test_the_potential_energy_allows_for_u():
    state = state_of("format-3/potential", {"epsilon_u": F(1, 5), "sup_u": F(7)})
    state.delta = F(1, 2**6)
    low, high = state.quantities()["potential"]
    assert (high - low) / 2 == approx(8 / 2**6 + state.norm**2 / 5, rel=0.01)


def test_lemma_c_bounds_the_norm():
    mesh = state_of("format-2/vortex").mesh
    last = [second.ZERO] * (len(mesh.cells) - 1) + [affine(3)]
    a, b = map(float, mesh.axes[0].points[-2:])
    assert mesh.size(last, (2, 0)) == approx(sqrt(9 * b * b * np.pi * (b - a)))
    assert mesh.norm([last], [(2, 0)]) == approx(sqrt(3 * np.pi * (b**3 - a**3)))


def test_b_theta_and_m():
    def bound(mismatch):
        return second.inverse_bound(mismatch, F(1, 50), F(4), F(1, 9), F(5), F(1, 20), F(2))

    b = 1 / 3 + 2 / 20
    rest = 5 / 50 + 4 / 20 + b * b / 2
    assert bound(F(1, 7)) == approx(1 / 2 + (4 + b * b / 4) / (1 - 1 / 7 - rest))
    assert_threshold(bound, 1 - rest)


def test_the_four_norms_and_tau(monkeypatch):
    state, handed = state_of("format-2/vortex"), []
    step, indices = state.segment.sectors[2, 0][0][0], state.problem.indices(2, 0)
    monkeypatch.setattr(second, "inverse_bound", lambda *terms: handed.extend(terms))
    state.locate(step, indices, 2)

    def coupled(f, diagonal, other):
        w = [second.mix((diagonal, f)), second.mix((other, f))]
        return np.array(state.mesh.matrix(w, indices, step.modes, 60), dtype=float) / 2.0**60

    density, ([m], [n]) = state.coarse_at(F(7, 2))[0], step.modes
    x = np.array(step.columns, dtype=float).T * float(step.unit)
    w, w2 = coupled(density, 2, 1), coupled([second.times(y, y) for y in density], 5, 4)
    a = w + np.diag([2 * k + 1 - 3.5 for k in range(m)] + [2 * k + 5 - 3.5 for k in range(n)])
    a0, sigma0 = np.zeros((2, m + n, m + n))
    for model, entries in zip(
        (a0, sigma0), second.model(step, second.radii_of(step), 0), strict=True
    ):
        for place, entry in entries.items():
            model[place] = entry
    sigma = np.diag([1] * m + [-1] * n)
    matrices = x.T @ a @ x - a0, x.T @ sigma @ x - sigma0, x.T @ x, x.T @ (w2 - w @ w) @ x
    for ours, s in zip(handed[:4], matrices, strict=True):
        assert np.linalg.norm(s @ s) ** 0.5 <= ours <= np.linalg.norm(s) + 1e-6
    tau = min(2 * m + 1, 2 * n + 5) + state.w(1, [F(7, 2)]) - step.reach
    assert handed[4:] == [step.reach, state.epsilon([F(7, 2)]), tau]


def one_mode(monkeypatch, level, w, entries, bits=second.GUARD):
    """Theorem A's four norms for X = 1 and z = 2, where `block` gives these entries of W and W²."""
    handed, entries = [], iter(entries)
    mesh = SimpleNamespace(
        axes=[SimpleNamespace(terms=1)],
        level=lambda _, mode: Bounds(*(x + 99 * mode[0] for x in level)),
        matrix=lambda *arguments: [[next(entries)(2 ** arguments[-1])]],
    )
    monkeypatch.setattr(second, "inverse_bound", lambda *terms: handed.extend(terms))
    monkeypatch.setattr(second, "GUARD", bits)
    disc = second.Disc([(F(2), F(0))], None, [1], [], None)
    step = second.Step(None, [[1]], F(0), [disc], [[2**60]], F(1, 2**60))
    second.theorem_a(mesh, step, [(0, 0)], [([[affine(w)]], F(0))], F(0), F(0))
    return handed


def test_theorem_a_allows_for_the_rounding_of_the_diagonal(monkeypatch):
    # `block` may be 9 units off. With no guard bits a unit is 2^−5, and A₀ = 1.
    zero = [lambda _: 0] * 2
    mismatch = one_mode(monkeypatch, [1 + F(1, 65)] * 2, 0, zero, bits=0)[0]
    assert F(9, 32) + F(1, 65) <= mismatch == approx(10 / 32, rel=1e-4)
    assert one_mode(monkeypatch, [F(1), F(8, 7)], 0, zero)[0] == approx(1 / 7, rel=1e-4)


def test_theorem_a_allows_for_the_roundings_in_the_leak(monkeypatch):
    entries = [lambda one: 3 * one, lambda one: 9 * one]
    leak, slip = one_mode(monkeypatch, [F(1)] * 2, 3, entries, bits=0)[3], 9 / 128
    assert leak == approx(slip + (2 * 3 + slip) * slip + 1 / 128, rel=1e-4)


def test_a_path_through_zero_has_no_clearance():
    assert second.clearance([(F(3), F(0)), (F(5), F(0))]) == 3
    assert second.clearance([(F(-3), F(0)), (F(5), F(0))]) < 0
    assert second.clearance([(F(-3), F(1)), (F(3), F(1))]) == approx(1)


# ---- The other theorems, where a function is one number and H is a 2 × 2 matrix


def inner(x, y, *_):
    return sum((second.times(f[0], h[0]) for f, h in zip(x, y, strict=True)), second.ZERO)


def vector(u, v):
    return [[affine(F(u))], [affine(F(v))]]


def toy(**fields):
    mesh = SimpleNamespace(
        epsilon_u=F(1, 100),
        require_domain=lambda *_: None,
        inner=inner,
        integral=lambda f, _: f[0],
        size=lambda f, _: f[0].most(),
        star=lambda f, _: 3 * f[0].most(),
        norm=lambda x, _: second.sqrt(inner(x, x).most()),
    )
    state = object.__new__(second.State)
    problem = SimpleNamespace(
        indices=lambda *_: [0, 0], is_symmetric=lambda _: True, own_sector=lambda: (0, 0)
    )
    vars(state).update(mesh=mesh, problem=problem, index=0, mu=affine(0), g=F(-2), square=None)
    state.segment = SimpleNamespace(mu=WHOLE, inverse=[SimpleNamespace(below=lambda: 1)])
    state.bogoliubov = lambda x, *_: [second.mix((5, x[0])), second.mix((7, x[1]))]
    vars(state).update(fields)
    return state


def test_the_radii_polynomial_and_uniqueness():
    state = toy(big_k=F(4), eta=F(1, 200), norm=F(2), nu=F(1, 16), r=F(1, 2), peak=F(3))
    assert_threshold(state.theorem_b, 1 / 8 - 1 / 32 - 2 * (1 / 100 + 1 / 200))
    assert 4 * 3 * 2 * (2 * 3 + state.r2) * state.r2 == approx(1)


def test_k(monkeypatch):
    state = state_of("format-3/fold")
    monkeypatch.setattr(state, "locate_all", lambda *_: [F(1, 3), F(1, 2), F(1, 4)])
    state.prove()
    assert state.big_k == approx(1 + state.big_s / 2)


@pytest.mark.parametrize("root_of_mass", [F(9, 5), F(11, 5)])
def test_the_ends_of_a_given_mass(root_of_mass):
    def attempt(residual, r=2):
        state = toy(big_m=F(2), big_k=F(3), nu=F(1, 8), eta=F(1, 2), r=r, psi=[affine(2)])
        state.mu = affine(3)
        state.squared = lambda f: [second.times(f[0], f[0])]
        state.applied = lambda psi, _, __, mu: [affine(residual - 1) + mu - psi[0]]
        state.given_mass(root_of_mass**2, [affine(1)])

    assert_threshold(attempt, 0.3 * 3 / 8 - (1.5 if root_of_mass < 2 else 2.5) / 100)
    assert_threshold(lambda x: attempt(0, 1 / x), 1 / 1.5)


def test_a_joint():
    def attempt(gap, radii):
        left, right = (toy(r=F(r), r2=F(r2)) for r, r2 in radii)
        left.psi, right.psi = [affine(0, 1)], [affine(3 + gap, 2)]
        second.require_joint(left, right)

    for radii in ([(1, 3), (2, 7)], [(2, 7), (1, 3)]):
        assert_threshold(lambda gap, radii=radii: attempt(gap, radii), 2)


@pytest.mark.parametrize("order", [1, -1])
def test_theorem_d(order):
    def attempt(big_m):
        pairs = [
            ((F(5), F(1, 10)), vector(2, 0), vector(0, 0)),
            ((F(-7), F(-1, 5)), vector("1/100", 3), vector("1/50", 0)),
        ]
        disc = second.Disc([(F(1), F(1, 2))], F(10), [1, 1], pairs[::order], None)
        return second.theorem_d(toy(epsilon_fine=F(1, 20)), (0, 0), disc, F(10), big_m)

    overlap = hypot(0.01, 0.02)
    residual = hypot(abs(12 + 0.2j) * overlap, 0.6)
    delta = hypot(0.2 + 2 / 20, residual + hypot(3, overlap) / 20)
    sigma, gamma = sqrt(4 - 2 * overlap), 10 - hypot(8, 0.7)
    assert attempt(F(1, 10)) == approx(3 * delta / (sigma - delta / gamma))
    assert_threshold(attempt, sigma * gamma / delta / 10)


def test_the_bounds_on_a_pair():
    matrix = [affine(5), affine(F(1, 5)), affine(F(1, 7)), affine(-7)]
    pair = second.Pair(matrix, [vector(2, 0), vector("1/10", 3)])
    ours = second.bound_pair(toy(epsilon_fine=F(1, 20)), (0, 0), pair)
    z, h = np.array([[2, 0.1], [0, 3]]), np.diag([5, 7])
    residual = h @ z - np.diag([1, -1]) @ z @ np.array([[5, 1 / 5], [1 / 7, -7]])
    norm = np.linalg.norm
    expected = norm(residual) + norm(z) / 20, sqrt(4 - 0.2), norm(h @ z) + norm(z) / 20
    assert ours[1:] == approx((*expected, np.trace(z.T @ h @ z) - norm(z) ** 2 / 20))


@pytest.mark.parametrize("height", [0, 3])
def test_theorem_g(height):
    a, b, c, d = F(3, 2), F(3) if height else F(1, 4), F(-3) if height else F(1, 8), F(9, 8)

    def attempt(delta, trace=1):
        matrix = [second.Curve(WHOLE, affine(x)) for x in (a, b, c, d)]
        disc = second.Disc([(F(1), F(height))] * 2, F(2), [1, -1], [], 0)
        return second.theorem_g(
            second.PairBounds(matrix, delta, F(1, 2), 7, trace), WHOLE, disc, F(2), F(5)
        )

    discriminant = (a - d) ** 2 + 4 * b * c
    kappa, spread = (20, abs(discriminant / 4 + 9) / 3) if height else (10, sqrt(discriminant) / 2)
    per_delta = kappa * (2 + hypot(a - 1, b, c, d - 1) + height) / (2 - 5 / 16 - spread) ** 2
    big_d = per_delta / 500
    e = kappa / 500 / (1 / 2 - big_d)
    error = 4 * e * (a - d + b + abs(c)) + 8 * e * e
    curve = attempt(F(1, 500))[0].on(Bounds(F(0), F(1, 2))).scaled(-1)
    assert curve.bounds() == approx((-discriminant - error, -discriminant + error))
    assert [attempt(F(1, 500), 7 * big_d * x)[1] for x in (0.999, 1.001)] == [False, True]
    assert_threshold(attempt, 1 / 2 / per_delta)


def test_theorem_f(monkeypatch):
    state = toy(psi=[affine(3)], chi=[affine(2)], norm=F(3), r=F(1, 10), big_m=F(5), big_g=F(4))
    state.epsilon_fine, state.applied, curves = F(1, 7), lambda *_: [affine(F(7, 2))], []
    monkeypatch.setattr(second, "signs_of", lambda x: curves.append(x) or [(x, -1), (x, 0), (x, 1)])
    findings = [(x.status, x.rate.bounds()) for x in second.theorem_f(state)]
    assert findings == [("undecided", (0, 8**2)), ("unstable", (0, 8**2))]
    error = 2 * (5 * (1 / 2 + 2 / 7 + 1 / 10) * 3.1 + 2 / 10)
    assert curves[0].bounds() == approx((12 - error, 12 + error))
    for negative, statuses in ((0, []), (2, ["unstable"])):
        state.segment.inverse[0].below = lambda negative=negative: negative
        assert [x.status for x in second.theorem_f(state)] == statuses


def test_halving_finds_a_thin_window_and_the_largest_value():
    line = affine(F(-1, 3), 1)  # 0 at μ = 2/3
    curve = second.Curve(
        WHOLE, (affine(F(1, 10**6)) - second.times(line, line)).within(F(1, 10**9))
    )
    pieces = sorted((x.mu, sign) for x, sign in second.signs_of(curve))
    second.require_tiling((mu for mu, _ in pieces), WHOLE, "")
    for mu, sign in pieces:
        assert all(
            sign * (F(1, 10**6) - (2 * x - F(4, 3)) ** 2) >= abs(sign) * F(1, 10**9) for x in mu
        )
    assert sum(mu.high - mu.low for mu, sign in pieces if sign > 0) == approx(1e-3, rel=0.01)
    low, high = second.largest_of([curve])
    assert 0.998e-6 < low <= F(999, 10**9) < F(1001, 10**9) <= high < 1.002e-6
