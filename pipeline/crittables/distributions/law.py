"""What a family computes. Users see the `Distribution` that wraps it, and `presentation/` shows it."""

import math
import sys
from abc import ABC, abstractmethod
from collections.abc import Collection, Mapping
from decimal import Context
from enum import Enum
from fractions import Fraction
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, Self

import numpy as np
from flint import fmpq

from crittables.common import arguments
from crittables.crossing.probability import ALWAYS, NEVER, Probability, fraction, nearest_float, rational
from crittables.distributions.alternatives import Alternative
from crittables.distributions.parameters import Parameter

if TYPE_CHECKING:
    from crittables.distributions.suprema import Supremum
    from crittables.limits import LimitLaw

KOLMOGOROV_SMIRNOV_NAMES = ("kolmogorov-smirnov", "ks")
Neighbours = tuple[fmpq | None, fmpq | None]


class Span(NamedTuple):
    """The statistic looks at a ≤ (what `over` names, as for Rényi's statistics) ≤ b."""

    over: str = "F"
    a: Fraction = Fraction(0)
    b: Fraction = Fraction(1)


class Event(Enum):
    """How T compares with a threshold c. Each is the band T ≤ c, or its `strict` form, or `outside` one."""

    BELOW = "<"
    AT_MOST = "<="
    ABOVE = ">"
    AT_LEAST = ">="

    def __init__(self, sign: str) -> None:
        self.strict = sign in ("<", ">=")
        self.outside = sign in (">", ">=")


