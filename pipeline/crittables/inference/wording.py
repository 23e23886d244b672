"""The sentences that reports, plots and displays write from a result."""

# ruff: noqa: SLF001  (these functions keep the public class small)

import math
from collections.abc import Callable
from html import escape
from typing import TYPE_CHECKING

import numpy as np

from crittables.crossing.probability import Probability
from crittables.samples.grid import Grid
from crittables.simulation.distribution import CONFIDENCE

if TYPE_CHECKING:
    from crittables.inference.result import FitResult


def doubts_in_words(result: "FitResult") -> str:
    doubts = {
        "rounding may be the cause": result._details.is_doubted and result.reject,
        "the verdict is borderline: more simulations could change it": result.borderline,
    }
    return ", and ".join(doubt for doubt, holds in doubts.items() if holds)


def rounding_in_words(result: "FitResult") -> str:
    data, rounding = result._details.data, result._details.rounding
    if data is None or rounding is None:
        return ""
    strays = np.count_nonzero(~rounding.holds(data.detected)) if isinstance(rounding, Grid) else 0
    count = "1 value" if strays == 1 else f"{strays:,} values"
    return rounding.description + (f" (including {count} with more digits)" if strays else "")


def assumption_in_words(result: "FitResult") -> str:
    return result._details.data.design.assumption if result._details.data else ""


def pvalue_in_full(result: "FitResult", digits: int) -> str:
    simulation = simulation_in_words(result)
    return pvalue_in_words(result, digits) + (f" ({simulation})" if simulation else "")


def summary_in_words(result: "FitResult") -> str:
    verdict = " ".join(filter(None, (result.verdict, pair_in_words(result))))
    return f"Statistic {result.statistic:.4g}, p-value {pvalue_in_full(result, 3)}.\n{verdict}"


def pair_in_words(result: "FitResult") -> str:
    differing = result._details.differing
    return f"Of all the samples, {differing}." if differing and result.reject else ""


def as_html(result: "FitResult") -> str:
    lines = {
        "Test": result.distribution.description,
        "Design": ", ".join(filter(None, (result.design, rounding_in_words(result)))),
        "Assumption": assumption_in_words(result),
        "Estimates": ", ".join(f"{name} = {value:.6g}" for name, value in result.fitted.items()),
        "Statistic": f"{result.statistic:.6g}",
        "p-value": pvalue_in_full(result, 4),
        "Verdict": f"{result.verdict} {pair_in_words(result)}".strip(),
    }
    left = 'style="text-align: left"'
    rows = (
        f"<tr><th {left}>{name}</th><td {left}>{escape(text)}</td></tr>"
        for name, text in lines.items()
        if text
    )
    return f"<table>{''.join(rows)}</table>"


def pvalue_for_a_repr(result: "FitResult") -> str:
    if interval := result.pvalue_interval:
        return f"pvalue≈{_to_its_accuracy(result)}, pvalue_interval=({_ends_in_words(result, interval, ',')})"
    return f"pvalue{'<' if result.pvalue_is_bound else '='}{result.pvalue!r}"


def pvalue_in_words(result: "FitResult", digits: int) -> str:
    """Only the digits that are proved, or that the simulation settles."""
    if interval := result.pvalue_interval:
        return (
            _to_its_accuracy(result) if interval[0] else f"below {_decimal(result, interval[1], math.ceil)}"
        )
    if result.pvalue_is_bound or result.pvalue < Probability.floor:
        return f"below {max(result.pvalue, Probability.floor)}"
    return f"{result.pvalue:.{min(digits, result._digits)}g}"


def simulation_in_words(result: "FitResult") -> str:
    """What must be said beside a simulated p-value; nothing beside an exact one."""
    if (interval := result.pvalue_interval) is None:
        return ""
    ends = _ends_in_words(result, interval, " to")
    count = result._details.failed_fits
    failed = f"; the fit failed on {count:,} more, which were left out" if count else ""
    return (
        f"simulated from {result.distribution.simulations:,} samples; {CONFIDENCE:.0%} interval {ends}"
        + failed
    )


def _decimals(result: "FitResult") -> int:
    """The last of them is no finer than the standard error."""
    count = result.distribution.simulations + 1
    return math.floor(
        -math.log10(max(math.sqrt(result.pvalue * (1 - result.pvalue) / count), 1 / count)) + 1e-9
    )


def _to_its_accuracy(result: "FitResult") -> str:
    decimals = max(_decimals(result), -math.floor(math.log10(result.pvalue) + 1e-9))  # one digit at least
    return "1" if result.pvalue == 1 else f"{result.pvalue:.{decimals}f}"


def _decimal(result: "FitResult", end: float, outward: Callable[[float], int]) -> str:
    decimals = _decimals(result) + 1
    return f"{outward(end * 10**decimals) / 10**decimals:.{decimals}f}" if 0 < end < 1 else f"{end:.0f}"


def _ends_in_words(result: "FitResult", interval: tuple[float, float], link: str) -> str:
    """They are widened to hold the p-value as it is printed."""
    printed = float(_to_its_accuracy(result))
    low, high = min(interval[0], printed + 1e-12), max(interval[1], printed - 1e-12)
    return f"{_decimal(result, low, math.floor)}{link} {_decimal(result, high, math.ceil)}"
