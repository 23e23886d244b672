"""The public functions that run several tests, and give a data frame."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any

import numpy as np
import polars as pl

from crittables.common.arguments import Number, suggestion
from crittables.common.formatting import format_quoted
from crittables.inference.api.fits import checked_fit, fit_test
from crittables.inference.many import attempt_all, common_step, frame_of, row_of
from crittables.inference.options import Options
from crittables.inference.result import FitResult
from crittables.samples.given import observations_of

_COLUMN_OPTIONS = ("events", "counts")


def compare_fits(
    sample: Iterable[Number],
    dists: Sequence[Any],
    n: Number | None = None,
    stopped_at: Number | None = None,
    *,
    counts: Iterable[Number] | None = None,
    events: Iterable[Any] | None = None,
    nan_policy: str = "raise",
    jobs: int | None = None,
    **options: Any,
) -> pl.DataFrame:
    """Fit several distributions to one sample, and test each.

    Each p-value is that of its own test. It is not adjusted for your having picked the best of them.

    Parameters
    ----------
    sample : array_like or scipy.stats.CensoredData
        The observations.
    dists : sequence of str
        The families, as `fit_test` names them.
    n, stopped_at, counts, events, nan_policy : optional
        See `fit_test`.
    jobs : int, optional
        The number of processes. By default all cores are used, if the work is long enough.
    **options
        Any other arguments of `fit_test`.

    Returns
    -------
    polars.DataFrame
        A row for each family, with the least `aic` first. Beside `dist`, `log_likelihood` and `aic`, it has
        the columns that `run_tests` gives.

    References
    ----------
    Akaike 1974.

    Examples
    --------
    >>> import crittables as ct
    >>> lives = [61, 85, 92, 102, 110, 124, 131, 139]
    >>> table = ct.compare_fits(lives, ["exponential", "weibull"], simulations=999)
    >>> table.select("dist", "reject").rows()
    [('weibull', False), ('exponential', True)]
    """
    if isinstance(dists, str) or not isinstance(dists, Iterable) or not (dists := list(dists)):
        raise ValueError(
            f"dists must list families, as ['weibull', 'lognormal'] does, not {format_quoted(dists)}"
        )
    data: Any = observations_of(sample, n, stopped_at, counts, events, nan_policy)
    fits = [checked_fit(dist, options.get("fixed") or {}) for dist in dists]
    if step := common_step(data, fits, Options.among(options)):
        options["resolution"] = step
    names = [getattr(dist, "name", dist) for dist in dists]
    calls = [(name, partial(_row, True, fit_test, data, name, **options)) for name in names]
    frame = frame_of(pl.DataFrame({"dist": names}), attempt_all(calls, jobs, lambda row: False))
    return frame.sort("aic", nulls_last=True, maintain_order=True)


def run_tests(
    frame: Any,
    test: Callable[..., FitResult],
    columns: Any = None,
    by: Any = None,
    jobs: int | None = None,
    **options: Any,
) -> Any:
    """Test each column of a data frame, or each group of its rows.

    The p-values are not adjusted for the number of tests. With ``method="simulated"``, samples of the same
    size share one simulation, which is much quicker than proving hundreds of p-values after a fit.

    Parameters
    ----------
    frame : pandas.DataFrame or polars.DataFrame
        The data.
    test : callable
        A test of one sample, such as `normality_test` or `fit_test`.
    columns : str or list of str, optional
        The columns to test. By default they are all the other columns of numbers.
    by : str or list of str, optional
        The columns whose values make the groups. A missing value makes a group of its own.
    jobs : int, optional
        The number of processes. By default all cores are used, if the work is long enough.
    **options
        The arguments of the test. `events` and `counts` name columns of the frame.

    Returns
    -------
    pandas.DataFrame or polars.DataFrame
        Of the same kind as `frame`, with a row for each test: its column and group, `n`, the entries of
        `FitResult.to_dict`, each estimate, its `warnings`, and the `error` of a sample that could not be
        tested.

    Examples
    --------
    >>> import crittables as ct
    >>> import polars as pl
    >>> frame = pl.DataFrame({"line": ["A"] * 3 + ["B"] * 3, "x": [0.2, 0.5, 0.9, 0.01, 0.03, 0.08]})
    >>> ct.run_tests(frame, ct.one_sample_test, by="line", cdf="uniform").select("line", "reject").rows()
    [('A', False), ('B', True)]
    """
    if not hasattr(frame, "columns") or not callable(test):
        raise ValueError(
            "run_tests takes a pandas or polars DataFrame, and then a test such as normality_test"
        )
    keys = _listed(frame, "by", by)
    named = {
        key: _listed(frame, key, options[key])[0] for key in _COLUMN_OPTIONS if options.get(key) is not None
    }
    others = (name for name in frame.columns if name not in (*keys, *named.values()))
    chosen = _listed(frame, "columns", columns) or [name for name in others if _holds_numbers(frame[name])]
    groups: dict[tuple[Any, ...], list[int]] = {} if keys else {(): list(range(len(frame)))}
    for row, group in enumerate(zip(*(_values(frame[key]) for key in keys), strict=True)):
        groups.setdefault(group, []).append(row)
    if not chosen or not len(frame):
        raise ValueError(
            "the frame has no rows, or no column of numbers; name the columns to test with columns="
        )
    cells = {name: np.asarray(frame[name]) for name in (*chosen, *named.values())}
    calls, labels = [], []
    for name in chosen:
        for group, rows in groups.items():
            own = options | {key: cells[column][rows] for key, column in named.items()}
            label = ", ".join(map(str, group if len(chosen) == 1 and keys else (name, *group)))
            calls.append((label, partial(_row, False, test, cells[name][rows], **own)))
            labels.append((str(name), *group))
    attempts = attempt_all(calls, jobs, lambda row: row["method"] == "exact" and bool(row["fitted"]))
    headings = ["column", *(f"{key}_group" if key == "column" else str(key) for key in keys)]
    found = frame_of(
        pl.DataFrame(labels, headings, orient="row", strict=False, infer_schema_length=None), attempts
    )
    return found if isinstance(frame, pl.DataFrame) else type(frame)(found.to_dict(as_series=False))


def _row(
    with_likelihood: bool, test: Callable[..., FitResult], /, *arguments: Any, **options: Any
) -> dict[str, Any]:
    return row_of(test(*arguments, **options), with_likelihood)


def _listed(frame: Any, option: str, given: Any) -> list[Any]:
    names = [] if given is None else [given] if isinstance(given, str | int) else list(given)
    for name in names:
        if name not in list(frame.columns):
            hint = suggestion(str(name), list(map(str, frame.columns)))
            raise ValueError(
                f"{option} must name columns of the frame, and {format_quoted(name)} is none{hint}"
            )
    return names


def _holds_numbers(column: Any) -> bool:
    return bool(column.dtype.is_numeric() if isinstance(column, pl.Series) else column.dtype.kind in "iuf")


def _values(column: Any) -> list[Any]:
    """None stands for whatever is missing, so that those rows make one group."""
    missing = column.is_null() if isinstance(column, pl.Series) else column.isna()
    return [
        None if is_missing or x != x else x for x, is_missing in zip(column.to_list(), missing, strict=True)
    ]
