"""The presentations of the statistics for one sample."""

import math
from fractions import Fraction
from statistics import NormalDist
from typing import Any

import numpy as np
from flint import fmpq

from crittables.common.arrays import Floats
from crittables.crossing.band import Band
from crittables.crossing.fences import Fence
from crittables.distributions import fitted, ranks, with_jumps
from crittables.distributions.deviation import Deviation
from crittables.distributions.families import berk_jones, kac, kuiper, local_levels, pyke, renyi
from crittables.distributions.families.lilliefors_exponential import LillieforsExponentialLaw
from crittables.distributions.families.lilliefors_normal import LillieforsNormalLaw
from crittables.distributions.one_sample import BandLaw
from crittables.distributions.parameters import rank_range_note, ranks_within
from crittables.distributions.weights.deviation import weights_at
from crittables.presentation.base import Limits, Presentation, Region, bracketed, difference, on_its_side
from crittables.presentation.weights import weight_in_latex

_WEIGHTS = {"F": "{x}", "1-F": "1 - {x}", "Fn": "{y}", "1-Fn": "1 - {y}", "sd": r"\sqrt{{{x}(1 - {x})}}"}
_IN_BIRNBAUM_AND_LIENTZ = {
    ("F", "F"): "1.1.1, 1.2.1 and 1.3.1",
    ("one", "F"): "1.1.2, 1.2.2 and 1.3.2; Steck 1971, R3 in 4.5; Eicker 1970, 1.4",
    ("1-F", "F"): "1.1.3, 1.2.3 and 1.3.3",
    ("Fn", "Fn"): "1.4.1 and 1.5.1; Steck 1971, R2 in 4.5",
    ("one", "Fn"): "1.4.2 and 1.5.2; Steck 1971, R1 in 4.5",
    ("1-Fn", "Fn"): "1.4.3 and 1.5.3",
    ("F", "points"): "2.2.1 and 2.4.1",
    ("one", "points"): "2.2.2 and 2.4.2",
    ("1-F", "points"): "2.2.3 and 2.4.3",
}


def _strip(n: int, c: fmpq, side: str = "two-sided") -> Band:
    """Fn keeps within c of F."""
    fence = Deviation(n, "one", 0, n).fence(int(c.p), int(c.q), strict=False)
    return Band(n, None if side == "less" else fence, None if side == "greater" else fence)


def _within_c(_: Presentation, c: float, levels: Floats, sample: Floats) -> Limits:
    return levels - c, levels + c


class _Band(Presentation, of=BandLaw):
    def region(self, threshold: fmpq) -> Region:
        return Region(self.law.band(threshold, strict=False), "if its staircase rises within the red region")

    def limits_on_fn(self, c: float, levels: Floats, sample: Floats) -> Limits | None:
        if not math.isfinite(c):
            return None
        band = self.law.band(self.law.threshold_of(Fraction(repr(c))), strict=False)

        def most(fence: Fence | None, where: Floats) -> Any:
            if fence is None:
                return np.ones_like(where)
            passed = np.searchsorted(times := fence.floats(), where, "right")
            return np.where(passed == len(times), band.n, fence.first - 1 + passed) / band.n

        return 1 - most(band.upper, 1 - levels), most(band.lower, levels)


