"""The pictures on a statistic's page, as SVG for light and dark backgrounds."""

import contextlib
import math
import random
import re
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

import matplotlib.style
import numpy as np
from flint import fmpq
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator

from crittables.crossing.band import Band
from crittables.crossing.lattice import Corridor
from crittables.distributions import Law, Lehmann
from crittables.distributions.critical import critical_value, power, quantile
from crittables.distributions.families.kuiper import KuiperLaw
from crittables.distributions.families.lilliefors_exponential import LillieforsExponentialLaw
from crittables.distributions.families.renyi import RenyiLaw
from crittables.distributions.one_sample import BandLaw
from crittables.distributions.two_sample import TwoSampleLaw
from crittables.publish.plots.samples import render
from crittables.publish.sheets import phrase, symbol

LawOfSize = Callable[[int], Law]

_INK, _RULE, _BLUE, _ORANGE, _GREEN = "#22272e", "#e4e4e0", "#0b5394", "#b45f06", "#38761d"
_RED, _BLUSH = "#b3261e", "#f7e2df"
_IN_THE_DARK = {
    _INK: "#dfe3e8",
    _RULE: "#333a43",
    _BLUE: "#8ab8ec",
    _ORANGE: "#f0b269",
    _GREEN: "#93cc7c",
    _RED: "#f2968f",
    _BLUSH: "#46292a",
}
_STYLE = {
    "font.family": "STIXGeneral",  # it ships with Matplotlib, so it is the same everywhere
    "font.size": 11.5,
    "figure.facecolor": "none",
    "axes.facecolor": "none",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "axes.linewidth": 0.7,
    "grid.color": _RULE,
    "legend.frameon": False,
    "legend.fontsize": 10.5,
    **dict.fromkeys(("text.color", "axes.edgecolor", "axes.labelcolor", "xtick.color", "ytick.color"), _INK),
}
_ALPHA = Fraction(1, 20)
_SIZES = (*range(3, 21), *range(22, 41, 2), *range(45, 101, 5))
_POWER_SIZES = (10, 20, 50)
_EXPONENTS = [Fraction(k, 60) for k in (15, 20, 24, 30, 40, 48, 60, 75, 90, 120, 150, 180, 240)]
_SAMPLES_TRIED = 50


@dataclass(frozen=True)
class Plot:
    name: str
    title: str
    caption: str
    alt: str
    svg: str

    @property
    def dark_svg(self) -> str:
        return re.sub("|".join(_IN_THE_DARK), lambda match: _IN_THE_DARK[match[0]], self.svg)


def plots_of(law_of: LawOfSize, size_name: str, size: int) -> list[Plot]:
    """Those that the statistic allows: where it is infinite, there is nothing to draw."""
    with matplotlib.style.context(["default", _STYLE]):
        law = law_of(size)
        fixed = _parameters(law, without=(size_name, "r"))
        plots = _boundary(law), _against_size(law_of, size_name, fixed), _power(law_of, size_name, fixed)
    return [plot for plot in plots if plot]


def _parameters(law: Law, without: tuple[str, ...] = ()) -> str:
    shown = {k: v for k, v in law.parameters.items() if k == "side" or not isinstance(v, str)}
    return ", ".join(phrase(name, value) for name, value in shown.items() if name not in without)


def _axes(x: str, y: str) -> Axes:
    axes = Figure(figsize=(4.6, 3.6)).add_axes((0.15, 0.14, 0.82, 0.83))
    axes.set(xlabel=x, ylabel=y)
    return axes


def _svg(axes: Axes) -> str:
    assert isinstance(axes.figure, Figure)
    return re.sub(
        r"<!DOCTYPE.*?>|<metadata>.*?</metadata>", "", render(axes.figure, "svg").decode(), flags=re.S
    )


