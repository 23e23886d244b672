"""How long a recheck takes, so that a sample can pass over what it cannot afford."""

from collections.abc import Mapping
from typing import Any

from crittables.independent.tiers import LARGEST_WITHOUT_FLOATS

_MOST_DIGITS_IN_FLOATS = 9


def largest_sample(parameters: Mapping[str, Any]) -> float:
    return max(float(parameters.get(name) or 0) for name in ("m", "n", "mean"))


def seconds(family: str, parameters: Mapping[str, Any], threshold: float = 0, digits: int = 8) -> float:
    """A rough estimate of the time that one `critical_value_faults` takes, good to a factor of about five.

    A near tie can take ten times as long. A band's family is "".
    """
    size = largest_sample(parameters)
    in_floats = size > LARGEST_WITHOUT_FLOATS and digits <= _MOST_DIGITS_IN_FLOATS
    thousands = size / 1000
    if family == "kac":  # the counts run up to the threshold
        thousands = min(thousands * (1 + abs(threshold)), 10 * thousands + 1)
    side, weight = parameters.get("side", "two-sided"), parameters.get("weight", "one")
    whole = (parameters.get("a") or 0) == 0 and parameters.get("b") in (1, None) and "r" not in parameters
    if family in ("smirnov", "renyi2"):
        at_a_thousand, exponent = 0.2, 1.6 if side == "two-sided" else 2.6
    elif family == "lilliefors-exponential":
        at_a_thousand, exponent = 1.5, 1.5
    elif family in ("renyi", "pyke") and side != "two-sided" and whole and weight != "sd":
        at_a_thousand, exponent = 0.05, 1.1
    elif in_floats and parameters.get("over") != "points":
        at_a_thousand, exponent = 0.05, 1.5
    elif family == "kac":
        at_a_thousand, exponent = 3.5, 2.7
    else:
        at_a_thousand, exponent = 5.0 if side == "two-sided" and weight != "one" else 1.0, 2.7
    bounds = {"berk-jones": 0.3 * thousands, "local-levels": thousands**1.3}.get(family, 0.05 * thousands)
    return float(0.001 + bounds + at_a_thousand * thousands**exponent)
