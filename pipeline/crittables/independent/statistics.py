"""From a table row's family and parameters to the definition of its statistic."""

from collections.abc import Mapping
from typing import Any

from crittables.independent.definition import Family, Given, Statistic
from crittables.independent.families import (
    counted,
    kac,
    kuiper,
    kuiper2,
    lilliefors,
    renyi,
    tail_sensitive,
    two_sample,
)

_MODULES = (renyi, kac, two_sample, kuiper, kuiper2, tail_sensitive, lilliefors, counted)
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
