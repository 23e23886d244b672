"""The command `band`."""

import math
from pathlib import Path
from typing import Annotated

import typer

from crittables.bands.along_sample import SampleBand, kac_sample_band, sample_band
from crittables.cli.support.files import check_outputs, write_all
from crittables.cli.support.samples import (
    OUTPUT,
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
    option,
    read_one,
    refuse,
    reporting_warnings,
)
from crittables.samples.files import ReadOptions


def band(
    file: File,
    column: Annotated[str | None, option("Options", "COLUMN", "The observations, by name or number.")] = None,
    level: Annotated[str, option("Options", "NUMBER", "The confidence level; 0.95 by default.")] = "0.95",
    kind: Annotated[
        str | None,
        option("Options", "NAME", "kolmogorov (the default), parallel, ellipse, variance, pyke or optimal."),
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
    out: Annotated[Path | None, option(OUTPUT, "FILE", "Write the CSV here, not to standard output.")] = None,
    plot: Plot = None,
) -> None:
    """Write a confidence band for a sample's distribution function as CSV.

    Each row gives the lower and upper limit on F(x) for x from x_from to x_to.
    """
    out = None if out == Path("-") else out
    check_outputs([file], plot, out)
    reading = ReadOptions(decimal, delimiter, sheet, rows, skip_missing)
    design = Design(event, censored, n, stopped_at, mean)
    with reporting_warnings():
        steps, files = _band(file, column, reading, design, level, kind, plot)
        table = _csv(steps)
        write_all(files if out is None else files | {out: table.encode()})
    if out is None:
        print(table, end="", flush=True)
    typer.echo(f"{steps.title}; {steps.design}", err=True)


def _band(
    file: str,
    column: str | None,
    reading: ReadOptions,
    design: Design,
    level: str,
    kind: str | None,
    plot: Path | None,
) -> tuple[SampleBand, dict[Path, bytes]]:
    if kind is not None and kind.strip().casefold() == "kac":
        if design.mean is None:
            raise ValueError("--kind kac needs --mean, the known mean of the sample size")
    elif design.mean is not None:
        refuse("to Kac's band (--mean)", kind=kind)
    sample, life = read_one(file, column, reading, design)
    if design.mean is not None:
        steps = kac_sample_band(life.failures, design.mean, level)
    else:
        steps = sample_band(
            life.failures, life.n, life.stopped_at, level, "kolmogorov" if kind is None else kind
        )
    if plot is None:
        return steps, {}
    from crittables.publish.plots import samples as sample_plots

    return steps, {plot: sample_plots.render(sample_plots.band_plot(steps, sample.column), plot.suffix)}


def _csv(band: SampleBand) -> str:
    """Numbers only, so no text of the user's can reach a spreadsheet. An unbounded end is left empty."""
    columns = (band.edges[:-1], band.edges[1:], band.counts, band.empirical, band.lower, band.upper)
    rows = (
        ",".join(repr(value).removesuffix(".0") if math.isfinite(value) else "" for value in row)
        for row in zip(*(column.tolist() for column in columns), strict=True)
    )
    return "\n".join(("x_from,x_to,count,empirical,lower,upper", *rows, ""))
