"""What the pictures of a sample share."""

import math
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from crittables.common.arrays import Floats

BLUE, ORANGE, RED, GREY, SHADE = "#0b5394", "#d9822b", "#b3261e", "#555555", "#dbe7f3"
_MOST_STEPS = 4000  # more than a figure can show
STYLE: Any = {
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


def titled_figure(
    title: str, subtitle: str, column: str | None, panels: int, side_by_side: bool = False
) -> tuple[Figure, list[Axes]]:
    if side_by_side and panels > 1:
        figure = Figure(figsize=(11, 5.2), layout="constrained")
        axes = list(figure.subplots(1, panels))
    else:
        figure = Figure(figsize=(8, 3.6 + 1.4 * panels), layout="constrained")
        axes = list(figure.subplots(panels, sharex=True, squeeze=False, height_ratios=[3, 2][:panels])[:, 0])
    size, lines = min(12, max(7, 820 / len(title))), subtitle.count("\n") + 1
    heading = figure.suptitle(
        shortened(title, 120) + "\n" * lines, x=0.01, ha="left", fontweight="bold", fontsize=size
    )
    heading.set_linespacing(15 / size)
    figure.text(0.01, 0.98 - 0.27 / figure.get_figheight(), subtitle, va="top", color=GREY, fontsize=9.5)
    for each in axes if side_by_side else axes[-1:]:
        each.set_xlabel(shortened(column or "Observation", 60))
    return figure, axes


def with_legend(figure: Figure) -> Figure:
    entries = {
        label: handle
        for axes in figure.axes
        for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    across = min(len(entries), 6 if max(map(len, entries)) < 24 else 3)
    figure.legend(
        entries.values(), entries, loc="outside lower center", ncols=across, fontsize=9, columnspacing=1.4
    )
    return figure


def draw_steps(axes: Axes, x: Any, heights: Floats, ends: tuple[Any, Any], colour: str, label: str) -> None:
    """A distribution function that has these heights after each x."""
    kept = thinned(len(x))
    edges, levels = (
        np.concatenate(([ends[0]], x[kept], [ends[1]])),
        np.r_[0, heights[kept], heights[-1:].sum()],
    )
    axes.step(
        edges,
        levels,
        where="post",
        color=colour,
        linewidth=1.6,
        label=label.lstrip("_").replace("$", "\\$") if mpl.rcParams["text.parse_math"] else label.lstrip("_"),
        zorder=3,
    )


def draw_region(
    axes: Axes, x: Floats, lower: Floats, upper: Floats, side: str, extent: tuple[float, float], step: Any
) -> None:
    """Shade where the path may go, and draw the boundary on the sides that are tested."""
    bottom, top = extent
    lower = np.full_like(x, -math.inf) if side == "greater" else lower
    upper = np.full_like(x, math.inf) if side == "less" else upper
    floor, ceiling = np.clip(lower, bottom, top), np.clip(upper, bottom, top)
    axes.fill_between(x, floor, ceiling, step=step, color=SHADE, linewidth=0, label="Not rejected")
    style = "steps-post" if step else "default"
    for limit, label in ((lower, "Boundary"), (upper, None)):
        shown = np.where((bottom <= limit) & (limit <= top), limit, np.nan)
        axes.plot(x, shown, drawstyle=style, color=RED, linewidth=1, label=label)


def mark_supremum(axes: Axes, location: Any) -> None:
    if location is not None:
        axes.axvline(location, color="black", linestyle=":", linewidth=1, label="Largest difference")


def thinned(count: int) -> Any:
    return np.linspace(0, count - 1, min(count, _MOST_STEPS)).round().astype(np.int64)


def padded(values: Floats) -> tuple[float, float]:
    least, most = (float(values.min()), float(values.max())) if len(values) else (0.0, 1.0)
    if max(-least, most) > 1e300:
        raise ValueError("values beyond ±1e300 cannot be plotted")
    margin = 0.04 * (most - least) or 0.5 * abs(most) or 1.0
    return least - margin, most + margin


def shortened(text: str, length: int) -> str:
    return text if len(text) <= length else text[: length - 1] + "…"
