"""Balls that contain a rational, an error of either sign, or a disc."""

from fractions import Fraction

from flint import acb, arb, fmpq


def ball(value: Fraction) -> arb:
    return arb(fmpq(value.numerator, value.denominator))


def plus_minus(error: arb) -> arb:
    """A ball that contains [−error, error]."""
    return arb(0, error.abs_upper())


def disc(centre: acb, radius: arb) -> acb:
    """A box that contains the disc."""
    return centre + acb(plus_minus(radius), plus_minus(radius))
