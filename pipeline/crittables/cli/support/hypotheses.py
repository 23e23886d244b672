"""The options that name a hypothesis."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, Any

from crittables.cli.support.samples import option, refuse
from crittables.common.formatting import format_float, format_quoted
from crittables.inference.goodness import FIT_BY_SIMULATION
from crittables.inference.named import named_distribution, scipy_family
from crittables.samples.observations import as_float

Dist = Annotated[
    str | None, option("Options", "NAME", "A distribution of scipy.stats, such as expon, norm or poisson.")
]
Param = Annotated[
    list[str] | None, option("Options", "NAME=VALUE", "A parameter of --dist, such as scale=200. Repeatable.")
]


@dataclass(frozen=True)
class HypothesisOptions:
    dist: str | None
    param: list[str]
    jump: list[str]
    fit: bool | None

    def check(self) -> None:
        """What can be refused before a file is read."""
        if self.dist is None:
            if self.fit or not self.jump:
                example = "--fit" if self.fit else "--param scale=200, or a second sample"
                raise ValueError(f"give --dist, as in --dist expon {example}")
            refuse("without --dist", param=self.param)
        elif self.fit:
            refuse("with --fit, which estimates the mean", param=self.param, jump=self.jump)
            if (name := scipy_family(self.dist).name) != "expon":
                raise ValueError(
                    f"--fit applies only to --dist expon: no exact law is known here for a fitted {name}, "
                    f"and the usual one would give far too large a p-value; {FIT_BY_SIMULATION}"
                )
        self._parameters()

    def distribution(self) -> Any:
        """A frozen distribution of SciPy, or without --dist the table of --jump."""
        return self._table() if self.dist is None else named_distribution(self.dist, self._parameters())

    def jumps(self) -> dict[Any, Any] | None:
        return self._table() if self.dist is not None and self.jump else None

    def name(self) -> str:
        masses = ", ".join(f"{mass} at {format_float(value)}" for value, mass in self._table().items())
        if self.dist is None:
            return f"the masses {masses}"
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
