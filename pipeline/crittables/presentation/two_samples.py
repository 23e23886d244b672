"""The presentations of the statistics for two samples or more."""

import numpy as np
from flint import fmpq

from crittables.crossing.lattice import Corridor
from crittables.distributions.families import birnbaum_hall, kuiper2, rank_sums, renyi2, smirnov
from crittables.distributions.two_sample import CorridorLaw, Pooled
from crittables.presentation.base import Limits, Presentation, Region, bracketed, difference


class _Corridor(Presentation, of=CorridorLaw):
    def region(self, threshold: fmpq) -> Region:
        return Region(self.law.corridor(threshold, strict=False), "if its path meets a red point")


class _Smirnov(_Corridor, of=smirnov.SmirnovLaw):
    source = "Smirnov 1939; Steck 1974, D in section 5"

    @property
    def formula(self) -> str:
        return r"\sup_{x} " + bracketed(self.law.side, "F_m(x)", "G_n(x)")

    def limits_on_gap(self, c: float, sample: Pooled) -> Limits:
        return np.full(len(sample.values), -c), np.full(len(sample.values), c)


class _Renyi(_Corridor, of=renyi2.TwoSampleRenyiLaw):
    symbols = "H is the empirical distribution function of the two samples pooled"
    source = "Steck 1974, R in section 5"

    @property
    def formula(self) -> str:
        gap = difference(self.law.side, "F_m(x)", "G_n(x)")
        return rf"\sup_{{(m + n) H(x) \ge t}} \frac{{{gap}}}{{H(x)}}"

    def limits_on_gap(self, c: float, sample: Pooled) -> Limits:
        limit = np.where(sample.counts >= self.law.t, c * sample.counts / (self.law.m + self.law.n), np.nan)
        return -limit, limit


class _Kuiper(Presentation, of=kuiper2.TwoSampleKuiperLaw):
    formula = r"\sup_{x} \left(F_m(x) - G_n(x)\right) + \sup_{x} \left(G_n(x) - F_m(x)\right)"
    source = "Kuiper 1960"

    def region(self, threshold: fmpq) -> Region:
        m, n = self.law.m, self.law.n
        half, expected = int((threshold * m * n / 2).floor()), np.arange(m + n + 1) * m
        strip = Corridor(m, n, -((half - expected) // (m + n)), (half + expected) // (m + n))
        return Region(strip, "if no shift of the grey strip up or down makes it hold the whole path")

    def limits_on_gap(self, c: float, sample: Pooled) -> Limits:
        """A strip as wide as c, on which the samples' difference rests."""
        lower = np.full(len(sample.values), sample.deviations("greater").min() / (self.law.m * self.law.n))
        return lower, lower + c


class _Sum(Presentation, of=rank_sums.SumLaw):
    symbols = (
        "N is m + n, and d(k) is the difference of the two samples' empirical distribution functions at the "
        "k-th smallest of all N observations"
    )


class _CramerVonMises(_Sum, of=rank_sums.CramerVonMisesLaw):
    formula = r"\frac{m n}{N^{2}} \sum_{k = 1}^{N} {d(k)}^{2}"
    source = "Anderson 1962"


class _Watson(_Sum, of=rank_sums.WatsonLaw):
    formula = (
        r"\frac{m n}{N^{2}} \sum_{k = 1}^{N} {\left(d(k) - \frac{1}{N} \sum_{j = 1}^{N} d(j)\right)}^{2}"
    )
    source = "Watson 1962"


class _AndersonDarling(_Sum, of=rank_sums.AndersonDarlingLaw):
    formula = r"m n \sum_{k = 1}^{N - 1} \frac{{d(k)}^{2}}{k (N - k)}"
    source = "Pettitt 1976"


class _BirnbaumHall(Presentation, of=birnbaum_hall.BirnbaumHallLaw):
    symbols = "Fi and Fj are the empirical distribution functions of the i-th and the j-th sample"
    formula = r"\max_{i, j} \sup_{x} \left|F_i(x) - F_j(x)\right|"
    source = "Birnbaum and Hall 1960"
