"""The options that name a hypothesis."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Annotated, Any

from crittables.cli.support.samples import option, refuse
from crittables.common.formatting import format_float, format_quoted
from crittables.inference.estimated import FITS, without_an_exact_test
from crittables.inference.named import named_distribution, scipy_family
from crittables.samples.life_tests import LifeTest
from crittables.samples.observations import as_float

Dist = Annotated[
    str | None, option("Options", "NAME", "A distribution of scipy.stats, such as expon, norm or poisson.")
]
Param = Annotated[
    list[str] | None, option("Options", "NAME=VALUE", "A parameter of --dist, such as scale=200. Repeatable.")
]
_ESTIMATES_IN_WORDS = {
    "expon": {"scale": "the mean"},
    "norm": {"loc": "the mean", "scale": "the standard deviation"},
    "lognorm": {"s": "s (the deviation of log x)", "scale": "scale (the median)"},
}


@dataclass(frozen=True)
class HypothesisOptions:
    dist: str | None
    param: list[str]
    jump: list[str]
    fit: bool | None

    def check(self) -> None:
        """What can be refused before a file is read."""
        if self.dist is None:
            refuse("without --dist", param=self.param)
            if self.fit:
                raise ValueError("give --dist, as in --dist norm --fit")
        elif self.fit:
            refuse("with --fit", jump=self.jump)
        self._parameters()

    def fixed_for_a_fit(self, life: LifeTest) -> tuple[str, dict[str, float]]:
        """The law that --fit estimates, and the parameters that --param fixes. SciPy is slow to load."""
        name = str(self.dist).strip().casefold()
        given = {key.casefold(): value for key, value in self._parameters().items()}
        fit = FITS.get(name)
        if fit is None:
            advice = without_an_exact_test(life, is_discrete=hasattr(scipy_family(name), "pmf"))
            raise ValueError(
                f"--fit applies only to {', '.join(FITS)}: no exact law is known here for a fitted {name}, "
                f"and the usual one would give far too large a p-value; {advice}"
            )
        for key in given.keys() - ({"loc", *fit.needed} - {*fit.estimated}):
            if key not in fit.estimated:
                named_distribution(name, given)  # names the fault
            raise ValueError(f"--param does not apply to {key}, which --fit estimates")
        for key in fit.needed:
            if key not in given:
                raise ValueError(
                    f"--fit is exact for {name} only if {key} is known beforehand, as in --param {key}=2; "
                    f"if it is not, {without_an_exact_test(life)}"
                )
            if given[key] <= 0:
                raise ValueError(f"{name} is not defined for {key}={format_float(given[key])}")
        return name, given

    def distribution(self) -> Any:
        """A frozen distribution of SciPy, or without --dist the table of --jump, if there is one."""
        return (
            (self._table() or None)
            if self.dist is None
            else named_distribution(self.dist, self._parameters())
        )

    def jumps(self) -> dict[Any, Any] | None:
        return self._table() if self.dist is not None and self.jump else None

    def name(self) -> str:
        masses = ", ".join(f"{mass} at {format_float(value)}" for value, mass in self._table().items())
        if self.dist is None:
            return f"the masses {masses}" if masses else "uniform"
        settings = ", ".join(f"{key}={format_float(value)}" for key, value in self._parameters().items())
        smooth = f"{scipy_family(self.dist).name}({settings})"
        return f"{masses}, and otherwise {smooth}" if masses else smooth

    def _parameters(self) -> dict[str, float]:
        parameters: dict[str, float] = {}
        for name, value in _pairs("--param", self.param, "NAME=VALUE, as in scale=200"):
            if name in parameters:
                raise ValueError(f"--param gives {format_quoted(name)} twice")
            parameters[name] = as_float(f"--param {name}", value)
        return parameters

    def _table(self) -> dict[Any, Any]:
        table = {}
        for value, mass in _pairs("--jump", self.jump, "VALUE=PROBABILITY, as in 0=0.3"):
            place = as_float("the value of --jump", value)
            if place in table:
                raise ValueError(f"--jump gives {format_quoted(value)} twice")
            table[place] = mass
        return table


def _pairs(flag: str, settings: list[str], form: str) -> Iterator[tuple[str, str]]:
    for setting in (part for each in settings for part in re.split(r"[,;]\s*(?=[-\w.]+\s*=)", each)):
        name, equals, value = (part.strip() for part in setting.partition("="))
        if not (name and equals):
            raise ValueError(f"{flag} must be {form}, not {format_quoted(setting)}")
        yield name, value


def fit_in_words(name: str, given: Mapping[str, float], estimates: Mapping[str, float]) -> str:
    fixed = ", ".join(f"{key}={format_float(value)}" for key, value in given.items())
    words = _ESTIMATES_IN_WORDS.get(name, {}) if name != "expon" or not given else {}
    found = (f"{words.get(key, key)} estimated as {value:.8g}" for key, value in estimates.items())
    return f"{name}{f'({fixed})' if fixed else ''}, with {' and '.join(found)}"
