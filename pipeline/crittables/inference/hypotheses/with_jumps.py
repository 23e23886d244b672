"""A given distribution with jumps."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any, NoReturn

import numpy as np
from flint import fmpq

from crittables.common.arrays import Floats
from crittables.inference.diagnostics.own_estimates import warn_if_fitted
from crittables.inference.diagnostics.values import warn_of_impossible, warn_of_outsiders
from crittables.inference.hypotheses import Hypothesis
from crittables.inference.hypotheses.function import Cdf, Function, with_an_inverse
from crittables.inference.hypotheses.jumps import Jumps, cdf_with_jumps
from crittables.inference.places import Proof
from crittables.inference.result import FitResult
from crittables.inference.statistics import Statistic
from crittables.samples.observations import Observations, Rounding

_THOUSANDTHS = np.linspace(0.001, 0.999, 999)


class WithJumps(Hypothesis):
    def __init__(
        self, cdf: Cdf | None, function: Function | None, jumps: Jumps | None, data: Observations
    ) -> None:
        """`function` is None if `cdf` is a table."""
        self._design = design = data.design
        x, stop = design.failures, design.stop
        self._cdf = cdf_with_jumps(cdf, function, jumps, design.n, x if stop is None else np.append(x, stop))
        self._owner = function.owner if function and jumps is None else None
        self.jumps, smooth = self._cdf.places, np.empty(0)
        if function and not function.is_discrete:
            function.refuse_jumps(x, None if isinstance(jumps, Mapping) else self.jumps)
            smooth = function.quantiles(_THOUSANDTHS)
        self.function = with_an_inverse(self._cdf.cdf, np.union1d(self.jumps, smooth[np.isfinite(smooth)]))
        if (stop is None and not design.is_complete) or not data.recording.is_exact:
            raise ValueError(
                "a hypothesis with jumps needs exact values, in a complete sample or one that was stopped at "
                f"a fixed time (stopped_at); no distribution is proved for this design ({data.description})"
            )

    def continuous_part(self, x: Floats) -> Floats:
        return x[:0] if self._cdf.between is None else x[~self._cdf.jumps_at(x)]

    def adapted(self, rounding: Rounding, data: Observations) -> None:
        return None

    def level_at(self, x: float) -> float:
        return 1.0  # the proof sets the end of the range itself, exactly

    def proof(self, data: Observations, statistic: Statistic, alpha: Fraction) -> Proof:
        seen = fmpq(1) if data.design.stop is None else self._cdf.exact_level(data.design.stop)
        return self._cdf.proof(data.design, seen, statistic.shape.side)

    def experiment(self, data: Observations, statistic: Statistic) -> NoReturn:
        raise ValueError("simulation applies only to a continuous distribution")

    @property
    def distribution(self) -> Any:
        return self._owner

    def review(self, result: FitResult) -> None:
        x = self._design.failures
        between = x[~self._cdf.jumps_at(x)]
        if self._cdf.between is None:
            warn_of_impossible(between, len(x))
        else:
            warn_of_outsiders(between[np.isin(self._cdf.cdf(between), (0, 1))], len(x))
        warn_if_fitted(self._owner, self._design)
