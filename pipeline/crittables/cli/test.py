"""The command `test`."""

# ruff: noqa: PT028  (`test` is a command, not a pytest case)

from pathlib import Path
from typing import Annotated

import typer

from crittables.cli.support import samples
from crittables.cli.support.files import check_outputs
from crittables.cli.support.help import OUTPUT, flag, option
from crittables.cli.support.hypotheses import DIST_HELP, HYPOTHESIS, HypothesisOptions, Param
from crittables.cli.support.laws import Json, check_level
from crittables.cli.support.overview import Keeping, best_first, overview_csv, overview_record, overview_text
from crittables.cli.support.records import json_text
from crittables.cli.support.reports import outcome_record, outcome_text
from crittables.cli.support.samples import DATA, DESIGN, Design, Source, refuse, reporting_warnings
from crittables.cli.support.testing import (
    Settings,
    check_for_one_sample,
    drawn,
    drawn_in_panels,
    run_on_each,
    run_on_one,
    run_on_several,
)
from crittables.common.files import write_all
from crittables.inference.statistics import statistic_names
from crittables.samples.files import ReadOptions
from crittables.simulation.models import FITS

EXAMPLES = """
crittables test examples/fill-weights.csv --dist normal --fit
crittables test examples/life-test.csv --column hours --event failed --dist weibull --fit
crittables test examples/two-designs.csv --column old --column new
"""
_STATISTIC, _ROUNDING = "Statistic", "Rounding and simulation"
_ONLY_FOR_ONE = ("weight", "over", "a", "b", "resolution", "rounding")
_HELP = {
    "column": "The observations, by name or number; all reads a block of numbers as one sample. Given "
    "several times, it compares those samples, or with --dist tests each of them.",
    "by": "Test each group of this column on its own. Repeatable.",
    "group": "Compare the groups of this column with each other.",
    "fit": f"Estimate the parameters that --param leaves open. A censored sample takes {', '.join(FITS)}.",
    "jump": "A value that has a probability of its own, such as 0=0.3. --dist has the rest. Repeatable.",
    "period": "Wrap angles or times around a circle, as with 360, 24 or 2pi. The hypothesis is then uniform "
    "unless --dist is given.",
    "statistic": f"One of {', '.join(statistic_names())}. The default is the first. For two samples: "
    "kolmogorov-smirnov, kuiper or one of the last three. For more: anderson-darling (the default) or "
    "kolmogorov-smirnov.",
    "side": "two-sided (the default), greater (Fn − F) or less (F − Fn).",
    "weight": "What the difference is divided by: one (the default), F, 1-F, Fn, 1-Fn, sd or a formula.",
    "t": "Use Rényi's two-sample statistic, from the t-th pooled value on.",
    "resolution": "The step to which the values were rounded. By default it is found from the data. With "
    "none, they are taken as exact, as other software does.",
    "rounding": "nearest (the default), down as for ages, or up as for failures found at an inspection.",
    "method": "With auto, the default, the test simulates only if no proved distribution fits. With exact "
    "it never does, and with simulated it always does.",
    "simulations": "How many samples to simulate. The default depends on the sample size.",
}


