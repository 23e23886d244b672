"""The one loop: the statistic of many samples that are drawn under the hypothesis."""

import time
from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from crittables.common import activity
from crittables.common.arrays import Floats
from crittables.simulation.experiment import Experiment, SimulatedLives
from crittables.simulation.statistics import Levels

MOST_SIMULATIONS = 10_000_000
_VALUES_IN_A_BATCH = 20_000  # so that the arrays stay in the processor's cache
_SLOW_FITS = 20  # in one task
_MOST_SHARED = 5_000_000  # values that are kept

Measure = Callable[[Levels], Floats]


class Simulation(NamedTuple):
    values: Floats  # rising
    failed_fits: int  # of further samples, which were drawn again


_shared: dict[object, Simulation] = {}  # the one that was used last comes last


def simulations_of_size(n: int, most: float = 1e5) -> int:
    """About ten million values in all, within bounds. One more is a round number, as p divides by that."""
    return max(int(float(f"{min(1e7 / n, most):.0e}")), 1000 if n <= 200_000 else 200) - 1


def usual_simulations(experiment: Experiment, is_quick: bool = True) -> int:
    design, family = experiment.design, experiment.model.family
    if family.is_slow or not is_quick:
        return simulations_of_size(design.n, 1000)
    if family.estimated and (
        design.is_resampled or not experiment.recording.is_exact
    ):  # each fit takes several steps
        return simulations_of_size(design.n, min(5e6 / design.n, 1e4))
    return simulations_of_size(design.n)


def simulate(
    experiment: Experiment, estimates: Floats, measure: Measure, count: int, seed: int
) -> Simulation:
    """`measure` must be hashable, since tests with one null distribution share their simulation."""
    family, design = experiment.model.family, experiment.design
    if family.is_slow:
        from crittables.common.workers import spread  # joblib is slow to load

        parts = [(min(_SLOW_FITS, count - done), [seed, done]) for done in range(0, count, _SLOW_FITS)]
        return _joined(
            spread(lambda part: simulated_afresh(experiment, estimates, measure, *part), parts, "simulating")
        )
    if not (experiment.is_invariant and (standard := family.standard())):
        return simulated_afresh(experiment, estimates, measure, count, seed)
    key = standard[0], type(design), design.n, len(design.failures), measure, count, seed
    model = experiment.model._replace(family=standard[0])
    found = _shared.pop(key, None) or simulated_afresh(
        replace(experiment, model=model), standard[1], measure, count, seed
    )
    _shared[key] = found
    while sum(len(each.values) for each in _shared.values()) > _MOST_SHARED:
        del _shared[next(iter(_shared))]
    return found


def _joined(parts: list[Simulation]) -> Simulation:
    return Simulation(
        np.sort(np.concatenate([each.values for each in parts])), sum(each.failed_fits for each in parts)
    )


@np.errstate(all="ignore")  # levels reach 0 and 1, and trial steps overflow
def simulated_afresh(
    experiment: Experiment, parameters: Floats, measure: Measure, count: int, seed: Any
) -> Simulation:
    """A sample that is too poor for a fit, or whose fit fails, is drawn again."""
    design, started = experiment.design, time.monotonic()
    length = design.n if design.is_resampled else len(design.failures) + 1
    values = _VALUES_IN_A_BATCH * (1 if experiment.recording.is_exact else 4)
    lives = SimulatedLives(
        experiment, parameters, np.random.default_rng(seed), min(max(values // length, 1), count)
    )
    found, done, drawn, failed = [], 0, 0, 0
    while done < count:
        if experiment.model.family.is_slow:
            lives.rows = min(lives.rows, count - done)
        units = design.drawn(lives)
        drawn += lives.rows
        if (is_rich := experiment.can_be_fitted(units)).any():
            batch = experiment.batch(units if is_rich.all() else units.only(is_rich))
            estimates = experiment.fit(batch, parameters)
            statistics = measure(experiment.levels(batch, estimates))
            found.append(statistics[np.isfinite(estimates).all(axis=0) & ~np.isnan(statistics)])
            done, failed = min(done + len(found[-1]), count), failed + len(statistics) - len(found[-1])
        if drawn > 1000 + 50 * done or failed > 100 + 2 * done:
            raise ValueError(
                "samples from the fitted distribution nearly always have too few distinct values for a fit, "
                "or their fit fails, so there is nothing to compare these data with"
            )
        is_foreseeable = done > count / 50  # the first samples bear the cost of starting up
        left = (time.monotonic() - started) * (count - done) / done if is_foreseeable else None
        activity.begin(f"simulating, {done:,} of {count:,} samples", left)
    return Simulation(np.sort(np.concatenate(found)[:count]), failed)
