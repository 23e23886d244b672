"""Any continuous distribution of SciPy's, fitted by SciPy to one complete sample at a time."""

import math
import warnings
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from scipy import optimize

from crittables.common.arrays import Floats
from crittables.simulation.families import Family
from crittables.simulation.likelihood import Part, Samples
from crittables.simulation.models import Fit, Model, Parameters

_RESTARTS = 3


@dataclass(frozen=True, eq=False)
class OfSciPy(Family):
    """Its parameters are the shapes, loc and scale, on an axis where the sample is standardised."""

    distribution: Any
    names: tuple[str, ...]
    fixed: Mapping[str, float]
    centre: float
    unit: float
    is_slow = True

    @property
    def is_circular(self) -> bool:  # type: ignore[override]
        return bool(self.distribution.name == "vonmises")

    @property
    def estimated(self) -> int:
        return len(self.names) - len(self.fixed)

    def fit(self, samples: Samples, is_complete: bool, near: Floats | None) -> Floats:
        found = np.full((len(self.names), len(next(samples.parts()).low)), math.nan)
        with warnings.catch_warnings(action="ignore"):
            for row in range(found.shape[1]):
                with suppress(RuntimeError, ValueError, ArithmeticError):  # SciPy's FitError is the first
                    found[:, row] = self._fit_one(samples.only([row]), near)
        return found

    def _fit_one(self, sample: Samples, near: Floats | None) -> Floats:
        y = np.concatenate([_spread_out(part) for part in sample.parts()])
        if near is None:  # SciPy's search often stops short, so it gets two starts, and goes on from each
            candidates = [self._scipys(y, None), self._in_units(y)]
            for _ in range(_RESTARTS):
                candidates += [self._scipys(y, each) for each in candidates[-2:]]
        else:
            candidates = [near if sample.intervals else self._scipys(y, near)]
        if sample.intervals:
            candidates = [self._improved(each, sample) for each in candidates]
        likelihoods = [self._log_likelihood(each, sample) for each in candidates]
        if max(likelihoods) == -math.inf:
            raise ValueError("no estimate has a likelihood")
        return candidates[int(np.argmax(likelihoods))]

    def _scipys(self, y: Floats, near: Floats | None, fixed: Parameters | None = None) -> Floats:
        held = {f"f{name}": value for name, value in (fixed or self.fixed).items()}
        shapes, start = ((), {}) if near is None else (near[:-2], {"loc": near[-2], "scale": near[-1]})
        try:
            return np.array(self.distribution.fit(y, *shapes, **start, **held))
        except TypeError:  # it has a formula, and takes no start
            return np.array(self.distribution.fit(y, **held))
        except (RuntimeError, ValueError):
            return np.full(len(self.names), math.nan)

    def _in_units(self, y: Floats) -> Floats:
        """SciPy's fit to the values as they were given."""
        fixed = self.named(*map(self.fixed.get, self.names))
        *shapes, loc, scale = self._scipys(y * self.unit + self.centre, None, fixed)
        return np.array([*shapes, (loc - self.centre) / self.unit, scale / self.unit])

    def _improved(self, start: Floats, sample: Samples) -> Floats:
        """To the maximum for intervals.

        SciPy would take each unit's interval by itself, which is far slower.
        """
        is_free, point = np.array([name not in self.fixed for name in self.names]), start.copy()

        def loss(free: Floats) -> float:
            point[is_free] = free
            return -self._log_likelihood(point, sample, least=1e-300)

        simplex = start[is_free] + 0.05 * np.eye(self.estimated + 1, self.estimated)
        point[is_free] = optimize.fmin(loss, start[is_free], xtol=1e-3, initial_simplex=simplex, disp=False)
        return point

    def _log_likelihood(self, parameters: Floats, sample: Samples, least: float = 0.0) -> float:
        total, exact, intervals = 0.0, sample.exact, sample.intervals
        if exact:  # an estimate may put the end of the support on an observation, but for a rounding error
            inward = exact.low + 1e-12 * (exact.low.mean() - exact.low)
            total += exact.total(self.distribution.logpdf(inward, *parameters))[0]
        if intervals:
            low, high = self.cdf(np.array(intervals[:2]), parameters)
            total += intervals.total(np.log(np.where(intervals.counts, np.maximum(high - low, least), 1)))[0]
        return -math.inf if math.isnan(total) else total

    def named(self, *parameters: Any) -> dict[str, Any]:
        """In the units of the observations."""
        stretches: dict[str, Any] = {
            "loc": lambda loc: loc * self.unit + self.centre,
            "scale": lambda scale: scale * self.unit,
        }
        given = zip(self.names, parameters, strict=True)
        return {name: stretches.get(name, float)(value) for name, value in given if value is not None}

    def cdf(self, y: Any, parameters: Any) -> Any:
        return self.distribution.cdf(y, *parameters)

    def sf(self, y: Any, parameters: Any) -> Any:
        return self.distribution.sf(y, *parameters)

    def at_hazard(self, hazard: Floats, parameters: Floats) -> Any:
        return self.distribution.ppf(-np.expm1(-hazard), *parameters)

    def draw(self, generator: np.random.Generator, parameters: Floats, size: tuple[int, int]) -> Any:
        return self.distribution.rvs(*parameters, size=size, random_state=generator)


def _spread_out(part: Part) -> Floats:
    middles = part.middles()[0]
    return middles if part.counts is None else np.repeat(middles, part.counts[0].astype(np.int64))


def _model(distribution: Any, names: tuple[str, ...], x: Floats, fixed: Parameters) -> Model:
    if distribution.name == "vonmises":  # SciPy fits it only in radians
        fixed = {"scale": 1.0, **fixed}
    centre, unit = fixed.get("loc", float(np.median(x))), fixed.get("scale", float(x.std()) or 1.0)
    held = {name: {"loc": 0.0, "scale": 1.0}.get(name, value) for name, value in fixed.items()}
    family = OfSciPy(distribution, names, held, centre, unit)
    return Model(family, lambda x: (x - centre) / unit, lambda y: y * unit + centre, family.named)


def fit_of_scipy(distribution: Any, names: tuple[str, ...]) -> Fit:
    """`names` are those of all its parameters."""
    estimated = names[:-1] if distribution.name == "vonmises" else names
    return Fit(distribution.name, estimated, partial(_model, distribution, names))
