#!/usr/bin/env python3
# /// script
# requires-python = ">=3.10"
# dependencies = ["jsonschema>=4.21,<5", "mpmath>=1.3,<2", "msgpack>=1.0.5,<2"]
# ///
"""Verify nlsproof certificates a second time, in exact rational arithmetic.

This file shares no code and no arithmetic with `check`. Lemmas and theorems are those of
docs/mathematics.md, and rules those of docs/certificate-format.md. Everything is exact but π², the
powers in the weights, and square roots, which are rounded outward. That is for the paper's
equation: traps and potentials are handed to recheck_condensate.py, which lies beside this file.

exit: 0 every claim of every file is proved; 1 a bound or a claim fails;
      2 bad usage, or a file is unreadable, malformed, over a limit or of a newer format
"""

import argparse
import hashlib
import importlib.util
import io
import json
import sys
import time
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, lru_cache
from itertools import combinations, count, islice, product, takewhile, zip_longest
from math import inf, isqrt, lcm
from operator import mul
from pathlib import Path
from typing import Any, NamedTuple

import jsonschema
import msgpack
from mpmath import iv, libmp

# Older versions of pipx run a script without its name, and then the schema is sought here.
SCHEMA = Path(globals().get("__file__", "here")).resolve().with_name("certificate.schema.json")
FILE_BYTES = 2**26
FREE_SECONDS, SECONDS_PER_BYTE = 10, 0.005  # the processor time that one file may take
BITS = 96  # the relative accuracy of roots and powers
deadline = inf


class RejectedError(Exception):
    """A bound or a claim fails: exit 1."""


class RefusedError(Exception):
    """The file is unreadable, malformed, over a limit or of a newer format: exit 2."""


def require(holds: bool, failure: str) -> None:
    if not holds:
        raise RejectedError(failure)


def admit(holds: bool, failure: str) -> None:
    if not holds:
        raise RefusedError(failure)


def watch_the_clock() -> None:
    admit(time.process_time() < deadline, "too slow for a file of its size: see --no-time-limit")


# ---- Arithmetic ----------------------------------------------------------------------------------


class Bounds(NamedTuple):
    low: Fraction
    high: Fraction


def root(x: Fraction) -> Bounds:
    """√x, for x ≥ 0."""
    floor, unit = isqrt(x.numerator * x.denominator << 2 * BITS), x.denominator << BITS
    return Bounds(Fraction(floor, unit), Fraction(floor + 1, unit))


def widened(interval: Any, bits: int) -> Bounds:
    """A positive mpmath interval, widened so that nothing rests on the rounding of its last bit."""
    low, high = (Fraction(*map(int, libmp.to_rational(end))) for end in interval._mpi_)
    return Bounds(low - low / 2**bits, high + high / 2**bits)


def pi_squared(precision: int) -> Bounds:
    iv.prec = precision + BITS + 32
    return widened(iv.pi * iv.pi, precision + BITS)


@lru_cache(maxsize=2**14)
def power(x: Fraction, s: Fraction) -> Bounds:
    """x^s, for x > 0."""
    watch_the_clock()
    iv.prec = BITS + 32
    base, exponent = (iv.mpf(y.numerator) / y.denominator for y in (x, s))
    return widened(iv.exp(exponent * iv.log(base)), BITS)


@dataclass(frozen=True, slots=True)
class Poly:
    """Σ (real[p] + i·imag[p])·t^p / denominator. imag is as long as real, or empty."""

    real: list[int]
    imag: list[int]
    denominator: int

    def __add__(self, other: "Poly") -> "Poly":
        return dot([(ONE, self), (ONE, other)])

    def __sub__(self, other: "Poly") -> "Poly":
        return dot([(ONE, self), (constant(-1), other)])

    def __rmul__(self, factor: int | Fraction) -> "Poly":
        return dot([(constant(factor), self)])

    def conjugate(self) -> "Poly":
        return Poly(self.real, [-y for y in self.imag], self.denominator)

    def parts(self) -> tuple["Poly", "Poly"]:
        return Poly(self.real, [], self.denominator), Poly(self.imag or [0], [], self.denominator)

    def spread(self, start: int) -> Fraction:
        """At least Σ |P_p| over p ≥ start. With start = 1 this is the Δ of Lemma 5."""
        if not self.imag:
            return Fraction(sum(map(abs, self.real[start:])), self.denominator)
        squares = [x * x + y * y for x, y in zip(self.real, self.imag, strict=True)]
        total = sum(isqrt(square << 2 * BITS) + 1 for square in squares[start:] if square)
        return Fraction(total, self.denominator << BITS)

    def most(self) -> Fraction:
        """Lemma 5: |P(t)| is at most this, for −1 ≤ t ≤ 1."""
        return self.spread(0)

    def least(self) -> Fraction:
        """Lemma 5: |P(t)| is at least this."""
        square = sum(part[0] ** 2 for part in (self.real, self.imag) if part)
        return Fraction(isqrt(square << 2 * BITS), self.denominator << BITS) - self.spread(1)

    def least_real(self) -> Fraction:
        """Lemma 5: Re P(t) is at least this."""
        return Fraction(self.real[0], self.denominator) - self.spread(1)


