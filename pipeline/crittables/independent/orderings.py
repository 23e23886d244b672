"""Two-sample probabilities: the number of Y's before the i-th X lies between fewest[i] and most[i].

- F = G, one side or two: Steck's 1969 determinant in integers. His 1974 paper quotes its one-sided case.
- A Lehmann law, one side, small samples: Theorem 1 of the 1974 paper in rationals.
- Any other Lehmann law: a plain count of the orderings, each with its probability.
"""

from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import accumulate
from math import comb, factorial
from operator import mul

from crittables.independent.enclosure import ONE, Enclosure, Probability

LARGEST_LEHMANN_DETERMINANT = 40


@dataclass(frozen=True)
class RankBounds:
    """Both sequences are non-decreasing, and 0 <= fewest[i] <= most[i] <= n."""

    n: int
    fewest: tuple[int, ...]
    most: tuple[int, ...]
    k: Fraction = ONE
    form: str = "max"

    def under(self, k: Fraction, form: str) -> "RankBounds":
        return replace(self, k=k, form=form)

    def reversed(self) -> "RankBounds":
        """The same event with the pooled sample read from its other end."""
        fewest, most = (tuple(self.n - y for y in counts[::-1]) for counts in (self.most, self.fewest))
        return RankBounds(self.n, fewest, most, self.k, "min" if self.form == "max" else "max")

    def swapped(self) -> "RankBounds":
        """The same event with the samples' names exchanged (Theorem 2)."""
        return RankBounds(
            len(self.most),
            transposed(self.most, self.n),
            transposed(self.fewest, self.n),
            1 / self.k,
            self.form,
        )

    def probability(self) -> Probability:
        m, n = len(self.most), self.n
        if self.fewest[-1] == 0 and self.most[0] == n:
            return Probability.exactly(ONE)
        if self.k == 1:
            bounds = self.swapped() if n < m else self
            bounds = bounds.reversed() if bounds.most[0] == bounds.n else bounds
            return Probability.exactly(Fraction(_count(bounds.fewest, bounds.most), comb(m + n, m)))
        bounds = self if self.form == "max" else self.reversed()
        if max(m, n) <= LARGEST_LEHMANN_DETERMINANT and (bounds.fewest[-1] == 0 or bounds.most[0] == n):
            return Probability.exactly(_theorem_1(bounds if bounds.fewest[-1] == 0 else bounds.swapped()))
        return Probability(lambda bits: _weighted_count(bounds, bits), rational=True)


def transposed(counts: tuple[int, ...], n: int) -> tuple[int, ...]:
    """From the number of Y's before each X, the number of X's before each of the n Y's."""
    arrivals = [0] * (n + 1)
    for y in counts:
        arrivals[y] += 1
    return tuple(accumulate(arrivals[:n]))


def _count(fewest: tuple[int, ...], most: tuple[int, ...]) -> int:
    """det C(most[i] - fewest[j] + 1, j - i + 1), a negative top counting as 0, expanded by last columns."""
    minors = [1]
    terms: list[int] = []
    first = 0  # the terms before it are zero
    for j, low in enumerate(fewest):
        if j and low == fewest[j - 1]:
            terms.append(-minors[-1])
            terms = [
                term * (low - most[i] + j - i - 1) // (j - i + 1) for i, term in enumerate(terms, start=first)
            ]
        else:
            while most[first] - low < j - first:
                first += 1
            terms = [
                (-1) ** (j - i) * comb(max(most[i] - low + 1, 0), j - i + 1) * minors[i]
                for i in range(first, j + 1)
            ]
        minors.append(sum(terms))
    return minors[-1]


def _theorem_1(bounds: RankBounds) -> Fraction:
    """Form "max" with upper bounds only. Dividing minor j by Γ(1 + k j) leaves only rising factorials."""
    top, bottom = bounds.k.as_integer_ratio()
    weights: list[Fraction] = []
    minor = ONE
    for j in range(len(bounds.most) + 1):
        rising = list(accumulate((top * j + bottom * y for y in range(1, bounds.n + 1)), mul, initial=1))
        if j:
            terms = zip(range(j), weights, bounds.most, strict=False)
            minor = sum(
                (w * ((-1) ** (j - i - 1) * comb(j, i) * rising[y]) for i, w, y in terms), Fraction(0)
            )
        if j < len(bounds.most):
            weights.append(minor / rising[bounds.most[j]])
    return minor * Fraction(factorial(bounds.n) * bottom**bounds.n, rising[-1])


def _weighted_count(bounds: RankBounds, bits: int) -> Enclosure:
    """Form "max": of i X's and j Y's, the largest is an X with probability k i/(k i + j)."""
    top, bottom = bounds.k.as_integer_ratio()
    m, n = len(bounds.most), bounds.n
    exact = bits > 8 * (m + n) + 512
    scale = 1 << bits + (m + n).bit_length()
    # row[j]: the chance that the first i X's keep their bounds in a sample of i X's and j Y's
    row: list[Fraction | int] = [scale] * (n + 1)
    for i, (fewest, most) in enumerate(zip(bounds.fewest, bounds.most, strict=True), start=1):
        last = bounds.most[i] if i < m else n
        previous, row = row, [0] * (n + 1)
        for j in range(fewest, last + 1):
            mixed = (top * i * previous[j] if j <= most else 0) + (bottom * j * row[j - 1] if j else 0)
            row[j] = Fraction(mixed, top * i + bottom * j) if exact else mixed // (top * i + bottom * j)
    # Each cell is an average of two earlier ones, rounded down by less than one unit.
    return Fraction(row[n], scale), Fraction(row[n] + (0 if exact else m + n), scale)
