"""What each family's definition gives: the event {T <= c} or {T < c}, and its corners.

An event of probability 0 is None. A statistic's *corners* are the values of c at which a bound jumps, starts
to move or stops. Every atom is a corner, and between two corners P(T > c) is constant or, once it is below 1,
strictly falling.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from math import ceil, floor
from typing import Any, ClassVar, NamedTuple, Protocol, TypeAlias

from crittables.independent.enclosure import ZERO, Enclosure, Probability

Extended = Fraction | float  # the only floats are the two infinities
Given: TypeAlias = Mapping[str, Any]  # a row's parameters, `side` among them


class Event(Protocol):
    """Events that are built alike compare equal."""

    def probability(self) -> Probability: ...

    def under(self, k: Fraction, form: str) -> "Event":
        """The same event when a Lehmann alternative holds."""


def breaks(value: Extended, c: Fraction, strict: bool) -> bool:
    return value >= c if strict else value > c


def ranks_within(n: int, a: Fraction, b: Fraction) -> range:
    """The ranks with a <= i/n <= b."""
    return range(max(ceil(n * a), 1), floor(n * b) + 1)


def mirrored_ranks(n: int, ranks: range) -> range:
    """The ranks that the same observations have in the sample 1 - U."""
    return range(n + 2 - ranks.stop, n + 2 - ranks.start)


class Statistic(ABC):
    """What a recheck needs to know of T."""

    widest_listed: ClassVar[Fraction | None] = None  # a wider range has too many corners to list

    @abstractmethod
    def event(self, c: Fraction, strict: bool) -> Event | None:
        """{T < c} if strict, else {T <= c}."""

    def _corners(self, low: Fraction, high: Fraction) -> Iterable[Extended]:
        """At least those in (low, high], other than 0."""
        return ()

    def corners(self, low: Fraction, high: Fraction) -> list[Fraction]:
        """The corners in (low, high], in order."""
        return sorted({Fraction(z) for z in (ZERO, *self._corners(low, high)) if low < z <= high})

    def jumps(self, low: Fraction, high: Fraction) -> Iterable[Enclosure]:
        """Narrow brackets in (low, high], from the last, around the corners that cannot be listed exactly."""
        return ()

    def probabilities_of_infinity(self) -> tuple[Fraction, Fraction]:
        """P(T = -inf) and P(T = +inf)."""
        return ZERO, ZERO

    def is_out_of_reach(self, c: Fraction) -> bool:
        """Whether P(|T| > |c|) is plainly below 1e-400, where the event would be too large to build."""
        return False

    def threshold(self, c: Fraction) -> Fraction:
        """The threshold that stands for c in the other methods."""
        return c

    def value(self, threshold: Fraction) -> Fraction | None:
        """The c that a threshold stands for, if it is rational."""
        return threshold


class Family(NamedTuple):
    name: str  # as in a spec
    statistic: Callable[[Given], Statistic]
    caveat: str = ""  # what a reader must know of this recheck


def range_of(given: Given) -> tuple[Fraction, Fraction]:
    a = Fraction(given.get("a", 0))
    b = Fraction(int(given["r"]), int(given["n"])) if "r" in given else Fraction(given.get("b", 1))
    if not 0 <= a < b <= 1:
        raise ValueError(f"a and b must satisfy 0 <= a < b <= 1, not a = {a} and b = {b}")
    return a, b
