"""What the families share whose event T ≤ c is a band for the ordered observations."""

from abc import abstractmethod

from flint import fmpq

from crittables.common.arrays import Floats
from crittables.crossing.band import Band
from crittables.crossing.probability import ALWAYS, Probability
from crittables.distributions.alternatives import Alternative, warps
from crittables.distributions.law import Event, SupremumLaw
from crittables.distributions.suprema import Supremum


class BandLaw(SupremumLaw):
    has_power = True

    @abstractmethod
    def band(self, threshold: fmpq, strict: bool) -> Band:
        """The event T ≤ c, or T < c if `strict`."""

    @abstractmethod
    def supremum(self, sample: Floats) -> Supremum:
        """For the rising values of F at the observations; of a censored sample, at those that were seen."""

    def band_at_infinity(self, positive: bool) -> Band | None:
        """The event T < ∞ if `positive`, otherwise T = −∞. None if T is finite."""
        return None

    def probability(self, event: Event, threshold: fmpq) -> Probability:
        return self.band(threshold, event.strict).probability(event.outside)

    def at_infinity(self, event: Event) -> Probability:
        band = self.band_at_infinity(positive=event.strict)
        return super().at_infinity(event) if band is None else band.probability(event.outside)

    def tail_under(self, threshold: fmpq | None, alternative: Alternative) -> Probability:
        functions = warps(alternative)
        band = (
            self.band_at_infinity(positive=False) if threshold is None else self.band(threshold, strict=False)
        )
        return ALWAYS if band is None else band.mapped(*functions).probability(outside=True)
