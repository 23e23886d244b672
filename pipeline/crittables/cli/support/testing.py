"""Running the test that the options of `test` ask for."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from crittables.cli.support.hypotheses import HypothesisOptions
from crittables.cli.support.overview import Entry, Keeping, Labels, Summary, summary_of
from crittables.cli.support.reports import Outcome
from crittables.cli.support.samples import Design, Source, observations_of, refuse
from crittables.common.cautions import DataWarning, warn
from crittables.common.formatting import format_float
from crittables.inference.api.fits import fit_test
from crittables.inference.api.one_sample import kac_test, one_sample_test
from crittables.inference.api.two_samples import k_sample_test, two_sample_test
from crittables.inference.options import Options
from crittables.inference.wording import rounding_in_words
from crittables.samples.circle import check_period, read_period
from crittables.samples.clock import HOURS_IN_A_DAY
from crittables.samples.files import Sample, Table, read_groups, read_sample
from crittables.samples.suspects import far_values

_MOST_PANELS = 36


@dataclass(frozen=True)
class Settings:
    """The options that go to a test under their own names. None stands for one that was not given."""

    options: dict[str, str | None]
    period: str | None

    def given(self, *left_out: str) -> dict[str, Any]:
        return {name: x for name, x in self.options.items() if x is not None and name not in left_out}

    def refuse(self, context: str, *names: str) -> None:
        refuse(context, **{name: self.options[name] for name in names})


def check_for_one_sample(design: Design, hypothesis: HypothesisOptions, settings: Settings) -> None:
    """What can be refused before a file is read."""
    settings.refuse("to one sample", "t")
    hypothesis.check()
    if design.mean is not None:
        context = "to Kac's test (--mean)"
        settings.refuse(context, "statistic", "weight", "over")
        refuse(context, jump=hypothesis.jump, fit=hypothesis.fit, period=settings.period)
    if hypothesis.fit:
        settings.refuse("with --fit", "weight", "over", "a", "b")


def run_on_one(sample: Sample, design: Design, hypothesis: HypothesisOptions, settings: Settings) -> Outcome:
    cdf: Any = None if hypothesis.fit else hypothesis.distribution()
    data: Any = observations_of(sample, design, cdf)  # the tests take it in place of a sequence
    period = _period(settings, sample)
    options = settings.given()
    if hypothesis.fit:
        name, _, fixed = hypothesis.family_to_fit()
        if period and name != "vonmises":
            raise ValueError(
                "of the distributions on a circle, --fit serves only vonmises; if these are durations, write "
                "them as numbers, without --period"
            )
        result = fit_test(
            data, name, fixed=fixed | ({"scale": period / math.tau} if period else {}), **options
        )
    elif cdf is None and (period is None or design.mean is not None):
        raise ValueError(
            "give --dist, as in --dist norm --fit or --dist expon --param scale=200, or a second sample"
        )
    elif design.mean is not None:
        result = kac_test(sample.values, cdf, design.mean, **options)
    else:
        options |= {"jumps": hypothesis.jumps(), "period": period}
        result = one_sample_test(data, cdf, **options)
    if result.reject and not period and len(far := far_values(sample.values)):
        numbers, rows = list(map(format_float, far)), sample.rows[np.isin(sample.values, far)]
        lie, they = ("lies", "it is no observation") if len(far) == 1 else ("lie", "they are no observations")
        warn(
            f"{sample.source}, row {rows[0]}: {' and '.join(numbers)} {lie} far from all the other values, "
            f"and may be why the test rejects; if {they}, give --missing {' --missing '.join(numbers)}",
            DataWarning,
        )
    name = hypothesis.name() + _on_a_circle(period)
    return Outcome(
        result,
        [sample],
        name,
        rounding_in_words(result),
        hypothesis.estimates_in_words(result.fitted),
        hypothesis.family_title(),
    )


def run_on_each(
    source: Source,
    design: Design,
    hypotheses: Sequence[HypothesisOptions],
    settings: Settings,
    keeps: Keeping,
) -> tuple[str, list[Entry]]:
    """The table's name, and a test of each group of each column against each hypothesis."""
    from crittables.inference.many import attempt_all

    if len(source.files) > 1 or len(source.counts) not in (0, 1, len(source.columns)):
        raise ValueError("to test each group or column, give one file, and --count once or for each --column")
    table = source.table()
    tests: list[tuple[Labels, Callable[[], Summary]]] = []
    for place, column in enumerate(source.columns or [None]):
        try:
            samples = _samples_of(table, source, place)
        except ValueError as error:
            tests.append((Labels(column, (), None), partial(_refusing, error)))
            continue
        for sample in samples:
            own = (
                _with_one_rounding(sample, design, hypotheses, settings) if len(hypotheses) > 1 else settings
            )
            for each in hypotheses:
                labels = Labels(
                    sample.column or column, sample.groups, each.dist if len(hypotheses) > 1 else None
                )
                tests.append((labels, partial(_summary, keeps, sample, design, each, own)))
    if keeps.outcomes and len(tests) > _MOST_PANELS:
        raise ValueError(f"--plot draws {_MOST_PANELS} panels at most, but there are {len(tests):,} tests")
    calls = [(labels.shortest, call) for labels, call in tests]
    attempts = attempt_all(
        calls, None, lambda summary: summary.row["method"] == "exact" and bool(summary.row["fitted"])
    )
    return table.name, [Entry(labels, *attempt) for (labels, _), attempt in zip(tests, attempts, strict=True)]


