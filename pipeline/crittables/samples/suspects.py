"""Numbers that may be no observations: codes for missing values, years, classes and counts."""

import re
from typing import Any

import numpy as np

from crittables.common.arrays import Floats, mostly
from crittables.common.formatting import format_float

CODE = re.compile(r"-?9{2,}(\.9+)?|-9|-1|-?9+8|8{3,}")  # the site's page gets this too
_YEARS = range(1900, 2101)
_APART, _FAR, _FAR_AMONG_FEW = 0.5, 3, 10  # a gap, in ranges of the other values


def _gap(value: float, rest: Floats) -> float:
    """How far the value lies outside the others, in units of their range."""
    if len(rest) < 3:
        return 0.0
    lowest, highest = rest.min() / 2, rest.max() / 2
    distance = max(lowest - value / 2, value / 2 - highest)
    return float(distance / (highest - lowest)) if highest > lowest else 0.0


def stands_apart(value: float, rest: Floats) -> bool:
    return _gap(value, rest) > _APART


def undeclared_code(numbers: Floats) -> int | None:
    """The position of a value such as -99 or 9999 that stands apart from the others."""
    kinds = np.unique(numbers[~np.isnan(numbers)]).tolist()
    codes = [value for value in (*kinds[:3], *kinds[-3:]) if CODE.fullmatch(format_float(value))]
    if len(kinds) - len(codes) < 5:  # among so few values, 98 is no companion of 99
        codes = [code for code in codes if abs(code) != 98]
    rest = numbers[~np.isnan(numbers) & ~np.isin(numbers, codes)]
    for code in codes:
        is_alone_below_zero = code <= -99 and (not len(rest) or mostly(rest > code / 10, allow_one=False))
        least = _APART if abs(code) > 9 else 1 if (rest > 0).all() else _FAR
        if is_alone_below_zero or _gap(code, rest) > least:
            return int(np.argmax(numbers == code))
    return None


def fault_of_a_block(x: Floats, rows: Any) -> str | None:
    """A first row of years or column numbers, or a last column of totals."""
    first, rest = x[rows == rows[0]], x[rows != rows[0]]
    is_apart = stands_apart(first[0], rest) and stands_apart(first[-1], rest)
    if len(first) > 2 and len(rest) and (np.diff(first) == 1).all() and (is_apart or mostly(rest % 1 != 0)):
        return f"the row may name the columns; give --rows {rows[0] + 1}- if so, or else --rows {rows[0]}-"
    lines = np.split(x, np.flatnonzero(np.diff(rows))[:20] + 1)[:20]
    if len(lines) > 1 and all(len(y) > 2 and abs(y[:-1].sum() - y[-1]) < 5e-4 * abs(y[-1]) for y in lines):
        return f"the last column may hold totals; remove it if so, or else give --rows {rows[0]}-"
    return None


def what_the_first_may_be(numbers: Floats) -> str | None:
    """For a column without a header."""
    first, rest = numbers[0], numbers[1:]
    is_unlike = stands_apart(first, rest) or (_gap(first, rest) > 0 and mostly(rest % 1 != 0))
    if first % 1 == 0 and int(first) in _YEARS and is_unlike:
        return "a year that heads the column"
    if first == 0 and first not in rest and stands_apart(first, rest):
        return "the name that pandas gives a column"
    return None


def far_values(values: Floats) -> Floats:
    """The few that lie far from all the rest."""
    ordered, least = np.sort(values), _FAR if len(values) >= 8 else _FAR_AMONG_FEW
    for count in range(min(len(values) // 5, 5), 0, -1):
        for side in (ordered, ordered[::-1]):
            if _gap(side[count - 1], side[count:]) > least:
                return np.unique(side[:count])
    return ordered[:0]


def are_classes(values: Floats) -> bool:
    """Whether they are evenly spaced, and listed once each. Some may be empty, and so left out."""
    steps = np.diff(np.sort(values))
    if len(values) < 5 or not (steps > 0).all():
        return False
    multiples = steps / steps.min()
    return bool(mostly(abs(multiples - multiples.round()) < 0.02) and np.mean(multiples < 1.5) >= 0.75)


def look_measured(numbers: Floats) -> bool:
    """They stay at one level, or go up and down. Frequencies rise and fall once."""
    turns = np.count_nonzero(np.diff(np.sign(np.diff(numbers))))
    return bool(numbers.max() <= 2 * numbers.min() or (turns > 1 and np.median(numbers) >= 20))
