"""The options that every test takes."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from crittables.common.arguments import Number, choice, integer, level
from crittables.common.formatting import format_exact, format_quoted
from crittables.samples.grid import ROUNDINGS
from crittables.samples.sequences import as_float
from crittables.simulation.loop import MOST_SIMULATIONS

METHODS = ("auto", "exact", "simulated")


@dataclass(frozen=True)
class Options:
    alpha: Fraction
    step: float | None  # of the rounding, if it is stated
    is_unrounded: bool
    rounding: str
    method: str
    simulations: int | None
    seed: int

    @classmethod
    def checked(
        cls,
        alpha: Number,
        resolution: Number | None,
        rounding: str,
        method: str,
        simulations: Number | None,
        seed: Number,
    ) -> "Options":
        word = "none" if resolution is None else str(resolution).strip().casefold()
        return cls(
            level("alpha", alpha),
            None if word in ("auto", "none") else _step(resolution),
            word == "none",
            choice("rounding", rounding, list(ROUNDINGS)),
            choice("method", method, METHODS),
            None if simulations is None else integer("simulations", simulations, 19, MOST_SIMULATIONS),
            integer("seed", seed, 0, 2**64),
        )

    @classmethod
    def among(cls, given: Mapping[str, Any]) -> "Options":
        """From the arguments of a test, which may leave any out."""
        usual = {
            "alpha": 0.05,
            "resolution": "auto",
            "rounding": "nearest",
            "method": "auto",
            "simulations": None,
            "seed": 0,
        }
        return cls.checked(*(given.get(name, value) for name, value in usual.items()))

    def simulations_or(self, usual: int) -> int:
        count, needed = self.simulations or usual, math.ceil(1 / self.alpha) - 1
        if count < needed:
            remedy = f"ask for {min(10 * needed + 9, MOST_SIMULATIONS):,} simulations"
            raise ValueError(
                f"{count:,} simulated samples cannot give a p-value as small as alpha = "
                f"{format_exact(self.alpha)}; {remedy if needed <= MOST_SIMULATIONS else 'raise alpha'}"
            )
        return count

    def refuse_if_exact(self, case: str) -> None:
        if self.method == "exact":
            raise ValueError(
                f"no distribution is proved for {case}; leave out the method, and it is simulated"
            )


def _step(resolution: object) -> float:
    try:
        if (step := as_float("resolution", resolution)) > 0:
            return step
    except ValueError:
        pass
    raise ValueError(
        f"resolution must be a positive step such as 0.5, or auto, or none, not {format_quoted(resolution)}"
    )
