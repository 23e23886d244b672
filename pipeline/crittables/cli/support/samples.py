"""What `test` and `band` share: the options on a sample, and reading it."""

import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Annotated, Any

import numpy as np
import typer

from crittables.cli.support.help import flag, option
from crittables.cli.support.streams import are_streams_one
from crittables.common.arguments import integer
from crittables.common.arrays import Floats
from crittables.common.cautions import catching_warnings
from crittables.common.formatting import format_quoted
from crittables.distributions.parameters import LARGEST_SAMPLE
from crittables.samples.designs import design_of
from crittables.samples.files import Columns, ReadOptions, Sample, Table, open_table, read_groups, read_sample
from crittables.samples.files.table import is_none
from crittables.samples.observations import Observations
from crittables.samples.sequences import as_float
from crittables.samples.stops import observations_in, refuse_survivors
from crittables.samples.suspects import look_measured

DATA, DESIGN, _FILE = "Data", "Censoring and counts", "Reading the file"
_FILE_HELP = "CSV, TSV, plain text, ARFF, Excel or Parquet, which may be gzipped. Give - for standard input."
COUNT_HELP = "The column that counts the units on each row, or none if each row is one unit."
PLOT_HELP = "Draw the result in a .png, .svg or .pdf file."

File = Annotated[str, typer.Argument(metavar="FILE", help=_FILE_HELP, show_default=False)]
Event = Annotated[
    str | None,
    option(DESIGN, "COLUMN", "The column in which 1, yes or TRUE marks a failure, or none if there is none."),
]
Censored = Annotated[
    str | None, option(DESIGN, "COLUMN", "The column in which 1, yes or TRUE marks a survivor.")
]
Failed = Annotated[
    list[str] | None,
    option(DESIGN, "WORD", "What marks a failure in the column of --event. All else survived. Repeatable."),
]
Below = Annotated[
    str | None,
    option(DESIGN, "COLUMN", "The column in which 1, yes or TRUE marks a value below a detection limit."),
]
Units = Annotated[
    str | None, option(DESIGN, "COUNT", "The units put on test, if the file lists only the failures.", "--n")
]
StoppedAt = Annotated[str | None, option(DESIGN, "TIME", "The time, fixed in advance, of the test's end.")]
Mean = Annotated[str | None, option(DESIGN, "NUMBER", "The known mean of a Poisson sample size (Kac).")]
Sheet = Annotated[str | None, option(_FILE, "NAME", "The workbook's sheet, by name or number.")]
DecimalMark = Annotated[str | None, option(_FILE, "MARK", "point or comma, where 1,234 is ambiguous.")]
Delimiter = Annotated[str | None, option(_FILE, "NAME", "comma, semicolon, tab, bar, space or none.")]
Rows = Annotated[str | None, option(_FILE, "FIRST-LAST", "The rows that hold data, such as 4-40 or 4-.")]
SkipMissing = Annotated[bool, flag(_FILE, "--skip-missing", "Leave out rows with a missing value.")]
Missing = Annotated[
    list[str] | None, option(_FILE, "CODE", "A code for a missing value, such as -999. Repeatable.")
]


@dataclass(frozen=True)
class Source:
    """The options that say where the observations are. `columns` and `counts` have one entry a sample."""

    files: Sequence[str]
    columns: Sequence[str]
    counts: Sequence[str]
    event: str | None
    censored: str | None
    reading: ReadOptions
    groups: Sequence[str] = ()
    are_lives: bool | None = None  # whether the hypothesis suggests a life test; None without one
    below: str | None = None

    @property
    def has_several_samples(self) -> bool:
        return len(self.files) == 2 or len(self.columns) > 1 or len(self.counts) > 1 or bool(self.groups)

    def columns_of(self, sample: int) -> Columns:
        """The columns of a sample, by its place; -1 is the last."""
        if self.event is not None:
            refuse("with --event", censored=self.censored)
        else:
            refuse("without --event, which names its column", failed=list(self.reading.failed))
        if self.below is not None:
            refuse("with --below; write a survivor as in 120+", event=self.event, censored=self.censored)
        value = self.columns[sample if len(self.columns) > 1 else 0] if self.columns else None
        beside = tuple(name for name in self.columns if name != value) if len(self.files) == 1 else ()
        count = self.counts[sample if len(self.counts) > 1 else 0] if self.counts else None
        return Columns(
            value,
            self.event,
            self.censored or self.below,
            count,
            self.groups,
            beside,
            self.are_lives,
            bool(self.below),
        )

    def table(self, file: int = 0) -> Table:
        columns = self.columns_of(-file)
        several = columns.needs_several or (len(self.files) == 1 and len(self.counts) > 1)
        return open_table(self.files[file], self.reading, several, columns.names)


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


