"""The options that name a hypothesis."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Annotated, Any

from crittables.cli.support.help import option
from crittables.cli.support.samples import refuse
from crittables.common.formatting import format_float, format_quoted
from crittables.inference.api.fits import checked_fit
from crittables.inference.hypotheses.named import named_distribution, scipy_family, scipy_name
from crittables.samples.sequences import as_float
from crittables.simulation.models import Fit

HYPOTHESIS = "Hypothesis"
DIST_HELP = "normal, lognormal, exponential, weibull, or any name in scipy.stats."
Dist = Annotated[str | None, option(HYPOTHESIS, "NAME", DIST_HELP)]
Param = Annotated[
    list[str] | None,
    option(HYPOTHESIS, "NAME=VALUE", "A parameter of --dist, such as scale=200. Repeatable."),
]
_OF_LIVES = re.compile("expon|weibull|lognorm|gamma|fisk|rayleigh|gompertz|fatiguelife|invgauss|erlang|lomax")
_ESTIMATES_IN_WORDS = {
    "expon": {"scale": "the mean"},
    "norm": {"loc": "the mean", "scale": "the standard deviation"},
    "lognorm": {"s": "s (the standard deviation of log x)", "scale": "scale (the median)"},
    "weibull_min": {"c": "the shape c", "scale": "the scale"},
    "fisk": {"c": "the shape c", "scale": "scale (the median)"},
    "gamma": {"a": "the shape a", "scale": "the scale"},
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
            self.family_to_fit()
        self._parameters()

    def suggests_lives(self) -> bool | None:
        return None if self.dist is None else bool(_OF_LIVES.search(scipy_name(self.dist)))

    def family_to_fit(self) -> tuple[str, Fit, dict[str, float]]:
        """SciPy's name for it, its fit, and the parameters that --param fixes."""
        return checked_fit(self.dist, self._parameters())

    def family_title(self) -> str:
        return self.family_to_fit()[1].title if self.fit else ""

    def estimates_in_words(self, estimates: Mapping[str, float]) -> str:
        if not self.fit:
            return ""
        name, _, fixed = self.family_to_fit()
        words = {} if name == "expon" and fixed else _ESTIMATES_IN_WORDS.get(name, {})
        *first, last = (f"{words.get(key, key)} estimated as {value:.8g}" for key, value in estimates.items())
        return f"with {', '.join(first)} and {last}" if first else f"with {last}"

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
        if self.fit:
            return self.family_title() + (f"({settings})" if settings else "")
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
