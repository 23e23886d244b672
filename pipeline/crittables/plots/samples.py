"""Pictures of a test or a confidence band on a user's sample."""

import math
from typing import TYPE_CHECKING, Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from crittables.common.arrays import Floats
from crittables.distributions import law_of
from crittables.distributions.two_sample import Pooled, TwoSampleLaw
from crittables.inference.result import FitResult, pvalue_in_words
from crittables.plots.boundaries import Curve, tested_interval

if TYPE_CHECKING:
    from crittables.bands.along_sample import SampleBand

_BLUE, _ORANGE, _RED, _GREY, _SHADE = "#0b5394", "#d9822b", "#b3261e", "#555555", "#dbe7f3"
_MOST_STEPS = 4000  # more than a figure can show
_STYLE: Any = {
    "text.parse_math": False,  # a $ in a column's name is a dollar sign
    "text.usetex": False,
    "axes.formatter.use_mathtext": False,
    "axes.formatter.limits": (-5, 7),
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "#eeeeee",
    "legend.frameon": False,
}


@mpl.rc_context(_STYLE)
def one_sample_plot(
    result: FitResult, x: Floats, hypothesis: Any, stopped_at: float | None, name: str, column: str | None
) -> Figure:
    """The empirical distribution of the sorted x, and the region that it must not leave."""
    parameters: dict[str, Any] = dict(result.distribution.parameters)
    n = parameters.get("n") or parameters["mean"]
    censored = stopped_at is not None or ("n" in parameters and len(x) < n)
    law, c = law_of(result.distribution), float(result.critical_value.value)
    start, end = tested_interval(law, x, hypothesis)
    last = stopped_at if stopped_at is not None else x[-1] if censored else hypothesis.ppf(0.99)
    marks = np.array([hypothesis.ppf(0.01), last, start, end, *x[:1], *x[-1:]])
    left, right = _padded(marks[np.isfinite(marks) & (marks <= (last if censored else math.inf))])

    figure, (axes,) = _figure(f"Test against {name}", _summary(result), column, panels=1)
    grid = _grid(hypothesis, left, right)
    axes.plot(grid, hypothesis.cdf(grid), color=_GREY, linestyle="--", linewidth=1.2, label="Hypothesis F")
    seen_until = last if censored else right
    _draw_empirical(axes, x, float(n), left, seen_until, _BLUE, "Sample Fn")
    top = max(len(x) / float(n), float(hypothesis.cdf(right))) if censored else max(1.0, len(x) / float(n))
    is_tested = max(start, left) < min(end, seen_until)
    grid = _grid(hypothesis, max(start, left), min(end, seen_until)) if is_tested else grid
    if is_tested and (limits := law.limits_on_fn(c, hypothesis.cdf(grid), hypothesis.cdf(x))):
        (lower, upper), side = limits, parameters.get("side", "two-sided")
        _draw_region(axes, grid, lower, upper, side, (0.0, max(2.0, 2 * top)), None)
        if censored and side != "less":
            top = min(1.0, max(top, float(upper.max())))
    _mark_supremum(axes, result)
    top = top or 1.0
    label = "Cumulative count / mean" if "mean" in parameters else "Cumulative proportion"
    axes.set(xlim=(left, right), ylim=(-0.02 * top, 1.04 * top), ylabel=label)
    return _with_legend(figure)


