"""The public name of the independent recheck."""

from crittables.independent.recheck import (
    coverage,
    critical_value_faults,
    lacks_finite_value,
    power_faults,
    probability_faults,
)
from crittables.independent.statistics import seconds

__all__ = [
    "coverage",
    "critical_value_faults",
    "lacks_finite_value",
    "power_faults",
    "probability_faults",
    "seconds",
]
