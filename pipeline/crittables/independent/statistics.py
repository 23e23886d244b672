"""From a table row's family and parameters to the definition of its statistic."""

from collections.abc import Mapping
from typing import Any

from crittables.independent.cost import band_seconds
from crittables.independent.definition import Family, Given, Statistic
from crittables.independent.families import (
    kac,
    kuiper,
    kuiper2,
    lilliefors_exponential,
    lilliefors_normal,
    renyi,
    tail_sensitive,
    two_sample,
)

_MODULES = (
    renyi,
    kac,
    two_sample,
    kuiper,
    kuiper2,
    tail_sensitive,
    lilliefors_exponential,
    lilliefors_normal,
)
FAMILIES: dict[str, Family] = {family.name: family for module in _MODULES for family in module.FAMILIES}


def _given(parameters: Mapping[str, Any]) -> Given:
    given = {"side": "two-sided"} | {name: value for name, value in parameters.items() if value is not None}
    if given["side"] not in ("greater", "less", "two-sided"):
        raise ValueError(f"side must be greater, less or two-sided, not {given['side']!r}")
    return given


def statistic(family: str, parameters: Mapping[str, Any]) -> Statistic:
    """The statistic of a table row. A parameter left out has the public interface's default."""
    if family not in FAMILIES:
        raise ValueError(f"family must be one of {', '.join(FAMILIES)}, not {family!r}")
    return FAMILIES[family].statistic(_given(parameters))


def seconds(family: str, parameters: Mapping[str, Any], threshold: float = 0, digits: int = 8) -> float:
    """A rough estimate of the time that one `critical_value_faults` takes, good to a factor of about five.

    A near tie can take ten times as long. A band's family is "".
    """
    estimate = FAMILIES[family].seconds if family in FAMILIES else band_seconds
    return estimate(_given(parameters), threshold, digits)
