"""The standard members of the families. Each has a concave log-density."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from crittables.common.arrays import Floats

Derivatives = tuple[Any, Any, Any]  # a function's value, slope and curvature


@dataclass(frozen=True)
class Shape(ABC):
    @abstractmethod
    def cdf(self, z: Floats) -> Any: ...

    @abstractmethod
    def log_tail(self, z: Floats, is_upper: Any) -> Any:
        """log(1 − F) where `is_upper`, and elsewhere log F."""

    @abstractmethod
    def log_density(self, z: Floats) -> Derivatives: ...

    @abstractmethod
    def at_hazard(self, hazard: Floats) -> Any:
        """The z at which −log(1 − F) has this value."""

    def draw(self, generator: np.random.Generator, size: tuple[int, int]) -> Any:
        return self.at_hazard(generator.standard_exponential(size))

    def log_survival(self, z: Floats) -> Derivatives:
        log_sf, (log_density, slope, _) = self.log_tail(z, True), self.log_density(z)
        rate = np.exp(log_density - log_sf)
        return log_sf, -rate, -rate * (rate + slope)


class Normal(Shape):
    def cdf(self, z: Floats) -> Any:
        return special.ndtr(z)

    def log_tail(self, z: Floats, is_upper: Any) -> Any:
        return special.log_ndtr(np.where(is_upper, -z, z))

    def log_density(self, z: Floats) -> Derivatives:
        return -(z * z + math.log(math.tau)) / 2, -z, np.full_like(z, -1)

    def at_hazard(self, hazard: Floats) -> Any:
        return -special.ndtri(np.exp(-hazard))

    def draw(self, generator: np.random.Generator, size: tuple[int, int]) -> Any:
        return generator.standard_normal(size)


class Logistic(Shape):
    def cdf(self, z: Floats) -> Any:
        return 1 / (1 + np.exp(-z))

    def log_tail(self, z: Floats, is_upper: Any) -> Any:
        return np.minimum(np.where(is_upper, -z, z), 0) - np.log1p(np.exp(-np.abs(z)))

    def log_density(self, z: Floats) -> Derivatives:
        distance, slope = np.abs(z), np.tanh(z / -2)
        return 2 * np.log((1 + np.abs(slope)) / 2) - distance, slope, (slope * slope - 1) / 2

    def at_hazard(self, hazard: Floats) -> Any:
        return np.log(np.expm1(hazard))


class Exponential(Shape):
    def cdf(self, z: Floats) -> Any:
        return -np.expm1(-z)

    def log_tail(self, z: Floats, is_upper: Any) -> Any:
        return -z if is_upper is True else np.where(is_upper, -z, np.log(self.cdf(np.maximum(z, 0))))

    def log_density(self, z: Floats) -> Derivatives:
        return -z, np.full_like(z, -1), np.zeros_like(z)

    def at_hazard(self, hazard: Floats) -> Any:
        return hazard


class SmallestExtreme(Shape):
    """SciPy's gumbel_l: the logarithm of a Weibull variable."""

    def cdf(self, z: Floats) -> Any:
        return -np.expm1(-np.exp(z))

    def log_tail(self, z: Floats, is_upper: Any) -> Any:
        upper = -np.exp(z)
        return (
            upper
            if is_upper is True
            else np.where(is_upper, upper, np.where(z < -40, z, np.log(-np.expm1(upper))))
        )

    def log_density(self, z: Floats) -> Derivatives:
        curvature = -np.exp(z)
        return z + curvature, 1 + curvature, curvature

    def at_hazard(self, hazard: Floats) -> Any:
        return np.log(hazard)


class LargestExtreme(Shape):
    """SciPy's gumbel_r, the mirror image of the smallest extreme value."""

    def cdf(self, z: Floats) -> Any:
        return np.exp(-np.exp(-z))

    def log_tail(self, z: Floats, is_upper: Any) -> Any:
        return SmallestExtreme().log_tail(-z, np.logical_not(is_upper))

    def log_density(self, z: Floats) -> Derivatives:
        curvature = -np.exp(-z)
        return curvature - z, -curvature - 1, curvature

    def at_hazard(self, hazard: Floats) -> Any:
        return -np.log(-np.log(-np.expm1(-hazard)))


@dataclass(frozen=True, eq=False)
class LogGamma(Shape):
    """The logarithm of a gamma variable, which itself can underflow if the shape `a` is small."""

    a: Any  # one number, or a column with one for each sample

    def cdf(self, z: Floats) -> Any:
        return np.exp(self.log_tail(z, False))

    def log_tail(self, z: Floats, is_upper: Any) -> Any:
        a, z, is_upper = np.broadcast_arrays(self.a, z, is_upper)
        x = np.exp(z)
        below = special.gammainc(a, x)
        tail, is_small = np.where(is_upper, 1 - below, below), is_upper & (below > 0.999)
        tail[is_small] = special.gammaincc(a[is_small], x[is_small])  # it is several times slower
        if not (is_far := (z < -600) | (tail < 1e-290)).any():
            return np.log(tail)
        density = self.log_density(z)[0]  # far out, a tail is the density over the slope of its logarithm
        beyond = np.where(z == -np.inf, z, density - np.log(np.abs(a - x)))
        return np.where(
            is_far, np.where(is_upper == (x > a), beyond, np.log1p(-np.exp(beyond))), np.log(tail)
        )

    def log_density(self, z: Floats) -> Derivatives:
        curvature = -np.exp(z)
        return self.a * z + curvature - special.gammaln(self.a), self.a + curvature, curvature

    def at_hazard(self, hazard: Floats) -> Any:
        return np.log(special.gammainccinv(self.a, np.exp(-hazard)))

    def draw(self, generator: np.random.Generator, size: tuple[int, int]) -> Any:
        if self.a >= 0.1:
            return np.log(generator.standard_gamma(self.a, size))
        return (
            np.log(generator.standard_gamma(self.a + 1, size)) - generator.standard_exponential(size) / self.a
        )
