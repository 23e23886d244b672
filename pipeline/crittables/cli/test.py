"""The command `test`."""

# ruff: noqa: PT028  (`test` is a command, not a pytest case)

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

import numpy as np
import typer

from crittables.cli.support.files import check_outputs, write_all
from crittables.cli.support.hypotheses import Dist, HypothesisOptions, Param, fit_in_words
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
from crittables.common.arguments import level
from crittables.common.formatting import format_quoted
from crittables.distributions.parameters import SIDE
from crittables.inference.circle import Turn, check_period, read_period
from crittables.inference.estimated import FITS, fitted_test
from crittables.inference.goodness import kac_test, one_sample_test, statistics
from crittables.inference.named import named_distribution
from crittables.inference.result import FitResult
from crittables.inference.two_samples import two_sample_test
from crittables.samples.clock import HOURS_IN_A_DAY
from crittables.samples.files import ReadOptions, Sample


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
    dist: Dist = None,
    param: Param = None,
    jump: Annotated[
        list[str] | None,
        option(
            "Options", "VALUE=PROBABILITY", "A mass, such as 0=0.3 or 1=1/6; --dist has the rest. Repeatable."
        ),
    ] = None,
    fit: Annotated[
        bool,
        typer.Option(
            "--fit",
            help=f"Estimate what --param leaves open, and use Lilliefors's test. For {', '.join(FITS)}.",
        ),
    ] = False,
    period: Annotated[
        str | None,
        option(
            "Options",
            "NUMBER",
            "Wrap angles or times, as with 360, 24 or 2pi. Uniform, unless --dist is given.",
        ),
    ] = None,
    event: Event = None,
    censored: Censored = None,
    count: Annotated[
        list[str] | None, option(DESIGN, "COLUMN", f"{COUNT_HELP} Once, or for each sample.")
    ] = None,
    n: Units = None,
    stopped_at: StoppedAt = None,
    mean: Mean = None,
    statistic: Annotated[
        str | None,
        option(
            STATISTIC,
            "NAME",
            f"One of {', '.join(statistics())}; the first by default. Two samples take it or kuiper.",
        ),
    ] = None,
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

    Give the distribution in full beforehand, or let --fit estimate it. Parameters that you have fitted
    to these data yourself void the p-value.
    """
    files = [file] if file2 is None else [file, file2]
    check_outputs(files, plot)
    reading = ReadOptions(decimal, delimiter, sheet, rows, skip_missing, missing or ())
    source = Source(files, column or [], count or [], event, censored, reading, group)
    design = Design(n, stopped_at, mean)
    hypothesis = HypothesisOptions(dist, param or [], jump or [], fit or None)
    chosen = StatisticOptions(statistic, side, weight, over, a, b, t, alpha, period)
    with reporting_warnings() as warnings:
        if source.has_two_samples:
            refuse("to two samples", **vars(hypothesis), **vars(design), weight=weight, over=over, a=a, b=b)
            outcome = _two_samples(source, chosen, plot)
        else:
            refuse("to one sample", t=t)
            outcome = _one_sample(source, design, hypothesis, chosen, plot)
        report = outcome.json(warnings()) if as_json else outcome.text(warnings())
        write_all(outcome.files)
    print(report)


@dataclass(frozen=True)
class StatisticOptions:
    name: str | None
    side: str
    weight: str | None
    over: str | None
    a: str | None
    b: str | None
    t: str | None
    alpha: str
    period: str | None

    def period_for(self, sample: Sample) -> float | None:
        if self.period is None:
            return HOURS_IN_A_DAY if sample.is_clock else None
        period = read_period(self.period)
        if sample.is_clock:
            check_period(period, sample.values, are_times_of_day=True)
        return period

    @property
    def shape(self) -> dict[str, Any]:
        """The name, weight and range of the statistic, as far as they are given."""
        options = {"statistic": self.name, "weight": self.weight, "over": self.over, "a": self.a, "b": self.b}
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
        if headers := [each for each in self.samples if len(each.columns) == 1 and each.header_row]:
            lines = (f"row {each.header_row}, {format_quoted(each.column)}" for each in headers)
            subject["Header"] = f"{' and '.join(dict.fromkeys(lines))}, is taken as the column's name"
        subject["Hypothesis"] = self.hypothesis
        return result_text(self.result, subject, reading_notes(*self.samples), warnings)

    def json(self, warnings: list[str]) -> str:
        return result_json(self.result, self.samples, reading_notes(*self.samples), warnings)


def _one_sample(
    source: Source, design: Design, options: HypothesisOptions, statistic: StatisticOptions, plot: Path | None
) -> Outcome:
    options.check()
    if design.mean is not None:
        unused = {"statistic": statistic.name, "weight": statistic.weight, "over": statistic.over}
        refuse(
            "to Kac's test (--mean)", **unused, jump=options.jump, fit=options.fit, period=statistic.period
        )
    if options.fit:
        refuse("with --fit", **statistic.shape, period=statistic.period)
    hypothesis: Any = None if options.fit else options.distribution()
    sample, life = read_one(source, design, hypothesis)
    period = statistic.period_for(sample)
    if options.fit:
        if period:
            raise ValueError(
                "--fit does not apply to times of day, which lie on a circle; write durations as numbers"
            )
        law, given = options.fixed_for_a_fit(life)
        result = fitted_test(law, given, life, SIDE(statistic.side), level("alpha", statistic.alpha))
        name = fit_in_words(law, given, result.fitted)
        hypothesis = plot and named_distribution(law, {**given, **result.fitted})
    else:
        name = options.name()
        if hypothesis is None and (period is None or design.mean is not None):
            raise ValueError(
                "give --dist, as in --dist norm --fit or --dist expon --param scale=200, or a second sample"
            )
        settings = {"side": statistic.side, "alpha": statistic.alpha, **statistic.shape}
        if design.mean is not None:
            result = kac_test(life.failures, hypothesis, design.mean, **settings)
        else:
            settings |= {"jumps": options.jumps(), "period": period}
            result = one_sample_test(life.failures, hypothesis, life.n, life.stopped_at, **settings)
            name += _on_a_circle(period)
    files = {}
    if plot is not None:
        from crittables.plots import samples as sample_plots
        from crittables.plots.boundaries import as_tested
        from crittables.plots.rendering import render

        x, curve = as_tested(life, hypothesis, options.jumps(), period)
        figure = sample_plots.one_sample_plot(result, x, curve, life.stopped_at, name, sample.column)
        files[plot] = render(figure, plot.suffix)
    return Outcome(result, [sample], name, files)


def _two_samples(source: Source, statistic: StatisticOptions, plot: Path | None) -> Outcome:
    x, y = read_two(source)
    if x.is_clock != y.is_clock and statistic.period is None:
        raise ValueError(
            "one sample holds times of day and the other numbers; if those are hours, give --period 24"
        )
    period = statistic.period_for(x)
    settings: dict[str, Any] = {"alpha": statistic.alpha, "period": period, **statistic.shape}
    result = two_sample_test(x.values, y.values, statistic.side, statistic.t, **settings)
    files = {}
    if plot is not None:
        from crittables.plots import samples as sample_plots
        from crittables.plots.rendering import render

        first, second = (Turn(0.0, period).wrapped(s.values) if period else np.sort(s.values) for s in (x, y))
        files[plot] = render(sample_plots.two_sample_plot(result, first, second, *_legend(x, y)), plot.suffix)
    return Outcome(result, [x, y], "both come from one distribution" + _on_a_circle(period), files)


def _on_a_circle(period: float | None) -> str:
    return f" on a circle with the period {period:.8g}" if period else ""


def _legend(x: Sample, y: Sample) -> tuple[tuple[str, str], str | None]:
    """The names that tell two samples apart in a plot, and that of its axis."""
    if x.group and y.group:
        return (x.group, y.group), x.column
    if x.column and y.column and x.column != y.column:
        return (x.column, y.column), None
    if x.source == y.source:
        return ("first sample", "second sample"), x.column
    return (Path(x.source).name, Path(y.source).name), x.column