@mpl.rc_context(_STYLE)
def two_sample_plot(
    result: FitResult, x: Floats, y: Floats, names: tuple[str, str], column: str | None
) -> Figure:
    """Both empirical distributions and, below them, their difference with its boundary."""
    law, pooled = law_of(result.distribution), Pooled.of(x, y)
    assert isinstance(law, TwoSampleLaw)
    left, right = _padded(pooled.values)
    figure, (above, below) = _figure("Two-sample test", _summary(result), column, panels=2)
    _draw_empirical(above, x, len(x), left, right, _BLUE, f"First: {_short(names[0], 30)}")
    _draw_empirical(above, y, len(y), left, right, _ORANGE, f"Second: {_short(names[1], 30)}")
    above.set(xlim=(left, right), ylim=(-0.03, 1.04), ylabel="Cumulative proportion")

    gaps = pooled.x_counts / len(x) - pooled.y_counts / len(y)
    kept = np.union1d(_thinned(len(gaps)), [gaps.argmin(), gaps.argmax()])
    edges = np.concatenate(([left], pooled.values[kept], [right]))
    below.step(edges, np.concatenate(([0], gaps[kept], [0])), where="post", color="black", linewidth=1.3)
    c = float(result.critical_value.value)
    if limits := law.limits_on_gap(c, pooled):
        lower, upper = (limit[[0, *kept, -1]] for limit in limits)
        _draw_region(below, edges, lower, upper, law.parameters.get("side", "two-sided"), (-2.0, 2.0), "post")
    reach = 1.15 * (max(float(np.abs(gaps).max()), min(c, 1.0)) or 1.0)
    below.set(ylim=(-reach, reach), ylabel="First − second")
    _mark_supremum(below, result)
    return _with_legend(figure)


@mpl.rc_context(_STYLE)
def band_plot(band: "SampleBand", column: str | None) -> Figure:
    left, right = _padded(band.edges[np.isfinite(band.edges)])
    kept = _thinned(len(band.counts))
    edges = np.clip(np.append(band.edges[kept], band.edges[-1]), left, right)
    lower, upper, empirical = (
        np.append(each[kept], each[-1]) for each in (band.lower, band.upper, band.empirical)
    )
    figure, (axes,) = _figure(band.title, band.design.capitalize(), column, panels=1)
    axes.step(edges, empirical, where="post", color=_BLUE, linewidth=1.6, label="Sample Fn", zorder=3)
    axes.fill_between(
        edges, lower, upper, step="post", color=_SHADE, linewidth=0, label="Confidence band for F"
    )
    for limit in (lower, upper):
        axes.step(edges, limit, where="post", color=_BLUE, linewidth=0.7, alpha=0.6)
    top = max(upper[-1], empirical[-1]) or 1.0
    axes.set(xlim=(left, right), ylim=(-0.02 * top, 1.04 * top), ylabel="Cumulative proportion")
    return _with_legend(figure)


@mpl.rc_context(_STYLE)
def quantile_plot(band: "SampleBand", reference: Any, name: str, column: str | None) -> Figure:
    """Each observation against the reference's quantile, within the quantiles of its bounds."""
    if not hasattr(reference, "pdf"):
        raise ValueError(f"a Q–Q plot with a band needs a continuous distribution, not {name}")
    if band.ranked is None or not band.counts[-1]:
        raise ValueError("there is no failure to draw on a Q–Q plot")
    x = np.repeat(band.edges[1:-1], np.diff(band.counts))
    lower, upper = (reference.ppf(bounds[: len(x)]) for bounds in (band.ranked.lower, band.ranked.upper))
    expected = reference.ppf(np.arange(1, len(x) + 1) / (band.ranked.n + 1))
    outside = (x < lower) | (x > upper)
    verdict = f"{outside.sum():,} of {len(x):,} observations leave the band"
    figure, (axes,) = _figure(
        band.title, f"{band.design.capitalize()}; {verdict}", f"Quantile of {name}", panels=1
    )
    kept, ends = _thinned(len(x)), np.concatenate((x, lower, upper, expected))
    bottom, top = _padded(ends[np.isfinite(ends)])
    floor, ceiling = (np.clip(bounds[kept], bottom, top) for bounds in (lower, upper))
    axes.fill_between(expected[kept], floor, ceiling, color=_SHADE, linewidth=0, label="Confidence band")
    axes.plot(expected[kept], expected[kept], color=_GREY, linestyle="--", linewidth=1.2, label="Hypothesis")
    for chosen, colour, label in ((~outside, _BLUE, "Sample"), (outside, _RED, "Outside the band")):
        if chosen.any():
            shown = np.flatnonzero(chosen)[_thinned(int(chosen.sum()))]
            axes.plot(expected[shown], x[shown], "o", color=colour, markersize=3, label=label)
    axes.set(ylim=(bottom, top), ylabel=_short(column or "Observation", 50))
    return _with_legend(figure)


