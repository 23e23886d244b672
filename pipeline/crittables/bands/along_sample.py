"""A confidence band laid along a sample: limits on F(x) between one observation and the next."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from crittables.bands.kinds import ConfidenceBand, confidence_band, kac_band
from crittables.common.arguments import Number, exact
from crittables.common.arrays import Floats
from crittables.common.formatting import format_exact
from crittables.distributions.parameters import LARGEST_SAMPLE
from crittables.samples.designs import Design, PoissonCount
from crittables.samples.sequences import sorted_observations


@dataclass(frozen=True)
class SampleBand:
    """From edges[i] up to edges[i + 1], counts[i] observations are ≤ x and lower[i] ≤ F(x) ≤ upper[i]."""

    edges: Floats
    counts: NDArray[np.int64]
    empirical: Floats
    lower: Floats
    upper: Floats
    title: str
    design: str
    ranked: ConfidenceBand | None = None  # the bounds by rank; Kac's band has none


def sample_band(design: Design, level: Number, kind: str) -> SampleBand:
    """A censored sample gets the part of the band for all its units that was seen, which covers no less."""
    x, units, stop = design.failures, design.n, design.stop
    band = confidence_band(units, level, kind)
    end = stop if stop is not None else x[-1] if len(x) < units else math.inf
    edges, counts = _steps(x, end)
    lower, upper = np.append(0.0, band.lower)[counts], np.append(band.upper, 1.0)[counts]
    coverage = f"{'' if end == math.inf else 'at least '}{_rounded_down(band.coverage)}"
    title = f"{_percent(level)} confidence band ({band.kind}), coverage {coverage}"
    return SampleBand(edges, counts, counts / units, lower, upper, title, design.description, band)


def kac_sample_band(sample: Iterable[Number], mean: Number, level: Number) -> SampleBand:
    x = sorted_observations("sample", sample, 0, LARGEST_SAMPLE)
    band = kac_band(mean, level)
    edges, counts = _steps(x, math.inf)
    lower, upper = band.limits(counts)
    title = f"{_percent(level)} confidence band (kac), coverage {_rounded_down(band.coverage)}"
    design = PoissonCount(x, len(x), exact("mean", mean)).description
    return SampleBand(edges, counts, counts / band.mean, lower, upper, title, design)


def _steps(x: Floats, end: float) -> tuple[Floats, NDArray[np.int64]]:
    values, repeats = np.unique(x, return_counts=True)
    return np.concatenate(([-math.inf], values, [end])), np.append(0, np.cumsum(repeats))


def _percent(level: Number) -> str:
    return f"{format_exact(100 * exact('level', level))}%"


def _rounded_down(coverage: float) -> str:
    return format_exact(Fraction(math.floor(exact("coverage", coverage) * 10**6), 10**6))
