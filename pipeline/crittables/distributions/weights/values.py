"""A simplified formula's values: at a point, over a stretch, and next to an end of the unit interval."""

from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache, reduce
from typing import Any, NamedTuple

import numpy as np
from flint import arb

from crittables.crossing.arithmetic import working_precision
from crittables.crossing.probability import rational
from crittables.distributions.weights.formula import Tree
from crittables.distributions.weights.intervals import EVERYTHING, ONE, ZERO, Interval, UndefinedError, point


def _larger_ball(x: arb, y: arb) -> arb:
    return x if x > y else y if y > x else x.union(y)


IN_FLOATS = {"number": float, "log": np.log, "exp": np.exp, "max": np.maximum}
IN_BALLS = {"number": lambda x: arb(rational(x)), "log": arb.log, "exp": arb.exp, "max": _larger_ball}


def function_of(tree: Tree, arithmetic: dict[str, Any]) -> Callable[[Any], Any]:
    """For arrays of floats, or for balls at the present precision."""
    kind = tree[0]
    if kind == "line":
        start, slope = map(arithmetic["number"], tree[1:])
        return lambda x: start + slope * x
    first = function_of(tree[1], arithmetic)
    if kind == "^":
        k = arithmetic["number"](tree[2])
        return lambda x: first(x) ** k
    if kind in ("log", "exp"):
        return lambda x: arithmetic[kind](first(x))
    second = function_of(tree[2], arithmetic)
    if kind == "max":
        return lambda x: arithmetic[kind](first(x), second(x))
    return (lambda x: first(x) + second(x)) if kind == "+" else (lambda x: first(x) * second(x))


class Piece(NamedTuple):
    """A function over a stretch: its values at the two ends, all its values, and all its slopes."""

    left: Interval
    right: Interval
    values: Interval
    slopes: Interval

    def tightened(self, width: Fraction) -> "Piece":
        """By the mean value theorem, from either end."""
        forward, backward = (
            self.slopes.times(Interval(*sorted((Fraction(0), end)))) for end in (width, -width)
        )
        return self._replace(
            values=self.values.within(self.left.plus(forward)).within(self.right.plus(backward))
        )


def _applied(kind: str, k: Any, *operands: Interval) -> Interval:
    if kind == "^":
        return operands[0].power(k)
    if kind in ("log", "exp"):
        return operands[0].log() if kind == "log" else operands[0].exp()
    return reduce({"+": Interval.plus, "*": Interval.times, "max": Interval.larger}[kind], operands)


def _at_an_end(kind: str, k: Any, *operands: Interval) -> Interval:
    """Nothing is known of a value that rests on a limit, such as 0·∞."""
    try:
        found = _applied(kind, k, *operands) if all(each.is_bounded for each in operands) else EVERYTHING
    except UndefinedError:
        return EVERYTHING
    return found if found.is_bounded else EVERYTHING


def _slopes(kind: str, k: Any, values: Interval, x: Piece, y: Piece) -> Interval:
    if kind == "+":
        return x.slopes.plus(y.slopes)
    if kind == "*":
        return x.slopes.times(y.values).plus(x.values.times(y.slopes))
    if kind == "max":
        return x.slopes.joined(y.slopes)
    if x.slopes == ZERO:
        return ZERO
    if kind == "^":
        return x.slopes.times(x.values.power(k - 1)).times(point(k))
    return x.slopes.times(values if kind == "exp" else x.values.power(Fraction(-1)))


def _piece(tree: Tree, left: Fraction, right: Fraction) -> Piece:
    kind, k = tree[0], tree[-1]
    if kind == "line":
        first, last = (point(tree[1] + k * end) for end in (left, right))
        return Piece(first, last, first.joined(last), point(k))
    parts = [_piece(each, left, right) for each in tree[1:] if isinstance(each, tuple)]
    if kind == "max":
        excess = Piece(*(x.plus(y.times(point(-1))) for x, y in zip(*parts, strict=True))).tightened(
            right - left
        )
        if excess.values.low >= 0 or excess.values.high <= 0:
            return parts[excess.values.low < 0]
    lefts, rights, operands, _ = zip(*parts, strict=True)
    values = _applied(kind, k, *operands)
    slopes = _slopes(kind, k, values, parts[0], parts[-1])
    return Piece(_at_an_end(kind, k, *lefts), _at_an_end(kind, k, *rights), values, slopes).tightened(
        right - left
    )


@lru_cache(maxsize=20_000)
def piece(tree: Tree, left: Fraction, right: Fraction, bits: int) -> Piece | None:
    """None if the formula may be undefined somewhere there."""
    try:
        with working_precision(bits):
            return _piece(tree, left, right)
    except UndefinedError:
        return None


class Order(NamedTuple):
    """At the distance v from an end, a function is v^power times a number within `factor`."""

    power: Fraction
    factor: Interval

    def over(self, power: Fraction, width: Fraction) -> Interval:
        """The function divided by v^power, for v up to the width."""
        return Interval(Fraction(0), width).power(self.power - power).times(self.factor)


def _order(tree: Tree, left: Fraction, right: Fraction) -> Order:
    whole, kind, width = _piece(tree, left, right), tree[0], right - left
    if (whole.right if left else whole.left) == ZERO and whole.slopes.is_bounded and kind not in ("*", "^"):
        return Order(Fraction(1), whole.slopes.times(point(-1) if left else ONE))
    if kind in ("line", "log", "exp"):
        return Order(Fraction(0), whole.values)
    x = _order(tree[1], left, right)
    if kind == "^":
        return Order(x.power * tree[2], x.factor.power(tree[2]))
    y = _order(tree[2], left, right)
    if kind == "*":
        return Order(x.power + y.power, x.factor.times(y.factor))
    least = min(x.power, y.power)
    return Order(least, _applied(kind, None, x.over(least, width), y.over(least, width)))


@lru_cache(maxsize=1000)
def order(tree: Tree, left: Fraction, right: Fraction, bits: int) -> Order | None:
    """Next to 0 if the stretch starts there, and otherwise next to 1. None if it is not surely positive."""
    try:
        with working_precision(bits):
            found = _order(tree, left, right)
    except UndefinedError:
        return None
    is_positive = found.factor.low > 0 or (
        found.factor.low == 0 and _is_positive_within(tree, left, right, bits)
    )
    return found if is_positive else None


def _is_positive_within(tree: Tree, left: Fraction, right: Fraction, bits: int) -> bool:
    """It is not negative, and rises away from the end."""
    whole = piece(tree, left, right, bits)
    return bool(whole and (whole.slopes.high < 0 if left else whole.slopes.low > 0))
