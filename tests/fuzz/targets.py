"""What the fuzzer feeds. A refusal is no finding, if it is one printable line."""

from collections.abc import Callable
from contextlib import contextmanager
from typing import NamedTuple

from flint import acb, arb

import checker
from checker import reader
from checker.condensate.potential.expression import ExpressionError, parse
from tests.checker.condensate import forgeries
from tests.checker.condensate.format import malformed as condensate_malformed
from tests.checker.paper.format import malformed
from tests.support import packed, proved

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


def _format_2():
    seeds = [packed(condensate_malformed.small_trap()), packed(condensate_malformed.small_box())]
    return seeds + [build() for build, _ in condensate_malformed.MALFORMED.values()]


def _proofs():
    bases = (forgeries.TWO_NODES, forgeries.AT_MASS, forgeries.TILT, forgeries.VORTEX)
    return [packed(build()) for build in (*bases, condensate_malformed.small_trap)]


TARGETS = {
    "format-1": Target(read, _format_1, 2),
    "format-2": Target(read, _format_2, 2),
    "expression": Target(evaluate, lambda: [each.encode() for each in _EXPRESSIONS], 2),
    "discs": Target(check, _proofs, 30),
}
