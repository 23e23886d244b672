"""Rényi's statistic with a formula as its weight.

Python's own parser reads the formula, which is differentiated symbolically and evaluated in mpmath's
intervals. The whole range is cut into stretches on which g(u) = u + c·w(u) rises, falls, or passes no level
i/n. The ends of the unit interval are approached to 2^-400, and where g touches a level, c is moved by a
relative 1e-30.
"""

import ast
import re
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from math import ceil, floor
from typing import Any, NamedTuple

from crittables.independent.definition import Event, Statistic
from crittables.independent.enclosure import (
    ONE,
    ZERO,
    Bound,
    Enclosure,
    Irrational,
    UndecidedError,
    as_interval,
    ends,
    intervals,
)
from crittables.independent.rectangles import rectangle_between

_EDGE, _BITS = Fraction(1, 2**400), 512
_NUDGE, _SHARP = Fraction(1, 10**30), Fraction(1, 10**26)
_MOST_STRETCHES, _SHORTEST = 2000, Fraction(1, 2**150)


class _Weight(NamedTuple):
    text: str
    n: int
    is_mirrored: bool

    def at(self, low: Fraction, high: Fraction, bits: int) -> tuple[Any, Any]:
        """Its values and slopes there. Raises `ValueError` if it may be undefined."""
        context = intervals(bits)
        u = context.mpf([as_interval(context, low).a, as_interval(context, high).b])
        names = {"F": (1 - u, -1) if self.is_mirrored else (u, 1), "n": (context.mpf(self.n), 0)}
        return _value_and_slope(_tree(self.text), names, context, self.text)


@lru_cache(maxsize=64)
def _tree(text: str) -> ast.expr:
    """Each number is put in quotes, so that it stays a decimal."""
    quoted = re.sub(r"[\d.]+(?:e-?\d+)?", lambda number: repr(number[0]), text)
    return ast.parse(quoted.replace("^", "**"), mode="eval").body


def _value_and_slope(node: ast.expr, names: dict[str, Any], context: Any, text: str) -> tuple[Any, Any]:
    def of(part: ast.expr) -> tuple[Any, Any]:
        return _value_and_slope(part, names, context, text)

    match node:
        case ast.Constant(str(number)):
            return as_interval(context, Fraction(number)), 0
        case ast.Name(name):
            return names[name]
        case ast.UnaryOp(ast.USub(), operand):
            x, dx = of(operand)
            return -x, -dx
        case ast.BinOp(left, operator, right):
            return _combined(operator, of(left), of(right), context)
        case ast.Call(ast.Name("min" | "max" as name), [first, second]):
            (x, dx), (y, dy), pick = of(first), of(second), min if name == "min" else max
            if x.b < y.a or y.b < x.a:
                return (x, dx) if (x.b < y.a) == (name == "min") else (y, dy)
            dx, dy = context.mpf(dx), context.mpf(dy)
            return context.mpf([pick(x.a, y.a), pick(x.b, y.b)]), context.mpf(
                [min(dx.a, dy.a), max(dx.b, dy.b)]
            )
        case ast.Call(ast.Name("exp"), [argument]):
            x, dx = of(argument)
            return (value := context.exp(x)), value * dx
        case ast.Call(ast.Name("log" | "sqrt" as name), [argument]):
            x, dx = _positive(of(argument))
            return (context.log(x), dx / x) if name == "log" else ((root := context.sqrt(x)), dx / (2 * root))
    raise UndecidedError(f"the weight {text!r} cannot be read")


def _positive(operand: tuple[Any, Any]) -> tuple[Any, Any]:
    if not operand[0].a > 0:
        raise ValueError
    return operand


