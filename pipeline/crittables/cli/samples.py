"""The commands `test` and `band`: their options. The work, which is slow to import, is in samples_run."""

# ruff: noqa: PT028  (`test` is a command, not a pytest case)

from pathlib import Path
from typing import Annotated, Any

import typer

from crittables.cli.files import check_outputs, write_all


def _option(panel: str, metavar: str, text: str, *names: str) -> Any:
    return typer.Option(*names, metavar=metavar, help=text, rich_help_panel=panel, show_default=False)


_DESIGN, _STATISTIC, _FILE, _OUTPUT = "Design", "Statistic", "Reading the file", "Output"
_FILE_HELP = "CSV, TSV, plain numbers, xlsx or Parquet, up to 100 MB; - for standard input."

File = Annotated[str, typer.Argument(metavar="FILE", help=_FILE_HELP, show_default=False)]
Event = Annotated[str | None, _option(_DESIGN, "COLUMN", "Column in which 1, yes or TRUE marks a failure.")]
Censored = Annotated[
    str | None, _option(_DESIGN, "COLUMN", "Column in which 1, yes or TRUE marks a survivor.")
]
Units = Annotated[
    str | None, _option(_DESIGN, "COUNT", "Units put on test, if the file lists only the failures.", "--n")
]
StoppedAt = Annotated[str | None, _option(_DESIGN, "TIME", "The time, fixed in advance, of the test's end.")]
Mean = Annotated[str | None, _option(_DESIGN, "NUMBER", "The known mean of a Poisson sample size (Kac).")]
Sheet = Annotated[str | None, _option(_FILE, "NAME", "The workbook's sheet, by name or number.")]
DecimalMark = Annotated[str | None, _option(_FILE, "MARK", "point or comma, where 1,234 is ambiguous.")]
Delimiter = Annotated[str | None, _option(_FILE, "NAME", "comma, semicolon, tab, bar, space or none.")]
Rows = Annotated[str | None, _option(_FILE, "FIRST-LAST", "The rows that hold data, such as 4-40 or 4-.")]
SkipMissing = Annotated[
    bool, typer.Option("--skip-missing", help="Leave out rows with a missing value.", rich_help_panel=_FILE)
]
Plot = Annotated[Path | None, _option(_OUTPUT, "FILE", "Draw the result as .png, .svg or .pdf.")]


def test(
    file: File,
    file2: Annotated[
        str | None, typer.Argument(metavar="[FILE2]", help="A second sample.", show_default=False)
    ] = None,
    column: Annotated[
        list[str] | None,
        _option("Options", "COLUMN", "The observations, by name or number. Give it twice for two samples."),
    ] = None,
    dist: Annotated[
        str | None,
        _option("Options", "NAME", "The hypothesis: a name from scipy.stats, such as expon or norm."),
    ] = None,
    param: Annotated[
        list[str] | None,
        _option("Options", "NAME=VALUE", "A parameter of --dist, such as scale=200. Repeatable."),
    ] = None,
    event: Event = None,
    censored: Censored = None,
    n: Units = None,
    stopped_at: StoppedAt = None,
    mean: Mean = None,
    side: Annotated[
        str, _option(_STATISTIC, "NAME", "two-sided (the default), greater (Fn − F) or less (F − Fn).")
    ] = "two-sided",
    weight: Annotated[
        str | None, _option(_STATISTIC, "NAME", "one (the default), F, 1-F, Fn, 1-Fn or sd.")
    ] = None,
    over: Annotated[
        str | None, _option(_STATISTIC, "NAME", "What --a and --b restrict: F, Fn, ranks or points.")
    ] = None,
    a: Annotated[
        str | None, _option(_STATISTIC, "NUMBER", "Start of the range; 0 by default.", "--a")
    ] = None,
    b: Annotated[
        str | None, _option(_STATISTIC, "NUMBER", "End of the range; by default all that was seen.", "--b")
    ] = None,
    t: Annotated[
        str | None,
        _option(_STATISTIC, "COUNT", "Rényi's two-sample statistic, from the t-th pooled value on.", "--t"),
    ] = None,
    alpha: Annotated[str, _option(_STATISTIC, "NUMBER", "The level; 0.05 by default.")] = "0.05",
    sheet: Sheet = None,
    decimal: DecimalMark = None,
    delimiter: Delimiter = None,
    rows: Rows = None,
    skip_missing: SkipMissing = False,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON.", rich_help_panel=_OUTPUT)] = False,
    plot: Plot = None,
) -> None:
    """Test a sample against a distribution, or two samples against each other.

    The distribution must be given in full beforehand: parameters fitted to these data void the p-value.
    """
    from crittables.cli import samples_run as run
    from crittables.cli.samples_output import reporting_warnings, result_json, result_text
    from crittables.inference.files import ReadOptions

    files = [file] if file2 is None else [file, file2]
    check_outputs(files, plot)
    reading = ReadOptions(decimal, delimiter, sheet, rows, skip_missing)
    design = run.Design(event, censored, n, stopped_at, mean)
    shape = {"weight": weight, "over": over, "a": a, "b": b}
    columns = column or []
    with reporting_warnings():
        if len(files) == 2 or len(columns) > 1:
            run.refuse("to two samples", dist=dist, param=param, **vars(design), **shape)
            outcome = run.two_samples(files, columns, reading, side, t, alpha, plot)
        else:
            run.refuse("to one sample", t=t)
            only = columns[0] if columns else None
            outcome = run.one_sample(file, only, reading, design, dist, param or [], side, shape, alpha, plot)
        report = result_json(outcome.result) if as_json else result_text(outcome.result, outcome.subject)
        write_all(outcome.files)
    print(report)


def band(
    file: File,
    column: Annotated[
        str | None, _option("Options", "COLUMN", "The observations, by name or number.")
    ] = None,
    level: Annotated[str, _option("Options", "NUMBER", "The confidence level; 0.95 by default.")] = "0.95",
    kind: Annotated[
        str | None,
        _option("Options", "NAME", "kolmogorov (the default), parallel, ellipse, variance, pyke or optimal."),
    ] = None,
    event: Event = None,
    censored: Censored = None,
    n: Units = None,
    stopped_at: StoppedAt = None,
    mean: Mean = None,
    sheet: Sheet = None,
    decimal: DecimalMark = None,
    delimiter: Delimiter = None,
    rows: Rows = None,
    skip_missing: SkipMissing = False,
    out: Annotated[
        Path | None, _option(_OUTPUT, "FILE", "Write the CSV here, not to standard output.")
    ] = None,
    plot: Plot = None,
) -> None:
    """Write a confidence band for a sample's distribution function as CSV.

    Each row gives the lower and upper limit on F(x) for x from x_from to x_to.
    """
    from crittables.cli import samples_run as run
    from crittables.cli.samples_output import band_csv, reporting_warnings
    from crittables.inference.files import ReadOptions

    out = None if out == Path("-") else out
    check_outputs([file], plot, out)
    reading = ReadOptions(decimal, delimiter, sheet, rows, skip_missing)
    design = run.Design(event, censored, n, stopped_at, mean)
    with reporting_warnings():
        steps, files = run.band(file, column, reading, design, level, kind, plot)
        table = band_csv(steps)
        write_all(files if out is None else files | {out: table.encode()})
    if out is None:
        print(table, end="", flush=True)
    typer.echo(f"{steps.title}; {steps.design}", err=True)
