"""What every family offers: probabilities, critical values and power."""

import math
from abc import abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Context, Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, Any, ClassVar, Self

import numpy as np
from flint import fmpq

from crittables import _arguments
from crittables._arguments import Number
from crittables.crossing.band import Band
from crittables.crossing.probability import ALWAYS, NEVER, Probability, fraction, rational
from crittables.distributions.alternatives import Alternative, warps
from crittables.distributions.parameters import Parameter
from crittables.distributions.solver import Law, Root, Target, solve

if TYPE_CHECKING:
    from crittables.limits import LimitLaw

MOST_DIGITS = 50
# P(T event c) as (strict, outside).
EVENTS = {"<": (True, False), "<=": (False, False), ">": (False, True), ">=": (True, True)}


@dataclass(frozen=True)
class CriticalValue:
    """c* = inf{c : P(T > c) ≤ α}. The test rejects when T > c*."""

    value: Decimal  # c* rounded up
    size: float  # P(T > c*)
    atom: bool  # whether P(T = c*) > 0
    exact: Fraction | None  # c*, if it is a rational atom

    def __float__(self) -> float:
        return float(self.value)

    @property
    def rule(self) -> str:
        """The rejection rule in words."""
        if self.value == math.inf:
            return "never reject: T is infinite too often for a test at this level"
        if self.value == -math.inf:
            return "reject whenever T is finite: it is almost always minus infinity"
        if self.exact is None:
            return f"reject when T > {self.value}"
        threshold = self.value if self.exact == self.value else self.exact
        return f"reject when T > {threshold}, but not when T equals it"


