"""Permanent addresses, made of names and parameter values alone (docs/publishing.md).

A page that would be too heavy hands its rows to pages for round ranges of values. Its own address stays,
so a grid can grow without breaking a link.
"""

import hashlib
import math
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial
from itertools import groupby
from typing import Any, NamedTuple

from crittables.publish.numerals import format_label

_COMPARISONS = {"<": "lt", "<=": "le", ">": "gt", ">=": "ge"}
_FIRST_RANGE = 100


def slug(value: object) -> str:
    if value in _COMPARISONS:
        return _COMPARISONS[str(value)]
    if isinstance(value, str) and not re.fullmatch(r"[A-Za-z0-9.-]{,40}", value):
        return f"formula-{hashlib.sha256(value.encode()).hexdigest()[:12]}"
    return format_label(value).replace("/", "over").replace("e+", "e")


def stem(values: Mapping[str, Any]) -> str:
    return "_".join(f"{name}-{slug(value)}" for name, value in values.items())


class Span(NamedTuple):
    """The values above `low`, up to and including `high`."""

    low: Fraction
    high: Fraction

    def slug(self) -> str:
        return f"{_round_slug(self.low)}-to-{_round_slug(self.high)}"


def _round_slug(end: Fraction) -> str:
    """Exact, since the ends of a narrow range can be closer than floats are."""
    if "/" not in format_label(end) and Fraction(format_label(end)) == end:
        return slug(end)
    places = next(places for places in range(400) if (end * 10**places).denominator == 1)
    digits = str(end * 10**places)
    return f"{digits.rstrip('0')}e{len(digits) - len(digits.rstrip('0')) - places}"


def _span_of(value: Fraction | int, within: Span | None) -> Span:
    """At first 0 to 100, 100 to 1,000 and so on, and their negatives; within those, round tenths."""
    if within is not None:
        width = within.high - within.low
        step = width / (9 if str(width.numerator).startswith("9") else 10)
        high = math.ceil(value / step) * step
        return Span(high - step, high)
    near, far = 0, _FIRST_RANGE
    while not -far < value <= far:
        near, far = far, far * 10
    return Span(Fraction(near), Fraction(far)) if value > 0 else Span(Fraction(-far), Fraction(-near))


@dataclass(eq=False)
class Part:
    """The rows and columns at one address. With `children`, they are too many for a page."""

    suffix: str
    rows: Sequence[Any]
    columns: Sequence[Any]
    parent: "Part | None" = None
    children: list["Part"] = field(default_factory=list)

    def walk(self) -> Iterator["Part"]:
        waiting = [self]
        while waiting:
            yield (part := waiting.pop())
            waiting += reversed(part.children)

    def leaves(self) -> Iterator["Part"]:
        return (part for part in self.walk() if not part.children)


def split(
    names: tuple[str, str], rows: Sequence[Any], columns: Sequence[Any], fits: Callable[[int, int], bool]
) -> Part:
    """Divides the rows until a part fits; the columns only where a single row does not."""
    whole = Part("", rows, columns)
    waiting: list[tuple[Part, Span | None, Span | None]] = [(whole, None, None)]
    while waiting:
        part, row_span, column_span = waiting.pop()
        if fits(len(part.rows), len(part.columns)):
            continue
        by_rows = len(part.rows) > 1
        span_of = partial(_span_of, within=row_span if by_rows else column_span)
        for span, group in groupby(part.rows if by_rows else part.columns, span_of):
            if by_rows:
                child = Part(f"_{names[0]}-{span.slug()}", list(group), part.columns, part)
            else:
                suffix = f"_{names[0]}-{slug(part.rows[0])}_{names[1]}-{span.slug()}"
                child = Part(suffix, part.rows, list(group), part)
            part.children.append(child)
            waiting.append((child, span, None) if by_rows else (child, row_span, span))
    return whole
