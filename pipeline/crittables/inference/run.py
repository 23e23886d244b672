"""One test of one sample: by a proved distribution if there is one, and otherwise by simulation."""

import math
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

from crittables.inference.diagnostics import rounding as doubts
from crittables.inference.diagnostics.values import warn_of_a_heap_at_the_end
from crittables.inference.hypotheses import Hypothesis
from crittables.inference.intervals import rounding_that_matters
from crittables.inference.options import Options
from crittables.inference.result import Details, FitResult, proved_result, simulated_result
from crittables.inference.statistics import Statistic
from crittables.samples.observations import Observations
from crittables.simulation.distribution import SimulatedDistribution
from crittables.simulation.loop import simulate, usual_simulations

_LARGEST_TRIED_AGAIN = 20_000  # sample size, with each other way of rounding


def run(data: Observations, hypothesis: Hypothesis, statistic: Statistic, options: Options) -> FitResult:
    rounding = rounding_that_matters(data, hypothesis, options)
    is_allowed_for = statistic.is_quick or (statistic.values is not None and options.step is not None)
    x, tested, textbook = hypothesis.continuous_part(data.detected), data, None
    doubt = "" if options.is_unrounded else doubts.of_heaps(x, data.design.n)
    if rounding and is_allowed_for and hypothesis.adapted(rounding, data):
        tested, textbook = data.rounded(rounding), partial(_answer, data, hypothesis, statistic, options)
    elif rounding:
        doubt = doubts.of_ties(x, rounding, statistic.values is not None)
    result = _answer(
        tested, hypothesis, statistic, options, Details(textbook=textbook, is_doubted=bool(doubt))
    )
    if result.reject:
        doubts.warn_of(doubt)
        if textbook and options.rounding == "nearest" and data.design.n <= _LARGEST_TRIED_AGAIN:
            _try_other_roundings(data, hypothesis, statistic, options)
        if data.design.is_complete:
            warn_of_a_heap_at_the_end(x)
    hypothesis.review(result)
    return result


def _answer(
    data: Observations,
    hypothesis: Hypothesis,
    statistic: Statistic,
    options: Options,
    details: Details | None = None,
) -> FitResult:
    data, hypothesis = hypothesis.settled_on(data)
    statistic = statistic.ranging_over(data.design, hypothesis.level_at)
    details = (details or Details())._replace(data=data, hypothesis=hypothesis)
    proof = None if options.method == "simulated" else statistic.proof(data, hypothesis, options.alpha)
    if proof:
        return proved_result(proof, options.alpha, data.description, hypothesis.fitted, details)
    rounding = data.recording.rounding
    options.refuse_if_exact(
        f"the statistic {statistic.name!r} with {hypothesis.description} and this design ({data.description})"
        + (f" with values that are {rounding.description}" if rounding else "")
    )
    return _simulated(data, hypothesis, statistic, options, details)


@np.errstate(all="ignore")  # levels reach 0 and 1
def _simulated(
    data: Observations, hypothesis: Hypothesis, statistic: Statistic, options: Options, details: Details
) -> FitResult:
    if statistic.values is None:
        raise ValueError(
            "this statistic is never simulated, since its distribution is proved; leave out the method"
        )
    experiment, estimates = hypothesis.experiment(data, statistic)
    levels = experiment.levels(experiment.seen(), estimates[:, None])
    count = options.simulations_or(usual_simulations(experiment, statistic.is_quick))
    simulation = simulate(experiment, estimates, statistic, count, options.seed)
    parameters = statistic.parameters(data.design) | (
        {"r": len(data.design.failures)} if hypothesis.fitted else {}
    )
    distribution = SimulatedDistribution(
        simulation.values, experiment.is_bootstrap, statistic.description, parameters, statistic.law
    )
    return simulated_result(
        float(statistic(levels)[0]),
        distribution,
        statistic.place(statistic, levels, hypothesis.in_order(data.design)),
        options.alpha,
        data.description,
        hypothesis.fitted,
        details._replace(failed_fits=simulation.failed_fits),
    )


def _try_other_roundings(
    data: Observations, hypothesis: Hypothesis, statistic: Statistic, options: Options
) -> None:
    """The data cannot show how they were rounded, and that can decide the verdict."""
    few = min(max(199, math.ceil(10 / options.alpha) - 1), options.simulations or 9999)
    for direction in ("up", "down"):
        other = replace(options, rounding=direction)
        with suppress(ValueError):  # they cannot have been rounded that way
            rounding = rounding_that_matters(data, hypothesis, other)
            if rounding is None or not hypothesis.adapted(rounding, data):
                continue
            test = partial(_answer, data.rounded(rounding), hypothesis, statistic)
            result = test(replace(other, simulations=few))
            if not (test(other) if result.borderline else result).reject:
                doubts.warn_of_another_rounding(direction)
