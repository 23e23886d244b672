"""What `test` and `band` share: the options on a sample, and reading it."""

import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

import typer

from crittables.common.arguments import integer, shown
from crittables.distributions.parameters import LARGEST_SAMPLE
from crittables.samples.design import LifeTest, life_test
from crittables.samples.files import ReadOptions, Sample, open_table, read_sample
from crittables.samples.observations import as_float


def option(panel: str, metavar: str, text: str, *names: str) -> Any:
    return typer.Option(*names, metavar=metavar, help=text, rich_help_panel=panel, show_default=False)


DESIGN, STATISTIC, _FILE, OUTPUT = "Design", "Statistic", "Reading the file", "Output"
_FILE_HELP = "CSV, TSV, plain numbers, xlsx or Parquet, up to 100 MB; - for standard input."

File = Annotated[str, typer.Argument(metavar="FILE", help=_FILE_HELP, show_default=False)]
Event = Annotated[str | None, option(DESIGN, "COLUMN", "Column in which 1, yes or TRUE marks a failure.")]
Censored = Annotated[str | None, option(DESIGN, "COLUMN", "Column in which 1, yes or TRUE marks a survivor.")]
Units = Annotated[
    str | None, option(DESIGN, "COUNT", "Units put on test, if the file lists only the failures.", "--n")
]
StoppedAt = Annotated[str | None, option(DESIGN, "TIME", "The time, fixed in advance, of the test's end.")]
Mean = Annotated[str | None, option(DESIGN, "NUMBER", "The known mean of a Poisson sample size (Kac).")]
Sheet = Annotated[str | None, option(_FILE, "NAME", "The workbook's sheet, by name or number.")]
DecimalMark = Annotated[str | None, option(_FILE, "MARK", "point or comma, where 1,234 is ambiguous.")]
Delimiter = Annotated[str | None, option(_FILE, "NAME", "comma, semicolon, tab, bar, space or none.")]
Rows = Annotated[str | None, option(_FILE, "FIRST-LAST", "The rows that hold data, such as 4-40 or 4-.")]
SkipMissing = Annotated[
    bool, typer.Option("--skip-missing", help="Leave out rows with a missing value.", rich_help_panel=_FILE)
]
Plot = Annotated[Path | None, option(OUTPUT, "FILE", "Draw the result as .png, .svg or .pdf.")]


@dataclass(frozen=True)
class Design:
    """The options that say how one sample was gathered."""

    event: str | None
    censored: str | None
    n: str | None
    stopped_at: str | None
    mean: str | None


def refuse(context: str, **options: object) -> None:
    for name, value in options.items():
        if value is not None and value != []:
            raise ValueError(f"--{name.replace('_', '-')} does not apply {context}")


def read_one(file: str, column: str | None, reading: ReadOptions, design: Design) -> tuple[Sample, LifeTest]:
    if design.mean is not None:
        refuse("with --mean", **(vars(design) | {"mean": None}))
    if design.event is not None:
        refuse("with --event", censored=design.censored)
    event = design.censored if design.event is None else design.event
    if design.stopped_at is not None and design.n is None and event is None:
        raise ValueError("--stopped-at needs --n, the number of units put on test, or an --event column")
    n = None if design.n is None else integer("--n", design.n, 1, LARGEST_SAMPLE)
    stop = None if design.stopped_at is None else as_float("--stopped-at", design.stopped_at)
    table = open_table(file, reading, several_columns=event is not None)
    sample = read_sample(table, column, reading, event, censored=design.censored is not None)
    may_be_empty = design.mean is not None or stop is not None
    return sample, life_test(sample if may_be_empty else filled(sample), n, stop)


def filled(sample: Sample) -> Sample:
    if not len(sample.values):
        raise ValueError(f"{described(sample)} has no observations")
    return sample


def described(sample: Sample) -> str:
    return sample.source + (f", column {shown(sample.column)}" if sample.column else "")


@contextmanager
def reporting_warnings() -> Iterator[None]:
    """Print each warning as one line on standard error, unless the run fails."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("ignore")
        warnings.simplefilter("always", UserWarning)
        yield
    for message in dict.fromkeys(" ".join(str(each.message).split()) for each in caught):
        print(f"warning: {message}", file=sys.stderr)
