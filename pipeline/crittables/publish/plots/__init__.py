"""The pictures on a statistic's page and at the head of a chapter."""

from fractions import Fraction

import matplotlib.style

from crittables.crossing import tiers
from crittables.dataset.package import Dataset
from crittables.publish.plots.curves import power_plot, size_plot
from crittables.publish.plots.regions import region_plot
from crittables.publish.plots.series import Series, most_ordinary
from crittables.publish.plots.style import STYLE, Plot
from crittables.publish.sheets import Sheet

__all__ = ["Plot", "most_ordinary", "plots_of"]


def plots_of(dataset: Dataset, sheet: Sheet, with_power: bool) -> list[Plot]:
    """Those that the statistic allows: where it is infinite, there is nothing to draw."""
    series = Series(dataset, sheet)
    # Only proved digits are drawn, so no byte depends on the tier.
    with tiers.forced(None), matplotlib.style.context(["default", STYLE]):
        plots = _region(series), size_plot(series), power_plot(series) if with_power else None
    return [plot for plot in plots if plot]


def _region(series: Series) -> Plot | None:
    if (size := series.pictured_size) is None:
        return None
    value, threshold = series.critical(size, Fraction(1, 20))
    return None if threshold is None else region_plot(series.law(size), value, threshold)