def _boundary(law: Law) -> Plot | None:
    critical = critical_value(law, _ALPHA)
    if not critical.value.is_finite():
        return None
    threshold = law.threshold_of(Fraction(critical.value) if critical.exact is None else critical.exact)
    if isinstance(law, BandLaw):
        axes, rule = (
            _draw_band(law.band(threshold, strict=False)),
            "if its staircase rises within the red region",
        )
    elif isinstance(law, KuiperLaw):
        axes = _draw_band(_ordinary_band(law.n, threshold / 2))
        rule = "if no shift of the white band up or down makes it hold the whole staircase"
    elif isinstance(law, LillieforsExponentialLaw):
        axes = _draw_band(_ordinary_band(law.n, threshold, law.side), fitted=True)
        rule = "if its staircase, against the fitted law, rises within the red region"
    elif isinstance(law, TwoSampleLaw):
        axes, rule = _draw_corridor(law.corridor(threshold, strict=False)), "if its path meets a red point"
    else:
        return None
    return Plot(
        "boundary",
        "The boundary",
        f"The 5% test, {_parameters(law)}, has the critical value {critical.value:.5g}. It rejects a sample "
        f"{rule}. The sample drawn is simulated under the hypothesis.",
        "A simulated sample's path, rising from lower left to upper right, and the region where the 5% test "
        "rejects, which the path avoids.",
        _svg(axes),
    )


def _ordinary_band(n: int, c: fmpq, side: str = "two-sided") -> Band:
    law = RenyiLaw.from_parameters({"n": n, "side": side})
    return law.band(c, strict=False)


def _draw_band(band: Band, fitted: bool = False) -> Axes:
    """The i-th observation may not lie between `opens` and lows[i − 1], nor above highs[i − 1]."""
    top = band.n if band.mean is None else math.ceil(1.6 * float(band.mean))
    opens, lows, highs = float(band.opens or 0), np.zeros(top), np.ones(top)
    if band.lower:
        for rank, bound in enumerate(band.lower.floats(), band.lower.first):
            lows[max(rank - 1, 0) :] = bound
    if band.upper:
        for rank, bound in enumerate(band.upper.floats(), band.upper.first):
            highs[: max(band.n + 1 - rank, 0)] = 1 - bound
    lows, generator = np.maximum(lows, opens), random.Random(1969)
    for _ in range(_SAMPLES_TRIED):
        times = np.cumsum([-math.log1p(-generator.random()) for _ in range(top + 1)])
        sample = times[:-1] / (times[-1] if band.mean is None else float(band.mean))
        if fitted:
            lives = np.sort(np.diff(times))
            sample = -np.expm1(-lives / lives.mean())
        if np.all(((sample < opens) | (lows <= sample)) & (np.minimum(sample, 1) <= highs)):
            break
    sample = sample[sample < 1]

    axes = _axes("Fitted F(x)" if fitted else "F(x)", "Observations up to x")
    heights = np.repeat(np.arange(top + 1), 2)[1:-1]
    for bounds, edge in ((np.repeat(lows, 2), opens), (np.repeat(highs, 2), 1.0)):
        axes.fill_betweenx(heights, bounds, edge, color=_BLUSH, linewidth=0)
        binding = np.convolve(bounds != edge, [1, 1, 1], "same") > 0
        axes.plot(np.where(binding, bounds, np.nan), heights, color=_RED, linewidth=1)
    axes.plot([0, 1], [0, float(band.mean or top)], color=_INK, linewidth=0.7, linestyle=(0, (4, 3)))
    counts = [*range(len(sample) + 1), len(sample)]
    axes.step([0, *sample, 1], counts, where="post", color=_BLUE, linewidth=1.7)
    axes.set(xlim=(0, 1), ylim=(0, top * 1.01), yticks=range(0, top + 1, 5))
    return axes


def _draw_corridor(corridor: Corridor) -> Axes:
    m, n, least, most = corridor
    xs, ys = np.mgrid[: m + 1, : n + 1]
    outside = (xs < least[xs + ys]) | (xs > most[xs + ys])
    generator = random.Random(1974)
    for _ in range(_SAMPLES_TRIED):
        order = np.argsort([generator.random() for _ in range(m + n)]) < m
        up, right = np.cumsum([0, *order]), np.cumsum([0, *~order])
        if not outside[up, right].any():
            break
    axes = _axes("Second sample: observations up to x", "First sample: observations up to x")
    axes.plot(ys[outside], xs[outside], "o", color=_RED, markersize=3, markeredgewidth=0)
    axes.plot(ys[~outside], xs[~outside], "o", color=_RULE, markersize=3, markeredgewidth=0)
    axes.plot(right, up, color=_BLUE, linewidth=1.7)
    axes.set(xticks=range(0, n + 1, 5), yticks=range(0, m + 1, 5 if m >= 10 else 1))
    return axes


