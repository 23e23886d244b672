"""What a law tells the plots: where its test looks, and where it rejects."""

from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from flint import fmpq

from crittables.common.arrays import Floats
from crittables.crossing.band import Band
from crittables.crossing.lattice import Corridor
from crittables.distributions.deviation import Deviation

Limits: TypeAlias = tuple[Floats, Floats]  # the least and the greatest that a test allows


class Span(NamedTuple):
    """The statistic looks at a ≤ (what `over` names, as for Rényi's statistics) ≤ b."""

    over: str = "F"
    a: Fraction = Fraction(0)
    b: Fraction = Fraction(1)


class Region(NamedTuple):
    shape: Band | Corridor
    rule: str  # completes "The test rejects a sample …"
    refitted: Callable[[Floats], Floats] | None = None  # from a uniform sample to the fitted F at it


def strip(n: int, c: fmpq, side: str = "two-sided") -> Band:
    """Fn keeps within c of F."""
    fence = Deviation(n, "one", 0, n).fence(int(c.p), int(c.q), strict=False)
    return Band(n, None if side == "less" else fence, None if side == "greater" else fence)
