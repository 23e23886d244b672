"""Where a statistic reaches its supremum."""

from collections.abc import Callable
from typing import Any, NamedTuple

from crittables.common.arrays import Floats
from crittables.common.formatting import format_float
from crittables.distributions import Law
from crittables.distributions.suprema import Extended, Supremum


class Place(NamedTuple):
    location: Any
    where: str


class Proof(NamedTuple):
    statistic: Extended
    law: Law
    place: Place


def locate(
    supremum: Supremum,
    x: Floats,
    quantile: Callable[[float], float | None] | None = None,
    stop: float | None = None,
) -> Place:
    """`stop` is the range's end, if that is known."""
    if supremum.level is None:
        return Place(None, "nowhere: the range is empty")
    if supremum.index is not None:
        location, words = at_an_observation(float(x[supremum.index]), supremum.sign)
        if supremum.opposite:
            words = f"upward {words} and downward {locate(supremum.opposite, x, quantile, stop).where}"
        return Place(location, words)
    end = "start" if supremum.sign > 0 else "end"
    place = "between observations" if supremum.is_a_peak else f"at the {end} of the range"
    words = f"{place}, where F = {float(supremum.level):.6g}"
    point = stop if end == "end" and not supremum.is_a_peak else None
    if point is None and quantile:
        point = quantile(float(supremum.level))
    return Place(point, words if point is None else f"{words} and x = {point:.8g}")


def at_an_observation(x: float, sign: int) -> Place:
    """It is shown as it was typed. A value that fills a float was computed, as the hours of 10:47:27 are."""
    shown = format_float(x) if float(f"{x:.14g}") == x else f"{x:.8g}"
    return Place(x, f"{'at' if sign > 0 else 'just before'} the observation {shown}")
