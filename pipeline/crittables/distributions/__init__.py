"""The families of statistics, one file each, and the root-finder that they share."""

from crittables.distributions.alternatives import Lehmann
from crittables.distributions.critical import CriticalValue
from crittables.distributions.distribution import Distribution, distribution_of, law_of
from crittables.distributions.families.berk_jones import BerkJones, BerkJonesLaw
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
from crittables.distributions.families.renyi import Renyi, RenyiLaw
from crittables.distributions.families.renyi2 import TwoSampleRenyi, TwoSampleRenyiLaw
from crittables.distributions.families.smirnov import Smirnov, SmirnovLaw
from crittables.distributions.law import Event, Law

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
)
FAMILIES = {law.family: law for law in _REGISTERED}

__all__ = [
    "FAMILIES",
    "BerkJones",
    "CriticalValue",
    "Distribution",
    "Event",
    "Kac",
    "Kuiper",
    "Law",
    "Lehmann",
    "LillieforsExponential",
    "LillieforsNormal",
    "LocalLevels",
    "Pyke",
    "Renyi",
    "Smirnov",
    "TwoSampleKuiper",
    "TwoSampleRenyi",
    "distribution_of",
    "law_of",
]