def test(
    file: samples.File,
    file2: Annotated[
        str | None, typer.Argument(metavar="[FILE2]", help="A second sample.", show_default=False)
    ] = None,
    column: Annotated[list[str] | None, option(DATA, "COLUMN", _HELP["column"])] = None,
    by: Annotated[list[str] | None, option(DATA, "COLUMN", _HELP["by"])] = None,
    group: Annotated[str | None, option(DATA, "COLUMN", _HELP["group"])] = None,
    dist: Annotated[
        list[str] | None, option(HYPOTHESIS, "NAME", f"{DIST_HELP} With --fit, several are compared.")
    ] = None,
    param: Param = None,
    fit: Annotated[bool, flag(HYPOTHESIS, "--fit", _HELP["fit"])] = False,
    jump: Annotated[list[str] | None, option(HYPOTHESIS, "VALUE=PROBABILITY", _HELP["jump"])] = None,
    period: Annotated[str | None, option(HYPOTHESIS, "NUMBER", _HELP["period"])] = None,
    event: samples.Event = None,
    failed: samples.Failed = None,
    censored: samples.Censored = None,
    below: samples.Below = None,
    count: Annotated[
        list[str] | None, option(DESIGN, "COLUMN", f"{samples.COUNT_HELP} Give it once, or for each sample.")
    ] = None,
    n: samples.Units = None,
    stopped_at: samples.StoppedAt = None,
    mean: samples.Mean = None,
    alpha: Annotated[str, option(_STATISTIC, "NUMBER", "The significance level. Default: 0.05.")] = "0.05",
    statistic: Annotated[str | None, option(_STATISTIC, "NAME", _HELP["statistic"])] = None,
    side: Annotated[str, option(_STATISTIC, "NAME", _HELP["side"])] = "two-sided",
    weight: Annotated[str | None, option(_STATISTIC, "NAME", _HELP["weight"])] = None,
    over: Annotated[
        str | None, option(_STATISTIC, "NAME", "What --a and --b restrict: F, Fn, ranks or points.")
    ] = None,
    a: Annotated[
        str | None, option(_STATISTIC, "NUMBER", "The start of the range. Default: 0.", "--a")
    ] = None,
    b: Annotated[
        str | None, option(_STATISTIC, "NUMBER", "The end of the range. Default: all that was seen.", "--b")
    ] = None,
    t: Annotated[str | None, option(_STATISTIC, "COUNT", _HELP["t"], "--t")] = None,
    resolution: Annotated[str | None, option(_ROUNDING, "STEP", _HELP["resolution"])] = None,
    rounding: Annotated[str | None, option(_ROUNDING, "NAME", _HELP["rounding"])] = None,
    method: Annotated[str | None, option(_ROUNDING, "NAME", _HELP["method"])] = None,
    simulations: Annotated[str | None, option(_ROUNDING, "COUNT", _HELP["simulations"])] = None,
    seed: Annotated[str | None, option(_ROUNDING, "INTEGER", "The simulation's seed. Default: 0.")] = None,
    sheet: samples.Sheet = None,
    decimal: samples.DecimalMark = None,
    delimiter: samples.Delimiter = None,
    rows: samples.Rows = None,
    skip_missing: samples.SkipMissing = False,
    missing: samples.Missing = None,
    as_json: Json = False,
    plot: Annotated[Path | None, option(OUTPUT, "FILE", samples.PLOT_HELP)] = None,
    out: Annotated[Path | None, option(OUTPUT, "FILE", "Write a row for each test to this CSV file.")] = None,
) -> None:
    """Test a sample against a distribution, or samples against each other.

    Give the distribution's parameters if you knew them beforehand, and otherwise let --fit estimate them.
    If you fit them to the same data yourself, the p-value is invalid.
    """
    files, groups = [file] if file2 is None else [file, file2], list(dict.fromkeys(by or ()))
    check_outputs(files, plot, out)
    check_level(alpha, refuses=True)
    design = Design(n, stopped_at, mean)
    names: list[str | None] = list(dict.fromkeys(dist or ())) or [None]
    hypotheses = [HypothesisOptions(name, param or [], jump or [], fit or None) for name in names]
    if len(hypotheses) > 1 and not fit:
        raise ValueError(
            "several --dist are compared only with --fit; test each given distribution by itself"
        )
    hypothesis = hypotheses[0]
    options = {"alpha": alpha, "statistic": statistic, "side": side, "weight": weight, "over": over}
    options |= {"a": a, "b": b, "t": t, "resolution": resolution, "rounding": rounding, "method": method}
    settings = Settings(options | {"simulations": simulations, "seed": seed}, period)
    reading = ReadOptions(
        decimal, delimiter, sheet, rows, skip_missing, missing or (), period is not None, failed or ()
    )
    lives = (
        True
        if n or stopped_at
        else False
        if period
        else max(hypotheses, key=lambda each: bool(each.suggests_lives())).suggests_lives()
    )
    source = Source(
        files,
        column or [],
        count or [],
        event,
        censored,
        reading,
        groups or ([group] if group else []),
        lives,
        below,
    )
    has_a_hypothesis = bool(dist or jump)
    with reporting_warnings() as warnings:
        if (
            groups
            or len(hypotheses) > 1
            or (has_a_hypothesis and file2 is None and (len(source.columns) > 1 or out))
        ):
            refuse("to a test of each group, column or distribution", group=group)
            for each in hypotheses:
                check_for_one_sample(design, each, settings)
            keeps = Keeping(plot is not None, as_json, len(hypotheses) > 1)
            name, entries = run_on_each(source, design, hypotheses, settings, keeps)
            entries = best_first(entries)
            outputs = {plot: drawn_in_panels(entries, plot)} if plot else {}
            write_all(outputs | ({out: overview_csv(entries, groups)} if out else {}))
            print(
                json_text(overview_record(entries, warnings()))
                if as_json
                else overview_text(entries, name, groups, warnings())
            )
            return
        refuse("without --dist; --json gives this result to a program", out=out)
        if source.has_several_samples:
            if group and has_a_hypothesis:
                raise ValueError(
                    f"--group compares the groups with each other; to test each, give --by {group}"
                )
            refuse("to two samples", **vars(hypothesis), **vars(design))
            settings.refuse("to two samples", *_ONLY_FOR_ONE)
            outcome = run_on_several(samples.read_several(source), settings)
        else:
            check_for_one_sample(design, hypothesis, settings)
            outcome = run_on_one(samples.read_one(source), design, hypothesis, settings)
        report = (
            json_text(outcome_record(outcome, warnings())) if as_json else outcome_text(outcome, warnings())
        )
        write_all({plot: drawn(outcome, plot)} if plot else {})
    print(report)