def _combined(
    operator: ast.operator, first: tuple[Any, Any], second: tuple[Any, Any], context: Any
) -> tuple[Any, Any]:
    (x, dx), (y, dy) = first, second
    match operator:
        case ast.Add():
            return x + y, dx + dy
        case ast.Sub():
            return x - y, dx - dy
        case ast.Mult():
            return x * y, dx * y + x * dy
        case ast.Div():
            _positive((abs(y), dy))
            return x / y, (dx - x / y * dy) / y
    if y.a == y.b and y.a == int(y.a) > 0 and dy == 0:
        return x ** int(y.a), y * x ** (int(y.a) - 1) * dx
    logarithm = context.log(_positive(first)[0])
    return (value := context.exp(y * logarithm)), value * (dy * logarithm + y * dx / x)


class _Stretch(NamedTuple):
    left: Fraction
    right: Fraction
    direction: int  # 1 if g rises, -1 if it falls, and 0 if it passes no level
    first_above: int  # the least rank whose level lies above g at the left end


@dataclass(frozen=True)
class _Crossing(Irrational):
    """Where g, which rises from `left` to `right`, reaches a level."""

    weight: _Weight
    c: Fraction
    level: Fraction
    left: Fraction
    right: Fraction

    @lru_cache(maxsize=4096)  # noqa: B019  (the rows of one law share their crossings)
    def near(self, bits: int) -> Fraction:
        """By Newton's method for intervals, which falls back on halving."""
        low, high, working = self.left, self.right, bits + 64 + 400 * self.weight.is_mirrored
        while (high - low) * 2**bits > 1:
            middle = Fraction(round((low + high) * 2 ** (bits + 7)), 2 ** (bits + 8))
            (least, most), _ = _g(self.weight, self.c, middle, middle, working)
            if least <= self.level <= most and (most - least) * 2 ** (bits + 32) > 1:
                working *= 2
                continue
            low, high = middle if most < self.level else low, middle if least > self.level else high
            slopes = _g(self.weight, self.c, min(low, middle), max(high, middle), working)[1]
            if slopes[0] > 0:
                steps = [(self.level - value) / slope for value in (least, most) for slope in slopes]
                low, high = max(low, middle + min(steps)), min(high, middle + max(steps))
        return low


def _g(weight: _Weight, c: Fraction, low: Fraction, high: Fraction, bits: int) -> tuple[Enclosure, Enclosure]:
    (least, most), slopes = (
        sorted(c * end for end in ends(intervals(bits).mpf(each))) for each in weight.at(low, high, bits)
    )
    return (low + least, high + most), (1 + slopes[0], 1 + slopes[1])


@dataclass(frozen=True)
class _Side:
    weight: _Weight
    a: Fraction
    b: Fraction

    def _stretches(self, c: Fraction) -> Iterator[_Stretch]:
        n, waiting = self.weight.n, [(max(self.a, _EDGE), min(self.b, 1 - _EDGE))]

        def first_above(values: Enclosure) -> int | None:
            least, most = max(ceil(values[0] * n), 0), max(floor(values[1] * n) + 1, 0)
            return min(most, n + 1) if least == most or least > n else None

        for _ in range(_MOST_STRETCHES):
            if not waiting:
                return
            left, right = waiting.pop()
            if (first := first_above(_g(self.weight, c, left, left, _BITS)[0])) is None:
                break
            try:
                values, slopes = _g(self.weight, c, left, right, _BITS)
                direction = 1 if slopes[0] > 0 else -1 if slopes[1] < 0 else 0
                if direction or first_above(values) is not None:
                    yield _Stretch(left, right, direction, first)
                    continue
            except ValueError:
                pass
            if right - left < _SHORTEST * min(left, 1 - right):
                break
            waiting += [(middle := _middle(left, right), right), (left, middle)]
        raise UndecidedError("the weight's boundary touches a level")

    def bounds(self, c: Fraction, strict: bool) -> list[tuple[Bound, int]] | None:
        """For each rank from 0: its bound, and how often g turns before that.

        None if no sample keeps them.
        """
        try:
            return self._bounds(c)
        except UndecidedError:
            return self._bounds(c + (abs(c) or _NUDGE**2) * (-_NUDGE if strict else _NUDGE))

    def _bounds(self, c: Fraction) -> list[tuple[Bound, int]] | None:
        n, end = self.weight.n, min(self.b, 1 - _EDGE)
        least, most = _g(self.weight, c, end, end, _BITS)[0]
        if ceil(least * n) <= min(floor(most * n), n) and most >= 0:
            raise UndecidedError("the weight's boundary ends at a level")
        found: list[tuple[Bound, int]] = [(ZERO, -1)] * (n + 1)
        stretches, last_above = list(self._stretches(c)), max(floor(most * n) + 1, 0)
        turns, was_rising = 0, True
        for stretch, following in zip(
            stretches, [*(each.first_above for each in stretches[1:]), last_above], strict=True
        ):
            if stretch.direction:
                turns, was_rising = turns + (was_rising and stretch.direction < 0), stretch.direction > 0
            for rank in range(stretch.first_above, min(following, n + 1)):
                found[rank] = _Crossing(self.weight, c, Fraction(rank, n), *stretch[:2]), turns
        found[last_above:] = [(self.b, -2)] * (n + 1 - last_above)
        return None if found[0][1] != -1 or found[n][0] == 1 else found


