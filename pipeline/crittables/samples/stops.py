"""Telling from a column of events how a life test was stopped."""

import numpy as np
from numpy.typing import NDArray

from crittables.common.formatting import format_float
from crittables.samples.files import Sample
from crittables.samples.life_tests import LifeTest, stop_shown_by


def life_test(sample: Sample, n: int | None, stopped_at: float | None) -> LifeTest:
    """The design that the sample's events show, checked against what the user states.

    Survivors recorded at the time of the last failure mean a stop at a failure count, unless `stopped_at`
    says that the time was fixed.
    """
    try:
        life = (
            _stated_design(sample, n, stopped_at)
            if sample.failed is None
            else _shown_design(sample, sample.failed, n, stopped_at)
        )
    except ValueError as error:
        raise ValueError(f"{error}{sample.doubt}") from None
    if stopped_at is not None and (life.failures > stopped_at).any():
        late = (sample.values > stopped_at) & (True if sample.failed is None else sample.failed)
        raise ValueError(
            f"{sample.description}, row {sample.rows[late][0]}: the failure at "
            f"{format_float(sample.values[late][0])} comes after --stopped-at {format_float(stopped_at)}"
        )
    return life


def refuse_survivors(sample: Sample, method: str) -> None:
    """For a method whose law holds only for complete samples."""
    if sample.failed is not None and not sample.failed.all():
        raise ValueError(
            f"{sample.description}, row {sample.rows[~sample.failed][0]}: a unit is censored, "
            f"but {method} holds only for complete samples{sample.doubt}"
        )


def _stated_design(sample: Sample, n: int | None, stopped_at: float | None) -> LifeTest:
    if stopped_at is not None and n is None:
        raise ValueError("--stopped-at needs --n, the number of units put on test, or an --event column")
    if n is not None and n < len(sample.values):
        raise ValueError(f"--n is {n:,}, but {sample.description} lists {len(sample.values):,} failures")
    return LifeTest(sample.values, n or len(sample.values), stopped_at)


def _shown_design(
    sample: Sample, failed: NDArray[np.bool_], n: int | None, stopped_at: float | None
) -> LifeTest:
    units = len(sample.values)
    if not units:
        raise ValueError(f"{sample.source} has no observations")
    if n is not None and n != units:
        raise ValueError(f"--n is {n:,}, but {sample.source} lists {units:,} units with their events")
    failures, survivors = sample.values[failed], sample.values[~failed]
    if not len(survivors):
        return LifeTest(failures, units, stopped_at)

    place = f"{sample.source}, row {sample.rows[~failed][survivors.argmin()]}"
    return LifeTest(failures, units, stop_shown_by(failures, survivors, stopped_at, "--stopped-at", place))
