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
    COUNT_HELP,
    DESIGN,
    OUTPUT,
    STATISTIC,
    Censored,
    DecimalMark,
    Delimiter,
    Design,
    Event,
    File,
    Mean,
    Missing,
    Plot,
    Rows,
    Sheet,
    SkipMissing,
    Source,
    StoppedAt,
    Units,
    option,
    read_one,
    read_two,
    reading_notes,
    refuse,
    reporting_warnings,
)
from crittables.common.arguments import shown
from crittables.inference.goodness import kac_test, one_sample_test, two_sample_test
from crittables.inference.hypothesis import named_distribution
from crittables.inference.result import FitResult
from crittables.samples.files import ReadOptions, Sample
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
    group: Annotated[
        str | None,
        option("Options", "COLUMN", "Column that tells two samples apart; its first group comes first."),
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
    count: Annotated[
        list[str] | None, option(DESIGN, "COLUMN", f"{COUNT_HELP} Once, or for each sample.")
    ] = None,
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
    missing: Missing = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON.", rich_help_panel=OUTPUT)] = False,
    plot: Plot = None,
) -> None:
    """Test a sample against a distribution, or two samples against each other.

    The distribution must be given in full beforehand: parameters fitted to these data void the p-value.
    """
    files = [file] if file2 is None else [file, file2]
    check_outputs(files, plot)
    reading = ReadOptions(decimal, delimiter, sheet, rows, skip_missing, missing or ())
    source = Source(files, column or [], count or [], event, censored, reading, group)
    design = Design(n, stopped_at, mean)
    hypothesis = HypothesisOptions(dist, param or [])
    statistic = StatisticOptions(side, weight, over, a, b, t, alpha)
    with reporting_warnings() as warnings:
        if source.has_two_samples:
            refuse("to two samples", **vars(hypothesis), **vars(design), **statistic.shape)
            outcome = _two_samples(source, statistic, plot)
        else:
            refuse("to one sample", t=t)
            outcome = _one_sample(source, design, hypothesis, statistic, plot)
        report = outcome.json(warnings()) if as_json else outcome.text(warnings())
        write_all(outcome.files)
    print(report)


@dataclass(frozen=True)
class HypothesisOptions:
    dist: str | None
    param: list[str]


@dataclass(frozen=True)
class StatisticOptions:
    side: str
    weight: str | None
    over: str | None
    a: str | None
    b: str | None
    t: str | None
    alpha: str

    @property
    def shape(self) -> dict[str, Any]:
        """The weight and the range of a one-sample statistic, as far as they are given."""
        options = {"weight": self.weight, "over": self.over, "a": self.a, "b": self.b}
        return {name: value for name, value in options.items() if value is not None}


@dataclass(frozen=True)
class Outcome:
    result: FitResult
    samples: list[Sample]
    hypothesis: str
    files: dict[Path, bytes]  # not yet written

    def text(self, warnings: list[str]) -> str:
        titles = ["Sample"] if len(self.samples) == 1 else ["First sample", "Second sample"]
        subject = {title: sample.description for title, sample in zip(titles, self.samples, strict=True)}
        subject["Hypothesis"] = self.hypothesis
        return result_text(self.result, subject, reading_notes(*self.samples), warnings)

    def json(self, warnings: list[str]) -> str:
        descriptions = [sample.description for sample in self.samples]
        return result_json(self.result, descriptions, reading_notes(*self.samples), warnings)


def _one_sample(
    source: Source, design: Design, options: HypothesisOptions, statistic: StatisticOptions, plot: Path | None
) -> Outcome:
    if options.dist is None:
        raise ValueError("give --dist, as in --dist expon --param scale=200, or a second sample")
    if design.mean is not None:
        refuse("to Kac's test (--mean)", weight=statistic.weight, over=statistic.over)
    parameters = _parameters(options.param)
    sample, life = read_one(source, design)
    hypothesis = named_distribution(options.dist, parameters)
    settings = {"side": statistic.side, "alpha": statistic.alpha, **statistic.shape}
    if design.mean is not None:
        result = kac_test(life.failures, hypothesis, design.mean, **settings)
    else:
        result = one_sample_test(life.failures, hypothesis, life.n, life.stopped_at, **settings)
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
    return Outcome(result, [sample], name, files)


def _two_samples(source: Source, statistic: StatisticOptions, plot: Path | None) -> Outcome:
    x, y = read_two(source)
    result = two_sample_test(x.values, y.values, statistic.side, statistic.t, alpha=statistic.alpha)
    files = {}
    if plot is not None:
        from crittables.publish.plots import samples as sample_plots

        figure = sample_plots.two_sample_plot(result, np.sort(x.values), np.sort(y.values), *_legend(x, y))
        files[plot] = sample_plots.render(figure, plot.suffix)
    return Outcome(result, [x, y], "both come from one distribution", files)


def _legend(x: Sample, y: Sample) -> tuple[tuple[str, str], str | None]:
    """The names that tell two samples apart in a plot, and that of its axis."""
    if x.group and y.group:
        return (x.group, y.group), x.column
    if x.column and y.column and x.column != y.column:
        return (x.column, y.column), None
    if x.source == y.source:
        return ("first sample", "second sample"), x.column
    return (Path(x.source).name, Path(y.source).name), x.column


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
