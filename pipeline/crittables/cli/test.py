"""The command `test`."""

# ruff: noqa: PT028  (`test` is a command, not a pytest case)

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

import numpy as np
import typer

from crittables.cli.support.files import check_outputs, write_all
from crittables.cli.support.reports import result_json, result_text
from crittables.cli.support.samples import (
    OUTPUT,
    STATISTIC,
    Censored,
    DecimalMark,
    Delimiter,
    Design,
    Event,
    File,
    Mean,
    Plot,
    Rows,
    Sheet,
    SkipMissing,
    StoppedAt,
    Units,
    described,
    filled,
    option,
    read_one,
    refuse,
    reporting_warnings,
)
from crittables.common.arguments import shown
from crittables.inference.goodness import kac_test, one_sample_test, two_sample_test
from crittables.inference.hypothesis import named_distribution
from crittables.inference.result import FitResult
from crittables.samples.files import ReadOptions, open_table, read_sample
from crittables.samples.observations import as_float, plain


def test(
    file: File,
    file2: Annotated[
        str | None, typer.Argument(metavar="[FILE2]", help="A second sample.", show_default=False)
    ] = None,
    column: Annotated[
        list[str] | None,
        option("Options", "COLUMN", "The observations, by name or number. Give it twice for two samples."),
    ] = None,
    dist: Annotated[
        str | None,
        option("Options", "NAME", "The hypothesis: a name from scipy.stats, such as expon or norm."),
    ] = None,
    param: Annotated[
        list[str] | None,
        option("Options", "NAME=VALUE", "A parameter of --dist, such as scale=200. Repeatable."),
    ] = None,
    event: Event = None,
    censored: Censored = None,
    n: Units = None,
    stopped_at: StoppedAt = None,
    mean: Mean = None,
    side: Annotated[
        str, option(STATISTIC, "NAME", "two-sided (the default), greater (Fn − F) or less (F − Fn).")
    ] = "two-sided",
    weight: Annotated[
        str | None, option(STATISTIC, "NAME", "one (the default), F, 1-F, Fn, 1-Fn or sd.")
    ] = None,
    over: Annotated[
        str | None, option(STATISTIC, "NAME", "What --a and --b restrict: F, Fn, ranks or points.")
    ] = None,
    a: Annotated[str | None, option(STATISTIC, "NUMBER", "Start of the range; 0 by default.", "--a")] = None,
    b: Annotated[
        str | None, option(STATISTIC, "NUMBER", "End of the range; by default all that was seen.", "--b")
    ] = None,
    t: Annotated[
        str | None,
        option(STATISTIC, "COUNT", "Rényi's two-sample statistic, from the t-th pooled value on.", "--t"),
    ] = None,
    alpha: Annotated[str, option(STATISTIC, "NUMBER", "The level; 0.05 by default.")] = "0.05",
    sheet: Sheet = None,
    decimal: DecimalMark = None,
    delimiter: Delimiter = None,
    rows: Rows = None,
    skip_missing: SkipMissing = False,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON.", rich_help_panel=OUTPUT)] = False,
    plot: Plot = None,
) -> None:
    """Test a sample against a distribution, or two samples against each other.

    The distribution must be given in full beforehand: parameters fitted to these data void the p-value.
    """
    files = [file] if file2 is None else [file, file2]
    check_outputs(files, plot)
    reading = ReadOptions(decimal, delimiter, sheet, rows, skip_missing)
    design = Design(event, censored, n, stopped_at, mean)
    shape = {"weight": weight, "over": over, "a": a, "b": b}
    columns = column or []
    with reporting_warnings():
        if len(files) == 2 or len(columns) > 1:
            refuse("to two samples", dist=dist, param=param, **vars(design), **shape)
            outcome = _two_samples(files, columns, reading, side, t, alpha, plot)
        else:
            refuse("to one sample", t=t)
            only = columns[0] if columns else None
            outcome = _one_sample(file, only, reading, design, dist, param or [], side, shape, alpha, plot)
        report = result_json(outcome.result) if as_json else result_text(outcome.result, outcome.subject)
        write_all(outcome.files)
    print(report)


