"""Last rows that summarise the rows above them. The page's samples/summaries.js has the same rule."""

from typing import Any

import numpy as np

from crittables.common.arrays import Floats
from crittables.samples.suspects import stands_apart

_MOST_ROWS, _ENOUGH_FOR_A_RANGE = 8, 10
_RARE, _RARE_AFTER_A_GAP = 2e-3, 0.05  # chances that observations would match so well


def summaries_at_the_end(x: Floats, rows: Any) -> list[str]:
    """What the last values may be. Without their `rows`, only values apart from the others count."""
    for count in range(min(_MOST_ROWS, len(x) - 4), 0, -1):
        has_a_gap = rows is not None and rows[-count] - rows[-count - 1] > rows[1] - rows[0]
        with np.errstate(all="ignore"):
            names, chance = _matches(x[:-count], x[-count:].tolist())
        if chance <= (0 if rows is None else _RARE_AFTER_A_GAP if has_a_gap else _RARE):
            return [f"the {name} of the others" for name in names]
    return []


def _unit(value: float) -> float:
    """Of the last decimal that is shown."""
    return 10.0 ** -len(np.format_float_positional(value, 12, fractional=False, trim="-").partition(".")[2])


def _matches(rest: Floats, last: list[float]) -> tuple[list[str], float]:
    """The summary that each last value equals, and about the chance of that for observations."""
    n, unit, (low, median, high) = len(rest), min(map(_unit, rest[:20])), np.percentile(rest, (25, 50, 75))
    noise = 0.6 * unit / n**0.5 if unit < 1 else 0  # of a mean, if the rest were rounded afterwards
    total, extremes = rest.sum(), {"least": (rest.min(), 0), "greatest": (rest.max(), 0)}
    summaries = (extremes if len(last) > 1 else {}) | {
        "total": (total, max(n * noise, 5e-4 * abs(total))),
        "count": (n, 0),
        "mean": (total / n, noise),
        "median": (median, noise),
        "standard deviation": (rest.std(ddof=1), noise + rest.std(ddof=1) - rest.std()),
    }
    names, chance = list[str](), 1.0
    for value in last:
        errors = {name: abs(value - exact) for name, (exact, _) in summaries.items() if name not in names}
        close = [name for name in errors if errors[name] <= 0.501 * _unit(value) + summaries[name][1]]
        if not close:
            return [], 1.0
        names.append(name := min(close, key=errors.__getitem__))
        width = max(2 * errors[name], min(unit, _unit(value)))
        is_a_coincidence = name == "count" and unit == 1  # as in 0, 1, 2, …
        share = max(width / (2 * (high - low)), (np.sum(rest == value) - 1) / n, is_a_coincidence)
        is_no_observation = stands_apart(value, rest) and (name == "total" or n >= _ENOUGH_FOR_A_RANGE)
        chance *= 0 if is_no_observation else min(share * len(names) ** 2, 1)  # a block has many orders
    return names, chance
