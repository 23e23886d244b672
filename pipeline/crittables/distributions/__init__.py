"""The families of statistics, one file each, and the root-finder that they share."""

from crittables.distributions.alternatives import Lehmann
from crittables.distributions.base import CriticalValue, Distribution
from crittables.distributions.kac import Kac
from crittables.distributions.pyke import Pyke
from crittables.distributions.renyi import Renyi
from crittables.distributions.renyi2 import TwoSampleRenyi
from crittables.distributions.smirnov import Smirnov

# The registry: specs, the command line, the schema and the site learn every family from here.
_REGISTERED: tuple[type[Distribution], ...] = (Renyi, Kac, Pyke, Smirnov, TwoSampleRenyi)
FAMILIES = {family.family: family for family in _REGISTERED}

__all__ = [
    "FAMILIES",
    "CriticalValue",
    "Distribution",
    "Kac",
    "Lehmann",
    "Pyke",
    "Renyi",
    "Smirnov",
    "TwoSampleRenyi",
]