class Law(ABC):
    """The exact law of a statistic T under the hypothesis, for one choice of a family's parameters.

    A value c of T is handled as its `threshold`: c itself, or c·|c| if `squared`, which keeps atoms rational.
    """

    family: ClassVar[str]  # its name in specs and on the command line
    title: ClassVar[str]
    parameter_kinds: ClassVar[tuple[Parameter, ...]]  # in the order of a table's columns: words, then numbers

    tests_a_given_law: ClassVar[bool] = True  # on one sample of size n, so `one_sample_test` offers it
    also_called: ClassVar[tuple[str, ...]] = ()  # as the `statistic` of a test
    is_circular: ClassVar[bool] = False  # T does not depend on where a circle is cut
    has_power: ClassVar[bool] = False  # it gives `tail_under`
    largest_value: ClassVar[float | None] = None  # of |T| without a weight, if it has one
    scale: ClassVar[str] = "√n"  # by which T is multiplied to have a limit; empty if nothing is
    usual_digits: ClassVar[int] = 8  # of a critical value
    has_limited_reach: ClassVar[bool] = False  # `check_question` or `check_probability` can refuse

    # What `verify` may expect of critical values: whether they rise (1) or fall (−1) with a parameter,
    # and that the two-sided one is no smaller than a one-sided one.
    trends: ClassVar[Mapping[str, int]] = {"a": -1, "b": 1, "r": 1, "t": -1}
    sides_are_nested: ClassVar[bool] = True

    squared = False
    discrete = False  # T takes no values but its atoms
    can_be_infinite = False

    # What every family gives.

    @property
    @abstractmethod
    def description(self) -> str:
        """The statistic in words, without the values of its numeric parameters."""

    @property
    @abstractmethod
    def effective_size(self) -> float:
        """The sample size, or what stands for it."""

    @abstractmethod
    def probability(self, event: Event, threshold: fmpq) -> Probability:
        """P(T event c)"""

    @abstractmethod
    def guess(self, alpha: float) -> float:
        """Roughly the critical value."""

    # What a family gives if it applies.

    @staticmethod
    def coupled(names: Collection[str]) -> tuple[str, ...]:
        """Which of a table's parameters `admits` looks at."""
        return ()

    @staticmethod
    def admits(values: Mapping[str, Any]) -> Any:
        """Whether a grid has a cell with these `coupled` values: numbers, arrays or column expressions."""
        return True

    def atoms_around(self, threshold: fmpq, strict: bool) -> Neighbours:
        """The nearest candidates for an atom with T ≤ c (T < c if `strict`), and with the opposite.

        They must hold every atom, or it is not reported as one; more do no harm.
        """
        return None, None

    def at_infinity(self, event: Event) -> Probability:
        """P(T event +∞) for < and ≥, and P(T event −∞) for ≤ and >. The other four are certain."""
        return ALWAYS if event in (Event.BELOW, Event.ABOVE) else NEVER

    def tail_under(self, threshold: fmpq | None, alternative: Alternative) -> Probability:
        """P(T > c) under the alternative. A threshold of None stands for −∞."""
        raise ValueError(f"exact power is not available for {self.title}")

    @property
    def squared_scale(self) -> Fraction:
        return Fraction(self.parameters["n"])

    @property
    def span(self) -> Span:
        return Span()

    def local_level(self, c: float) -> float | None:
        """The level of each rank's own test that the threshold stands for, if users know it by that."""
        return None

    def check_question(self, alpha: fmpq, digits: int) -> None:
        """Refuses a critical value that is beyond the family's method."""
        return

    def check_probability(self, event: Event, threshold: fmpq, digits: int) -> None:
        """Refuses a probability that the family's method cannot round to so many digits."""
        return

    def affordable_digits(self, alpha: fmpq, wanted: int) -> int:
        """How many digits a critical value gets if the user names no number."""
        return wanted

    def limit(self) -> "LimitLaw":
        raise ValueError(f"no limiting distribution is available for {self.title}")

    def polished(self, guess: float, alpha: float, digits: int) -> float:
        """A better guess, if unproved probabilities are much cheaper than proved ones."""
        return guess

    @property
    def float_digits(self) -> int:
        """As many digits of a critical value as float64 alone nearly always proves."""
        return 13 - max(len(str(int(self.effective_size / 2))) - 1, 0)

    # What follows from those.

    @classmethod
    def require_scale(cls) -> None:
        if not cls.scale:
            raise ValueError(f"{cls.family} cannot be scaled, since that statistic does not shrink like 1/√n")

    @classmethod
    def from_parameters(cls, values: Mapping[str, Any]) -> Self:
        for kind in cls.parameter_kinds:
            if kind.name in values and kind.replaces in values:
                raise ValueError(f"give {kind.replaces} or {kind.name}, not both")
        defaults = {kind.name: kind.default for kind in cls.parameter_kinds if not kind.optional}
        return cls(**{**defaults, **values})

    @property
    def parameters(self) -> dict[str, Any]:
        return {kind.name: getattr(self, kind.name) for kind in self.parameter_kinds if not kind.optional}

    @property
    def attributes(self) -> dict[str, Any]:
        """What users can read off its `Distribution`."""
        return self.parameters

    def threshold_of(self, c: Fraction) -> fmpq:
        return rational(c * abs(c) if self.squared else c)

    def fraction_of(self, threshold: fmpq) -> Fraction | None:
        """The threshold, if it is rational."""
        number = fraction(threshold)
        if not self.squared:
            return number
        root = Fraction(math.isqrt(abs(number.numerator)), math.isqrt(number.denominator))
        if root * root != abs(number):
            return None
        return root if number > 0 else -root

    def float_of(self, threshold: fmpq) -> float:
        """Infinite beyond the floats, where a Decimal still has room."""
        if not self.squared and threshold.p.bit_length() < 1000:
            return nearest_float(threshold)
        context = Context(40)
        value = context.divide(int(threshold.p), int(threshold.q))
        return float(context.sqrt(value.copy_abs()).copy_sign(value) if self.squared else value)

    def probability_at(self, event: Event, c: object) -> Probability:
        """P(T event c), for a threshold as a user gives it."""
        value = arguments.extended("c", c)
        if isinstance(value, float):
            is_plus_infinity = value > 0
            if event.strict == is_plus_infinity:
                return self.at_infinity(event)
            return NEVER if event.outside == is_plus_infinity else ALWAYS
        threshold = self.threshold_of(value)
        if isinstance(c, float):
            threshold = self._snapped(threshold, float(c), sys.float_info.epsilon)
        elif isinstance(c, np.floating):
            threshold = self._snapped(threshold, float(c), float(np.finfo(type(c)).eps))
        return self.probability(event, threshold)

    def _snapped(self, threshold: fmpq, c: float, ulp: float) -> fmpq:
        """A float near an atom is that atom. It is a difference of fractions, so it errs by ulps of 1."""
        reach = min(4 * ulp * max(abs(c), 1), 1e6 * ulp * abs(c))
        atoms = [
            (abs(self.float_of(x) - c), x)
            for x in self.atoms_around(threshold, strict=False)
            if x is not None
        ]
        for distance, near in sorted(atoms):
            if distance <= reach and (near == threshold or self.discrete or self.has_visible_mass(near)):
                return near
        return threshold

    def has_visible_mass(self, threshold: fmpq) -> bool:
        for pair in ((Event.ABOVE, Event.AT_LEAST), (Event.AT_MOST, Event.BELOW)):
            one, other = (float(self.probability(event, threshold)) for event in pair)
            if not math.isclose(one, other, rel_tol=1e-8):
                return True
        return False


class SupremumLaw(Law):
    """Of a statistic that is the largest of some differences, and so is reached at a place."""

    @abstractmethod
    def supremum(self, sample: Any) -> "Supremum":
        """T on a sample, and where it is reached."""

    def guess(self, alpha: float) -> float:
        """Roughly the critical value; Kolmogorov's, unless a family knows better."""
        sides = 1 if getattr(self, "side", "") in ("greater", "less") else 2
        return math.sqrt(math.log(sides / max(alpha, 1e-300) + 1e-3) / (2 * max(self.effective_size, 0.5)))
