"""The hypothesised distribution function, and its values at a user's observations."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Any, Protocol, TypeAlias

import numpy as np

from crittables.common.arguments import Number
from crittables.common.arrays import Floats
from crittables.common.formatting import format_float, format_quoted
from crittables.inference.hypotheses.named import scipy_family, with_arguments


class HasCdf(Protocol):
    def cdf(self, x: Any, /) -> Any: ...


Cdf: TypeAlias = Callable[[Any], Any] | HasCdf | str | Mapping[Number, Number]

_NOISE = 1e-9  # what rounding or quadrature may add to a distribution function
_LEAST_JUMP = 5e-7
_PROBED_OBSERVATIONS, _PROBED_STRETCHES = 64, 12
_TWO_SAMPLES = "to compare two samples, use two_sample_test"
_STEPS = f"{_TWO_SAMPLES}; for a known F with jumps, give their places as jumps="


def _lineage(owner: object) -> set[str]:
    """The names of its classes, so that SciPy need not be loaded to tell."""
    return {kind.__name__ for kind in type(getattr(owner, "dist", owner)).__mro__}


class Function:
    """A distribution function, checked wherever it is evaluated."""

    def __init__(self, cdf: Cdf, args: Sequence[Any] = ()) -> None:
        if isinstance(args, str) or not isinstance(args, Iterable):
            raise ValueError(
                f"args must be a tuple of the distribution's parameters, not {format_quoted(args)}"
            )
        args = tuple(args)
        given: Any = scipy_family(cdf) if isinstance(cdf, str) else cdf
        owner = getattr(given, "__self__", given)
        lineage = _lineage(owner)
        if lineage & {"ECDFResult", "EmpiricalDistributionFunction", "ECDF"}:
            raise ValueError(f"cdf is a sample's empirical distribution, and not a known one; {_TWO_SAMPLES}")
        names_its_cdf = given is owner or getattr(given, "__name__", "") == "cdf"
        if (
            "rv_generic" in lineage
            and names_its_cdf
            and not hasattr(owner, "dist")
            and (args or isinstance(cdf, str))
        ):
            given = owner = with_arguments(owner, args)
            args = ()
        function = getattr(given, "cdf", given)
        if not callable(function):
            hint = f"; {_TWO_SAMPLES}" if isinstance(cdf, Iterable) else ""
            raise ValueError(
                f"cdf must be a function or a SciPy distribution, or its name, not {format_quoted(cdf)}{hint}"
            )
        self._function = (lambda x: function(x, *args)) if args else function
        self.owner: Any = owner  # the distribution, if the function belongs to one
        self.is_discrete = names_its_cdf and bool(lineage & {"rv_discrete", "DiscreteDistribution"})
        self.is_continuous = (
            names_its_cdf
            and "rv_continuous" in lineage
            and type(getattr(owner, "dist", owner)).__module__.startswith("scipy.")
        )
        inverses = (getattr(owner, name, None) for name in ("ppf", "icdf", "inv_cdf"))
        self.inverse: Any = next(filter(None, inverses), None)
        tails = (getattr(owner, name, None) for name in ("sf", "ccdf"))
        self._upper_tail: Any = next(filter(callable, tails), None) if names_its_cdf and not args else None

    def at(self, x: Floats) -> Floats:
        """F at increasing points."""
        u = self.evaluate(x)
        for index in np.flatnonzero(~((u >= -_NOISE) & (u <= 1 + _NOISE)))[:1]:
            raise ValueError(
                f"cdf must be from 0 to 1, but cdf({format_float(x[index])}) = {format_float(u[index])}"
            )
        rising = np.maximum.accumulate(u)
        for index in np.flatnonzero(u < rising - _NOISE)[:1]:
            peak = int(np.argmax(u[:index]))
            raise ValueError(
                f"cdf must not decrease, but cdf({format_float(x[peak])}) = {u[peak]:.10g} "
                f"and cdf({format_float(x[index])}) = {u[index]:.10g}"
            )
        return np.clip(rising, 0.0, 1.0)

    def quantile(self, u: float) -> float | None:
        """The x with F(x) = u, if it is finite and the distribution can tell it."""
        x = float(self.inverse(u)) if self.inverse and 0 < u < 1 else math.nan
        return x if math.isfinite(x) else None

    def quantiles(self, levels: Floats) -> Floats:
        """NaN where the distribution cannot tell."""
        try:
            with np.errstate(all="ignore"):
                return np.asarray(self.inverse(levels), dtype=np.float64)
        except (TypeError, ValueError):  # it takes one number at a time, or there is none
            return np.array([self.quantile(u) for u in levels.tolist()], dtype=np.float64)

    def above(self, x: Floats, levels: Floats) -> Floats:
        """1 − F, where F has these levels. The survival function keeps the digits of a far tail."""
        tails, is_far = 1 - levels, levels > 0.999
        if self._upper_tail and is_far.any():
            with suppress(TypeError, ValueError), np.errstate(all="ignore"):
                tails[is_far] = np.clip(np.nan_to_num(self._upper_tail(x[is_far])), 0, 1)
        return tails

    def wherever_defined(self, x: Floats) -> Floats:
        """A user's function need not be defined beyond the observations. There it gives NaN."""
        try:
            with np.errstate(all="ignore"):
                return self.evaluate(x)
        except (ValueError, ArithmeticError):
            if len(x) == 1:
                return np.array([math.nan])
            return np.concatenate([self.wherever_defined(half) for half in np.array_split(x, 2)])

    def evaluate(self, x: Floats) -> Floats:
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

    def refuse_jumps(self, x: Floats, known: Floats | None = None) -> None:
        """A function can hide jumps besides the `known` ones: at the observations, or anywhere near."""
        if self.is_continuous or not len(x):
            return
        points = np.unique(x)
        span = max(points[-1] - points[0], np.abs(points).max(), 1.0)
        picked = points[:: 1 + len(points) // _PROBED_OBSERVATIONS]
        nearby = np.maximum(np.abs(picked) * 1e-13, 1e-300)  # wide enough to survive a change of scale
        rises = np.diff(self.evaluate(points))
        steepest = np.argsort(rises)[-_PROBED_STRETCHES:]
        self._refuse_jump_within(picked - nearby, picked, known)
        self._refuse_jump_within(*self._narrowed(points[steepest], points[steepest + 1]), known)
        for start, end in ((points[0] - 2 * span, points[0]), (points[-1], points[-1] + 2 * span)):
            try:
                narrowed = self._narrowed(np.array([start]), np.array([end]))
            except (ValueError, ArithmeticError):  # it need not be defined out there
                continue
            self._refuse_jump_within(*narrowed, known)

    def _narrowed(self, starts: Floats, ends: Floats) -> tuple[Floats, Floats]:
        """Halves each stretch many times, keeping the half in which F rises more."""
        with np.errstate(all="ignore"):
            lows, highs = self.evaluate(starts), self.evaluate(ends)
            for _ in range(44):
                if (highs - lows).max(initial=0) <= _LEAST_JUMP:
                    return starts[:0], ends[:0]
                middles = starts / 2 + ends / 2
                values = self.evaluate(middles)
                left = values - lows > highs - values
                starts, lows = np.where(left, starts, middles), np.where(left, lows, values)
                ends, highs = np.where(left, middles, ends), np.where(left, values, highs)
        return starts, ends

    def _refuse_jump_within(self, starts: Floats, ends: Floats, known: Floats | None) -> None:
        """F jumps if it rises hardly more over a stretch that is a thousand times as wide."""
        margin = 1000 * (ends - starts)
        try:
            with np.errstate(all="ignore"):
                lowest, low, high, highest = (
                    self.evaluate(x) for x in (starts - margin, starts, ends, ends + margin)
                )
                jumps = (
                    (high - low > _LEAST_JUMP)
                    & (high - low > 0.95 * (highest - lowest))
                    & (low >= 0)
                    & (high <= 1)
                )
        except (ValueError, ArithmeticError):  # the stretch reaches past where it is defined
            return
        if known is not None:
            jumps &= np.searchsorted(known, starts - margin) == np.searchsorted(known, ends + margin, "right")
        for index in np.flatnonzero(jumps)[:1]:
            raise ValueError(f"cdf jumps by {high[index] - low[index]:.3g} at {ends[index]:.10g}; {_STEPS}")


def with_an_inverse(cdf: Callable[[Floats], Any], points: Floats) -> Function:
    """Its inverse is the nearest of these rising points, which is enough to choose what to draw."""
    function = Function(cdf)
    function.inverse = lambda u: points[np.searchsorted(cdf(points[:-1]), u)]
    return function
