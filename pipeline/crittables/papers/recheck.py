"""A released name for the independent recheck, which lives in `verification`."""

from crittables.verification.independent.cost import seconds
from crittables.verification.independent.recheck import (
    coverage,
    critical_value_faults,
    lacks_finite_value,
    power_faults,
    probability_faults,
)

__all__ = [
    "coverage",
    "critical_value_faults",
    "lacks_finite_value",
    "power_faults",
    "probability_faults",
    "seconds",
]
