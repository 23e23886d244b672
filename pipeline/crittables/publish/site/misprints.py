"""Wrong values in other printed tables. They were read second-hand, in copies that software carries."""

import math
from typing import NamedTuple

from crittables.distributions import Kuiper, LillieforsExponential, Pyke, Renyi


class Misprint(NamedTuple):
    cell: str
    printed: str
    right: str
    remark: str = ""


class Copy(NamedTuple):
    table: str
    credit: str
    misprints: list[Misprint]


def _misprint(cell: str, printed: str, right: float, remark: str = "") -> Misprint:
    return Misprint(cell, printed, f"{right:.{len(printed.partition('.')[2])}f}", remark)


def _kuiper(n: int, alpha: float, printed: str, remark: str = "") -> Misprint:
    return _misprint(f"n = {n}, α = {alpha}", printed, math.sqrt(n) * Kuiper(n).isf(alpha), remark)


def _lilliefors(n: int, alpha: float, printed: str, remark: str = "") -> Misprint:
    return _misprint(f"n = {n}, α = {alpha}", printed, LillieforsExponential(n).isf(alpha), remark)


def _pyke(n: int, alpha: float, printed: str) -> Misprint:
    return _misprint(f"n = {n}, α = {alpha}", printed, Pyke(n, "greater").isf(alpha))


def copies() -> list[Copy]:
    truncated = Renyi(1, a=0.54, b=0.76).limit().scaled_isf(0.01)
    return [
        Copy(
            "Kuiper's statistic, times √n",
            "Batschelet (1980), as the CircStat toolbox for MATLAB has and credits it",
            [
                _kuiper(13, 0.001, "2.154"),
                _kuiper(500, 0.001, "2.292", "the rows n = 100, 200 and 500 all run high"),
            ],
        ),
        Copy(
            "Lilliefors's test of the exponential law",
            "Lilliefors (1969), as statsmodels 0.9.0 has it",
            [
                _lilliefors(4, 0.1, "0.499"),
                _lilliefors(4, 0.01, "0.548", "the table was simulated, and this is its next largest error"),
            ],
        ),
        Copy(
            "Pyke's statistic, one-sided; the largest of 18 errors",
            "Durbin (1969), Biometrika 56, as the R package descomponer 1.2 has it",
            [_pyke(48, 0.01, "0.21190"), _pyke(43, 0.1, "0.14011"), _pyke(28, 0.1, "0.17037")],
        ),
        Copy(
            "The limit of √n times the two-sided statistic on a range; the largest of 8 errors",
            "Klein and Moeschberger, Survival Analysis, Appendix C, as the R package km.ci has it",
            [
                _misprint(
                    "a = 0.54, b = 0.76, α = 0.01", "1.6194", truncated, "from the limit law, so not proved"
                )
            ],
        ),
    ]
