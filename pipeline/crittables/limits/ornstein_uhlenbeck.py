"""The supremum of the stationary Ornstein–Uhlenbeck process with correlation exp(−|t|).

The chance of starting below x and reaching it within a time t has the Laplace transform
φ(x) u'(x) / (s² u(x)) in t, where u'' = y u' + s u. Talbot's contour inverts it.
"""

import cmath
import math
from dataclasses import dataclass

import numpy as np

from crittables.compiling.entries import compiled

# The upper half of Talbot's contour for t = 1, with Weideman's parameters; the error falls as 3.89^−points.
_POINTS = 26
_ANGLES = np.pi * np.arange(1, _POINTS, 2) / _POINTS
_CONTOUR = _POINTS * (0.5017 * _ANGLES / np.tan(0.6407 * _ANGLES) - 0.6122 + 0.2645j * _ANGLES)
_TANGENT = (
    0.5017 * (1 / np.tan(0.6407 * _ANGLES) - 0.6407 * _ANGLES / np.sin(0.6407 * _ANGLES) ** 2) + 0.2645j
)
_WEIGHTS = 2 * np.exp(_CONTOUR) * _TANGENT / _CONTOUR**2

_TAYLOR_TERMS = 26
# The integration starts so far back that an error in its first value shrinks by exp(−_FORGETTING).
_FORGETTING = 42.0


@dataclass(frozen=True)
class OrnsteinUhlenbeckSupremum:
    two_sided: bool
    length: float

    @property
    def spread(self) -> float:
        return 1.0

    @property
    def least(self) -> float:
        return 0.0 if self.two_sided else -math.inf

    def tail(self, x: float) -> float:
        slopes = [_log_slope(x, s, self.two_sided) for s in _CONTOUR / self.length]
        reaches = self.length * float((_WEIGHTS * slopes).imag.sum())
        tail = math.erfc(x / math.sqrt(2)) / 2 + reaches * math.exp(-x * x / 2) / math.sqrt(math.tau)
        return 2 * tail if self.two_sided else tail


@compiled
def _log_slope(x: float, s: complex, even: bool) -> complex:
    """u'(x)/u(x) for the solution of u'' = y u' + s u that is even, or else is small at −∞."""
    stiffness = math.sqrt(abs(s)) + 3
    distance = forgotten = 0.0
    while forgotten < _FORGETTING and not (even and distance >= x):
        step = 2 / (abs(x - distance) + stiffness)
        distance += step
        forgotten += step * cmath.sqrt((x - distance) ** 2 + 4 * s).real
    if even and distance >= x:
        distance, slope = x, 0j
    else:
        slope = (x - distance + cmath.sqrt((x - distance) ** 2 + 4 * s)) / 2

    while distance > 0:
        y = x - distance
        step = min(2 / (abs(y) + stiffness), distance)
        # Terms of the Taylor series of u(y + step)/u(y), each from the two before it.
        before, term = 1 + 0j, slope * step
        value, derivative = before + term, term
        for k in range(2, _TAYLOR_TERMS):
            before, term = term, (y * term + (s + (k - 2)) * before * (step / (k - 1))) * (step / k)
            value += term
            derivative += k * term
        slope = derivative / value / step
        distance -= step
    return slope
