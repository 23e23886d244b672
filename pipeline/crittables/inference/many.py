"""Many tests at once. They share the cores and a progress bar, and one that fails does not stop the rest."""

import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Any, Generic, NamedTuple, TypeVar

import polars as pl

from crittables.common.cautions import catching_warnings, warn
from crittables.common.formatting import format_quoted
from crittables.common.progress import duration
from crittables.common.workers import spread
from crittables.inference.hypotheses.fitted import Fitted
from crittables.inference.intervals import rounding_that_matters
from crittables.inference.options import Options
from crittables.inference.result import FitResult, details_of
from crittables.samples.grid import Grid
from crittables.samples.observations import Observations
from crittables.simulation.models import Fit

Value = TypeVar("Value")

_LONG = 10.0  # seconds
_COLUMNS = {
    "n": pl.Int64,
    **dict.fromkeys(("log_likelihood", "aic", "statistic", "pvalue"), pl.Float64),
    **dict.fromkeys(("pvalue_is_bound", "reject", "borderline"), pl.Boolean),
    "method": pl.String,
    **dict.fromkeys(("pvalue_low", "pvalue_high", "resolution"), pl.Float64),
    **dict.fromkeys(("estimates", "design", "verdict", "warnings", "error"), pl.String),
}


class Attempt(NamedTuple, Generic[Value]):
    value: Value | None
    error: str | None
    warnings: Mapping[str, type[Warning]]


def attempt_all(
    calls: Sequence[tuple[str, Callable[[], Value]]], jobs: int | None, is_proved: Callable[[Value], bool]
) -> list[Attempt[Value]]:
    """Each call has a label for its warnings.

    `is_proved` says if a simulation could have been shared instead.
    """
    first: list[Attempt[Value]] = []

    def attempt(call: Callable[[], Value]) -> Attempt[Value]:
        with catching_warnings() as warnings:
            try:
                found = Attempt(call(), None, warnings())
            except ValueError as error:
                found = Attempt(None, str(error), warnings())
        first[:] = first or [found]
        return found

    def mention_simulation(seconds: float) -> None:
        if seconds > _LONG and first[0].value is not None and is_proved(first[0].value):
            print(
                f"note: proving these p-values will take about {duration(seconds)}; with --method simulated, "
                'or in Python method="simulated", samples of the same size share one simulation',
                file=sys.stderr,
            )

    attempts = spread(attempt, [call for _, call in calls], "testing", jobs, mention_simulation)
    if all(each.error for each in attempts):
        raise ValueError(attempts[0].error)
    for (label, _), each in zip(calls, attempts, strict=True):
        for message, category in each.warnings.items():
            warn(f"for {format_quoted(label)}, {message}", category)
    return attempts


def common_step(
    data: Observations, fits: Iterable[tuple[str, Fit, Mapping[str, float]]], options: Options
) -> float | None:
    """Likelihoods can be compared only if all the fits allow for a rounding that matters to one of them."""
    for fit in fits:
        with suppress(ValueError):  # that fit's own test will say why
            rounding = rounding_that_matters(data, Fitted.checked(*fit, data, options.is_unrounded), options)
            if isinstance(rounding, Grid):
                return rounding.step
    return None


def row_of(result: FitResult, with_likelihood: bool = False) -> dict[str, Any]:
    data, (low, high) = details_of(result).data, result.pvalue_interval or (None, None)
    row = result.to_dict() | {"n": data and data.design.n, "pvalue_low": low, "pvalue_high": high}
    row["estimates"] = ", ".join(f"{name} = {value:.6g}" for name, value in result.fitted.items())
    if with_likelihood and (likelihood := result.log_likelihood) is not None:
        row |= {"log_likelihood": likelihood, "aic": 2 * len(result.fitted) - 2 * likelihood}
    return row


def frame_of(labels: pl.DataFrame, attempts: Sequence[Attempt[dict[str, Any]]]) -> pl.DataFrame:
    """A row for each test, after its labels. Each estimate has a column too."""
    rows = [
        (value or {})
        | (value or {}).get("fitted", {})
        | {"warnings": "; ".join(warnings) or None, "error": error}
        for value, error, warnings in attempts
    ]
    estimated = {name: pl.Float64 for row in rows for name in row.get("fitted", ())}
    has_likelihoods = any("aic" in row for row in rows)
    schema = {
        name: kind
        for name, kind in _COLUMNS.items()
        if has_likelihoods or name not in ("log_likelihood", "aic")
    }
    schema = schema | {name: kind for name, kind in estimated.items() if name not in schema}
    results = pl.DataFrame({name: [row.get(name) for row in rows] for name in schema}, schema)
    return labels.rename({name: f"{name}_group" for name in labels.columns if name in schema}).hstack(results)
