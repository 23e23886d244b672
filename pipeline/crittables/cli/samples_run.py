"""From the options of `test` and `band` to their results."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from crittables._arguments import integer, shown
from crittables.distributions.parameters import LARGEST_SAMPLE
from crittables.inference.censoring import LifeTest, life_test
from crittables.inference.files import ReadOptions, Sample, open_table, read_sample
from crittables.inference.goodness import kac_test, one_sample_test, two_sample_test
from crittables.inference.observations import as_float, named_distribution, plain
from crittables.inference.result import FitResult

if TYPE_CHECKING:
    from crittables.inference.sample_band import SampleBand


@dataclass(frozen=True)
class Design:
    """The options that say how one sample was gathered."""

    event: str | None
    censored: str | None
    n: str | None
    stopped_at: str | None
    mean: str | None


@dataclass(frozen=True)
class Outcome:
    result: FitResult
    subject: dict[str, str]  # the lines that head the report
    files: dict[Path, bytes]  # not yet written


def refuse(context: str, **options: object) -> None:
    for name, value in options.items():
        if value is not None and value != []:
            raise ValueError(f"--{name.replace('_', '-')} does not apply {context}")


def one_sample(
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
    sample, life = _read_one(file, column, reading, design)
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
        from crittables.publish import sample_plots

        figure = sample_plots.one_sample_plot(
            result, np.sort(life.failures), hypothesis, life.stopped_at, name, sample.column
        )
        files[plot] = sample_plots.render(figure, plot.suffix)
    return Outcome(result, {"Sample": _described(sample), "Hypothesis": name}, files)


def two_samples(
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
    x, y = (_filled(read_sample(tables[end], columns[end] if columns else None, reading)) for end in (0, -1))
    result = two_sample_test(x.values, y.values, side, t, alpha=alpha)
    files = {}
    if plot is not None:
        from crittables.publish import sample_plots

        if x.column and y.column and x.column != y.column:
            names, axis = (x.column, y.column), None
        else:
            names, axis = (Path(x.source).name, Path(y.source).name), x.column
        figure = sample_plots.two_sample_plot(result, np.sort(x.values), np.sort(y.values), names, axis)
        files[plot] = sample_plots.render(figure, plot.suffix)
    subject = {
        "First sample": _described(x),
        "Second sample": _described(y),
        "Hypothesis": "both come from one distribution",
    }
    return Outcome(result, subject, files)


def band(
    file: str,
    column: str | None,
    reading: ReadOptions,
    design: Design,
    level: str,
    kind: str | None,
    plot: Path | None,
) -> tuple["SampleBand", dict[Path, bytes]]:
    from crittables.inference.sample_band import kac_sample_band, sample_band

    if kind is not None and kind.strip().casefold() == "kac":
        if design.mean is None:
            raise ValueError("--kind kac needs --mean, the known mean of the sample size")
    elif design.mean is not None:
        refuse("to Kac's band (--mean)", kind=kind)
    sample, life = _read_one(file, column, reading, design)
    if design.mean is not None:
        steps = kac_sample_band(life.failures, design.mean, level)
    else:
        steps = sample_band(
            life.failures, life.n, life.stopped_at, level, "kolmogorov" if kind is None else kind
        )
    if plot is None:
        return steps, {}
    from crittables.publish import sample_plots

    return steps, {plot: sample_plots.render(sample_plots.band_plot(steps, sample.column), plot.suffix)}


def _read_one(file: str, column: str | None, reading: ReadOptions, design: Design) -> tuple[Sample, LifeTest]:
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
    return sample, life_test(sample if may_be_empty else _filled(sample), n, stop)


def _filled(sample: Sample) -> Sample:
    if not len(sample.values):
        raise ValueError(f"{_described(sample)} has no observations")
    return sample


def _described(sample: Sample) -> str:
    return sample.source + (f", column {shown(sample.column)}" if sample.column else "")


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