@dataclass(frozen=True)
class Outcome:
    result: FitResult
    subject: dict[str, str]  # the lines that head the report
    files: dict[Path, bytes]  # not yet written


def _one_sample(
    file: str,
    column: str | None,
    reading: ReadOptions,
    design: Design,
    dist: str | None,
    settings: list[str],
    side: str,
    shape: dict[str, str | None],
    alpha: str,
    plot: Path | None,
) -> Outcome:
    if dist is None:
        raise ValueError("give --dist, as in --dist expon --param scale=200, or a second sample")
    if design.mean is not None:
        refuse("to Kac's test (--mean)", weight=shape["weight"], over=shape["over"])
    parameters = _parameters(settings)
    sample, life = read_one(file, column, reading, design)
    hypothesis = named_distribution(dist, parameters)
    given: dict[str, Any] = {name: value for name, value in shape.items() if value is not None}
    if design.mean is not None:
        result = kac_test(life.failures, hypothesis, design.mean, side, alpha=alpha, **given)
    else:
        result = one_sample_test(
            life.failures, hypothesis, life.n, life.stopped_at, side=side, alpha=alpha, **given
        )
    name = (
        f"{hypothesis.dist.name}({', '.join(f'{key}={plain(value)}' for key, value in parameters.items())})"
    )
    files = {}
    if plot is not None:
        from crittables.publish.plots import samples as sample_plots

        figure = sample_plots.one_sample_plot(
            result, np.sort(life.failures), hypothesis, life.stopped_at, name, sample.column
        )
        files[plot] = sample_plots.render(figure, plot.suffix)
    return Outcome(result, {"Sample": described(sample), "Hypothesis": name}, files)


def _two_samples(
    sources: list[str],
    columns: list[str],
    reading: ReadOptions,
    side: str,
    t: str | None,
    alpha: str,
    plot: Path | None,
) -> Outcome:
    if len(columns) > 2:
        raise ValueError(f"--column may be given once or twice, not {len(columns)} times")
    if (len(set(sources)) == 1 and len(columns) == 2 and columns[0] == columns[1]) or sources == ["-", "-"]:
        raise ValueError("two samples need two files, or two different columns of one file")
    tables = [open_table(source, reading, several_columns=len(sources) == 1) for source in sources]
    x, y = (filled(read_sample(tables[end], columns[end] if columns else None, reading)) for end in (0, -1))
    result = two_sample_test(x.values, y.values, side, t, alpha=alpha)
    files = {}
    if plot is not None:
        from crittables.publish.plots import samples as sample_plots

        if x.column and y.column and x.column != y.column:
            names, axis = (x.column, y.column), None
        else:
            names, axis = (Path(x.source).name, Path(y.source).name), x.column
        figure = sample_plots.two_sample_plot(result, np.sort(x.values), np.sort(y.values), names, axis)
        files[plot] = sample_plots.render(figure, plot.suffix)
    subject = {
        "First sample": described(x),
        "Second sample": described(y),
        "Hypothesis": "both come from one distribution",
    }
    return Outcome(result, subject, files)


def _parameters(settings: list[str]) -> dict[str, float]:
    parameters: dict[str, float] = {}
    for setting in (part for each in settings for part in re.split(r"[,;]\s*(?=[A-Za-z]\w*\s*=)", each)):
        name, equals, value = (part.strip() for part in setting.partition("="))
        if not (name and equals):
            raise ValueError(f"--param must be NAME=VALUE, as in scale=200, not {shown(setting)}")
        if name.casefold() in map(str.casefold, parameters):
            raise ValueError(f"--param gives {shown(name)} twice")
        parameters[name] = as_float(f"--param {name}", value)
    return parameters