def _refusing(error: ValueError) -> Summary:
    raise error


def _summary(keeps: Keeping, *arguments: Any) -> Summary:
    return summary_of(run_on_one(*arguments), keeps)


def _with_one_rounding(
    sample: Sample, design: Design, hypotheses: Sequence[HypothesisOptions], settings: Settings
) -> Settings:
    from crittables.inference.many import common_step

    fits, options = [each.family_to_fit() for each in hypotheses], Options.among(settings.given())
    with suppress(ValueError):  # its tests will say why
        if step := common_step(observations_of(sample, design), fits, options):
            return replace(settings, options=settings.options | {"resolution": repr(step)})
    return settings


def _samples_of(table: Table, source: Source, place: int) -> list[Sample]:
    columns = source.columns_of(place)
    if not source.groups:
        return [read_sample(table, columns, source.reading)]
    return read_groups(table, columns, source.reading)


def run_on_several(samples: Sequence[Sample], settings: Settings) -> Outcome:
    if len({sample.is_clock for sample in samples}) > 1 and settings.period is None:
        raise ValueError(
            "one sample holds times of day and the other numbers; if those are hours, give --period 24"
        )
    period = _period(settings, samples[0])
    if len(samples) == 2:
        result = two_sample_test(samples[0].values, samples[1].values, period=period, **settings.given())
        return Outcome(result, samples, "both come from one distribution" + _on_a_circle(period))
    settings.refuse("to three or more samples", "t")
    if period or settings.options["side"] != "two-sided":
        raise ValueError(
            "three or more samples are compared only on a line, and on both sides; test two at a time"
        )
    named = dict(zip(_legend(samples)[0], (sample.values for sample in samples), strict=True))
    return Outcome(k_sample_test(named, **settings.given("side")), samples, "all come from one distribution")


def _period(settings: Settings, sample: Sample) -> float | None:
    """Times of day lie on a circle, whether or not a period is given."""
    if settings.period is None:
        return HOURS_IN_A_DAY if sample.is_clock else None
    period = read_period(settings.period)
    if sample.is_clock:
        check_period(period, sample.values, are_times_of_day=True)
    return period


def _on_a_circle(period: float | None) -> str:
    return f" on a circle with the period {period:.8g}" if period else ""


def drawn(outcome: Outcome, path: Path) -> bytes:
    from crittables.plots import results
    from crittables.plots.rendering import render

    if len(outcome.samples) == 1:
        figure = results.one_sample_figure(
            outcome.result, outcome.short_hypothesis, outcome.samples[0].column
        )
    else:
        figure = results.several_samples_figure(outcome.result, *_legend(outcome.samples))
    return render(figure, path.suffix)


def drawn_in_panels(entries: Sequence[Entry], path: Path) -> bytes:
    from crittables.plots import results
    from crittables.plots.rendering import render

    outcomes = [
        (each.labels, each.summary.outcome) for each in entries if each.summary and each.summary.outcome
    ]
    panels = [results.Panel(labels.shortest, outcome.result, labels.column) for labels, outcome in outcomes]
    names = ", ".join(dict.fromkeys(outcome.name for _, outcome in outcomes))
    return render(results.panels_figure(panels, names), path.suffix)


def _legend(samples: Sequence[Sample]) -> tuple[list[str], str | None]:
    """The names that tell samples apart in a plot, and that of its axis."""
    columns = {sample.column for sample in samples}
    axis = columns.pop() if len(columns) == 1 else None
    for names in zip(*((each.group, each.column, Path(each.source).name) for each in samples), strict=True):
        if all(names) and len(set(names)) == len(samples):
            return list(names), axis
    return [f"sample {number}" for number in range(1, len(samples) + 1)], axis
