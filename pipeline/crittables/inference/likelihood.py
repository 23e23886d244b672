"""The log-likelihood of one sample, from SciPy's own functions."""

from typing import Any

import numpy as np

from crittables.samples.observations import Observations


@np.errstate(all="ignore")
def log_likelihood_of(data: Observations, distribution: Any) -> float | None:
    if not all(hasattr(distribution, name) for name in ("logpdf", "logsf")):
        return None
    design, recording = data
    low, high = recording.ends(recording.snapped(design.failures))
    is_exact = low == high
    exact, low, high = (
        low[is_exact],
        low[~is_exact],
        np.minimum(high[~is_exact], np.inf if design.stop is None else design.stop),
    )
    # Each probability comes from the tail that keeps its digits.
    below, above = distribution.cdf([low, high]), distribution.sf([low, high])
    shares = np.where(below[0] < 0.5, below[1] - below[0], above[0] - above[1])
    return float(
        distribution.logpdf(exact).sum() + np.log(shares).sum() + distribution.logsf(design.survivors).sum()
    )
