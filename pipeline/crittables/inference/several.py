"""One test of several samples: by a proved distribution if there is one, and otherwise by permutations."""

from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from crittables.common.formatting import format_float
from crittables.distributions import FAMILIES, KOLMOGOROV_SMIRNOV, Law, by_statistic
from crittables.distributions.families import rank_sums
from crittables.distributions.families.birnbaum_hall import BirnbaumHallLaw
from crittables.distributions.law import SupremumLaw
from crittables.distributions.two_sample import Pooled, TwoSampleLaw
from crittables.inference.options import Options
from crittables.inference.places import Place, Proof
from crittables.inference.result import Details, FitResult, proved_result, simulated_result
from crittables.simulation import permutations
from crittables.simulation.distribution import SimulatedDistribution
from crittables.simulation.loop import simulations_of_size
from crittables.simulation.permutations import Measure, Pooling

OF_TWO = by_statistic(law for law in FAMILIES.values() if issubclass(law, TwoSampleLaw))
_SUMS: dict[type[Law], Measure] = {
    rank_sums.CramerVonMisesLaw: permutations.cramer_von_mises,
    rank_sums.WatsonLaw: permutations.watson,
    rank_sums.AndersonDarlingLaw: permutations.anderson_darling,
}
_SUMMED = Place(None, "summed over all the observations")
_MOST_COMPARED = 2000  # values, at which the pairs of samples are set against each other


class Comparison(NamedTuple):
    samples: Sequence[Any]
    names: Sequence[str]
    options: Options

    def design(self, has_ties: bool) -> str:
        *first, last = (f"{len(each):,}" for each in self.samples)
        sizes = last if len(first) > 1 and {*first} == {last} else f"{', '.join(first)} and {last}"
        count = "two" if len(first) == 1 else f"{len(self.samples):,}"
        return f"{count} samples of {sizes}" + ", conditional on their ties" * has_ties

    def of_two(self, family: type[Law], shape: dict[str, Any]) -> FitResult:
        (m, n), pooled = map(len, self.samples), Pooled.of(*self.samples)
        has_ties, details = len(pooled.values) < m + n, Details(samples=self.samples, names=self.names)
        if issubclass(family, SupremumLaw):
            if self.options.method == "simulated":
                raise ValueError(
                    "this statistic is never simulated, since its distribution is proved; "
                    "leave out the method"
                )
            ties = np.diff(pooled.counts, prepend=0).tolist() if has_ties else None
            law = family.from_parameters({"m": m, "n": n, "ties": ties} | shape)
            supremum = law.supremum(pooled)
            location, where = _at(pooled.values[supremum.index or 0])
            if supremum.opposite:
                where = (
                    f"upward {where} and downward {_at(pooled.values[supremum.opposite.index or 0]).where}"
                )
            return self._proved(Proof(supremum.value, law, Place(location, where)), has_ties, details)
        if isinstance(counted := self._counted(family, has_ties, m=m, n=n), rank_sums.SumLaw):
            return self._proved(Proof(counted.value_of(pooled), counted, _SUMMED), has_ties, details)
        return self._permuted(
            Pooling.of(self.samples), _SUMS[family], family.title, {"m": m, "n": n}, _SUMMED, details
        )

    def of_more(self, statistic: str) -> FitResult:
        pooling, count = Pooling.of(self.samples), len(self.samples)
        sizes = {"samples": count} | ({"n": len(self.samples[0])} if len({*pooling.sizes}) == 1 else {})
        if statistic != KOLMOGOROV_SMIRNOV:
            details = self._differing(*_pair_of_the_largest_sum(pooling))
            title = "Anderson–Darling statistic for several samples"
            return self._permuted(pooling, permutations.anderson_darling, title, sizes, _SUMMED, details)
        spread = permutations.spread_of(pooling, pooling.labels)
        value = pooling.values[spread.argmax()]
        heights = [Fraction(int(np.searchsorted(each, value, "right")), len(each)) for each in self.samples]
        details = self._differing(heights.index(max(heights)), heights.index(min(heights)))
        if law := "n" in sizes and self._counted(BirnbaumHallLaw, pooling.has_ties, **sizes):
            return self._proved(Proof(max(heights) - min(heights), law, _at(value)), False, details)
        return self._permuted(
            pooling, permutations.largest_difference, BirnbaumHallLaw.title, sizes, _at(value), details
        )

    def _differing(self, *pair: int) -> Details:
        one, other = (self.names[each] for each in sorted(pair))
        return Details(samples=self.samples, names=self.names, differing=f"{one} and {other} differ most")

    def _counted(self, family: type[Law], has_ties: bool, **sizes: int) -> Law | None:
        if not has_ties and self.options.method != "simulated":
            with suppress(ValueError):  # there are too many orderings
                return family.from_parameters(sizes)
        return None

    def _proved(self, proof: Proof, has_ties: bool, details: Details) -> FitResult:
        return proved_result(
            proof._replace(place=_with_the_pair(proof.place, details)),
            self.options.alpha,
            self.design(has_ties),
            details=details,
        )

    def _permuted(
        self,
        pooling: Pooling,
        measure: Measure,
        title: str,
        sizes: dict[str, int],
        place: Place,
        details: Details,
    ) -> FitResult:
        options, design = self.options, self.design(pooling.has_ties)
        options.refuse_if_exact(f"this statistic with {design}")
        count = options.simulations_or(
            simulations_of_size(len(pooling.labels) * max(len(self.samples) // 3, 1))
        )
        distribution = SimulatedDistribution(
            permutations.permuted(pooling, measure, count, options.seed), False, title, sizes, None
        )
        statistic = float(measure(pooling, pooling.labels))
        return simulated_result(
            statistic, distribution, _with_the_pair(place, details), options.alpha, design, {}, details
        )


def _with_the_pair(place: Place, details: Details) -> Place:
    return place._replace(where="; ".join(filter(None, (place.where, details.differing))))


def _pair_of_the_largest_sum(pooling: Pooling) -> tuple[int, int]:
    """Each pair's squared differences are weighted as in the statistic."""
    total, sizes = len(pooling.labels), pooling.sizes
    places = np.searchsorted(pooling.ends, np.linspace(1, total - 1, min(total - 1, _MOST_COMPARED)))
    pooled = np.minimum(pooling.ends[places], total - 1) / total
    heights = np.array(
        [pooling.heights(pooling.labels, each)[places] for each in range(len(sizes))]
    ) / np.sqrt(pooled * (1 - pooled))
    products = heights @ heights.T
    sums = (np.add.outer(products.diagonal(), products.diagonal()) - 2 * products) / np.add.outer(
        1 / sizes, 1 / sizes
    )
    np.fill_diagonal(sums, -1)
    return divmod(int(sums.argmax()), len(sizes))


def _at(value: Any) -> Place:
    if isinstance(value, np.floating):
        return Place(float(value), f"at the observation {format_float(float(value))}")
    return Place(value, f"at the observation {value}")
