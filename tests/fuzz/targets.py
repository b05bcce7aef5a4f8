"""What the fuzzer feeds. A refusal is no finding, if it is one printable line."""

from collections.abc import Callable
from contextlib import contextmanager
from typing import NamedTuple

from flint import acb, arb

import checker
from checker import reader
from checker.condensate.potential.expression import ExpressionError, parse
from tests.checker.condensate.format import malformed as condensates
from tests.checker.paper.format import malformed
from tests.support import DATA, packed, proved

_SMALL = 40_000  # bytes
_EXPRESSIONS = [
    "(x^2-4)^2/4 + x/5",
    "x**2/2 + 25*sin(pi*x/4)^2",
    "-1.5e-3*sech(.5*x)^(-2) - tanh(5*x)",
    "exp(-exp(1e3*x))/cosh(x) + sinh(cos(x^1000))",
    "sqrt(|x|) + np.abs(x) − 2,5x²",
    "(" * 20 + "x" + ")" * 20,
]


class Target(NamedTuple):
    run: Callable
    seeds: Callable
    seconds: int  # for one input


@contextmanager
def _refusing(kind):
    try:
        yield
    except kind as error:
        if not str(error).isprintable():
            raise


def read(data):
    with _refusing(checker.MalformedError):
        reader.read(data)


def check(data):
    with _refusing(checker.CheckError):
        verdict = checker.check(data, details=True)
        str(verdict), verdict.to_json()


def evaluate(data):
    """What is printed is what was read, and a value on a ball holds the value at its centre."""
    with _refusing(ExpressionError):
        tree = parse(data.decode(errors="surrogateescape"))
        assert parse(tree.text()) == tree
        point, around = (
            tree.value(acb(arb(0.375, radius), arb(0, radius))) for radius in (0, 0.25)
        )
        assert around.overlaps(point)
        assert not point.is_finite() or point.imag.contains(0)


def _format_1():
    seeds = [packed(malformed.small_tree()), proved(1, "-9", digits=1)]
    return seeds + [build() for build, _ in malformed.MALFORMED.values()]


def _condensates(cases, *bases):
    return [packed(build()) for build in bases] + [build() for build, _ in cases.values()]


def _format_2():
    return _condensates(condensates.VERSION_2, condensates.old_trap, condensates.old_box)


def _format_3():
    bases = condensates.small_trap, condensates.small_box, condensates.small_range
    return _condensates(condensates.VERSION_3, *bases)


def _proofs():
    """The frozen samples that are small, so that each change is checked quickly."""
    samples = sorted(DATA.glob("format-[23]/*.msgpack"))
    small = [each.read_bytes() for each in samples if each.stat().st_size < _SMALL]
    return [*small, packed(condensates.small_trap()), packed(condensates.small_range())]


TARGETS = {
    "format-1": Target(read, _format_1, 2),
    "format-2": Target(read, _format_2, 2),
    "format-3": Target(read, _format_3, 2),
    "expression": Target(evaluate, lambda: [each.encode() for each in _EXPRESSIONS], 2),
    "condensate": Target(check, _proofs, 60),
}