class _Renyi(_Band, of=renyi.RenyiLaw):
    def limits_on_fn(self, c: float, levels: Floats, sample: Floats) -> Limits:
        """Smooth curves, where the band would give stairs."""
        f, weight, unbounded = levels, self.law.weight, np.full_like(levels, math.inf)
        if math.isinf(c):
            return -c * unbounded, c * unbounded
        if weight == "Fn":
            return f / (1 + c) if c > -1 else unbounded, f / (1 - c) if c < 1 else unbounded
        if weight == "1-Fn":
            return (f - c) / (1 - c) if c < 1 else -unbounded, (f + c) / (1 + c) if c > -1 else -unbounded
        if self.law.is_a_formula:
            width = c * weights_at(weight, self.law.n, f)
            return f - width, f + width
        width = c * {"one": np.ones_like(f), "F": f, "1-F": 1 - f, "sd": np.sqrt(f * (1 - f))}[weight]
        return f - width, f + width

    @property
    def stated_parameters(self) -> dict[str, Any]:
        return {"n": self.law.n} if self.law.is_plain else super().stated_parameters

    @property
    def note(self) -> str:
        law = self.law
        if law.over in ("Fn", "ranks"):
            within = ranks_within(law.n, law.a, law.b)
            levels = range(0 if law.over == "Fn" and not law.a else within.start, within.stop)
            if note := rank_range_note(law.n, law.a, law.b, levels):
                return note
        if (law.weight in ("F", "Fn") and law.a == 0) or (law.weight in ("1-F", "1-Fn") and law.b == 1):
            return "the weight falls to 0 at an end of the range, which then dominates T; consider a or b"
        return ""

    def _term(self, side: str, y: str, x: str) -> str:
        if self.law.weight == "one":
            return bracketed(side, y, x)
        weight = self.law.weight
        divisor = weight_in_latex(weight, x) if self.law.is_a_formula else _WEIGHTS[weight].format(x=x, y=y)
        return rf"\frac{{{difference(side, y, x)}}}{{{divisor}}}"

    @property
    def formula(self) -> str:
        side, over = self.law.side, self.law.over
        restricted = {"F": "F(x)", "Fn": "F_n(x)", "ranks": "i/n", "points": "U_{(i)}"}[over]
        within = "x" if self.law.is_plain else rf"a \le {restricted} \le b"
        if over in ("F", "Fn"):
            return rf"\sup_{{{within}}} {self._term(side, 'F_n(x)', 'F(x)')}"
        terms = self._term("greater", "i/n", "U_{(i)}"), self._term("less", "(i - 1)/n", "U_{(i)}")
        return rf"\max_{{{within}}} {on_its_side(side, *terms)}"

    @property
    def source(self) -> str:
        law = self.law
        if law.is_plain:
            return "Kolmogorov 1933" if law.side == "two-sided" else "Birnbaum and Tingey 1951"
        if equations := _IN_BIRNBAUM_AND_LIENTZ.get((law.weight, law.over)):
            return f"{'' if law.side == 'greater' else 'After '}Birnbaum and Lientz 1969, {equations}"
        return "Steck 1971, K in 4.3" if law.weight == "sd" else "Steck 1971, the theorem of section 2"


class _Kac(_Band, of=kac.KacLaw):
    symbols = "N(x) is the number of observations that are at most x, and λ the mean of their Poisson total"
    source = "Kac 1949; Allen and Beekman 1967, 1.1 and 2.1"
    limits_on_fn = _within_c

    @property
    def formula(self) -> str:
        return r"\sup_{a \le F(x) \le b} " + bracketed(self.law.side, r"\frac{N(x)}{\lambda}", "F(x)")


class _Pyke(_Band, of=pyke.PykeLaw):
    source = "Pyke 1959; Durbin 1969; Steck 1971, C in 4.4"

    @property
    def formula(self) -> str:
        return r"\max_{1 \le i \le n} " + bracketed(self.law.side, r"\frac{i}{n + 1}", "U_{(i)}")


class _WithJumps(_Band, of=with_jumps.WithJumpsLaw):
    limits_on_fn = _within_c

    @property
    def stated_parameters(self) -> dict[str, Any]:
        return {"n": self.law.n} if self.law.parameters.get("b") == 1 else super().stated_parameters


class _ByRank(_Band, of=ranks.RankLaw):
    @property
    def note(self) -> str:
        return rank_range_note(self.law.n, self.law.a, self.law.b, self.law.ranks)