class Distribution(Law):
    """The exact law of a statistic T under the hypothesis."""

    family: ClassVar[str]  # its name in specs and on the command line
    title: ClassVar[str]
    _parameters: ClassVar[tuple[Parameter, ...]]  # in the order of a table's columns
    _coupled: ClassVar[tuple[str, ...]] = ()  # the parameters that `_admits` looks at

    @property
    @abstractmethod
    def description(self) -> str:
        """The statistic in words, without the values of its numeric parameters."""

    @property
    def _note(self) -> str:
        """What a user might not expect of these parameters."""
        return ""

    @property
    @abstractmethod
    def _formula(self) -> str:
        """T in LaTeX."""

    @property
    @abstractmethod
    def _source(self) -> str:
        """The paper and equation that define it."""

    @property
    @abstractmethod
    def _effective_size(self) -> float:
        """The number whose square root scales T."""

    @abstractmethod
    def _tail_under(self, key: fmpq, alternative: Alternative) -> Probability:
        """P(T > c) under the alternative."""

    @abstractmethod
    def _beyond_minus_infinity_under(self, alternative: Alternative) -> Probability:
        """P(T > −∞) under the alternative."""

    @abstractmethod
    def limit(self) -> "LimitLaw":
        """The limit law as the sample grows: an approximation, never used unless asked for here."""

    @staticmethod
    def _admits(values: Mapping[str, Any]) -> Any:
        """Whether a grid has a cell with these `_coupled` values: numbers, arrays or column expressions."""
        return values["a"] < values["b"]

    @classmethod
    def _from_parameters(cls, values: Mapping[str, Any]) -> Self:
        return cls(**values)

    @property
    def parameters(self) -> dict[str, Any]:
        return {parameter.name: getattr(self, parameter.name) for parameter in self._parameters}

    def __repr__(self) -> str:
        listed = ", ".join(f"{name}={_arguments.literal(value)}" for name, value in self.parameters.items())
        return f"{type(self).__name__}({listed})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Distribution) and repr(self) == repr(other)

    def __hash__(self) -> int:
        return hash(repr(self))

    def cdf(self, c: Any) -> Any:
        """P(T ≤ c)"""
        return _arguments.elementwise(lambda x: float(self._chance("<=", x)), c)

    def sf(self, c: Any) -> Any:
        """P(T > c)"""
        return _arguments.elementwise(lambda x: float(self._chance(">", x)), c)

    def pvalue(self, c: Any) -> Any:
        """P(T ≥ c)"""
        return _arguments.elementwise(lambda x: float(self._chance(">=", x)), c)

    def isf(self, alpha: Any) -> Any:
        """The least c with P(T > c) ≤ alpha."""
        return _arguments.elementwise(lambda x: self._quantile(_arguments.level("alpha", x)), alpha)

    def ppf(self, q: Any) -> Any:
        """The least c with P(T ≤ c) ≥ q."""
        return _arguments.elementwise(lambda x: self._quantile(1 - _arguments.level("q", x)), q)

    def critical_value(self, alpha: Number, digits: Number = 8) -> CriticalValue:
        """The least decimal c of so many significant digits with P(T > c) ≤ alpha, proved."""
        level = _arguments.level("alpha", alpha)
        root = self._root(level, _arguments.integer("digits", digits, 1, MOST_DIGITS))
        size = min(float(self._size_at(root)), float(level)) if root.atom else float(level)
        return CriticalValue(root.value, size, root.atom, self._exact_at(root))

    def power(self, alpha: Any, alternative: Alternative) -> Any:
        """P(T > c*) under the alternative, c* being the critical value at level alpha."""

        def power_at(level: object) -> float:
            root = self._root(_arguments.level("alpha", level), self._float_digits)
            return float(self._power_at(root, alternative))

        return _arguments.elementwise(power_at, alpha)

    def _root(self, alpha: Fraction, digits: int) -> Root:
        return solve(self, Target(rational(alpha)), digits, self._guess(float(alpha)))

    def _guess(self, alpha: float) -> float:
        """Roughly the critical value; Kolmogorov's, unless a family knows better."""
        sides = 1 if getattr(self, "side", "") in ("greater", "less") else 2
        return math.sqrt(math.log(sides / max(alpha, 1e-300) + 1e-3) / (2 * max(self._effective_size, 0.5)))

    @property
    def _float_digits(self) -> int:
        """As many as float64 alone nearly always proves."""
        return 13 - max(len(str(int(self._effective_size / 2))) - 1, 0)

    def _quantile(self, alpha: Fraction) -> float:
        root = self._root(alpha, self._float_digits)
        return self._float_of(root.key) if root.atom and root.key is not None else float(root.value)

    def _size_at(self, root: Root) -> Probability:
        if root.key is not None:
            return self._probability(root.key, False, True)
        return NEVER if root.value > 0 else self._at_infinity(False, True)

    def _power_at(self, root: Root, alternative: Alternative) -> Probability:
        if root.key is not None:
            return self._tail_under(root.key, alternative)
        beyond = self._beyond_minus_infinity_under(alternative)  # checks the alternative in either case
        return NEVER if root.value > 0 else beyond

    def _exact_at(self, root: Root) -> Fraction | None:
        if not root.atom or root.key is None:
            return None
        key = fraction(root.key)
        if not self._squared:
            return key
        value = Fraction(math.isqrt(abs(key.numerator)), math.isqrt(key.denominator))
        return (value if key > 0 else -value) if value * value == abs(key) else None

    def _key(self, c: Fraction) -> fmpq:
        return rational(c * abs(c) if self._squared else c)

    def _float_of(self, key: fmpq) -> float:
        """Through a Decimal, which has room for any key and becomes infinite beyond the floats."""
        context = Context(40)
        value = context.divide(int(key.p), int(key.q))
        return float(context.sqrt(value.copy_abs()).copy_sign(value) if self._squared else value)

    def _chance(self, event: str, c: object) -> Probability:
        """P(T event c), for one of the EVENTS."""
        strict, outside = EVENTS[event]
        value = _arguments.extended("c", c)
        if isinstance(value, float):
            if strict == (value > 0):
                return self._at_infinity(value > 0, outside)
            return ALWAYS if (value > 0) != outside else NEVER
        key = self._key(value)
        if isinstance(c, float | np.floating):
            key = self._snapped(key, float(c), float(np.finfo(type(c)).eps))
        return self._probability(key, strict, outside)

    def _snapped(self, key: fmpq, c: float, ulp: float) -> fmpq:
        """A float near an atom is that atom. It is a difference of fractions, so it errs by ulps of 1."""
        reach = min(4 * ulp * max(abs(c), 1), 1e6 * ulp * abs(c))
        atoms = [(abs(self._float_of(x) - c), x) for x in self._atoms_around(key, False) if x is not None]
        for distance, near in sorted(atoms):
            if distance > reach:
                break
            if near == key or self._discrete:
                return near
            for outside in (True, False):
                closed, open_ = (float(self._probability(near, strict, outside)) for strict in (False, True))
                if not math.isclose(closed, open_, rel_tol=1e-8):
                    return near
        return key


class OneSample(Distribution):
    """A statistic whose event T ≤ c is a band for the ordered observations."""

    @abstractmethod
    def _band(self, key: fmpq, strict: bool) -> Band:
        """The event T ≤ c, or T < c if `strict`."""

    def _band_at_infinity(self, positive: bool) -> Band | None:
        """The event T < ∞ if `positive`, otherwise T = −∞. None if T is finite."""
        return None

    def _probability(self, key: fmpq, strict: bool, outside: bool) -> Probability:
        return self._band(key, strict).probability(outside)

    def _at_infinity(self, positive: bool, outside: bool) -> Probability:
        band = self._band_at_infinity(positive)
        return super()._at_infinity(positive, outside) if band is None else band.probability(outside)

    def _tail_under(self, key: fmpq, alternative: Alternative) -> Probability:
        return self._band(key, False).mapped(*warps(alternative)).probability(True)

    def _beyond_minus_infinity_under(self, alternative: Alternative) -> Probability:
        band, functions = self._band_at_infinity(False), warps(alternative)
        return ALWAYS if band is None else band.mapped(*functions).probability(True)
