"""What `test` and `band` share: the options on a sample, and reading it."""

import sys
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

import numpy as np
import typer

from crittables.common.arguments import integer
from crittables.common.arrays import Floats
from crittables.distributions.parameters import LARGEST_SAMPLE
from crittables.samples.files import Columns, ReadOptions, Sample, open_table, read_groups, read_sample
from crittables.samples.life_tests import LifeTest
from crittables.samples.observations import as_float
from crittables.samples.stops import life_test, refuse_survivors


def option(panel: str, metavar: str, text: str, *names: str) -> Any:
    return typer.Option(*names, metavar=metavar, help=text, rich_help_panel=panel, show_default=False)


DESIGN, STATISTIC, _FILE, OUTPUT = "Design", "Statistic", "Reading the file", "Output"
_FILE_HELP = (
    "CSV, TSV, plain or ruled text, ARFF, Excel or Parquet, also gzipped, up to 100 MB; - for standard input."
)

File = Annotated[str, typer.Argument(metavar="FILE", help=_FILE_HELP, show_default=False)]
Event = Annotated[
    str | None,
    option(DESIGN, "COLUMN", "Column in which 1, yes or TRUE marks a failure; none to seek no such column."),
]
Censored = Annotated[str | None, option(DESIGN, "COLUMN", "Column in which 1, yes or TRUE marks a survivor.")]
COUNT_HELP = "Column with the number of units on each row; none if each row is one."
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
Missing = Annotated[
    list[str] | None, option(_FILE, "CODE", "A code for a missing value, such as -999. Repeatable.")
]
Plot = Annotated[Path | None, option(OUTPUT, "FILE", "Draw the result as .png, .svg or .pdf.")]


@dataclass(frozen=True)
class Source:
    """The options that say where the observations are. `columns` and `counts` have one entry a sample."""

    files: Sequence[str]
    columns: Sequence[str]
    counts: Sequence[str]
    event: str | None
    censored: str | None
    reading: ReadOptions
    group: str | None = None

    @property
    def has_two_samples(self) -> bool:
        return len(self.files) == 2 or len(self.columns) > 1 or len(self.counts) > 1 or self.group is not None

    def columns_of(self, sample: int) -> Columns:
        """The columns of the first sample (0) or of the last (-1)."""
        if self.event is not None:
            refuse("with --event", censored=self.censored)
        side_by_side = len(self.files) == 1 and len(self.columns) == 2
        return Columns(
            value=self.columns[sample] if self.columns else None,
            event=self.event,
            censored=self.censored,
            count=self.counts[sample] if self.counts else None,
            group=self.group,
            other_sample=self.columns[-1 - sample] if side_by_side else None,
        )


@dataclass(frozen=True)
class Design:
    """The options that say how one sample was gathered."""

    n: str | None
    stopped_at: str | None
    mean: str | None


def refuse(context: str, **options: object) -> None:
    for name, value in options.items():
        if value is not None and value != []:
            raise ValueError(f"--{name.replace('_', '-')} does not apply {context}")


def read_one(source: Source, design: Design, hypothesis: Any = None) -> tuple[Sample, LifeTest]:
    if design.mean is not None:
        refuse("with --mean", n=design.n, stopped_at=design.stopped_at)
    n = None if design.n is None else integer("--n", design.n, 1, LARGEST_SAMPLE)
    stop = None if design.stopped_at is None else as_float("--stopped-at", design.stopped_at)
    columns = source.columns_of(0)
    table = open_table(source.files[0], source.reading, columns.needs_several)
    sample = read_sample(table, columns, source.reading)
    _refuse_row_numbers(sample, hypothesis)
    if design.mean is not None:
        refuse_survivors(sample, "Kac's law (--mean)")
        return sample, LifeTest(sample.values, len(sample.values), None)
    return sample, life_test(_filled(sample) if stop is None else sample, n, stop)


def read_two(source: Source) -> tuple[Sample, Sample]:
    """Two complete samples: from two files, two columns of one, or two groups of its rows."""
    for name, given in (("column", source.columns), ("count", source.counts)):
        if len(given) > 2:
            raise ValueError(f"--{name} may be given once or twice, not {len(given)} times")
    first, second = _read_groups(source) if source.group is not None else _read_columns(source)
    for sample in (first, second):
        _refuse_row_numbers(sample, None)
        refuse_survivors(_filled(sample), "the two-sample test")
    return first, second


def _read_groups(source: Source) -> tuple[Sample, Sample]:
    if max(map(len, (source.files, source.columns, source.counts))) > 1:
        raise ValueError(
            "--group takes both samples from one file, with one --column and one --count at most"
        )
    table = open_table(source.files[0], source.reading, several_columns=True)
    return read_groups(table, source.columns_of(0), source.reading)


def _read_columns(source: Source) -> tuple[Sample, Sample]:
    files, reading = source.files, source.reading
    first, second = source.columns_of(0), source.columns_of(-1)
    is_one_sample = (
        len(set(files)) == 1 and first == second and 2 in (len(source.columns), len(source.counts))
    )
    if is_one_sample or list(files) == ["-", "-"]:
        raise ValueError("two samples need two files, or two different columns of one file")
    tables = [open_table(file, reading, len(files) == 1 or first.needs_several) for file in files]
    return read_sample(tables[0], first, reading), read_sample(tables[-1], second, reading)


def _refuse_row_numbers(sample: Sample, hypothesis: Any) -> None:
    """The frequencies of 1, 2, 3, … have the shape of numbered readings. The hypothesis may tell."""
    if sample.readings is None or not len(sample.values):
        return

    def is_typical(values: Floats) -> bool:
        return bool(hypothesis.ppf(0.05) <= np.median(values) <= hypothesis.ppf(0.95))

    is_discrete = isinstance(hypothesis, Mapping) or hasattr(hypothesis, "pmf")
    fit_better = (
        hasattr(hypothesis, "ppf") and is_typical(sample.readings.numbers) and not is_typical(sample.values)
    )
    if fit_better or (sample.readings.look_measured and not is_discrete):
        raise ValueError(sample.readings.refusal)


def _filled(sample: Sample) -> Sample:
    if not len(sample.values):
        raise ValueError(f"{sample.description} has no observations")
    return sample


def reading_notes(*samples: Sample) -> list[str]:
    """How counts and events were read. A note that holds for one sample of two says for which."""
    if len({sample.notes for sample in samples}) == 1:
        return list(samples[0].notes)
    named = zip(("first", "second"), samples, strict=True)
    return [f"{note}, for the {which} sample" for which, sample in named for note in sample.notes]


@contextmanager
def reporting_warnings() -> Iterator[Callable[[], list[str]]]:
    """Print each warning as one line on standard error, unless the run fails.

    Yields a function that lists the warnings so far, for a report.
    """

    def messages() -> list[str]:
        return list(dict.fromkeys(" ".join(str(each.message).split()) for each in caught))

    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("ignore")
        warnings.simplefilter("always", UserWarning)
        yield messages
    for message in messages():
        print(f"warning: {message}", file=sys.stderr)
