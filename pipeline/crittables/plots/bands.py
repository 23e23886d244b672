"""Pictures of a confidence band on a user's sample."""

from typing import TYPE_CHECKING, Any

import matplotlib as mpl
import numpy as np
from matplotlib.figure import Figure

from crittables.plots.drawing import (
    BLUE,
    GREY,
    RED,
    SHADE,
    STYLE,
    padded,
    shortened,
    thinned,
    titled_figure,
    with_legend,
)

if TYPE_CHECKING:
    from crittables.bands.along_sample import SampleBand


@mpl.rc_context(STYLE)
def band_plot(band: "SampleBand", column: str | None) -> Figure:
    left, right = padded(band.edges[np.isfinite(band.edges)])
    kept = thinned(len(band.counts))
    edges = np.clip(np.append(band.edges[kept], band.edges[-1]), left, right)
    lower, upper, empirical = (
        np.append(each[kept], each[-1]) for each in (band.lower, band.upper, band.empirical)
    )
    figure, (axes,) = titled_figure(band.title, band.design[0].upper() + band.design[1:], column, panels=1)
    axes.step(edges, empirical, where="post", color=BLUE, linewidth=1.6, label="Sample Fn", zorder=3)
    axes.fill_between(
        edges, lower, upper, step="post", color=SHADE, linewidth=0, label="Confidence band for F"
    )
    for limit in (lower, upper):
        axes.step(edges, limit, where="post", color=BLUE, linewidth=0.7, alpha=0.6)
    top = max(upper[-1], empirical[-1]) or 1.0
    axes.set(xlim=(left, right), ylim=(-0.02 * top, 1.04 * top), ylabel="Cumulative proportion")
    return with_legend(figure)


@mpl.rc_context(STYLE)
def quantile_plot(band: "SampleBand", reference: Any, name: str, column: str | None) -> Figure:
    """Each observation against the reference's quantile, within the quantiles of its bounds."""
    if not hasattr(reference, "pdf"):
        raise ValueError(f"a Q–Q plot with a band needs a continuous distribution, not {name}")
    if band.ranked is None:
        raise ValueError(
            "a Q–Q plot needs every unit's rank; for this sample, `test --dist NAME --plot FILE` draws one"
        )
    if not band.counts[-1]:
        raise ValueError("there is no failure to draw on a Q–Q plot")
    x = np.repeat(band.edges[1:-1], np.diff(band.counts))
    lower, upper = (reference.ppf(bounds[: len(x)]) for bounds in (band.ranked.lower, band.ranked.upper))
    expected = reference.ppf(np.arange(1, len(x) + 1) / (band.ranked.n + 1))
    outside = (x < lower) | (x > upper)
    verdict = f"{outside.sum():,} of {len(x):,} observations leave the band"
    figure, (axes,) = titled_figure(
        band.title, f"{band.design.capitalize()}; {verdict}", f"Quantile of {name}", panels=1
    )
    kept, ends = thinned(len(x)), np.concatenate((x, lower, upper, expected))
    bottom, top = padded(ends[np.isfinite(ends)])
    floor, ceiling = (np.clip(bounds[kept], bottom, top) for bounds in (lower, upper))
    axes.fill_between(expected[kept], floor, ceiling, color=SHADE, linewidth=0, label="Confidence band")
    axes.plot(expected[kept], expected[kept], color=GREY, linestyle="--", linewidth=1.2, label="Hypothesis")
    for chosen, colour, label in ((~outside, BLUE, "Sample"), (outside, RED, "Outside the band")):
        if chosen.any():
            shown = np.flatnonzero(chosen)[thinned(int(chosen.sum()))]
            axes.plot(expected[shown], x[shown], "o", color=colour, markersize=3, label=label)
    axes.set(ylim=(bottom, top), ylabel=shortened(column or "Observation", 50))
    return with_legend(figure)
