"""Steck's comparison of expected band areas (1971, Table 1), recomputed."""

from crittables.bands.kinds import confidence_band
from crittables.bands.shapes import best_ellipse
from crittables.distributions import Pyke

_SIZES = (10, 20, 30)
_LEVELS = (0.9, 0.95, 0.99)


def steck_table1() -> list[dict[str, float]]:
    """One row for each of Steck's sizes and levels: the areas in his five columns, and the optimal band's.

    The two `modified` columns measure a polygon's area, so they cannot be compared with the others.
    """
    return [_row(n, level) for n in _SIZES for level in _LEVELS]


def _row(n: int, level: float) -> dict[str, float]:
    half_width = float(Pyke(n).critical_value(round(1 - level, 2)).value)
    return {
        "n": n,
        "level": level,
        "kolmogorov": confidence_band(n, level, "kolmogorov").area,
        "parallel": confidence_band(n, level, "parallel").area,
        "ellipse": confidence_band(n, level, "ellipse").area,
        # The strip about the diagonal, within the unit square.
        "modified_kolmogorov": 2 * half_width - half_width**2,
        # Σ(v − u)/(n + 1) for a symmetric band.
        "modified_ellipse": float(n - 2 * best_ellipse(n, level, modified=True).sum()) / (n + 1),
        "optimal": confidence_band(n, level, "optimal").area,
    }
