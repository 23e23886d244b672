"""The Berk–Jones statistic: the largest Kullback–Leibler divergence of Fn from F at an observation.

K(y, u) = y log(y/u) + (1 − y) log((1 − y)/(1 − u)). `greater` takes K(i/n, U(i)) where U(i) < i/n, and `less`
K((i − 1)/n, U(i)) where U(i) > (i − 1)/n. A term that fails its condition counts as 0.
"""

import math
from typing import TYPE_CHECKING, Any

import numpy as np
from flint import fmpq

from crittables.common.arguments import Number
from crittables.common.arrays import Floats
from crittables.crossing.fences import END, Fence, Ramp, line_fence
from crittables.crossing.root_fences import DivergenceFence
from crittables.distributions.distribution import Distribution
from crittables.distributions.parameters import SIDE_WORDS
from crittables.distributions.ranks import RankLaw

if TYPE_CHECKING:
    from crittables.limits import LimitLaw


class BerkJonesLaw(RankLaw):
    family = "berk-jones"
    title = "The Berk–Jones statistic"
    symbols = (
        "K⁺(y, u) is y ln(y/u) + (1 − y) ln((1 − y)/(1 − u)) if u < y, K⁻ is the same if u > y, and each "
        "is otherwise 0"
    )
    source = "Berk and Jones 1979; its band is that of Owen 1995"

    def fence(self, ranks: range, c: fmpq) -> Fence | None:
        if c == 0:
            return line_fence(Ramp(step=1, offset=0, scale=self.n), ranks[0], ranks[-1], END)
        return DivergenceFence(self.n, ranks, c)

    def scores(self, ranks: Any, u: Floats, rest: Floats) -> Floats:
        y, above = ranks / self.n, (self.n - ranks) / self.n
        gap = np.where(u < 0.5, y - u, rest - above)
        beyond = np.where(above > 0, above * np.log1p(-gap / rest), 0)
        return np.where(gap > 0, y * np.log1p(gap / u) + beyond, 0)

    def guess(self, alpha: float) -> float:
        return (0.7 - math.log(max(alpha, 1e-300)) + 0.9 * math.log1p(math.log(self.n))) / self.n

    def limit(self) -> "LimitLaw":
        raise ValueError(
            "there is no usable limit law for the Berk–Jones statistic: n·T grows like log log n, "
            "and nears its extreme-value limit too slowly for any real sample"
        )

    @property
    def description(self) -> str:
        return f"Berk–Jones statistic, {SIDE_WORDS[self.side]}"

    @property
    def formula(self) -> str:
        at, before = r"K^{+}(i/n, U_{(i)})", r"K^{-}((i - 1)/n, U_{(i)})"
        terms = {"greater": at, "less": before, "two-sided": rf"\max\left({at}, {before}\right)"}
        return rf"\max_{{a \le i/n \le b}} {terms[self.side]}"


class BerkJones(Distribution, law=BerkJonesLaw):
    """Over the ranks with a ≤ i/n ≤ b. `r` stands for b = r/n, a test stopped at the r-th failure."""

    def __init__(
        self, n: Number, side: str = "two-sided", a: Number = 0, b: Number = 1, *, r: Number | None = None
    ) -> None:
        super().__init__(BerkJonesLaw(n, side, a, b, r))
