"""Hall and Wellner's confidence band, for a sample that is censored at scattered times."""

import math
from fractions import Fraction

import numpy as np

from crittables.bands.along_sample import SampleBand
from crittables.common.arguments import Number, level
from crittables.common.formatting import format_exact
from crittables.distributions import KOLMOGOROV_SMIRNOV
from crittables.inference.statistics import Shape, statistic_for
from crittables.samples.designs import Design
from crittables.samples.observations import Recording
from crittables.simulation.experiment import Experiment
from crittables.simulation.loop import simulate, usual_simulations
from crittables.simulation.models import given_model


def hall_wellner_band(design: Design, confidence: Number) -> SampleBand:
    """Its width is simulated, with lives drawn from a line through Kaplan and Meier's steps."""
    wanted, units = level("level", confidence), design.seen()
    if len(np.unique(design.failures)) < 2:
        raise ValueError(
            "a band for a sample that is censored at scattered times needs two distinct failures"
        )
    (times,), ((heights,), divisors) = units.times, design.steps(units)
    assert divisors is not None
    values = np.unique(design.failures)
    before, after = (np.searchsorted(times, values, side) for side in ("left", "right"))
    middles, reach = (heights[before] + heights[after]) / 2, np.ptp(times)
    knots = np.r_[
        values[0] - (values[1] - values[0]) / 2, values, times[-1] + reach / design.n, times[-1] + reach
    ]
    below = np.r_[0, middles, min(heights[-1], (middles[-1] + 1) / 2), 1]
    experiment = Experiment(given_model(knots, below, 1 - below), design, Recording())
    count = max(min(usual_simulations(experiment), 9999), math.ceil(10 / (1 - wanted)) - 1)
    if count > 1_000_000:
        raise ValueError(f"a simulated band cannot reach the level {format_exact(wanted)}")
    statistic = statistic_for(design, KOLMOGOROV_SMIRNOV, Shape())
    simulated = simulate(experiment, np.array([0.0, 1.0]), statistic, count, 0).values
    steps = np.append(0, after)
    estimate, width = (
        heights[steps],
        simulated[math.ceil(wanted * Fraction(count + 1)) - 1] * divisors[0, steps],
    )
    title = f"{format_exact(100 * wanted)}% confidence band (Hall–Wellner), simulated from {count:,} samples"
    return SampleBand(
        np.r_[-math.inf, values, times[-1]],
        np.append(0, np.searchsorted(design.failures, values, "right")),
        estimate,
        np.maximum(estimate - width, 0),
        np.minimum(estimate + width, 1),
        title,
        f"{design.description}; it assumes that {design.assumption}",
    )