def _middle(left: Fraction, right: Fraction) -> Fraction:
    """Off the centre, where nothing is likely to be exact. Near 0 or 1 it halves the exponent."""
    if left > 1 - right:
        return 1 - _middle(1 - right, 1 - left)
    if right > 64 * left:
        return Fraction(509, 512 << (floor(1 / (left * right)).bit_length() // 2 + 1))
    return left + (right - left) * Fraction(509, 1024)


@dataclass(frozen=True)
class Weighted(Statistic):
    n: int
    greater: _Side | None
    less: _Side | None

    def _bounds(self, c: Fraction, strict: bool) -> list[list[tuple[Bound, int]]] | None:
        free: list[tuple[Bound, int]] = [(ZERO, -1)] * (self.n + 1)
        found = [side.bounds(c, strict) if side else free for side in (self.greater, self.less)]
        is_empty = None in found or (self.greater and self.less and c <= 0)
        return None if is_empty else [each for each in found if each]

    def event(self, c: Fraction, strict: bool) -> Event | None:
        found = self._bounds(c - _NUDGE**2 if strict and not c else c, strict)
        return found and rectangle_between(*(tuple(bound for bound, _ in each[1:]) for each in found))  # type: ignore[return-value]

    def jumps(self, low: Fraction, high: Fraction) -> Iterator[Enclosure]:
        """A bound can jump only where it moves to another stretch between two turns of g."""

        def pattern(c: Fraction) -> object:
            return [[turns for _, turns in each] for each in self._bounds(c, strict=False) or ()]

        while (last := pattern(high)) != pattern(low):
            below, above = low, high
            while above - below > _SHARP * max(abs(above), _SHARP):
                middle = below + (above - below) * Fraction(509, 1024)
                below, above = (below, middle) if pattern(middle) == last else (middle, above)
            yield below, above
            high = below

    def value(self, threshold: Fraction) -> Fraction | None:
        simple = threshold.limit_denominator(10**11)
        return simple if abs(simple - threshold) <= 2 * _SHARP * max(abs(threshold), _SHARP) else None

    def probabilities_of_infinity(self) -> tuple[Fraction, Fraction]:
        """T is infinite, and then always, if the weight vanishes faster than the distance from the end."""
        return ZERO, ONE if self._bounds(Fraction(2**40), strict=False) is None else ZERO


def weighted(n: int, text: str, side: str, a: Fraction, b: Fraction) -> Statistic:
    if not set(re.findall(r"(?<![\d.])[A-Za-z_]+", text)) <= {"F", "n", "sqrt", "log", "exp", "min", "max"}:
        raise ValueError(f"weight must be a named weight or a formula in F and n, not {text!r}")
    greater, less = _Side(_Weight(text, n, False), a, b), _Side(_Weight(text, n, True), 1 - b, 1 - a)
    return Weighted(n, None if side == "less" else greater, None if side == "greater" else less)
