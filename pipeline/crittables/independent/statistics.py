"""From a table row's family and parameters to the definition of its statistic."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from crittables.independent.definition import Statistic, ranks_within
from crittables.independent.families.kac import Kac
from crittables.independent.families.kuiper import Kuiper
from crittables.independent.families.lilliefors import LillieforsExponential
from crittables.independent.families.renyi import pyke, renyi
from crittables.independent.families.tail_sensitive import BerkJones, LocalLevels
from crittables.independent.families.two_sample import TwoSample

FAMILIES = (
    "renyi",
    "kac",
    "pyke",
    "smirnov",
    "renyi2",
    "kuiper",
    "berk-jones",
    "local-levels",
    "lilliefors-exponential",
)


def _range(given: Mapping[str, Any]) -> tuple[Fraction, Fraction]:
    a = Fraction(given.get("a", 0))
    b = Fraction(int(given["r"]), int(given["n"])) if "r" in given else Fraction(given.get("b", 1))
    if not 0 <= a < b <= 1:
        raise ValueError(f"a and b must satisfy 0 <= a < b <= 1, not a = {a} and b = {b}")
    return a, b


def statistic(family: str, parameters: Mapping[str, Any]) -> Statistic:
    """The statistic of a table row. A parameter left out has the public interface's default."""
    if family not in FAMILIES:
        raise ValueError(f"family must be one of {', '.join(FAMILIES)}, not {family!r}")
    given = {name: value for name, value in parameters.items() if value is not None}
    side = given.get("side", "two-sided")
    if side not in ("greater", "less", "two-sided"):
        raise ValueError(f"side must be greater, less or two-sided, not {side!r}")
    if family == "kac":
        return Kac(Fraction(given["mean"]), side, *_range(given))
    n = int(given["n"])
    if family == "renyi":
        over = given.get("over", "F")
        if "r" in given and over != "ranks":
            raise ValueError(f"r needs over = ranks, not {over!r}")
        return renyi(n, given.get("weight", "one"), side, over, *_range(given))
    if family == "pyke":
        return pyke(n, side)
    if family == "kuiper":
        return Kuiper(n)
    if family == "berk-jones":
        return BerkJones(n, side, ranks_within(n, *_range(given)))
    if family == "local-levels":
        return LocalLevels(n, side, ranks_within(n, *_range(given)))
    if family == "lilliefors-exponential":
        r = int(given.get("r", n))
        if not 2 <= r <= n:
            raise ValueError(f"r must be from 2 to n = {n}, not {r}")
        return LillieforsExponential(n, side, r)
    t = int(given["t"]) if family == "renyi2" else None
    k, form = Fraction(given.get("null_k", 1)), given.get("null_form", "max")
    return TwoSample(int(given["m"]), n, t, side, k, form)
