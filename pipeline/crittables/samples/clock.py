"""Times of day, as hours."""

import datetime
import re
from collections.abc import Iterable
from fractions import Fraction
from typing import Any

import numpy as np

from crittables.common.formatting import format_quoted
from crittables.samples.observations import Observations
from crittables.samples.sequences import as_column, is_censored_data

HOURS_IN_A_DAY = 24
# A workbook keeps a time of day as one on its day 0.
CLOCK_TIME = re.compile(
    r"(?:1899-12-3[01] )?([01]?\d|2[0-4]):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?(?:\s*([ap])\.?m\.?)?",
    re.IGNORECASE,
)
TIMESTAMP = re.compile(
    r"\d{1,4}[-/.](?:\d\d?|[a-z]{3})[-/.]\d{1,4}(?:,? +|T)(?P<time>\d\d?:\d\d[\d:.]*(?: ?[ap]\.?m\.?)?)"
    r"(?: ?(?:Z|UTC|GMT|[+-]\d\d:?\d\d))?",
    re.IGNORECASE,
)


def hours_of(time: object) -> float | None:
    """For a `datetime.time`, or text such as 7:05, 19:05:30 or 7:05 pm. None for anything else."""
    text = time.replace(tzinfo=None).isoformat() if isinstance(time, datetime.time) else time
    match = CLOCK_TIME.fullmatch(text.strip()) if isinstance(text, str) else None
    if match is None or (match[4] and int(match[1]) > 12):
        return None
    hour = int(match[1]) if match[4] is None else int(match[1]) % 12 + (12 if match[4] in "pP" else 0)
    hours = (3600 * hour + 60 * int(match[2]) + Fraction((match[3] or "0").replace(",", "."))) / 3600
    return float(hours) if hours <= HOURS_IN_A_DAY else None


def with_hours(name: str, sample: Iterable[Any], nan_policy: str) -> tuple[Any, bool]:
    """The sample, with its times of day as hours; and whether it holds such times."""
    if is_censored_data(sample) or isinstance(sample, Observations):
        return sample, False
    cells = as_column(name, sample, nan_policy)
    first = (
        next((x for x in cells if isinstance(x, str | datetime.time)), None)
        if cells.dtype.kind in "OU"
        else None
    )
    if hours_of(first) is None:
        return cells, False
    hours = np.array([hours_of(x) for x in cells], dtype=np.float64)
    for index in np.flatnonzero(np.isnan(hours)).tolist():
        if cells[index] is not None and str(cells[index]) not in ("nan", "NaT", "<NA>"):
            raise ValueError(
                f"{name}[{index}] must be a time of day like the others, not {format_quoted(cells[index])}"
            )
    return hours, True