class _BerkJones(_ByRank, of=berk_jones.BerkJonesLaw):
    symbols = (
        "K⁺(y, u) is y ln(y/u) + (1 − y) ln((1 − y)/(1 − u)) if u < y, K⁻ is the same if u > y, and each "
        "is otherwise 0"
    )
    source = "Berk and Jones 1979; its confidence band is that of Owen 1995"

    @property
    def formula(self) -> str:
        terms = "K^{+}(i/n, U_{(i)})", "K^{-}((i - 1)/n, U_{(i)})"
        return rf"\max_{{a \le i/n \le b}} {on_its_side(self.law.side, *terms)}"


class _LocalLevels(_ByRank, of=local_levels.LocalLevelsLaw):
    symbols = (
        "pᵢ is the chance, under the hypothesis, that the i-th smallest observation would be as small as "
        "it is: the Beta(i, n + 1 − i) distribution function at F of that observation"
    )
    source = "The exact statistic of Berk and Jones 1979"

    @property
    def formula(self) -> str:
        local = {"greater": "p_i", "less": "(1 - p_i)", "two-sided": r"2 \min(p_i, 1 - p_i)"}
        return rf"-\ln \min_{{a \le i/n \le b}} {local[self.law.side]}"


class _Kuiper(Presentation, of=kuiper.KuiperLaw):
    formula = r"\max_{i} \left(\frac{i}{n} - U_{(i)}\right) + \max_{i} \left(U_{(i)} - \frac{i - 1}{n}\right)"
    source = "Kuiper 1960"

    def region(self, threshold: fmpq) -> Region:
        rule = "if no shift of the white strip up or down makes it hold the whole staircase"
        return Region(_strip(self.law.n, threshold / 2), rule)

    def limits_on_fn(self, c: float, levels: Floats, sample: Floats) -> Limits:
        """A strip as wide as c, on which the sample rests."""
        lower = levels - float((sample - np.arange(self.law.n) / self.law.n).max())
        return lower, lower + c


class _Fitted(Presentation, of=fitted.FittedLaw):
    limits_on_fn = _within_c

    def refitted(self, uniform: Floats) -> Floats:
        """The fitted distribution function at a complete sample, from the true one there."""
        return uniform

    def region(self, threshold: fmpq) -> Region:
        rule = "if its staircase, against the fitted distribution, rises within the red region"
        return Region(_strip(self.law.n, threshold, self.law.side), rule, self.refitted)


class _Exponential(_Fitted, of=LillieforsExponentialLaw):
    symbols = (
        "Vᵢ is 1 − exp(−x/m) at the i-th failure x, where the mean m is estimated as the total time on "
        "test over the number of failures r, which is n in a complete sample"
    )
    source = "Lilliefors 1969; the exact distribution follows an idea of Durbin 1975"

    def refitted(self, uniform: Floats) -> Floats:
        lives = -np.log1p(-uniform)
        return np.asarray(-np.expm1(-lives / lives.mean()))

    @property
    def formula(self) -> str:
        side = self.law.side
        terms = on_its_side(side, r"\frac{i}{n} - V_i", r"V_i - \frac{i - 1}{n}")
        return r"\max_{1 \le i \le r} " + (terms if side == "two-sided" else rf"\left({terms}\right)")


class _Normal(_Fitted, of=LillieforsNormalLaw):
    formula = r"\max_{1 \le i \le n} \max\left(\frac{i}{n} - \Phi(Z_i), \Phi(Z_i) - \frac{i - 1}{n}\right)"
    symbols = (
        "Φ is the standard normal distribution function, and Zᵢ the i-th smallest observation less the mean, "
        "over the standard deviation with the divisor n − 1"
    )
    source = "Lilliefors 1967"

    def refitted(self, uniform: Floats) -> Floats:
        x = np.array([NormalDist().inv_cdf(u) for u in uniform])
        return np.array([NormalDist(x.mean(), x.std(ddof=1)).cdf(each) for each in x])
