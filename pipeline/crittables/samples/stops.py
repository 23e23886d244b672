"""The design of a sample that was read from a file, checked against what the user states."""

import numpy as np

from crittables.common.formatting import format_float
from crittables.samples.designs import design_of
from crittables.samples.files import Sample
from crittables.samples.given import of_units
from crittables.samples.observations import Observations


def observations_in(sample: Sample, n: int | None, stopped_at: float | None) -> Observations:
    try:
        return (_as_stated if sample.failed is None and sample.below is None else _as_shown)(
            sample, n, stopped_at
        )
    except ValueError as error:
        raise ValueError(f"{error}{sample.doubt}") from None


def refuse_survivors(sample: Sample, method: str) -> None:
    """For a method whose law holds only for complete samples."""
    is_censored = (False if sample.failed is None else ~sample.failed) | (
        False if sample.below is None else sample.below
    )
    if np.any(is_censored):
        raise ValueError(
            f"{sample.description}, row {sample.rows[is_censored][0]}: a unit is censored, "
            f"but {method} holds only for complete samples{sample.doubt}"
        )


def _as_stated(sample: Sample, n: int | None, stopped_at: float | None) -> Observations:
    x = sample.values
    if stopped_at is not None and n is None:
        raise ValueError("--stopped-at needs --n, the number of units put on test, or an --event column")
    if n is not None and n < len(x):
        raise ValueError(f"--n is {n:,}, but {sample.description} lists {len(x):,} failures")
    if stopped_at is not None and (late := x > stopped_at).any():
        raise ValueError(
            f"{sample.description}, row {sample.rows[late][0]}: the failure at {format_float(x[late][0])} "
            f"comes after --stopped-at {format_float(stopped_at)}"
        )
    return Observations(design_of(np.sort(x), n or len(x), stopped_at))


def _as_shown(sample: Sample, n: int | None, stopped_at: float | None) -> Observations:
    x = sample.values
    failed = np.ones(len(x), bool) if sample.failed is None else sample.failed
    below = np.zeros(len(x), bool) if sample.below is None else sample.below
    if not len(x):
        raise ValueError(f"{sample.source} has no observations")
    if n is not None and n != len(x):
        raise ValueError(f"--n is {n:,}, but {sample.source} lists {len(x):,} units with their events")
    return of_units(x[failed & ~below], x[~failed], stopped_at, x[below])