def read_one(source: Source) -> Sample:
    return read_sample(source.table(), source.columns_of(0), source.reading)


def observations_of(sample: Sample, design: Design, hypothesis: Any = None) -> Observations:
    _refuse_row_numbers(sample, hypothesis)
    if design.mean is not None:
        refuse("with --mean", n=design.n, stopped_at=design.stopped_at)
        refuse_survivors(sample, "Kac's test (--mean)")
        return Observations(design_of(np.sort(sample.values), len(sample.values), None))
    n = None if design.n is None else integer("--n", design.n, 1, LARGEST_SAMPLE)
    stop = None if design.stopped_at is None else as_float("--stopped-at", design.stopped_at)
    return observations_in(_filled(sample) if stop is None else sample, n, stop)


def read_several(source: Source) -> list[Sample]:
    """Complete samples: from two files, from columns of one, or from the groups of its rows."""
    are_all_samples = len(source.columns) > 1 and any(map(is_none, source.groups))
    source = replace(source, groups=()) if are_all_samples else source
    samples = _read_groups(source) if source.groups else _read_columns(source)
    if len(source.files) == 1 and len(source.columns) == 2 and not are_all_samples:
        _refuse_a_column_of_groups(source.columns, samples)
    for sample in samples:
        _refuse_row_numbers(sample, None)
        refuse_survivors(
            _filled(sample), "the two-sample test" if len(samples) == 2 else "the test of several samples"
        )
    return samples


def _refuse_a_column_of_groups(names: Sequence[str], samples: Sequence[Sample]) -> None:
    """Two doses beside many responses are likelier the groups than a sample."""
    kinds = [len(np.unique(sample.values)) for sample in samples]
    if min(kinds) == 2 and max(kinds) > 5 and np.array_equal(samples[0].rows, samples[1].rows):
        groups, values = map(format_quoted, names if kinds[0] == 2 else names[::-1])
        raise ValueError(
            f"{samples[0].source}: the column {groups} has only two values; if they name the groups, give "
            f"--column {values} --group {groups}, and if they are a sample, add --group none"
        )


def _read_groups(source: Source) -> list[Sample]:
    if max(map(len, (source.files, source.columns, source.counts))) > 1:
        raise ValueError("--group takes all samples from one file, with one --column and one --count at most")
    samples = read_groups(source.table(), source.columns_of(0), source.reading)
    if len(samples) < 2:
        raise ValueError(
            f"{samples[0].source}: --group needs two groups or more, but the column "
            f"{format_quoted(source.groups[0])} has only {format_quoted(samples[0].group)}"
        )
    return samples


def _read_columns(source: Source) -> list[Sample]:
    files, count = source.files, max(2, len(source.columns), len(source.counts))
    if {len(files), len(source.columns), len(source.counts)} - {0, 1, count}:
        raise ValueError("give the file, --column and --count each either once, or once for every sample")
    columns = [source.columns_of(place) for place in range(count)]
    is_repeated = any(columns.count(each) > 1 for each in columns) and count in (
        len(source.columns),
        len(source.counts),
    )
    if (len(set(files)) == 1 and is_repeated) or list(files) == ["-", "-"]:
        raise ValueError("two samples need two files, or two different columns of one file")
    tables = [source.table(place) for place in range(len(files))]
    return [
        read_sample(tables[place % len(tables)], own, source.reading) for place, own in enumerate(columns)
    ]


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
    if fit_better or (look_measured(sample.readings.numbers) and not is_discrete):
        raise ValueError(sample.readings.refusal)


def _filled(sample: Sample) -> Sample:
    if not len(sample.values):
        raise ValueError(f"{sample.description} has no observations")
    return sample


@contextmanager
def reporting_warnings(are_in_the_report: bool = True) -> Iterator[Callable[[], list[str]]]:
    """Yields a function that lists the warnings so far.

    They go to standard error too, unless the run fails or they would be seen twice.
    """
    with catching_warnings() as messages:
        yield lambda: list(messages())
    if not (are_in_the_report and are_streams_one()):
        for message in messages():
            print(f"warning: {message}", file=sys.stderr)
