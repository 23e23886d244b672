"""A table of simulated critical values, as data or for print. No dataset or site ever holds one."""

import io
import math
import os
from collections.abc import Iterable, Mapping
from decimal import ROUND_CEILING, Decimal
from typing import Any

import polars as pl

from crittables.common.arguments import Number, integer
from crittables.common.files import write_all
from crittables.common.workers import worker_count
from crittables.dataset.axes import runs_of
from crittables.dataset.schema import ALPHA
from crittables.dataset.single import USUAL_LEVELS, as_in_a_spec
from crittables.distributions.parameters import SIDE, SIDE_WORDS, N, Parameter, R
from crittables.inference.simulated_tables import CONFIDENCE, Subject, simulated_rows
from crittables.printing.grid import Entry, Heading, Printout, blocks_of
from crittables.printing.request import DATA_SUFFIXES, Request
from crittables.publish.numerals import format_label
from crittables.publish.sheets import symbol
from crittables.simulation.loop import MOST_SIMULATIONS

_COLUMNS = "n", "r", "alpha", "estimate", "low", "high", "simulations"
_MOST_CELLS = 100_000
_STANDARD_ERRORS = 6.6  # in the width of an interval


def _values(key: Parameter, given: object) -> list[Any]:
    return list(
        dict.fromkeys(value for run in runs_of(key, as_in_a_spec(key.name, given)) for value in run.values())
    )


def make_simulated_table(
    subject: Subject,
    keys: Mapping[str, object],
    simulations: object,
    seed: object,
    jobs: object,
    request: Request | None,
) -> tuple[pl.DataFrame, bytes]:
    """Its rows, and the content of the file that is requested."""
    if keys["n"] is None:
        raise ValueError("n is missing; give the sample sizes, as in 5..50")
    keys = {**keys, "alpha": USUAL_LEVELS} if keys["alpha"] is None else keys
    axes = {key.name: _values(key, keys[key.name]) for key in (N, R, ALPHA) if keys[key.name] is not None}
    count, start = (
        integer("simulations", simulations, 100, MOST_SIMULATIONS),
        integer("seed", seed, 0, 2**63 - 1),
    )
    if (cells := math.prod(map(len, axes.values()))) > _MOST_CELLS:
        raise ValueError(f"a simulated table holds {_MOST_CELLS:,} cells at most, not {cells:,}")
    sizes = [(n, r) for n in sorted(axes["n"]) for r in sorted(axes.get("r", [n])) if r <= n]
    if not sizes:
        raise ValueError("no cell is left, since every r exceeds every n")
    if request:
        request.check_size(cells)
        down, across = request.layout(
            sorted(axes, key=lambda name: len(axes[name]) == 1), "r" if "r" in axes else "n", "alpha"
        )
    rows = simulated_rows(subject, sizes, sorted(axes["alpha"]), count, start, worker_count(jobs))
    frame = pl.DataFrame(rows, _COLUMNS, orient="row")
    if request is None:
        return frame, b""
    if request.suffix in DATA_SUFFIXES:
        return frame, _as_data(frame, subject, start, request.suffix)
    found = {row[:3]: row[3:6] for row in rows}

    def entry(values: Mapping[str, Any]) -> Entry | None:
        row = found.get((values["n"], values.get("r", values["n"]), float(values["alpha"])))
        return row and _entry(*row)  # type: ignore[return-value]

    headings = {
        name: {x: Heading(symbol(name), format_label(x)) for x in values} for name, values in axes.items()
    }
    fixed = [
        str(*each.values())
        for name, each in headings.items()
        if len(each) == 1 and name not in (down, *across)
    ]
    blocks = blocks_of(headings, down, across, entry, Entry("—", note="A dash stands where r exceeds n."))
    return frame, request.render(
        Printout(_title(subject, "r" in axes, fixed), blocks, _explanation(count, start))
    )


