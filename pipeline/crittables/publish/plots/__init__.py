"""The pictures on a statistic's page and at the head of a chapter."""

from fractions import Fraction

import matplotlib.style

from crittables.crossing import tiers
from crittables.dataset.package import Dataset
from crittables.publish.plots.curves import power_plot, size_plot
from crittables.publish.plots.regions import region_plot
from crittables.publish.plots.series import PICTURED_SIZE, Series, most_ordinary
from crittables.publish.plots.style import STYLE, Plot
from crittables.publish.sheets import Sheet

__all__ = ["Plot", "most_ordinary", "plots_of"]


def plots_of(dataset: Dataset, sheet: Sheet, with_power: bool) -> list[Plot]:
    """Those that the statistic allows: where it is infinite, there is nothing to draw."""
    series = Series(dataset, sheet)
    # The samples are small, so balls are quicker than compiling, and no byte depends on the cache.
    with tiers.forced("balls"), matplotlib.style.context(["default", STYLE]):
        value, threshold = series.critical(PICTURED_SIZE, Fraction(1, 20))
        region = None if threshold is None else region_plot(series.law(PICTURED_SIZE), value, threshold)
        plots = region, size_plot(series), power_plot(series) if with_power else None
    return [plot for plot in plots if plot]
