"""Wrong values in other printed tables. They were read second-hand, in copies that software carries."""

import math
from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple

from crittables.common.formatting import format_slug
from crittables.distributions import Kuiper, LillieforsExponential, Pyke, Renyi
from crittables.papers.errata import ERRATA, Erratum
from crittables.publish.numerals import format_label
from crittables.publish.sheets import Sheet, symbol

_Printed = dict[tuple[int, str], str]  # by n and α

_KUIPER = {(13, "0.001"): "2.154", (500, "0.001"): "2.292"}
_LILLIEFORS = {(4, "0.1"): "0.499", (4, "0.01"): "0.548"}
_DURBIN = {
    **{(5, "0.01"): "0.47629", (7, "0.005"): "0.46710", (8, "0.025"): "0.36970", (28, "0.1"): "0.17037"},
    **{(33, "0.005"): "0.25348", (36, "0.025"): "0.20337", (41, "0.005"): "0.23310", (43, "0.1"): "0.14011"},
    **{(46, "0.025"): "0.18205", (46, "0.005"): "0.22377", (48, "0.01"): "0.21190", (48, "0.005"): "0.21753"},
    **{(52, "0.025"): "0.17361", (53, "0.1"): "0.13300", (56, "0.025"): "0.16748", (62, "0.05"): "0.14361"},
    **{(76, "0.005"): "0.17188", (84, "0.05"): "0.12464"},
}
_REMARKS = {
    "2.292": "the rows n = 100, 200 and 500 all run high",
    "0.548": "the table was simulated, and this is its next largest error",
}


class Mark(NamedTuple):
    note: str
    anchor: str  # of its entry on the page of errata


def erratum_anchor(erratum: Erratum) -> str:
    return format_slug(f"{erratum.paper} {erratum.where}")


def _anchor(table: str, n: int, alpha: str) -> str:
    return f"{table}-n-{n}-alpha-{alpha}"


def _by_level(table: str, printed: _Printed, who: str, **fixed: str) -> list[tuple[dict[str, Any], Mark]]:
    return [
        (fixed | {"n": n, "r": n, "alpha": Fraction(alpha)}, Mark(who.format(text), _anchor(table, n, alpha)))
        for (n, alpha), text in printed.items()
    ]


(_ALLEN_BEEKMAN,) = (erratum for erratum in ERRATA if erratum.printed == "0.99891")
_MARKED = {
    ("kac", "probability"): [
        (
            {"side": "two-sided", "a": 0, "b": 1, "event": "<", "mean": 35, "k": 21},
            Mark(f"{_ALLEN_BEEKMAN.paper} print {_ALLEN_BEEKMAN.printed}", erratum_anchor(_ALLEN_BEEKMAN)),
        )
    ],
    ("kuiper", "critical"): _by_level("batschelet", _KUIPER, "a copy of Batschelet's table has √n·T = {}"),
    ("lilliefors-exponential", "critical"): _by_level(
        "lilliefors", _LILLIEFORS, "a copy of the table of Lilliefors 1969 has {}", side="two-sided"
    ),
    ("pyke", "critical"): _by_level(
        "durbin", _DURBIN, "a copy of the table of Durbin 1969 has {}", side="greater"
    ),
}


def marks_in(sheet: Sheet, across: object) -> dict[Any, Mark]:
    """For one column of a sheet, a mark on each row that another table has wrong."""
    section, table = sheet.section, sheet.section.table
    values = sheet.values | {section.across: across}
    marked = _MARKED.get((table.family.family if table.family else "", table.kind.name), ())
    return {
        cell[section.down]: mark._replace(
            note=f"† For {symbol(section.down)} = {cell[section.down]} and {symbol(section.across)} = "
            f"{format_label(across)}, {mark.note}, which is wrong."
        )
        for cell, mark in (marked if section.marks_misprints else ())
        if section.down in cell and all(cell.get(name) == value for name, value in values.items())
    }


class Misprint(NamedTuple):
    anchor: str
    cell: str
    printed: str
    right: str
    remark: str = ""


class Copy(NamedTuple):
    table: str
    credit: str
    misprints: list[Misprint]


def _misprint(anchor: str, cell: str, printed: str, right: float, remark: str = "") -> Misprint:
    return Misprint(anchor, cell, printed, f"{right:.{len(printed.partition('.')[2])}f}", remark)


def _beside_ours(table: str, printed: _Printed, right: Callable[[int, str], float]) -> list[Misprint]:
    return [
        _misprint(
            _anchor(table, n, alpha), f"n = {n}, α = {alpha}", text, right(n, alpha), _REMARKS.get(text, "")
        )
        for (n, alpha), text in printed.items()
    ]


def copies() -> list[Copy]:
    truncated = Renyi(1, a=0.54, b=0.76).limit().scaled_isf(0.01)
    return [
        Copy(
            "Kuiper's statistic, times √n",
            "Batschelet (1980), as the CircStat toolbox for MATLAB has and credits it",
            _beside_ours("batschelet", _KUIPER, lambda n, alpha: math.sqrt(n) * Kuiper(n).isf(alpha)),
        ),
        Copy(
            "Lilliefors's test of the exponential distribution",
            "Lilliefors (1969), as statsmodels 0.9.0 has it",
            _beside_ours("lilliefors", _LILLIEFORS, lambda n, alpha: LillieforsExponential(n).isf(alpha)),
        ),
        Copy(
            "Pyke's statistic, one-sided",
            "Durbin (1969), Biometrika 56, as the R package descomponer 1.2 has it",
            _beside_ours("durbin", _DURBIN, lambda n, alpha: Pyke(n, "greater").isf(alpha)),
        ),
        Copy(
            "The limit of √n times the two-sided statistic on a range; the largest of 8 errors",
            "Klein and Moeschberger, Survival Analysis, Appendix C, as the R package km.ci has it",
            [
                _misprint(
                    "klein-moeschberger",
                    "a = 0.54, b = 0.76, α = 0.01",
                    "1.6194",
                    truncated,
                    "from the limiting distribution, so not proved",
                )
            ],
        ),
    ]
