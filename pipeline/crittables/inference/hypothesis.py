"""The hypothesised distribution function, and its values at a user's observations."""

import math
import warnings
from collections.abc import Callable, Mapping
from typing import Any, Protocol, TypeAlias

import numpy as np

from crittables.common.arguments import shown, suggestion
from crittables.samples.observations import Floats, plain


class HasCdf(Protocol):
    def cdf(self, x: Any, /) -> Any: ...


Cdf: TypeAlias = Callable[[Any], Any] | HasCdf

_NOISE = 1e-9  # what rounding or quadrature may add to a distribution function
_LEAST_JUMP = 1e-6
_PROBED_FOR_JUMPS = 64
_DISCRETE = "these tests hold only for a continuous distribution"


class Hypothesis:
    """A continuous distribution function, checked wherever it is evaluated."""

    def __init__(self, cdf: Cdf) -> None:
        owner = getattr(cdf, "__self__", cdf)
        lineage = {kind.__name__ for kind in type(getattr(owner, "dist", owner)).__mro__}
        if lineage & {"rv_discrete", "DiscreteDistribution"}:
            raise ValueError(f"cdf belongs to a discrete distribution; {_DISCRETE}")
        function = getattr(cdf, "cdf", cdf)
        if not callable(function):
            raise ValueError(f"cdf must be a function or a frozen SciPy distribution, not {shown(cdf)}")
        self._function = function
        inverses = (getattr(owner, name, None) for name in ("ppf", "icdf", "inv_cdf"))
        self._inverse = next(filter(None, inverses), None)

    def at(self, x: Floats) -> Floats:
        """F at increasing points."""
        u = self._evaluate(x)
        for index in np.flatnonzero(~((u >= -_NOISE) & (u <= 1 + _NOISE)))[:1]:
            raise ValueError(f"cdf must be from 0 to 1, but cdf({plain(x[index])}) = {plain(u[index])}")
        rising = np.maximum.accumulate(u)
        for index in np.flatnonzero(u < rising - _NOISE)[:1]:
            peak = int(np.argmax(u[:index]))
            raise ValueError(
                f"cdf must not decrease, but cdf({plain(x[peak])}) = {u[peak]:.10g} "
                f"and cdf({plain(x[index])}) = {u[index]:.10g}"
            )
        self._refuse_jumps(x, u)
        return np.clip(rising, 0.0, 1.0)

    def quantile(self, u: float) -> float | None:
        """The x with F(x) = u, if it is finite and the distribution can tell it."""
        x = float(self._inverse(u)) if self._inverse and 0 < u < 1 else math.nan
        return x if math.isfinite(x) else None

    def _evaluate(self, x: Floats) -> Floats:
        if not len(x):
            return np.empty(0)
        try:
            u = np.asarray(self._function(x.copy()), dtype=np.float64)
            if u.shape == x.shape:
                return u
        except (TypeError, ValueError, AttributeError):
            pass  # it may take one number at a time
        try:
            return np.array([float(self._function(point)) for point in x.tolist()])
        except TypeError as error:
            raise ValueError(
                f"cdf must take one number and return one, with all its parameters given ({error})"
            ) from error

    def _refuse_jumps(self, x: Floats, u: Floats) -> None:
        """A discrete law hidden in a function: F rises at an observation, but not just before it."""
        probed = np.flatnonzero(u > _LEAST_JUMP)
        probed = probed[:: 1 + len(probed) // _PROBED_FOR_JUMPS]
        points = x[probed]
        # The gap is wide enough to survive a shift or a change of scale inside the function.
        gap = np.maximum(np.abs(points) * 1e-13, 1e-300)
        before, earlier = self._evaluate(points - gap), self._evaluate(points - 1000 * gap)
        jumps = u[probed] - before
        for index in np.flatnonzero((jumps > _LEAST_JUMP) & (jumps > 10 * (before - earlier)))[:1]:
            raise ValueError(f"cdf jumps by {jumps[index]:.3g} at {plain(points[index])}; {_DISCRETE}")


def warn_of_oddities(x: Floats, u: Floats) -> None:
    """Warn of what has probability 0 under the hypothesis."""
    repeats = x[1:][x[1:] == x[:-1]]
    if len(repeats):
        warnings.warn(
            f"the sample has ties: {len(repeats):,} of {len(x):,} observations repeat another "
            f"(the first is {plain(repeats[0])}); the p-value is exact only for unrounded data",
            stacklevel=3,
        )
    outside = x[(u == 0) | (u == 1)]
    if len(outside):
        warnings.warn(
            f"F is 0 or 1 at {len(outside):,} of {len(x):,} observations (the first is {plain(outside[0])}): "
            "they are outside the support, on its edge or far in a tail; check the parameters and units",
            stacklevel=3,
        )


def named_distribution(name: str, parameters: Mapping[str, float]) -> Any:
    """SciPy's continuous distribution of that name, frozen at the parameters."""
    from scipy import stats

    families = {key: each for key, each in vars(stats).items() if isinstance(each, stats.rv_continuous)}
    key = name.strip().casefold()
    if isinstance(vars(stats).get(key), stats.rv_discrete):
        raise ValueError(f"{key} is a discrete distribution; {_DISCRETE}")
    if key not in families:
        usual = {"normal": "norm", "gaussian": "norm", "exponential": "expon", "weibull": "weibull_min"}
        raise ValueError(
            f"{shown(name)} is not a continuous distribution of scipy.stats, such as norm, expon, "
            f"weibull_min, lognorm, gamma or uniform{suggestion(usual.get(key, key), families)}"
        )
    shapes = (families[key].shapes or "").replace(",", " ").split()
    known = [*shapes, "loc", "scale"]
    spelling = {each.casefold(): each for each in known}
    given: dict[str, float] = {}
    for each, value in parameters.items():
        if each.casefold() not in spelling:
            meant = shapes[0] if each.casefold() == "shape" and len(shapes) == 1 else each
            hint = "" if meant.casefold() == "shape" else suggestion(meant, known)
            raise ValueError(f"{key} has no parameter {shown(each)}, only {', '.join(known)}{hint}")
        given[spelling[each.casefold()]] = value
    if missing := [shape for shape in shapes if shape not in given]:
        raise ValueError(f"{key} needs a value for {' and '.join(missing)}, as in --param {missing[0]}=2")
    frozen = families[key](**given)
    with np.errstate(all="ignore"):
        if math.isnan(frozen.support()[0]):
            settings = ", ".join(f"{each}={plain(value)}" for each, value in given.items())
            raise ValueError(f"{key} is not defined for {settings}")
    return frozen
