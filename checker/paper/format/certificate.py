"""A certificate as frozen records of exact numbers. Nothing here is trusted yet."""

from fractions import Fraction
from typing import NamedTuple


class Numbers(NamedTuple):
    """`size` polynomials in t. Each power is a string of integers, in units of 2^exponent."""

    size: int
    exponent: int
    real: tuple[bytes, ...]
    imag: tuple[bytes, ...]  # empty when the numbers are real


class Run(NamedTuple):
    """Coefficients on consecutive modes of a class, from the mode `first` on."""

    first: int
    values: Numbers


class Window(NamedTuple):
    """The set S, as `length` consecutive modes of a class, and the matrix A^(m) on it."""

    first: int
    length: int
    inverse: Numbers


class StateWitness(NamedTuple):
    precision: int
    decay: Fraction
    knee: int
    radius: Fraction
    b: Run
    window: Window


class EigenpairWitness(NamedTuple):
    residue: int
    radius: Fraction
    theta: Fraction
    beta: Numbers
    c: Run
    d: Run
    pin_component: str
    pin_mode: int
    window: Window
    exclusions: tuple[Window, ...]  # one for each other class, unless the spectrum is counted


class SpectrumWitness(NamedTuple):
    precision: int
    decay: Fraction
    knee: int
    tail_from: int | None
    eigenpairs: tuple[EigenpairWitness, ...]


class Problem(NamedTuple):
    """The sign σ, the number of nodes, and the closed range of μ, which may be one point."""

    sigma: int
    nodes: int
    mu_low: Fraction
    mu_high: Fraction


class MassProblem(NamedTuple):
    """The sign σ, the number of nodes, and the mass ∫φ². Here μ is an unknown."""

    sigma: int
    nodes: int
    mass: Fraction


class Segment(NamedTuple):
    problem: Problem
    state: StateWitness
    spectrum: SpectrumWitness


class Certificate(NamedTuple):
    problem: Problem
    claim: str
    segments: tuple[Segment, ...]
    mass: Fraction | None = None  # claimed for some μ of the only segment
