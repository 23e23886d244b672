"""Equal local levels, the exact Berk–Jones statistic: minus the logarithm of the least local p-value.

With p_i = P(Beta(i, n + 1 − i) ≤ U(i)), that is p_i for `greater`, 1 − p_i for `less`, and twice the lesser
of them for `two-sided`. The test rejects where one of them is below the local level, exp(−c).
"""

import math
from fractions import Fraction
from typing import TYPE_CHECKING, Any

import numpy as np
from flint import fmpq

from crittables.common.arguments import Number
from crittables.common.arrays import Floats
from crittables.crossing.fences import BLOCKED, Fence
from crittables.crossing.probability import rational
from crittables.crossing.root_fences import TailFence, log_binomial_tail
from crittables.distributions.distribution import Distribution
from crittables.distributions.parameters import SIDE_WORDS
from crittables.distributions.ranks import RankLaw

if TYPE_CHECKING:
    from crittables.limits import LimitLaw


class LocalLevelsLaw(RankLaw):
    family = "local-levels"
    title = "Equal local levels"
    sides_are_nested = False  # the two-sided terms are less by ln 2
    symbols = (
        "pᵢ is the chance, under the hypothesis, that the i-th smallest observation would be as small as "
        "it is: the Beta(i, n + 1 − i) distribution function at F of that observation"
    )
    source = "The exact statistic of Berk and Jones 1979"

    @property
    def _sides(self) -> int:
        return 2 if self.side == "two-sided" else 1

    def fence(self, ranks: range, c: fmpq) -> Fence:
        return TailFence(self.n, ranks, c, self._sides) if c > 0 else BLOCKED

    def scores(self, ranks: Any, u: Floats, rest: Floats) -> Floats:
        from scipy.special import betainc, betaln, xlogy

        n, later = self.n, self.n + 1 - ranks
        tails, others = betainc(ranks, later, u), betainc(later, ranks, rest)
        # Where the tail underflows, its terms fall nearly as a geometric series.
        first_term = xlogy(ranks, u) + xlogy(n - ranks, rest) - betaln(ranks, later) - np.log(ranks)
        far = first_term - np.log1p(-u * (n - ranks) / (rest * (ranks + 1)))
        logarithms: Floats = np.select([tails < 1e-290, tails > 0.5], [far, np.log1p(-others)], np.log(tails))
        return -logarithms

    def exact_score(self, rank: int, u: Fraction, score: float) -> float:
        exact = -log_binomial_tail(self.n, rank, rational(u)) if 0 < u < 1 else score
        return exact - math.log(self._sides)

    def local_level(self, c: float) -> float:
        return math.exp(-max(c, 0))

    def guess(self, alpha: float) -> float:
        return -math.log(max(alpha, 1e-300)) + 1.7 * math.log1p(math.log(len(self.ranks) or 1)) + 1e-3

    def limit(self) -> "LimitLaw":
        raise ValueError(
            "there is no usable limit law for equal local levels: T grows like log log n, "
            "and nears its extreme-value limit too slowly for any real sample"
        )

    @property
    def description(self) -> str:
        return f"Equal local levels, {SIDE_WORDS[self.side]}"

    @property
    def formula(self) -> str:
        local = {"greater": "p_i", "less": "(1 - p_i)", "two-sided": r"2 \min(p_i, 1 - p_i)"}
        return rf"-\ln \min_{{a \le i/n \le b}} {local[self.side]}"


class LocalLevels(Distribution, law=LocalLevelsLaw):
    """Over the ranks with a ≤ i/n ≤ b, or up to the r-th. A critical value c has the local level exp(−c)."""

    def __init__(
        self, n: Number, side: str = "two-sided", a: Number = 0, b: Number = 1, *, r: Number | None = None
    ) -> None:
        super().__init__(LocalLevelsLaw(n, side, a, b, r))
