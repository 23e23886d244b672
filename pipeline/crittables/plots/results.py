"""The pictures of a result: on a user's axes, or as a whole figure."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from crittables.common.arguments import choice
from crittables.common.arrays import Floats
from crittables.distributions import Distribution, law_of
from crittables.distributions.two_sample import Pooled
from crittables.inference.result import FitResult, details_of
from crittables.inference.wording import pvalue_in_words, summary_in_words
from crittables.plots.drawing import (
    BLUE,
    GREY,
    ORANGE,
    RED,
    STYLE,
    draw_region,
    draw_steps,
    mark_supremum,
    padded,
    shortened,
    thinned,
    titled_figure,
    with_legend,
)
from crittables.plots.one_sample import draw_cdf, draw_probability_plot
from crittables.presentation import shown

_COLOURS = (BLUE, ORANGE, "#2e7d32", "#7b1fa2", RED, "#00838f", "#6d4c41", GREY)


class Panel(NamedTuple):
    title: str
    result: FitResult
    column: str | None


def draw(result: FitResult, kind: str, axes: Axes | None) -> Axes:
    is_on_paper, samples = (
        choice("kind", kind, ("cdf", "probability")) == "probability",
        details_of(result).samples,
    )
    if is_on_paper and len(samples):
        raise ValueError("a probability plot is for one sample against a distribution; use kind='cdf'")
    if axes is None:
        from matplotlib import pyplot as plt

        axes = plt.subplots(layout="constrained")[1]
    if len(samples):
        _draw_samples(axes, samples, details_of(result).names)
    else:
        (draw_probability_plot if is_on_paper else draw_cdf)(axes, result)
    axes.set_title(_verdict(result), loc="left", fontsize=10)
    axes.set_xlabel("Observation")
    axes.legend(fontsize=9, frameon=False)
    return axes


def _verdict(result: FitResult) -> str:
    pvalue = pvalue_in_words(result, 3) + (" (simulated)" if result.method == "simulated" else "")
    return f"p-value {pvalue}: {'reject' if result.reject else 'do not reject'} at {100 * result.alpha:g}%"


@mpl.rc_context(STYLE)
def one_sample_figure(result: FitResult, name: str, column: str | None) -> Figure:
    """After a fit, it has a probability plot too."""
    figure, panels = titled_figure(
        f"Test against {name}", summary_in_words(result), column, 2 if result.fitted else 1, True
    )
    for axes, drawing in zip(panels, (draw_cdf, draw_probability_plot), strict=False):
        drawing(axes, result)
    return with_legend(figure)


@mpl.rc_context(STYLE)
def panels_figure(panels: Sequence[Panel], name: str) -> Figure:
    across = min(len(panels), max(math.ceil(math.sqrt(len(panels))), 3 if len(panels) == 3 else 2))
    down = math.ceil(len(panels) / across)
    figure = Figure(figsize=(max(4.2 * across, 7), 3.5 * down + 0.9), layout="constrained")
    figure.suptitle(shortened(f"Tests against {name}", 80), x=0.01, ha="left", fontweight="bold")
    for place, (title, result, column) in enumerate(panels, 1):
        axes = figure.add_subplot(down, across, place)
        (draw_probability_plot if result.fitted else draw_cdf)(axes, result)
        axes.set_title(f"{shortened(title, 44)}\n{_verdict(result)}", loc="left", fontsize=9.5)
        axes.set_xlabel(shortened(column or "Observation", 44))
    return with_legend(figure)


@mpl.rc_context(STYLE)
def several_samples_figure(result: FitResult, names: Sequence[str], column: str | None) -> Figure:
    """The empirical distributions and, below two of them, their difference with its boundary."""
    samples = details_of(result).samples
    title = "Two-sample test" if len(samples) == 2 else f"Test of {len(samples)} samples"
    figure, (above, *below) = titled_figure(
        title, summary_in_words(result), column, 2 if len(samples) == 2 else 1
    )
    if below:
        names = [f"{which}: {name}" for which, name in zip(("First", "Second"), names, strict=True)]
        _draw_difference(below[0], result, *samples)
    _draw_samples(above, samples, names)
    return with_legend(figure)


def _ends(samples: Sequence[Any]) -> tuple[Any, Any]:
    pooled = np.concatenate(samples)
    return padded(pooled[np.isfinite(pooled)]) if pooled.dtype.kind == "f" else (pooled.min(), pooled.max())


def _draw_samples(axes: Axes, samples: Sequence[Any], names: Sequence[str]) -> None:
    ends = _ends(samples)
    for place, (x, name) in enumerate(zip(samples, names, strict=True)):
        heights, colour = np.arange(1, len(x) + 1) / len(x), _COLOURS[place % len(_COLOURS)]
        draw_steps(axes, np.clip(x, *ends), heights, ends, colour, shortened(name, 38))
    axes.set(xlim=ends, ylim=(-0.03, 1.04), ylabel="Cumulative proportion")


def _draw_difference(axes: Axes, result: FitResult, x: Floats, y: Floats) -> None:
    pooled, (left, right) = Pooled.of(x, y), _ends((x, y))
    gaps = pooled.x_counts / len(x) - pooled.y_counts / len(y)
    kept = np.union1d(thinned(len(gaps)), [gaps.argmin(), gaps.argmax()])
    edges = np.concatenate(([left], pooled.values[kept], [right]))
    axes.step(edges, np.concatenate(([0], gaps[kept], [0])), where="post", color="black", linewidth=1.3)
    law = law_of(result.distribution) if isinstance(result.distribution, Distribution) else None
    c, reach = float(result.critical_value), float(np.abs(gaps).max())
    if law and (limits := shown(law).limits_on_gap(c, pooled)):
        lower, upper = (limit[[0, *kept, -1]] for limit in limits)
        draw_region(axes, edges, lower, upper, law.parameters.get("side", "two-sided"), (-2.0, 2.0), "post")
        reach = max(reach, min(c, 1.0))
    axes.set(ylim=(-1.15 * (reach or 1.0), 1.15 * (reach or 1.0)), ylabel="First − second")
    mark_supremum(axes, result.location)
