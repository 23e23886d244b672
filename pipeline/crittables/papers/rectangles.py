"""Eicker's Lemma 1.1, which turns upper bounds on order statistics into lower ones."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any


def mirrored(bounds: Sequence[Any]) -> tuple[Any, ...]:
    """The bounds on 1 - U, whose order is reversed."""
    return tuple(Fraction(1) - x for x in reversed(bounds))
