"""Proved critical values for goodness-of-fit statistics of the Kolmogorov–Smirnov kind.

The names in `__all__` are the public interface. Submodules are private, apart from the formulas in `papers`.
Start with `table` or `KolmogorovSmirnov` for critical values, and with `fit_test`, `one_sample_test` or
`two_sample_test` for data. The works that docstrings cite are listed in docs/references.md.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from crittables.common import source as _source  # noqa: F401  (first, to note the files that the rest comes from)

if TYPE_CHECKING:
    from crittables.bands.kinds import ConfidenceBand, KacBand, confidence_band, kac_band
    from crittables.common.cautions import (
        CircleWarning,
        DataWarning,
        EstimatesWarning,
        PowerWarning,
        RoundingWarning,
    )
    from crittables.dataset.single import load_table
    from crittables.distributions import (
        BerkJones,
        BirnbaumHall,
        CriticalValue,
        Distribution,
        Kac,
        KolmogorovSmirnov,
        Kuiper,
        Lehmann,
        LillieforsExponential,
        LillieforsNormal,
        LocalCriticalValue,
        LocalLevels,
        Pyke,
        Renyi,
        Smirnov,
        TwoSampleAndersonDarling,
        TwoSampleCramerVonMises,
        TwoSampleKuiper,
        TwoSampleRenyi,
        TwoSampleWatson,
    )
    from crittables.distributions.events import (
        between_probability,
        line_probability,
        rank_probability,
        rectangle_probability,
    )
    from crittables.distributions.planning import least_n
    from crittables.inference.api.fits import exponential_test, fit_test, normality_test
    from crittables.inference.api.frames import compare_fits, run_tests
    from crittables.inference.api.one_sample import kac_test, one_sample_test
    from crittables.inference.api.two_samples import k_sample_test, two_sample_test
    from crittables.inference.result import FitResult
    from crittables.limits import LimitLaw
    from crittables.publish.simulated import simulated_table
    from crittables.publish.single import table
    from crittables.simulation.distribution import SimulatedDistribution

__version__ = "1.4.0"

__all__ = [
    "BerkJones",
    "BirnbaumHall",
    "CircleWarning",
    "ConfidenceBand",
    "CriticalValue",
    "DataWarning",
    "Distribution",
    "EstimatesWarning",
    "FitResult",
    "Kac",
    "KacBand",
    "KolmogorovSmirnov",
    "Kuiper",
    "Lehmann",
    "LillieforsExponential",
    "LillieforsNormal",
    "LimitLaw",
    "LocalCriticalValue",
    "LocalLevels",
    "PowerWarning",
    "Pyke",
    "Renyi",
    "RoundingWarning",
    "SimulatedDistribution",
    "Smirnov",
    "TwoSampleAndersonDarling",
    "TwoSampleCramerVonMises",
    "TwoSampleKuiper",
    "TwoSampleRenyi",
    "TwoSampleWatson",
    "between_probability",
    "compare_fits",
    "confidence_band",
    "exponential_test",
    "fit_test",
    "k_sample_test",
    "kac_band",
    "kac_test",
    "least_n",
    "line_probability",
    "load_table",
    "normality_test",
    "one_sample_test",
    "rank_probability",
    "rectangle_probability",
    "run_tests",
    "simulated_table",
    "table",
    "two_sample_test",
]

# Searched in this order on first use, so that the command line starts without NumPy.
_HOMES = (
    "distributions",
    "distributions.events",
    "distributions.planning",
    "bands.kinds",
    "common.cautions",
    "inference.api.fits",
    "inference.api.one_sample",
    "inference.api.two_samples",
    "simulation.distribution",
    "limits",
    "inference.api.frames",
    "dataset.single",
    "publish.single",
    "publish.simulated",
)


def __getattr__(name: str) -> Any:
    if name in __all__:
        for home in _HOMES:
            if value := getattr(import_module(f"{__name__}.{home}"), name, None):
                globals()[name] = value
                return value
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