def constant(x: int | Fraction) -> Poly:
    return Poly([x.numerator], [], x.denominator)


ZERO, ONE, T = constant(0), constant(1), Poly([0, 1], [], 1)
Columns = list[tuple[int, ...]]
Series = dict[int, Poly]  # by mode; zero elsewhere


def by_power(polys: list[Poly]) -> tuple[Columns, Columns, int]:
    """Over one denominator: the real and the imaginary coefficients of each power of t."""
    common = lcm(*{x.denominator for x in polys})
    scaled = [(x, common // x.denominator) for x in polys]
    real = [x.real if n == 1 else [n * a for a in x.real] for x, n in scaled]
    imag = [x.imag if n == 1 else [n * a for a in x.imag] for x, n in scaled]
    return list(zip_longest(*real, fillvalue=0)), list(zip_longest(*imag, fillvalue=0)), common


def dot(terms: Iterable[tuple[Poly, Poly]]) -> Poly:
    """Σ x·y, exactly, by the schoolbook method. Every product of polynomials is made here."""
    watch_the_clock()
    pairs = list(terms) or [(ZERO, ZERO)]
    x_real, x_imag, x_denominator = by_power([x for x, _ in pairs])
    y_real, y_imag, y_denominator = by_power([y for _, y in pairs])
    real = [0] * (len(x_real) + len(y_real) - 1)
    imag = [0] * len(real) if x_imag or y_imag else []
    for part, sign, left, right in (
        (real, 1, x_real, y_real),
        (real, -1, x_imag, y_imag),
        (imag, 1, x_real, y_imag),
        (imag, 1, x_imag, y_real),
    ):
        for (p, xs), (q, ys) in product(enumerate(left), enumerate(right)):
            part[p + q] += sign * sum(map(mul, xs, ys))
    return Poly(real, imag, x_denominator * y_denominator)


def odd(y: Series) -> Series:
    """A sine series, extended to Z."""
    return y | {-k: -1 * value for k, value in y.items()}


def convolution(a: Series, y: Series, k: int) -> Poly:
    """(a∗y)_k, for two series on Z."""
    return dot((a[k - mode], value) for mode, value in y.items() if k - mode in a)


class Weights(NamedTuple):
    """w_k = min(1, (K/k)^s). The sums and norms are upper bounds, and need s > 2."""

    s: Fraction
    knee: int

    def at(self, k: int) -> Bounds:
        return power(Fraction(self.knee, max(k, self.knee)), self.s)

    def total(self) -> Fraction:
        """Lemma 6: Σ w_k."""
        return self.knee + self.knee / (self.s - 1)

    def moment(self) -> Fraction:
        """Lemma 6: Σ k·w_k."""
        return Fraction(self.knee * (self.knee + 1), 2) + self.knee**2 / (self.s - 2)

    def alpha(self) -> Fraction:
        """Lemma 1: w∗w ≤ αw."""
        return power(Fraction(2), self.s + 1).high * (1 + 2 * self.total())

    def norm(self, a: Series) -> Fraction:
        """Lemma 2: ‖a‖, for a series on Z."""
        growth = {p: power(1 + Fraction(abs(p), self.knee), self.s).high for p in a}
        return sum((a[p].most() * growth[p] for p in a), Fraction(0))


# ---- Reading: no inequality of the proof is here -------------------------------------------------


class Run(NamedTuple):
    first: int
    values: list[Poly]


class Window(NamedTuple):
    first: int
    length: int
    inverse: list[list[Poly]]


class Eigenpair(NamedTuple):
    mode_class: int
    r: Fraction
    theta: Fraction
    beta: Poly
    c: Run
    d: Run
    pin: tuple[int, int]  # the component, 0 for c and 1 for d, and the mode
    window: Window
    exclusions: list[Window]


class Segment(NamedTuple):
    mu: Bounds
    precision: int
    state_weights: Weights
    r: Fraction
    b: Run
    window: Window
    spectrum_weights: Weights
    tail_from: int | None
    eigenpairs: list[Eigenpair]


class Certificate(NamedTuple):
    sigma: int
    nodes: int
    mu: Bounds
    claim: str
    segments: list[Segment]
    mass: Fraction | None = None


def beside(name: str) -> Path:
    path = SCHEMA.with_name(name)
    if not path.is_file():
        raise FileNotFoundError(f"cannot find {path}, which belongs beside recheck.py")
    return path


@cache
def condensates() -> Any:
    """recheck_condensate.py, which imports this file as `recheck`, however that was started."""
    path = beside("recheck_condensate.py")
    spec: Any = importlib.util.spec_from_file_location(path.stem, path)
    module = importlib.util.module_from_spec(spec)
    sys.modules.update({"recheck": sys.modules[__name__], path.stem: module})
    spec.loader.exec_module(module)
    return module


def rational(text: str, name: str, limit: int) -> Fraction:
    admit(abs(Fraction(text)) <= limit, f"|{name}| is over its limit of {limit:.3g}")
    return Fraction(text)


class Reader:
    """Turns the bytes of one file into records, or refuses them."""

    def __init__(self, data: bytes) -> None:
        self.room = {"items": 400_000, "characters": 1_000_000, "bytes of memory": 2**30}
        admit(len(data) <= FILE_BYTES, f"the file is over the limit of {FILE_BYTES} bytes")
        limits: Any = {"max_array_len": 4096, "max_map_len": 32, "max_str_len": 500}
        try:
            top = msgpack.unpackb(data, list_hook=self.array, object_pairs_hook=self.map, **limits)
        except (ValueError, OverflowError, msgpack.UnpackException) as error:
            raise RefusedError(f"not msgpack within the limits: {error!s:.100}") from None
        admit(type(top) is dict and top.get("format") == "nlsproof", "not an nlsproof certificate")
        version = top.get("version")
        if type(version) is int and version > 3:
            raise RefusedError(f"format version {version} is too new: upgrade nlsproof")
        self.top, self.is_condensate = top, version in (2, 3) and top.get("kind") != "paper-mass"
        if self.is_condensate:
            schema = beside(
                "condensate.schema.json" if version == 2 else "condensate-3.schema.json"
            )
        else:
            schema = beside("mass.schema.json" if version in (2, 3) else SCHEMA.name)
        validator = jsonschema.Draft202012Validator(json.loads(schema.read_bytes()))
        for fault in validator.iter_errors(self.view(top, 1)):
            kind = int(top.get("kind") == "potential")  # Only its own branch says what is wrong.
            fault = next((x for x in fault.context if x.relative_schema_path[0] == kind), fault)
            raise RefusedError(f"{fault.json_path} does not fit the schema: {fault.message:.200}")

    def paper(self) -> Certificate:
        top = self.top
        self.nodes: int = top["nodes"]
        if "mass" in top:
            mass, segment = rational(top["mass"], "M", 10**7), self.segment(top["segment"])
            return Certificate(top["sigma"], self.nodes, segment.mu, top["claim"], [segment], mass)
        mu, segments = self.range(top["mu"]), [self.segment(item) for item in top["segments"]]
        return Certificate(top["sigma"], self.nodes, mu, top["claim"], segments)

    def spend(self, amount: int, what: str) -> None:
        self.room[what] -= amount
        admit(self.room[what] >= 0, f"the file is over the limit on {what}")

    def array(self, items: list[Any]) -> list[Any]:
        self.spend(1 + len(items), "items")
        return items

    def map(self, entries: Iterable[tuple[Any, Any]]) -> dict[str, Any]:
        pairs = self.array(list(entries))
        admit(all(type(key) is str for key, _ in pairs), "a key is not text")
        admit(len(dict(pairs)) == len(pairs), "a key occurs twice")
        return dict(pairs)

    def view(self, item: Any, depth: int) -> Any:
        """The schema's JSON view. All it can ask of a bin is a first byte, so it gets no more."""
        if type(item) is bytes:
            return {"bin": item[:1].hex()}
        if type(item) in (list, dict):
            admit(depth <= 14, "the file is over the limit on nesting")
            if type(item) is list:
                return [self.view(value, depth + 1) for value in item]
            admit("bin" not in item, 'a map has the key "bin"')
            return {key: self.view(value, depth + 1) for key, value in item.items()}
        admit(item is None or type(item) in (int, str), "a float, a boolean or an extension type")
        self.spend(len(item) if type(item) is str else 0, "characters")
        return item

    def numbers(self, item: Any, n: int) -> list[Poly]:
        admit(len(item["imag"]) in (0, len(item["real"])), "real and imag differ in length")
        up, denominator = max(item["exponent"], 0), 2 ** max(-item["exponent"], 0)
        bins, powers = item["real"] + item["imag"], []
        self.spend(n * (256 + len(bins) * (48 + up // 7)), "bytes of memory")
        for data in bins:
            width, rest = divmod(len(data), n)
            admit(rest == 0 and 1 <= width <= 256, f"a bin is not {n} integers of 1 to 256 bytes")
            chunks = (data[i : i + width] for i in range(0, len(data), width))
            powers.append([int.from_bytes(chunk, "little", signed=True) << up for chunk in chunks])
        cut = len(item["real"])
        return [Poly(list(x[:cut]), list(x[cut:]), denominator) for x in zip(*powers, strict=True)]

    def first(self, item: Any) -> int:
        end = item["first"] + 2 * (self.nodes + 1) * item["length"]
        admit(end <= 200_000, "a run or a window is over the limit on modes")
        return int(item["first"])

    def run(self, item: Any) -> Run:
        return Run(self.first(item), self.numbers(item["values"], item["length"]))

    def window(self, item: Any, components: int) -> Window:
        size = components * item["length"]
        entries = self.numbers(item["inverse"], size * size)
        rows = [entries[i : i + size] for i in range(0, size * size, size)]
        return Window(self.first(item), item["length"], rows)

    def range(self, item: Any) -> Bounds:
        return Bounds(rational(item["low"], "μ", 10**7), rational(item["high"], "μ", 10**7))

    def eigenpair(self, item: Any) -> Eigenpair:
        admit(item["class"] <= self.nodes + 1, "a class exceeds j + 1")
        r, theta = rational(item["radius"], "r", 10**60), rational(item["theta"], "θ", 10**60)
        beta, c, d = self.numbers(item["beta"], 1)[0], self.run(item["c"]), self.run(item["d"])
        pin = "cd".index(item["pin"]["component"]), item["pin"]["mode"]
        window, *exclusions = (self.window(x, 2) for x in [item["window"], *item["exclusions"]])
        return Eigenpair(item["class"], r, theta, beta, c, d, pin, window, exclusions)

    def segment(self, item: Any) -> Segment:
        state, spectrum = item["state"], item["spectrum"]
        return Segment(
            mu=self.range(item["mu"]),
            precision=max(state["precision"], spectrum["precision"]),
            state_weights=Weights(rational(state["decay"], "s", 16), state["knee"]),
            r=rational(state["radius"], "r", 10**60),
            b=self.run(state["b"]),
            window=self.window(state["window"], 1),
            spectrum_weights=Weights(rational(spectrum["decay"], "s", 16), spectrum["knee"]),
            tail_from=spectrum["tail_from"],
            eigenpairs=[self.eigenpair(pair) for pair in spectrum["eigenpairs"]],
        )


# ---- The proof -----------------------------------------------------------------------------------


class Equation(NamedTuple):
    """The problem on one segment, where μ is a polynomial in t."""

    sigma: int
    nodes: int
    mu: Poly
    pi2: Bounds

    def diagonal(self, k: int) -> Poly:
        """λ_k with pi2.low for π², so too small by at most `slip(k)`."""
        return constant(self.pi2.low * k * k) + self.sigma * self.mu

    def slip(self, k: int) -> Fraction:
        return (self.pi2.high - self.pi2.low) * k * k

    def modes(self, m: int, start: int = 1) -> Iterator[int]:
        """Class m, from `start` on."""
        period = 2 * (self.nodes + 1)
        return (k for k in count(start) if k % period in (m, period - m))

    def stretch(self, m: int, first: int, length: int) -> list[int]:
        """Rule 2: the modes of a run or a window."""
        modes = list(islice(self.modes(m, first), length))
        require(modes[0] == first, f"mode {first} is not in class {m}")
        return modes

    def series(self, m: int, run: Run) -> Series:
        return dict(zip(self.stretch(m, run.first, len(run.values)), run.values, strict=True))


class Density(NamedTuple):
    """ḡ on Z, with |g − ḡ| ≤ εw."""

    g: Series
    epsilon: Fraction
    weights: Weights
    norm: Fraction  # ‖ḡ‖


class System(NamedTuple):
    """One line of the table of systems. Component i of f̄ is (λ + shifts[i])·x̄_i + ḡ∗sources[i]."""

    name: str
    mode_class: int
    window: Window
    shifts: list[Poly]
    centre: list[Series]
    sources: list[Series]
    coupling: list[list[int]]
    r: Fraction
    E: Fraction
    q: Fraction
    pin: tuple[int, int] | None = None
    theta: Fraction = Fraction(0)


def theorem_1(equation: Equation, density: Density, system: System) -> None:
    """p_k(r) < 0 in every row. Each test is multiplied through by the row's denominator."""
    g, w, r, theta, centre = density.g, density.weights, system.r, system.theta, system.centre
    modes = equation.stretch(system.mode_class, system.window.first, system.window.length)
    unknowns = list(product(range(len(centre)), modes))
    require(system.pin in [None, *unknowns], f"{system.name}: the pin is outside the window")
    sources = [odd(source) for source in system.sources]
    top = max((k for x in centre for k in x), default=0)
    # The slip in λ_k moves f̄_k by at most slip·|x̄_k| ≤ slip·‖x̄‖w_k, and J's diagonal by slip.
    big_e = system.E + equation.slip(top) * sum(w.norm(x) for x in centre)
    q = system.q + equation.slip(modes[-1])

    def big_lambda(i: int, k: int) -> Poly:
        return equation.diagonal(k) + system.shifts[i]

    def residual(i: int, k: int) -> Poly:
        return dot([(big_lambda(i, k), centre[i].get(k, ZERO))]) + convolution(g, sources[i], k)

    def jacobian(i: int, k: int, j: int, mode: int) -> Poly:
        if (j, mode) == system.pin:
            return (-1, 1)[i] * centre[i].get(k, ZERO)
        entry = system.coupling[i][j] * (g.get(k - mode, ZERO) - g.get(k + mode, ZERO))
        return entry + big_lambda(i, k) if (i, k) == (j, mode) else entry

    def failure(i: int, k: int) -> str:
        return f"{system.name}: p_k(r) is not negative at k = {k}, in component {i + 1}"

    # The rows in S. h is that of Lemma 3.
    size = {p: value.most() for p, value in g.items()}
    total = sum(size.values())
    inside = {k: sum(size.get(k - n, 0) + size.get(k + n, 0) for n in modes) for k in modes}
    h = {k: total - size.get(k, 0) - inside[k] for k in modes}
    f = [residual(i, k) for i, k in unknowns]
    columns = [[jacobian(*row, *column) for row in unknowns] for column in unknowns]
    big_w = [Bounds(theta, theta) if (i, k) == system.pin else w.at(k) for i, k in unknowns]
    for n, row in enumerate(system.window.inverse):
        y, z = dot(zip(row, f, strict=True)).most(), Fraction(0)
        for m, (_, k) in enumerate(unknowns):
            defect = constant(int(m == n)) - dot(zip(row, columns[m], strict=True))
            y += big_e * row[m].most() * w.at(k).high
            z += defect.most() * big_w[m].high + row[m].most() * (3 * h[k] + q * w.at(k).high)
        require(y + z * r < r * big_w[n].low, failure(*unknowns[n]))

    # The other rows one by one, as far as f̄(x̄) reaches, and then all k ≥ M at once.
    last = max(modes[-1], top + max(g) if top else 0)
    big_m = next(equation.modes(system.mode_class, last + 1))
    for i, x in enumerate(centre):
        for k in takewhile(lambda k: k < big_m, equation.modes(system.mode_class)):
            if not modes[0] <= k <= modes[-1]:
                y = residual(i, k).most() / w.at(k).low + big_e
                z = 3 * density.norm + q + theta * x.get(k, ZERO).most() / w.at(k).low
                least = big_lambda(i, k).least() - equation.slip(k)
                require(y + z * r < r * least, failure(i, k))
        lambda_star = big_lambda(i, big_m).least_real()
        require(big_e + (3 * density.norm + q) * r < r * lambda_star, failure(i, big_m))


def theorem_2(equation: Equation, segment: Segment) -> tuple[Density, Fraction]:
    """Rule 3: the state. Returns its density, and G ≥ peak²."""
    w, r, m, sigma = segment.state_weights, segment.r, equation.nodes + 1, equation.sigma
    require(w.s > 2 and r > 0, "the state needs s > 2 and r > 0")
    b = equation.series(m, segment.b)
    require(is_real(segment.b.values, *segment.window.inverse), "the state's numbers are not real")
    require(b.get(m, ZERO).least_real() > r * w.at(m).high, f"b_{m} is not proved positive")
    extended = odd(b)
    g = {p: -2 * convolution(extended, extended, p) for p in range(0, 2 * max(b) + 1, 2 * m)}
    g |= {-p: value for p, value in g.items()}
    epsilon = 2 * (2 * r * w.norm(extended) + w.alpha() * r * r)  # Lemma 4
    density = Density(g, epsilon, w, w.norm(g))
    source, q = {k: -sigma * value for k, value in b.items()}, 3 * w.alpha() * epsilon
    witness = segment.window, [ZERO], [b], [source], [[-3 * sigma]]
    theorem_1(equation, density, System("the state", m, *witness, r=r, E=Fraction(0), q=q))
    middle = dot((constant((-1) ** (k // (2 * m))), value) for k, value in b.items())
    return density, 8 * (middle.most() + r * w.total()) ** 2


def is_real(*lists: list[Poly]) -> bool:
    return not any(value.imag for values in lists for value in values)


def coupling(sigma: int) -> list[list[int]]:
    return [[-2 * sigma, sigma], [sigma, -2 * sigma]]


def theorem_3(equation: Equation, density: Density, pair: Eigenpair, name: str) -> None:
    """Rule 5: β is a non-zero eigenvalue, simple within its class, with Γ ≠ 0."""
    w, r, theta, beta, m = density.weights, pair.r, pair.theta, pair.beta, pair.mode_class
    require(r > 0 and theta > 0, f"{name} needs r > 0 and θ > 0")
    require(all(x.real[0] >= 0 for x in beta.parts()), f"{name}: β is not in the first quadrant")
    require(beta.least() > r * theta, f"{name}: β may be zero")
    c, d = centre = [equation.series(m, pair.c), equation.series(m, pair.d)]
    require(centre[pair.pin[0]].get(pair.pin[1], ZERO).least() > 0, f"{name}: the pin may be zero")
    matrix = coupling(equation.sigma)
    sources = [{k: u * c.get(k, ZERO) + v * d.get(k, ZERO) for k in c | d} for u, v in matrix]
    big_e = 2 * density.epsilon * (w.norm(odd(c)) + w.norm(odd(d)))
    q = 3 * w.alpha() * density.epsilon + 2 * theta * r
    witness = pair.window, [-1 * beta, beta], centre, sources, matrix
    theorem_1(equation, density, System(name, m, *witness, r, big_e, q, pair.pin, theta))
    gamma = dot((constant((-1) ** k * k), c.get(k, ZERO) - d.get(k, ZERO)) for k in c | d)
    require(gamma.least() > 2 * r * w.moment(), f"{name}: Γ may be zero")


def theorem_4(equation: Equation, density: Density, pair: Eigenpair, name: str) -> None:
    """Rule 7: β is an eigenvalue in no other class."""
    others = [m for m in range(equation.nodes + 2) if m != pair.mode_class]
    require(len(pair.exclusions) == len(others), f"{name} needs an exclusion for each other class")
    q = 3 * density.weights.alpha() * density.epsilon + pair.r * pair.theta
    shifts, matrix = [-1 * pair.beta, pair.beta], coupling(equation.sigma)
    for m, window in zip(others, pair.exclusions, strict=True):
        title, r, big_e = f"{name}, excluded from class {m}", Fraction(1), Fraction(0)
        system = System(title, m, window, shifts, [{}, {}], [{}, {}], matrix, r, big_e, q)
        theorem_1(equation, density, system)


class Disc(NamedTuple):
    centre: Poly
    radius: Fraction


def distinct_discs(eigenpairs: list[Eigenpair]) -> list[Disc]:
    """Rule 6: the enclosures and their mirror images, each of which holds an eigenvalue."""
    discs = []
    for pair in eigenpairs:
        radius = pair.r * pair.theta
        off_both_axes = all(part.least() > radius for part in pair.beta.parts())
        centres = [pair.beta, pair.beta.conjugate()] if off_both_axes else [pair.beta]
        discs += [Disc(sign * centre, radius) for centre in centres for sign in (1, -1)]
    for one, other in combinations(discs, 2):
        apart = (one.centre - other.centre).least() > one.radius + other.radius
        require(apart, "two enclosures of eigenvalues may overlap")
    return discs


def theorems_5_and_6(equation: Equation, big_g: Fraction, n: int, discs: list[Disc]) -> None:
    """Rule 8: the discs are all that lies inside the counting circle, and the tail is good."""
    require(n >= 3, "the tail index N is below 3")
    big_c, pi2 = 3 * big_g / 2, equation.pi2.low
    nu_0 = (equation.sigma * (equation.mu - constant(big_c))).least_real()
    require((2 * n - 1) * pi2 > 2 * big_c, "tail condition T1 fails")
    require(pi2 * n * n / 2 + 2 * nu_0 > big_c, "tail condition T2 fails")
    eta = big_c / (4 * pi2 * (n - 1))
    require(eta < 1, "tail condition T3 fails: η ≥ 1")
    kappa = big_c / min(4 * pi2 * (n - 1) - big_c, pi2 * n * n / 2)
    require(kappa < 1, "tail condition T3 fails: κ ≥ 1")
    a = (root(equation.pi2.high / 12).high + root(Fraction(1, n)).high) / (2 * pi2 * (1 - eta))
    e_squared = 1 / (root(2 * pi2**3).low * n)
    require(big_c**2 * (a * a + e_squared) / (1 - kappa**2) < n * n, "tail condition T3 fails")
    circle = pi2 * ((n - 1) ** 2 + n * n) / 2 + nu_0
    for disc in discs:
        require(disc.centre.most() + disc.radius < circle, "a disc may leave the counting circle")
    require(len(discs) == 2 * (n - 2), f"the count needs {2 * (n - 2)} discs, not {len(discs)}")


def theorem_9(density: Density, mass: Fraction) -> None:
    """The masses at the two ends of the segment lie on either side of M."""
    excess = density.g[0] - constant(mass)
    ends = (sum(x * t**p for p, x in enumerate(excess.real)) for t in (-1, 1))
    low, high = sorted(Fraction(end, excess.denominator) for end in ends)
    require(min(-low, high) > density.epsilon, "the mass is not proved to be crossed")


def verify_segment(certificate: Certificate, segment: Segment) -> None:
    """Rules 2 to 8, for every t."""
    low, high = segment.mu
    mu = constant((low + high) / 2) + (high - low) / 2 * T
    equation = Equation(certificate.sigma, certificate.nodes, mu, pi_squared(segment.precision))
    density, big_g = theorem_2(equation, segment)
    if certificate.mass is not None:
        theorem_9(density, certificate.mass)
    w, state = segment.spectrum_weights, segment.state_weights
    require(2 < w.s <= state.s, "the spectrum's s must exceed 2, and not the state's")
    require(w.knee >= state.knee, "the spectrum's knee is below the state's")
    density = Density(density.g, density.epsilon, w, w.norm(density.g))
    partial = certificate.claim == "partial"
    require(partial == (segment.tail_from is None), "tail_from does not go with the claim")
    for number, pair in enumerate(segment.eigenpairs, 1):
        theorem_3(equation, density, pair, f"eigenpair {number}")
        if partial:
            theorem_4(equation, density, pair, f"eigenpair {number}")
        else:
            require(not pair.exclusions, "only a partial certificate has exclusions")
    discs = distinct_discs(segment.eigenpairs)
    if segment.tail_from is not None:
        theorems_5_and_6(equation, big_g, segment.tail_from, discs)


def theorem_7(certificate: Certificate) -> Certificate:
    segments, reached = certificate.segments, certificate.mu.low
    require(len(segments) > 0, "there is no segment")
    for low, high in (segment.mu for segment in segments):
        require(low == reached, "the segments do not cover the range")
        require(low < high or (low == high and len(segments) == 1), "a segment is empty")
        reached = high
    require(reached == certificate.mu.high, "the segments do not cover the range")
    is_excited = certificate.nodes > 0
    require(not (certificate.claim == "controllable" and is_excited), "controllable needs j = 0")
    for number, segment in enumerate(segments, 1):
        try:
            verify_segment(certificate, segment)
        except RejectedError as error:
            raise RejectedError(f"segment {number}: {error}") from None
    return certificate


def verify(data: bytes, time_limit: bool = True) -> Any:
    """The certificate, or a condensate's verdict, if all is proved. Otherwise it raises."""
    global deadline
    reader = Reader(data)
    if time_limit:
        deadline = time.process_time() + FREE_SECONDS + SECONDS_PER_BYTE * len(data)
    try:
        if reader.is_condensate:
            return condensates().verify(reader.top)
        return theorem_7(reader.paper())
    except MemoryError:
        raise RefusedError("there is not enough memory for this file") from None
    finally:
        deadline = inf


# ---- The verdict ---------------------------------------------------------------------------------


def is_stable(segment: Segment) -> bool:
    """The count holds, and Theorem 1 makes each listed β real."""
    return segment.tail_from is not None and all(
        is_real([x.beta], x.c.values, x.d.values, *x.window.inverse) for x in segment.eigenpairs
    )


def is_unstable(segment: Segment) -> bool:
    return any(x.beta.parts()[1].least() > x.r * x.theta for x in segment.eigenpairs)


def statement(certificate: Certificate) -> tuple[list[str], str]:
    """The theorem that a verified certificate proves, and its summary."""
    sigma, nodes, (low, high), claim, segments, mass = certificate
    where = f"μ = {low}" if low == high else f"every μ in [{low}, {high}]"
    if mass is not None:
        where = f"some μ in [{low}, {high}] at which ∫φ² = {mass}"
    lines = [
        "Theorem. Consider −φ'' + σμφ − σφ³ = 0 with φ(0) = φ(1) = 0,",
        f"for σ = {sigma:+} and {where}, and its linearization 𝒩.",
        "For 𝒩(c, d) = β(c, d), put Γ = (c − d)'(1)/(√2 π). Proved:",
        f"  - There is a locally unique real solution φ with {nodes} node(s) and φ'(0) > 0.",
    ]
    if claim != "partial":
        lines.append("  - Every non-zero eigenvalue of 𝒩 is algebraically simple, and has Γ ≠ 0.")
        summary = "complete, simple" + ", controllable" * (claim == "controllable")
    elif any(segment.eigenpairs for segment in segments):
        lines.append("  - Each listed eigenvalue is non-zero and algebraically simple, with Γ ≠ 0.")
        summary = "PARTIAL, only the state and the listed eigenvalues"
    else:
        summary = "PARTIAL, only the state"
    if all(map(is_stable, segments)):
        lines.append("  - Every eigenvalue is real: φ is spectrally stable.")
    if all(map(is_unstable, segments)):
        lines.append("  - Some eigenvalue is not real: φ is spectrally unstable.")
    if claim == "controllable":
        lines.append("Cited, not checked: that this gives local exact controllability.")
    summary += ", for every μ in the range" * (low != high and mass is None)
    return lines, summary + "; nothing for all n" * (claim == "partial")


def printable(text: str) -> str:
    return "".join(x if x.isprintable() else ascii(x)[1:-1] for x in text)


def report(path: str, time_limit: bool, is_brief: bool) -> tuple[int, str]:
    """Prints one file's verdict. Returns its exit code, and the outcome in a word."""
    label = f"{printable(path)}: " * is_brief
    try:
        with open(path, "rb") as file:
            data = file.read(FILE_BYTES + 1)
        proved = verify(data, time_limit)
    except OSError as error:
        print(printable(str(error)), file=sys.stderr)
        print(f"{label}NOT CHECKED: nothing to read")
        return 2, "unread"
    except (RejectedError, RefusedError) as error:
        print(f"{label}REJECTED: {printable(str(error))}")
        return 1 if isinstance(error, RejectedError) else 2, "rejected"
    describe = statement if isinstance(proved, Certificate) else condensates().statement
    lines, summary = describe(proved)
    if not is_brief:
        print(*lines, f"SHA-256 {hashlib.sha256(data).hexdigest()}", sep="\n")
    print(f"{label}VERIFIED: {summary}")
    return 0, "partial" if summary.startswith("PARTIAL") else "whole"


def main(arguments: list[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace", line_buffering=True)
    formatter = argparse.RawDescriptionHelpFormatter
    parser = argparse.ArgumentParser("recheck.py", description=__doc__, formatter_class=formatter)
    parser.add_argument("files", nargs="+", metavar="FILE")
    limit = f"allow a file more than {FREE_SECONDS} s, plus {1000 * SECONDS_PER_BYTE:g} s a kB"
    parser.add_argument("--no-time-limit", action="store_true", help=limit)
    parser.add_argument("--summary", action="store_true", help="print one line for each file")
    options = parser.parse_args(arguments)
    if not SCHEMA.is_file():
        parser.error(f"cannot find {SCHEMA}, which belongs beside recheck.py")
    if len(options.files) == 1:
        return report(options.files[0], not options.no_time_limit, options.summary)[0]
    results = []
    for path in options.files:
        print(f"== {printable(path)}\n" * (not options.summary), end="")
        results.append(report(path, not options.no_time_limit, options.summary))
        print("\n" * (not options.summary), end="")
    failed, unread, part = map(
        [word for _, word in results].count, ("rejected", "unread", "partial")
    )
    if failed:
        caveat = f", and {unread} NOT CHECKED" * (unread > 0)
        print(f"REJECTED: {failed} of {len(results)} files{caveat}")
    elif unread:
        print(f"NOT CHECKED: {unread} of {len(results)} files")
    else:
        print(f"VERIFIED: all {len(results)} files" + f", {part} of them PARTIAL" * (part > 0))
    return max(code for code, _ in results)


if __name__ == "__main__":
    sys.exit(main())
