"""Critical values that nobody can prove, estimated by simulation, each between two order statistics."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from crittables.common import workers
from crittables.common.arrays import Floats
from crittables.common.formatting import format_exact
from crittables.common.progress import announce, showing_progress
from crittables.inference.api.fits import checked_fit
from crittables.inference.statistics import Shape, Statistic, statistics_named
from crittables.samples.designs import design_of
from crittables.samples.observations import Recording
from crittables.simulation.experiment import Experiment
from crittables.simulation.loop import simulated_afresh
from crittables.simulation.models import FITS, given_model

CONFIDENCE = 0.999
_VALUES_IN_A_TASK, _SECONDS_FOR_A_VALUE = 3_000_000, 1.5e-7
_LEAST_BEYOND = 20  # simulated values in the tail


class Subject(NamedTuple):
    """A statistic, and the family that is fitted if one is."""

    statistic: Statistic
    dist: str | None
    title: str

    @classmethod
    def checked(cls, statistic: str, dist: Any, side: str) -> "Subject":
        chosen, shape = statistics_named(statistic)[0], Shape(side)
        if not chosen.is_quick:
            raise ValueError(
                f"the statistic {chosen.name!r} has a proved table, which `crittables table` prints"
            )
        shape.refuse_all_but(chosen.takes, f"the statistic {chosen.name!r}")
        name, fit, _ = checked_fit(dist, {}) if dist is not None else (None, None, None)
        subject = cls(
            chosen.shaped(shape),
            name,
            f"a fitted {fit.title} distribution" if fit else "a given distribution",
        )
        if name and (fit is not FITS.get(name) or not subject.experiment(9, 9).is_invariant):
            raise ValueError(
                f"with {subject.title}, the critical values depend on the unknown shape, so there is no "
                f"table; `crittables test FILE --dist {name} --fit` tests your data"
            )
        return subject

    def experiment(self, n: int, r: int) -> Experiment:
        ends = np.array([0.0, 1.0])
        model = FITS[self.dist].model_for(ends + 1, {}) if self.dist else given_model(ends, ends, 1 - ends)
        return Experiment(model, design_of(np.ones(r), n, None), Recording())

    def over(self, n: int, r: int) -> Statistic:
        """Kuiper's family is for complete samples, but its values are not."""
        design = self.experiment(n, r).design
        return (
            self.statistic.ranging_over(design, float) if "over" in self.statistic.takes else self.statistic
        )


def _part(task: tuple[Subject, int, int, int, list[int]]) -> Floats:
    subject, n, r, count, seed = task
    experiment = subject.experiment(n, r)
    return simulated_afresh(experiment, np.array([0.0, 1.0]), subject.over(n, r), count, seed).values


def _ranks(alpha: Fraction, count: int) -> list[int]:
    """From 0, of the estimate and of its interval's ends."""
    from scipy import stats

    if min(alpha, 1 - alpha) * count < _LEAST_BEYOND:
        needed = math.ceil(_LEAST_BEYOND / min(alpha, 1 - alpha))
        raise ValueError(f"alpha = {format_exact(alpha)} needs {needed:,} simulations or more, not {count:,}")
    low, high = stats.binom.interval(CONFIDENCE, count, float(1 - alpha))
    return [math.ceil((1 - alpha) * count) - 1, int(low) - 1, int(high)]


def simulated_rows(
    subject: Subject,
    sizes: Sequence[tuple[int, int]],
    alphas: Sequence[Fraction],
    count: int,
    seed: int,
    jobs: int,
) -> list[tuple[Any, ...]]:
    """Each (n, r) has parts with seeds of their own, so no row depends on the workers or on other rows."""
    ranks = [_ranks(alpha, count) for alpha in alphas]
    least = subject.experiment(9, 9).model.family.estimated + 1
    for n, r in sizes:
        if r < least or n < 2 * least - 2:
            raise ValueError(
                f"{subject.title} needs r ≥ {least} and n ≥ {max(2 * least - 2, least)}, "
                f"not r = {r} and n = {n}"
            )
    work = sum(count * (r + 5) for _, r in sizes)
    owners: dict[int, tuple[int, int]] = {}
    parts: dict[tuple[int, int], list[Floats]] = {}

    def tasks() -> Iterator[tuple[Subject, int, int, int, list[int]]]:
        for n, r in sizes:
            length = max(_VALUES_IN_A_TASK // (r + 5), 1)
            for done in range(0, count, length):
                owners[len(owners)] = n, r
                yield subject, n, r, min(length, count - done), [seed, n, r, done]

    seconds, found, done = work * _SECONDS_FOR_A_VALUE, {}, 0
    announce("simulating", seconds / jobs)
    with showing_progress() as show:
        for number, values in workers.run(_part, enumerate(tasks()), jobs if seconds > 3 else 1):
            parts.setdefault(size := owners[number], []).append(values)
            if sum(map(len, parts[size])) == count:
                found[size] = np.sort(np.concatenate(parts.pop(size)))[ranks].tolist()
            show("simulating", done := done + len(values) * (size[1] + 5), work)
    return [
        (*size, float(alpha), *row, count)
        for size in sizes
        for alpha, row in zip(alphas, found[size], strict=True)
    ]
