"""Reasons to think that rounding, and not the distribution, made a test reject."""

import math

import numpy as np

from crittables.common.arrays import Floats
from crittables.common.cautions import RoundingWarning, warn
from crittables.samples.grid import Grid, distinct
from crittables.samples.observations import Rounding

_LEAST_VALUES = 8  # with fewer distinct ones, a peak looks like a heap
_HARMFUL_HEAP = 0.3  # of its count, over √n
_SURE = 3.5  # standard errors


def of_ties(x: Floats, rounding: Rounding, can_be_simulated: bool) -> str:
    """For a rounding that the test did not allow for."""
    if not isinstance(rounding, Grid):
        return (
            f"the sample has ties that this test cannot allow for: {len(x) - len(distinct(x)[0]):,} of "
            f"{len(x):,} observations repeat another, which makes it reject too often"
        )
    step = f"{rounding.step:.10g}"
    remedy = f"; to allow for that, give --resolution {step}, or in Python resolution={step}"
    return (
        f"the sample has ties, since it is {rounding.description}, and that makes this statistic reject too "
        "often" + (remedy if can_be_simulated else "")
    )


def of_heaps(x: Floats, n: int) -> str:
    """Values of mixed precision heap at round numbers, which are then far commoner than their neighbours."""
    heap = max(2, math.ceil(_HARMFUL_HEAP * math.sqrt(n)))
    if not np.isclose(x[heap - 1 :], x[: max(len(x) - heap + 1, 0)], rtol=1e-10, atol=0).any():
        return ""
    values, counts = distinct(x)
    if len(values) < _LEAST_VALUES:
        return ""
    inner, own, beside = values[1:-1], counts[1:-1], (counts[:-2] + counts[2:]) / 2
    largest = math.floor(math.log10(inner[-1] / 2 - inner[0] / 2)) + 1
    steps = [float(f"{digit}e{exponent}") for exponent in range(largest - 4, largest + 1) for digit in (1, 5)]
    scores = {}
    for step in steps:
        is_round = Grid(step, 0.0).holds(inner)
        heaped, expected = own[is_round].sum(), beside[is_round].sum()
        if heaped > 2 * expected and np.count_nonzero(own[is_round] > 1.5 * beside[is_round]) > 1:
            scores[step] = (heaped - expected) / math.sqrt(heaped + expected / 2)
    if max(scores.values(), default=0) < _SURE:
        return ""
    return (
        f"the values heap at multiples of {max(scores, key=lambda step: (scores[step], step)):g}, as if some "
        "were recorded less precisely than others, and that may be why the test rejects; "
        "round them all to that step"
    )


def warn_of(doubt: str) -> None:
    if doubt:
        warn(doubt, RoundingWarning)


def warn_of_another_rounding(direction: str) -> None:
    example = {"up": "at inspections", "down": "with ages"}[direction]
    warn_of(
        f"if the values were rounded {direction}, as {example}, the test does not reject; then give "
        f"--rounding {direction}, or in Python rounding={direction!r}"
    )
