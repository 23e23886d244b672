"""The families of statistics, one file each, and the root-finder that they share."""

from collections.abc import Iterable, Mapping

from crittables.common import arguments
from crittables.distributions.alternatives import Lehmann
from crittables.distributions.critical import CriticalValue, LocalCriticalValue
from crittables.distributions.distribution import Distribution, distribution_of, law_of
from crittables.distributions.families.berk_jones import BerkJones, BerkJonesLaw
from crittables.distributions.families.birnbaum_hall import BirnbaumHall, BirnbaumHallLaw
from crittables.distributions.families.kac import Kac, KacLaw
from crittables.distributions.families.kuiper import Kuiper, KuiperLaw
from crittables.distributions.families.kuiper2 import TwoSampleKuiper, TwoSampleKuiperLaw
from crittables.distributions.families.lilliefors_exponential import (
    LillieforsExponential,
    LillieforsExponentialLaw,
)
from crittables.distributions.families.lilliefors_normal import LillieforsNormal, LillieforsNormalLaw
from crittables.distributions.families.local_levels import LocalLevels, LocalLevelsLaw
from crittables.distributions.families.pyke import Pyke, PykeLaw
from crittables.distributions.families.rank_sums import (
    AndersonDarlingLaw,
    CramerVonMisesLaw,
    TwoSampleAndersonDarling,
    TwoSampleCramerVonMises,
    TwoSampleWatson,
    WatsonLaw,
)
from crittables.distributions.families.renyi import KolmogorovSmirnov, Renyi, RenyiLaw
from crittables.distributions.families.renyi2 import TwoSampleRenyi, TwoSampleRenyiLaw
from crittables.distributions.families.smirnov import Smirnov, SmirnovLaw
from crittables.distributions.law import KOLMOGOROV_SMIRNOV_NAMES, Event, Law

# The registry: specs, the command line, the schema and the site learn every family from here.
_REGISTERED: tuple[type[Law], ...] = (
    RenyiLaw,
    KacLaw,
    PykeLaw,
    SmirnovLaw,
    TwoSampleRenyiLaw,
    KuiperLaw,
    BerkJonesLaw,
    LocalLevelsLaw,
    LillieforsExponentialLaw,
    TwoSampleKuiperLaw,
    LillieforsNormalLaw,
    CramerVonMisesLaw,
    WatsonLaw,
    AndersonDarlingLaw,
    BirnbaumHallLaw,
)
FAMILIES = {law.family: law for law in _REGISTERED}
KOLMOGOROV_SMIRNOV = KOLMOGOROV_SMIRNOV_NAMES[0]  # the statistic of a test, unless another is named
_SUMS = {name: name for name in ("anderson-darling", "cramer-von-mises", "watson")} | {
    "ad": "anderson-darling",
    "cvm": "cramer-von-mises",
}


def family_named(name: object, given: Mapping[str, object]) -> type[Law]:
    """Kolmogorov–Smirnov's is Rényi's family without a weight, or Smirnov's if the size m is `given`."""
    spelt = name.replace("–", "-").replace("_", "-") if isinstance(name, str) else name
    if isinstance(spelt, str) and (sum_name := _SUMS.get(spelt.strip().casefold().replace("é", "e"))):
        if given.get("m") is None:
            raise ValueError(
                f"for one sample, {sum_name} has no proved table, but `crittables simulate {sum_name} --n "
                "20` or simulated_table estimates one, also for a fitted distribution; for two samples, the "
                f"family is {sum_name}2"
            )
        spelt = f"{sum_name}2"
    chosen = arguments.choice("the family", spelt, (*KOLMOGOROV_SMIRNOV_NAMES, *FAMILIES))
    if chosen in FAMILIES:
        return FAMILIES[chosen]
    if given.get("weight") not in (None, "one", ["one"]):
        raise ValueError(
            "the Kolmogorov–Smirnov statistic has no weight; with a weight, the family is 'renyi'"
        )
    return RenyiLaw if given.get("m") is None else SmirnovLaw


def by_statistic(laws: Iterable[type[Law]]) -> dict[str, type[Law]]:
    """Under each name that a test's `statistic` may give them."""
    return {name: law for law in laws for name in (*law.also_called, law.family)}


__all__ = [
    "FAMILIES",
    "KOLMOGOROV_SMIRNOV",
    "BerkJones",
    "BirnbaumHall",
    "CriticalValue",
    "Distribution",
    "Event",
    "Kac",
    "KolmogorovSmirnov",
    "Kuiper",
    "Law",
    "Lehmann",
    "LillieforsExponential",
    "LillieforsNormal",
    "LocalCriticalValue",
    "LocalLevels",
    "Pyke",
    "Renyi",
    "Smirnov",
    "TwoSampleAndersonDarling",
    "TwoSampleCramerVonMises",
    "TwoSampleKuiper",
    "TwoSampleRenyi",
    "TwoSampleWatson",
    "by_statistic",
    "distribution_of",
    "family_named",
    "law_of",
]
