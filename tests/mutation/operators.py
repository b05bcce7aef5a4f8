"""Which mutants are made: cosmic-ray's operators, and five more for ways a proof goes wrong."""

from typing import ClassVar

import parso
from cosmic_ray.operators.operator import Example, Operator
from cosmic_ray.operators.provider import OperatorProvider

# Its other replacements, such as + by <<, only raise TypeError on a ball.
_ARITHMETIC = (
    "Add_Sub Add_Mul Sub_Add Mul_Add Mul_Div Div_Mul Div_Sub FloorDiv_Mul Mod_FloorDiv Pow_Mul"
)
_COMPARISONS = (
    "Lt_LtE Lt_Gt Lt_NotEq Gt_GtE Gt_Lt Gt_NotEq LtE_Lt LtE_GtE GtE_Gt GtE_LtE"
    " Eq_NotEq Eq_LtE Eq_GtE NotEq_Eq Is_IsNot IsNot_Is"
)
_STOCK = [
    *(f"ReplaceBinaryOperator_{pair}" for pair in _ARITHMETIC.split()),
    *(f"ReplaceComparisonOperator_{pair}" for pair in _COMPARISONS.split()),
    "ReplaceUnaryOperator_Delete_USub",
    "ReplaceUnaryOperator_Delete_Not",
    "AddNot",
    "ReplaceTrueWithFalse",
    "ReplaceFalseWithTrue",
    "ReplaceAndWithOr",
    "ReplaceOrWithAnd",
    "NumberReplacer",
    "ZeroIterationForLoop",
]
_EXTREMES = ("min", "max")


def _verbatim(code, replaced):
    prefix = replaced.get_first_leaf().prefix
    return parso.python.tree.Name(code.strip(), replaced.start_pos, prefix)


class DropOperand(Operator):
    """Drop one term of a sum, one factor of a product, or one clause of a condition."""

    def mutation_positions(self, node):
        if node.type in ("arith_expr", "term", "and_test", "or_test"):
            for operand in node.children[::2]:
                yield operand.start_pos, operand.end_pos

    def mutate(self, node, index):
        kept = list(node.children)
        start = max(0, 2 * index - 1)
        del kept[start : start + 2]
        return _verbatim("".join(child.get_code() for child in kept), node)

    @classmethod
    def examples(cls):
        return (Example("a + b", "b"), Example("a + b", "a", occurrence=1))


class DropStatement(Operator):
    """Drop a call such as `require(...)`, a `raise`, a row's `yield`, or a `+=`."""

    def mutation_positions(self, node):
        if node.parent and node.parent.type == "simple_stmt":
            is_update = node.type == "expr_stmt" and node.children[1] == "+="
            if is_update or node.type in ("atom_expr", "raise_stmt", "yield_expr"):
                yield node.start_pos, node.end_pos

    def mutate(self, node, index):
        return _verbatim("yield from ()" if node.type == "yield_expr" else "pass", node)

    @classmethod
    def examples(cls):
        return (Example("require(r > 0)\n", "pass\n"),)


class DropElement(Operator):
    """Drop one entry of a written list or tuple, or one argument of `min` or `max`."""

    def mutation_positions(self, node):
        is_display = node.type == "testlist_comp"
        is_extreme = node.type == "arglist" and node.parent.get_previous_leaf().value in _EXTREMES
        if (is_display or is_extreme) and node.children[1] == "," and not _has_keyword(node):
            for element in node.children[::2]:
                yield element.start_pos, element.end_pos

    def mutate(self, node, index):
        kept = [each.get_code().strip() for i, each in enumerate(node.children[::2]) if i != index]
        code = "".join(f"{each}, " for each in kept)
        return _verbatim(f"[{code}]" if node.type == "arglist" else code, node)

    @classmethod
    def examples(cls):
        return (Example("[a, b]", "[b, ]"), Example("max(a, b)", "max([a, ])", occurrence=1))


def _has_keyword(node):
    return any(each.type == "argument" and each.children[1] == "=" for each in node.children)


class DropMethod(Operator):
    """Drop a call that is a factor, a root or one side of an extreme, such as `.times(g)`."""

    NAMES = (*_EXTREMES, "times", "sqrt", "transpose", "conjugate")

    def mutation_positions(self, node):
        for call, _ in self._variants(node):
            yield call.start_pos, call.end_pos

    def mutate(self, node, index):
        _, kept = list(self._variants(node))[index]
        return _verbatim("".join(child.get_code() for child in kept), node)

    def _variants(self, node):
        parts = node.children if node.type == "atom_expr" else []
        for i, call in enumerate(parts[1:-1], 1):
            name = call.get_code().strip().removeprefix(".")
            if name in self.NAMES:
                yield call, parts[:i] + parts[i + 2 :]
            if name in _EXTREMES:
                yield call, parts[i + 1 :]

    @classmethod
    def examples(cls):
        return (Example("y.times(g)", "y"), Example("a.max(b)", "(b)", occurrence=1))


class ConfuseName(Operator):
    """Use a bound from the wrong side, the wrong sum, or the wrong one of two twins."""

    TWINS = (
        ("upper", "lower"),
        ("min", "max"),
        ("any", "all"),
        ("real", "imag"),
        ("floor", "ceil"),
        ("low", "high"),
        ("mu_low", "mu_high"),
        ("c", "d"),
        ("y", "z"),
        ("u", "v"),
        ("left", "right"),
        ("start", "end"),
        ("L_PLUS", "L_MINUS"),
        ("of_rows", "of_columns"),
        ("is_off_real_axis", "is_off_imaginary_axis"),
    )
    ONE_WAY = (
        ("lower_real", "lower"),
        ("abs_upper", "abs_lower"),
        ("sum_times_mode", "sum"),
        ("sum_of_squares", "sum"),
        ("beta_error", "radius"),
        ("unknown_weights", "w"),
        ("union", "max"),
        ("own", "other"),
        ("fine_error", "density_drift"),
        ("bogoliubov_error", "fine_error"),
        ("abs", "(lambda x: getattr(x, 'real', x))"),
    )
    WRONG: ClassVar = dict((*TWINS, *(pair[::-1] for pair in TWINS), *ONE_WAY))

    def mutation_positions(self, node):
        is_use = node.type == "name" and not node.is_definition()
        if is_use and node.value in self.WRONG and node.get_next_leaf() != "=":
            yield node.start_pos, node.end_pos

    def mutate(self, node, index):
        return _verbatim(self.WRONG[node.value], node)

    @classmethod
    def examples(cls):
        return (Example("upper(p)", "lower(p)"),)


OPERATORS = [
    *(OperatorProvider()[name]() for name in _STOCK),
    DropOperand(),
    DropStatement(),
    DropElement(),
    DropMethod(),
    ConfuseName(),
]
