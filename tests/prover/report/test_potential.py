"""V(x) set as mathematics means what the checker evaluated."""

import re

import pytest
from flint import acb
from hypothesis import assume, given, settings

from checker.arithmetic.precision import working_precision
from checker.condensate.potential.expression import parse
from checker.condensate.potential.tree import FUNCTIONS
from prover.condensate.report.potential import potential_tex
from prover.report.formulas import BREAK
from tests.checker.condensate.potential.test_expression import FORMULAS
from tests.checker.verdict.samples import box, frequency, verdict

from .test_latex import needs_pdflatex, pages_of

SET = {
    "x^2/2 + 25*sin(pi*x/4)^2": r"\frac{x^{2}}{2} + 25 \sin^{2}(\pi  x/4)",
    "-1/sqrt(1+x^2)": r"-\frac{1}{\sqrt{1 + x^{2}}}",
    "exp(-x^2/2)/sqrt(2*pi)": r"\frac{\exp(-x^{2}/2)}{\sqrt{2 \pi }}",
    "atan(x/2*x) - erf(x)^-1": r"\arctan((x/2) x) - (\operatorname{erf}(x))^{-1}",
    "2*3^2*.5E-3 - (-x)": "2 · 3^{2} · 0.5 · 10^{-3} - (-x)",
    "2*(1/2)*x/1e3": r"\frac{2 (1/2) x}{10^{3}}",
}


class Reader:
    """Reads TeX as a mathematician would, and refuses what could be read in two ways."""

    def __init__(self, tex, x):
        tex = re.sub(r"\\operatorname\{(\w+)\}", r"\\\1", tex.replace(BREAK, " "))
        self.words = re.findall(r"\\[a-z]+|[\d.]+|\S", tex.replace("arctan", "atan"))[::-1]
        self.x = x

    def take(self, *words):
        return self.words.pop() if self.words and self.words[-1] in words else None

    def sum(self, closing=None):
        total = -self.product() if self.take("-") else self.product()
        while sign := self.take("+", "-"):
            total += self.product() * (1 if sign == "+" else -1)
        assert self.take(closing) or not (closing or self.words)
        return total

    def product(self):
        result = self.power()
        while self.words and self.words[-1] not in "+-)}/":
            assert self.take("·") or not self.words[-1][0].isdigit()
            result *= self.power()
        return result / self.power() if self.take("/") else result

    def power(self):
        base = self.atom()
        return base ** self.group() if self.take("^") else base

    def group(self):
        assert self.take("{")
        return self.sum("}")

    def atom(self):
        match self.words.pop().removeprefix("\\"):
            case "x":
                return self.x
            case "pi":
                return acb.pi()
            case "(":
                return self.sum(")")
            case "frac":
                return self.group() / self.group()
            case "sqrt":
                return self.group().sqrt()
            case name if name in FUNCTIONS:
                power = self.group() if self.take("^") else 1
                return FUNCTIONS[name](self.atom()) ** power
            case number:
                return acb(number)


@pytest.mark.parametrize(("text", "tex"), SET.items())
def test_it_is_set_as_a_paper_would(text, tex):
    assert potential_tex(parse(text)) == tex


@settings(max_examples=400)
@given(FORMULAS)
def test_what_is_set_has_the_value_of_the_tree(formula):
    tree, x = parse(formula[0]), acb(0.625)
    with working_precision(128):
        assume(tree.value(x).is_finite())
        read = Reader(potential_tex(tree), x).sum()
        assert read.is_finite()
        assert read.overlaps(tree.value(x))


def test_latex_has_no_typed_potential(report, files):
    out = report(*files(verdict(box("x^2/2"), frequency(1))), "--format", "latex").out
    assert out.count(r"$V(x) = \frac{x^{2}}{2}$") == 3
    assert r"\char" not in out


@needs_pdflatex
def test_the_longest_potentials_fit_the_page(report, files, tmp_path):
    longest = [
        "+".join(f"{name}(x)^2" for name in FUNCTIONS),
        "x" + "*x" * 240,
        "x" + "/x" * 240,
        "x" + "/2*x" * 120,
        f"sqrt({'+'.join(['x^2'] * 60)})/{'7' * 110}",
        "sin(" * 19 + "x" + ")" * 19,
    ]
    verdicts = [verdict(box(parse(each).text())) for each in (*SET, *longest)]
    assert report(*files(*verdicts), "-o", "all.tex").code == 0
    assert pages_of(tmp_path / "all.tex") > 1
