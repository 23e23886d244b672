"""One side of the statistic with a formula as its weight. It answers as `Deviation` does for a named one."""

import math
from fractions import Fraction
from functools import cached_property

import numpy as np
from flint import fmpq

from crittables.common.arrays import Floats
from crittables.common.formatting import format_exact, format_quoted
from crittables.crossing.fences import BLOCKED, Fence
from crittables.crossing.probability import rational
from crittables.distributions.suprema import Supremum
from crittables.distributions.weights.boundary import fence_for, first_fault, limit_at
from crittables.distributions.weights.formula import ITSELF, MIRRORED, Tree, parsed, simplified
from crittables.distributions.weights.peaks import Peaks, height_of, peaks_of
from crittables.distributions.weights.values import IN_FLOATS, function_of

Irrationals = dict[Fraction, Fraction]


def check_formula(text: str, n: int, a: Fraction, b: Fraction) -> None:
    if fault := first_fault(simplified(parsed(text)[0], n, ITSELF), a, b):
        raise ValueError(
            f"the weight {format_quoted(text)} must be positive for F from {format_exact(a)} to "
            f"{format_exact(b)}, and may vanish only at 0 and 1, but {fault}"
        )


def weights_at(text: str, n: int, levels: Floats, f: Tree = ITSELF) -> Floats:
    """In floats. Where the formula has only a limit, it is taken to vanish."""
    with np.errstate(all="ignore"):
        values = function_of(simplified(parsed(text)[0], n, f), IN_FLOATS)(levels)
    return np.where(np.isnan(values), 0.0, values)


class FormulaDeviation:
    """An irrational atom has a threshold just above it, which `irrationals` maps to one just below."""

    def __init__(
        self, text: str, n: int, a: Fraction, b: Fraction, irrationals: Irrationals, f: Tree = ITSELF
    ) -> None:
        self._text, self.n, self.a, self.b, self._irrationals, self._f = text, n, a, b, irrationals, f
        self.weight = simplified(parsed(text)[0], n, f)
        self._heights: dict[int, Fraction] = {}

    def mirrored(self) -> "FormulaDeviation":
        return FormulaDeviation(self._text, self.n, 1 - self.b, 1 - self.a, self._irrationals, MIRRORED)

    def same_as(self, other: "FormulaDeviation") -> bool:
        return (self.weight, self.a, self.b) == (other.weight, other.a, other.b)

    def fence(self, p: int, q: int, strict: bool) -> Fence | None:
        c = Fraction(p, q)
        if strict and c in self._irrationals:
            c, strict = self._irrationals[c], False
        return fence_for(self.weight, self.n, self.a, self.b, c, strict)

    def fence_at_infinity(self, positive: bool) -> Fence | None:
        return None if positive and math.inf not in self.limits.values() else BLOCKED

    @cached_property
    def limits(self) -> dict[int, Fraction | float]:
        """Of the weighted difference on the first step at 0, and on the last at 1, where they are known."""
        ends = [end for end in (0, 1) if end in (self.a, self.b)]
        return {
            end: (2 * end - 1) * limit for end in ends if (limit := limit_at(self.weight, end)) is not None
        }

    @cached_property
    def _peaks(self) -> Peaks:
        return peaks_of(self.weight, self.n, float(self.a), float(self.b))

    def _height(self, peak: int) -> Fraction:
        if peak not in self._heights:
            peaks, ends = self._peaks, {float(self.a): self.a, float(self.b): self.b}
            left, right = (
                ends.get(x, Fraction(x)) for x in (float(peaks.lefts[peak]), float(peaks.rights[peak]))
            )
            below, self._heights[peak] = height_of(
                self.weight, Fraction(int(peaks.ranks[peak]), self.n), left, right
            )
            if below != self._heights[peak]:
                self._irrationals[self._heights[peak]] = below
        return self._heights[peak]

    def atoms_around(self, p: int, q: int, strict: bool) -> tuple[fmpq | None, fmpq | None]:
        c, values = Fraction(p, q), self._peaks.values
        rough = float(min(max(c, Fraction(-(10**300))), Fraction(10**300)))
        first, last = np.searchsorted(
            values, sorted((rough * (1 - 1e-9) - 1e-14, rough * (1 + 1e-9) + 1e-14))
        )
        near = {*range(first - 1, min(last, first + 3)), last} & {
            *range(len(values))[max(first - 1, 0) : last + 1]
        }
        atoms = [*map(self._height, near), *(x for x in self.limits.values() if isinstance(x, Fraction))]
        before = [x for x in atoms if x < c or (x == c and not strict)]
        after = [x for x in atoms if x not in before]
        return rational(max(before)) if before else None, rational(min(after)) if after else None

    @np.errstate(all="ignore")
    def supremum(self, u: Floats, unseen: int) -> Supremum:
        """For rising levels, before which so many more lie below the range."""
        n, a, b, peaks = self.n, float(self.a), float(self.b), self._peaks
        is_within = (a <= u) & (u <= b)
        gaps = (unseen + np.arange(1, len(u) + 1)) / n - u
        ratios = np.where(is_within & (gaps != 0), gaps / weights_at(self._text, n, u, self._f), -np.inf)
        found = [
            Supremum(limit, 1, None, Fraction(end), is_a_peak=end == 1) for end, limit in self.limits.items()
        ]
        if is_within.any():
            index = int(ratios.argmax())
            found.append(Supremum(float(ratios[index]), 1, index, Fraction(repr(float(u[index])))))
        for peak in np.flatnonzero(peaks.ranks <= unseen + np.searchsorted(u, peaks.places, "right"))[
            -1:
        ].tolist():
            place = float(peaks.places[peak])
            found.append(Supremum(self._height(peak), 1, None, Fraction(repr(place)), is_a_peak=place > a))
        return max(found, key=lambda each: each.value, default=Supremum(-math.inf))
