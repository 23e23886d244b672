"""The command `band`."""

import math
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from crittables.bands.along_sample import SampleBand, kac_sample_band, sample_band
from crittables.bands.kinds import KINDS
from crittables.cli.support import samples
from crittables.cli.support.files import check_outputs
from crittables.cli.support.help import OUTPUT, option
from crittables.cli.support.hypotheses import Dist, HypothesisOptions, Param
from crittables.cli.support.samples import DATA, DESIGN, Design, Source, refuse
from crittables.common.cautions import DataWarning, RoundingWarning, warn
from crittables.common.files import write_all
from crittables.inference.censored_band import hall_wellner_band
from crittables.samples.files import ReadOptions, Sample
from crittables.samples.grid import distinct, find_grid
from crittables.samples.observations import Observations

EXAMPLES = """
crittables band examples/fill-weights.csv --plot band.png
crittables band examples/life-test.csv --column hours --event failed --level 0.9
"""
_BAND = "The band"
_COARSE = 0.5  # of the most ties at one value, over √n


def band(
    file: samples.File,
    column: Annotated[str | None, option(DATA, "COLUMN", "The observations, by name or number.")] = None,
    level: Annotated[str, option(_BAND, "NUMBER", "The confidence level. Default: 0.95.")] = "0.95",
    kind: Annotated[
        str | None, option(_BAND, "NAME", f"One of {', '.join(KINDS)}. Default: the first.")
    ] = None,
    event: samples.Event = None,
    failed: samples.Failed = None,
    censored: samples.Censored = None,
    below: samples.Below = None,
    count: Annotated[str | None, option(DESIGN, "COLUMN", samples.COUNT_HELP)] = None,
    n: samples.Units = None,
    stopped_at: samples.StoppedAt = None,
    mean: samples.Mean = None,
    sheet: samples.Sheet = None,
    decimal: samples.DecimalMark = None,
    delimiter: samples.Delimiter = None,
    rows: samples.Rows = None,
    skip_missing: samples.SkipMissing = False,
    missing: samples.Missing = None,
    out: Annotated[Path | None, option(OUTPUT, "FILE", "Write the CSV here, not to standard output.")] = None,
    plot: Annotated[Path | None, option(OUTPUT, "FILE", samples.PLOT_HELP)] = None,
    dist: Dist = None,
    param: Param = None,
) -> None:
    """Write a confidence band for a sample's distribution function as CSV.

    Each row gives the lower and upper limit on F(x) for x from x_from to x_to.
    With --dist, --plot draws the band on a Q–Q plot against that distribution.
    """
    out = None if out == Path("-") else out
    check_outputs([file], plot, out)
    if plot is None:
        refuse("without --plot, where it chooses a Q–Q plot", dist=dist)
    if dist is None:
        refuse("without --dist", param=param)
    else:
        refuse("to a Q–Q plot (--dist)", mean=mean)
    reference = None if dist is None else HypothesisOptions(dist, param or [], [], None)
    reading = ReadOptions(decimal, delimiter, sheet, rows, skip_missing, missing or (), failed=failed or ())
    columns, counts = ([] if name is None else [name] for name in (column, count))
    source = Source([file], columns, counts, event, censored, reading, below=below)
    with samples.reporting_warnings(are_in_the_report=False):
        sample, steps = _band(source, Design(n, stopped_at, mean), level, kind)
        if reference and not param:
            warn(
                f"the plot is against the standard {reference.name()}; --param gives its loc and scale",
                DataWarning,
            )
        files = {} if plot is None else {plot: _picture(steps, sample, plot, reference)}
        table = _csv(steps)
        write_all(files if out is None else files | {out: table.encode()})
    if out is None:
        print(table, end="", flush=True)
    typer.echo("; ".join((steps.title, steps.design, *sample.notes)), err=True)


def _band(source: Source, design: Design, level: str, kind: str | None) -> tuple[Sample, SampleBand]:
    if kind is not None and kind.strip().casefold() == "kac":
        if design.mean is None:
            raise ValueError("--kind kac needs --mean, the known mean of the sample size")
    elif design.mean is not None:
        refuse("to Kac's band (--mean)", kind=kind)
    sample = samples.read_one(source)
    data = samples.observations_of(sample, design)
    _warn_if_rounded(data)
    if design.mean is not None:
        steps = kac_sample_band(sample.values, design.mean, level)
    elif data.design.is_resampled:
        refuse("to a sample that is censored at scattered times, whose band is Hall and Wellner's", kind=kind)
        steps = hall_wellner_band(data.design, level)
    else:
        steps = sample_band(data.design, level, "kolmogorov" if kind is None else kind)
    if data.recording.has_a_limit:  # nothing is known of where the values below it lie
        steps.upper[0] = steps.upper[1]
        steps.edges[1] = data.recording.limit
        steps = replace(steps, design=data.description)
    return sample, steps


def _warn_if_rounded(data: Observations) -> None:
    """Coarse steps put the true F outside the band between the recorded values."""
    x = data.detected
    most_tied = distinct(x)[1].max(initial=0)
    if most_tied > max(2, _COARSE * math.sqrt(data.design.n)) and (grid := find_grid(x)):
        warn(
            f"the values are rounded in steps of {grid.step:.6g}, so the band holds for the rounded values; "
            "for the true ones, move each limit outward in x by as much as rounding can change a value",
            RoundingWarning,
        )


def _picture(steps: SampleBand, sample: Sample, plot: Path, reference: HypothesisOptions | None) -> bytes:
    from crittables.plots import bands
    from crittables.plots.rendering import render

    if reference is None:
        figure = bands.band_plot(steps, sample.column)
    else:
        figure = bands.quantile_plot(steps, reference.distribution(), reference.name(), sample.column)
    return render(figure, plot.suffix)


def _csv(band: SampleBand) -> str:
    """Numbers only, so no text of the user's can reach a spreadsheet. An unbounded end is left empty."""
    columns = (band.edges[:-1], band.edges[1:], band.counts, band.empirical, band.lower, band.upper)
    rows = (
        ",".join(repr(value).removesuffix(".0") if math.isfinite(value) else "" for value in row)
        for row in zip(*(column.tolist() for column in columns), strict=True)
    )
    return "\n".join(("x_from,x_to,count,empirical,lower,upper", *rows, ""))