def _laws(law_of: LawOfSize, sizes: tuple[int, ...]) -> dict[int, Law]:
    laws = {}
    for size in sizes:
        with contextlib.suppress(ValueError):  # too small for the other parameters
            laws[size] = law_of(size)
    return laws


def _limit_point(law: Law, alpha: float) -> float:
    try:
        return law.limit().isf(alpha)
    except ValueError:
        return math.nan


def _logarithmic(axes: Axes, ticks: list[float], labels: list[str] | None = None) -> None:
    axes.set_xscale("log")
    axes.set_xticks(ticks, labels or [str(tick) for tick in ticks])
    axes.xaxis.set_minor_locator(NullLocator())
    axes.grid(True)


def _against_size(law_of: LawOfSize, size_name: str, fixed: str) -> Plot | None:
    laws, name = _laws(law_of, _SIZES), symbol(size_name)
    axes, drawn, limited = _axes(name, "Critical value"), False, False
    for alpha, colour in ((0.01, _ORANGE), (0.05, _BLUE)):
        values = np.array([float(critical_value(law, Fraction(str(alpha)), 4)) for law in laws.values()])
        limits = np.array([_limit_point(law, alpha) for law in laws.values()])
        values[~(np.abs(values) < 1e100)] = np.nan
        drawn = drawn or not np.isnan(values).all()
        axes.plot(list(laws), values, "o", color=colour, markersize=3, label=f"α = {alpha}, exact")
        if not np.isnan(limits).all():
            limited = True
            axes.plot(list(laws), limits, color=colour, linewidth=1, label=f"α = {alpha}, limit law")
    if not drawn:
        return None
    _logarithmic(axes, [3, 5, 10, 20, 50, 100])
    low, high = axes.get_ylim()
    axes.set_ylim(min(low, 0), high + 0.1 * abs(high))
    axes.legend()
    beside = "beside the limit law's approximation" if limited else "for which there is no usable limit law"
    return Plot(
        "critical-values",
        f"Critical values against {name}",
        ", ".join(filter(None, ("Exact critical values", fixed, beside))) + ".",
        f"The 1% and 5% critical values for {name} from {min(laws)} to {max(laws)}, {beside}.",
        _svg(axes),
    )


def _has_power(law: Law) -> bool:
    return isinstance(law, BandLaw | TwoSampleLaw) and math.isfinite(quantile(law, _ALPHA))


def _power(law_of: LawOfSize, size_name: str, fixed: str) -> Plot | None:
    axes, name = _axes("Hazard ratio k", "Power"), symbol(size_name)
    laws = {n: law for n, law in _laws(law_of, _POWER_SIZES).items() if _has_power(law)}
    if not laws:
        return None
    for (size, law), colour, marker in zip(laws.items(), (_GREEN, _BLUE, _ORANGE), "^os", strict=False):
        powers = [power(law, _ALPHA, Lehmann(k, "min")) for k in _EXPONENTS]
        ratios = [float(k) for k in _EXPONENTS]
        axes.plot(ratios, powers, marker=marker, markersize=3, color=colour, label=f"{name} = {size}")
    _logarithmic(axes, [0.25, 0.5, 1, 2, 4], ["1/4", "1/2", "1", "2", "4"])
    axes.set_ylim(-0.02, 1.02)
    axes.legend()
    hazard = "the true hazard is k times the hypothesised one"
    if isinstance(law, TwoSampleLaw):
        hazard = "the first sample's hazard is k times the second's"
    return Plot(
        "power",
        "Power",
        f"Exact power of the 5% test, {fixed}, when {hazard}.",
        f"Power against hazard ratios from 1/4 to 4, one curve for each {name} of "
        f"{', '.join(map(str, laws))}. At ratio 1 it is at most 0.05.",
        _svg(axes),
    )