def _figure(title: str, subtitle: str, column: str | None, panels: int) -> tuple[Figure, list[Axes]]:
    figure = Figure(figsize=(8, 3.6 + 1.4 * panels), layout="constrained")
    grid = figure.subplots(panels, sharex=True, squeeze=False, height_ratios=[3, 2][:panels])
    axes = list(grid[:, 0])
    axes[0].set_title(
        _short(title, 120), loc="left", fontweight="bold", pad=24, fontsize=min(12, max(7, 820 / len(title)))
    )
    axes[0].annotate(subtitle, (0, 1), (0, 8), "axes fraction", "offset points", color=_GREY, fontsize=9.5)
    axes[-1].set_xlabel(_short(column or "x", 80))
    return figure, axes


def _with_legend(figure: Figure) -> Figure:
    entries = sum(len(axes.get_legend_handles_labels()[0]) for axes in figure.axes)
    longest = max(len(text) for axes in figure.axes for text in axes.get_legend_handles_labels()[1])
    figure.legend(
        loc="outside lower center", ncols=entries if longest < 24 else 3, fontsize=9, columnspacing=1.4
    )
    return figure


def _summary(result: FitResult) -> str:
    critical = float(result.critical_value.value)
    figures = f"Statistic {result.statistic:.4g}, critical value {critical:.4g}"
    return f"{figures}, p-value {pvalue_in_words(result, 3)}. {result.verdict}"


def _draw_empirical(
    axes: Axes, x: Floats, n: float, left: float, right: float, colour: str, label: str
) -> None:
    kept = _thinned(len(x))
    heights = np.concatenate(([0], kept + 1, [len(x)])) / n
    edges = np.concatenate(([left], x[kept], [right]))
    axes.step(edges, heights, where="post", color=colour, linewidth=1.6, label=label, zorder=3)


def _draw_region(
    axes: Axes, x: Floats, lower: Floats, upper: Floats, side: str, extent: tuple[float, float], step: Any
) -> None:
    """Shade where the path may go, and draw the boundary on the sides that are tested."""
    bottom, top = extent
    lower = np.full_like(x, -math.inf) if side == "greater" else lower
    upper = np.full_like(x, math.inf) if side == "less" else upper
    floor, ceiling = np.clip(lower, bottom, top), np.clip(upper, bottom, top)
    axes.fill_between(x, floor, ceiling, step=step, color=_SHADE, linewidth=0, label="Not rejected")
    style = "steps-post" if step else "default"
    for limit, label in ((lower, "Boundary"), (upper, None)):
        shown = np.where((bottom <= limit) & (limit <= top), limit, np.nan)
        axes.plot(x, shown, drawstyle=style, color=_RED, linewidth=1, label=label)


def _mark_supremum(axes: Axes, result: FitResult) -> None:
    if result.location is not None:
        axes.axvline(result.location, color="black", linestyle=":", linewidth=1, label="Supremum")


def _grid(hypothesis: Any, left: float, right: float) -> Floats:
    """Points even in x and even in F, so that a steep rise is drawn as well as a long tail."""
    quantiles = hypothesis.ppf(np.linspace(hypothesis.cdf(left), hypothesis.cdf(right), 100))
    if isinstance(hypothesis, Curve):  # so that its jumps are drawn upright
        jumps = hypothesis.places[_thinned(len(hypothesis.places))]
        quantiles = np.concatenate((quantiles, jumps, np.nextafter(jumps, -math.inf)))
    return np.union1d(np.linspace(left, right, 400), quantiles[(quantiles > left) & (quantiles < right)])


def _thinned(count: int) -> Any:
    return np.linspace(0, count - 1, min(count, _MOST_STEPS)).round().astype(np.int64)


def _padded(values: Floats) -> tuple[float, float]:
    least, most = (float(values.min()), float(values.max())) if len(values) else (0.0, 1.0)
    if max(-least, most) > 1e300:
        raise ValueError("values beyond ±1e300 cannot be plotted")
    margin = 0.04 * (most - least) or 0.5 * abs(most) or 1.0
    return least - margin, most + margin


def _short(text: str, length: int) -> str:
    return text if len(text) <= length else text[: length - 1] + "…"