def _as_data(frame: pl.DataFrame, subject: Subject, seed: int, suffix: str) -> bytes:
    """A file says by itself what it holds."""
    statistic = subject.statistic
    said = {"seed": seed, "method": "simulated", "statistic": statistic.name, "fitted": subject.dist}
    said |= {"side": statistic.shape.side} if statistic.takes else {}
    whole, file = (
        frame.with_columns(
            pl.lit(x, pl.Int64 if name == "seed" else pl.String).alias(name) for name, x in said.items()
        ),
        io.BytesIO(),
    )
    (whole.write_csv if suffix == ".csv" else whole.write_parquet)(file)
    return file.getvalue()


def _entry(estimate: float, low: float, high: float) -> Entry:
    """Its last digit is no finer than its standard error, and its margin covers the whole interval."""
    unit = Decimal(1).scaleb(math.ceil(math.log10(max(high - low, 1e-15) / _STANDARD_ERRORS)))
    shown = Decimal(estimate).quantize(unit)
    margin = max(shown - Decimal(low), Decimal(high) - shown).quantize(unit, ROUND_CEILING)
    return Entry(f"{shown:f}".replace("-", "−"), tail=f"\u00a0±{margin:f}")


def _title(subject: Subject, is_censored: bool, fixed: list[str]) -> str:
    statistic = subject.statistic
    name = (
        statistic.title
        or subject.statistic.ranging_over(subject.experiment(9, 9).design, float).description.partition(",")[
            0
        ]
    )
    parts = (
        name,
        SIDE_WORDS[statistic.shape.side] * bool(statistic.takes),
        f"for {subject.title}",
        "stopped at the r-th failure" * is_censored,
    )
    return f"Simulated critical values: {', '.join(filter(None, (*parts, *fixed)))}"


def _explanation(count: int, seed: int) -> str:
    return (
        f"These values are simulated, and not proved. Each comes from {count:,} samples, with the seed "
        f"{seed}. The true value lies within the margin after ± with a confidence of {CONFIDENCE:.1%}. "
        "Reject the hypothesis when the statistic, without any correction for the sample size, is greater "
        "than the entry."
    )


def simulated_table(
    statistic: str,
    dist: Any = None,
    n: Any = None,
    r: Any = None,
    alpha: Any = None,
    simulations: Number = 10**6,
    seed: Number = 0,
    *,
    side: str = "two-sided",
    jobs: int | None = None,
    out: str | os.PathLike[str] | None = None,
    across: str | Iterable[str] | None = None,
    caption: str | None = None,
    label: str | None = None,
    booktabs: bool = False,
) -> pl.DataFrame:
    """Estimate by simulation a table of critical values that has no proof.

    Parameters
    ----------
    statistic : {"anderson-darling", "cramer-von-mises", "watson", "kuiper", "kolmogorov-smirnov"}
        It has no correction for the sample size.
    dist : str, optional
        The family whose location and scale are fitted, as in `fit_test`, such as ``"weibull"`` or
        ``"normal"``. By default the distribution is fully given.
    n : int, list, range or str
        The sample sizes, such as ``"5..50"``.
    r : int, list, range or str, optional
        The failures at which a life test stopped. By default the samples are complete.
    alpha : float or list, optional
        The significance levels. By default they are 0.1, 0.05 and 0.01.
    simulations : int, optional
        The number of samples for each n and r, up to ten million.
    seed : int, optional
        With one build of NumPy, the same seed gives the same table, whatever the number of workers.
    side : {"two-sided", "greater", "less"}, optional
        For Kolmogorov and Smirnov's statistic.
    jobs, out, across, caption, label, booktabs : optional
        As in `table`.

    Returns
    -------
    polars.DataFrame
        With the columns `n`, `r`, `alpha`, `estimate`, `low`, `high` and `simulations`. The true critical
        value lies from `low` to `high` with a confidence of 99.9%.

    Examples
    --------
    >>> import crittables as ct
    >>> table = ct.simulated_table("anderson-darling", "weibull", n=20, alpha=0.05, simulations=20_000)
    >>> table["low"].item() < 0.74 < table["high"].item()
    True
    """
    request = Request.if_named(out, across, caption, label, booktabs)
    subject, keys = Subject.checked(statistic, dist, SIDE(side)), {"n": n, "r": r, "alpha": alpha}
    frame, content = make_simulated_table(subject, keys, simulations, seed, jobs, request)
    if request and request.out:
        write_all({request.out: content})
    return frame
