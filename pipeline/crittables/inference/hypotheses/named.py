"""SciPy's distributions by name."""

import math
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from crittables.common.arguments import suggestion
from crittables.common.formatting import format_float, format_quoted

_USUAL_NAMES = {
    "normal": "norm",
    "gaussian": "norm",
    "lognormal": "lognorm",
    "exponential": "expon",
    "weibull": "weibull_min",
    "loglogistic": "fisk",
    "binomial": "binom",
}


def scipy_name(name: str) -> str:
    key = name.strip().casefold()
    return _USUAL_NAMES.get(key.replace("-", ""), key)


def scipy_family(name: str) -> Any:
    from scipy import stats

    kinds = stats.rv_continuous | stats.rv_discrete
    if isinstance(family := vars(stats).get(scipy_name(name)), kinds):
        return family
    known = [key for key, each in vars(stats).items() if isinstance(each, kinds)]
    raise ValueError(
        f"{format_quoted(name)} is not a distribution of scipy.stats, such as norm, expon, weibull_min, "
        f"lognorm, gamma, uniform or poisson{suggestion(name, [*known, *_USUAL_NAMES])}"
    )


def parameter_names(family: Any) -> tuple[list[str], list[str]]:
    """Its shapes, which must be given, and then all its parameters in SciPy's order."""
    shapes = (family.shapes or "").replace(",", " ").split()
    return shapes, [*shapes, "loc"] + ["scale"] * hasattr(family, "pdf")


def with_arguments(family: Any, args: Sequence[Any]) -> Any:
    shapes, known = parameter_names(family)
    if not len(shapes) <= len(args) <= len(known):
        needed = f", of which {' and '.join(shapes)} must be given" if shapes else ""
        raise ValueError(
            f"args of {family.name} are ({', '.join(known)}){needed}, not {format_quoted(tuple(args))}"
        )
    return _frozen(family, dict(zip(known, args, strict=False)))


def spelt_as_in(name: str, known: Sequence[str], parameters: Mapping[str, float]) -> dict[str, float]:
    """The parameters under the `known` names of that distribution, whatever their letter case."""
    spelling = {each.casefold(): each for each in known} | {each: each for each in known}
    shapes = [each for each in known if each not in ("loc", "scale")]
    given: dict[str, float] = {}
    for each, value in parameters.items():
        key = spelling.get(each) or spelling.get(str(each).casefold())
        if key is None:
            meant = shapes[0] if str(each).casefold() == "shape" and len(shapes) == 1 else str(each)
            hint = "" if meant.casefold() == "shape" else suggestion(meant, known)
            raise ValueError(f"{name} has no parameter {format_quoted(each)}, only {', '.join(known)}{hint}")
        if key in given:
            raise ValueError(f"the parameter {format_quoted(key)} is given twice")
        given[key] = value
    return given


def named_distribution(name: str, parameters: Mapping[str, float]) -> Any:
    """For the command line: the distribution of that name, frozen at parameters in any letter case."""
    family = scipy_family(name)
    shapes, known = parameter_names(family)
    given = spelt_as_in(family.name, known, parameters)
    if missing := [shape for shape in shapes if shape not in given]:
        raise ValueError(
            f"{family.name} needs a value for {' and '.join(missing)}, as in --param {missing[0]}=2"
        )
    return _frozen(family, given)


def frozen_at(family: Any, given: Mapping[str, Any]) -> Any:
    """SciPy takes longer to freeze a distribution than a test takes, so the last few are kept."""
    if all(isinstance(value, int | float) for value in given.values()):
        return _kept(family, **given)
    return family(**given)


@lru_cache(64, typed=True)
def _kept(family: Any, /, **given: float) -> Any:
    return family(**given)


def _frozen(family: Any, given: Mapping[str, Any]) -> Any:
    try:
        with np.errstate(all="ignore"):
            frozen = frozen_at(family, given)
            is_defined = not math.isnan(frozen.support()[0])
    except TypeError:
        is_defined = False
    if not is_defined:
        settings = (
            f"{each}={format_float(x) if isinstance(x, float) else format_quoted(x)}"
            for each, x in given.items()
        )
        raise ValueError(f"{family.name} is not defined for {', '.join(settings)}")
    return frozen


def given_parameters(frozen: Any) -> dict[str, float]:
    """Those that a frozen distribution was given, by name."""
    if not hasattr(frozen, "dist") or not hasattr(frozen, "kwds"):
        return {}
    given = dict(zip(parameter_names(frozen.dist)[1], frozen.args, strict=False)) | frozen.kwds
    return {name: float(value) for name, value in given.items() if np.size(value) == 1}
