"""How long a recheck takes, so that a sample can pass over what it cannot afford."""

from crittables.independent.definition import Given
from crittables.independent.tiers import LARGEST_WITHOUT_FLOATS

_MOST_DIGITS_IN_FLOATS = 9


def largest_sample(given: Given) -> float:
    return max(float(given.get(name) or 0) for name in ("m", "n", "mean"))


def growing(size: float, at_a_thousand: float, exponent: float) -> float:
    return float(0.001 + 0.05 * size / 1000 + at_a_thousand * (size / 1000) ** exponent)


def is_in_floats(size: float, digits: int) -> bool:
    return size > LARGEST_WITHOUT_FLOATS and digits <= _MOST_DIGITS_IN_FLOATS


def band_seconds(given: Given, threshold: float, digits: int) -> float:
    """For an ordinary band."""
    size = largest_sample(given)
    return growing(size, 0.05, 1.5) if is_in_floats(size, digits) else growing(size, 1.0, 2.7)
