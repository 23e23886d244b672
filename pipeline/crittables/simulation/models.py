"""The distributions that can be fitted, under SciPy's names. Each is a family on an axis of its own."""

import math
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from crittables.common.arrays import Floats
from crittables.simulation.families import Family, Gamma, LocationScale
from crittables.simulation.shapes import Exponential, LargestExtreme, Logistic, Normal, Shape, SmallestExtreme

Parameters = Mapping[str, float]
EXPONENTIAL, NORMAL = LocationScale(Exponential(), location=0.0), LocationScale(Normal())
_FARTHEST_HAZARD = 800.0  # its tail is 0 as a float


class Model(NamedTuple):
    family: Family
    transformed: Callable[[Any], Any]  # from the observations' units to the family's axis
    original: Callable[[Any], Any]  # the way back
    named: Callable[..., dict[str, Any]] = lambda *_: {}  # from the family's parameters to SciPy's
    start: float = -math.inf  # of the support


def given_model(knots: Floats, below: Floats, above: Floats) -> Model:
    """For a distribution that has these two tails at the knots. Its axis is −log(1 − F), which keeps both."""
    with np.errstate(divide="ignore"):
        hazards = np.where(below < 0.5, -np.log1p(-below), -np.log(above))
    hazards = np.minimum(np.maximum.accumulate(hazards), _FARTHEST_HAZARD)
    family = LocationScale(Exponential(), 0.0, 1.0)
    return Model(family, partial(np.interp, xp=knots, fp=hazards), partial(np.interp, xp=hazards, fp=knots))


def _of_values(shape: Shape, x: Floats, fixed: Parameters) -> Model:
    """The axis is centred on the data, in units of a power of two: no digit is lost, nothing overflows."""
    unit = math.ldexp(1, math.frexp(np.abs(x).max())[1] - 1)
    centre = fixed.get("loc", float(x[len(x) // 2])) / unit
    family = LocationScale(
        shape, 0.0 if "loc" in fixed else None, fixed["scale"] / unit if "scale" in fixed else None
    )

    def named(location: Any, scale: Any) -> dict[str, Any]:
        return {"loc": (location + centre) * unit, "scale": scale * unit}

    return Model(family, lambda x: x / unit - centre, lambda y: (y + centre) * unit, named)


def _on_logarithms(family: Family, named: Callable[..., Any], x: Floats, fixed: Parameters) -> Model:
    """`named` gets the unit first."""
    start = fixed.get("loc", 0.0)
    inside = x[x > start] - start
    unit = fixed.get("scale", float(inside[len(inside) // 2]) if len(inside) else 1.0)
    return Model(
        family,
        lambda x: np.log(np.maximum(x - start, 0) / unit),
        lambda y: start + np.exp(y) * unit,
        partial(named, unit),
        start,
    )


def _of_logarithms(shape: Shape, x: Floats, fixed: Parameters) -> Model:
    """SciPy's shape parameter is s, the scale of the logarithms, or c, its reciprocal."""
    family = LocationScale(
        shape, 0.0 if "scale" in fixed else None, 1 / fixed["c"] if "c" in fixed else fixed.get("s")
    )
    return _on_logarithms(
        family, lambda unit, location, s: {"s": s, "c": 1 / s, "scale": np.exp(location) * unit}, x, fixed
    )


def _gamma(x: Floats, fixed: Parameters) -> Model:
    return _on_logarithms(
        Gamma(fixed.get("a")),
        lambda unit, log_mean, a: {"a": a, "scale": np.exp(log_mean) / a * unit},
        x,
        fixed,
    )


def _exponential(x: Floats, fixed: Parameters, power: float = 1.0, stretch: float = 1.0) -> Model:
    start = fixed.get("loc", 0.0)
    unit = abs(float(x[-1] - start)) or 1.0
    return Model(
        EXPONENTIAL,
        lambda x: (np.maximum(x - start, 0) / unit) ** power,
        lambda y: start + y ** (1 / power) * unit,
        lambda _, mean: {"scale": mean ** (1 / power) * unit / stretch},
        start,
    )


def _weibull(x: Floats, fixed: Parameters) -> Model:
    return _exponential(x, fixed, fixed["c"]) if "c" in fixed else _of_logarithms(SmallestExtreme(), x, fixed)


def _pareto(x: Floats, fixed: Parameters) -> Model:
    """The logarithm of x, over its threshold, is exponential."""
    unit, start = fixed["scale"], fixed.get("loc", 0.0) + fixed["scale"]
    return Model(
        EXPONENTIAL,
        lambda x: np.log1p(np.maximum(x - start, 0) / unit),
        lambda y: start + np.expm1(y) * unit,
        lambda _, mean: {"b": 1 / mean},
        start,
    )


class Fit(NamedTuple):
    title: str
    parameters: tuple[str, ...]  # those that can be estimated
    model_for: Callable[[Floats, Parameters], Model]  # for these rising values and fixed parameters
    serves: Callable[[Parameters], bool] = lambda fixed: True  # otherwise SciPy's own fit does


FITS = {
    "norm": Fit("normal", ("loc", "scale"), partial(_of_values, Normal())),
    "lognorm": Fit("lognormal", ("s", "scale"), partial(_of_logarithms, Normal())),
    "expon": Fit("exponential", ("scale",), _exponential),
    "weibull_min": Fit("Weibull", ("c", "scale"), _weibull),
    "gamma": Fit("gamma", ("a", "scale"), _gamma, lambda fixed: "scale" not in fixed),
    "gumbel_l": Fit("smallest extreme value", ("loc", "scale"), partial(_of_values, SmallestExtreme())),
    "gumbel_r": Fit("largest extreme value", ("loc", "scale"), partial(_of_values, LargestExtreme())),
    "logistic": Fit("logistic", ("loc", "scale"), partial(_of_values, Logistic())),
    "fisk": Fit("log-logistic", ("c", "scale"), partial(_of_logarithms, Logistic())),
    "rayleigh": Fit("Rayleigh", ("scale",), partial(_exponential, power=2.0, stretch=math.sqrt(2))),
    "pareto": Fit("Pareto", ("b",), _pareto, lambda fixed: "scale" in fixed),
}
