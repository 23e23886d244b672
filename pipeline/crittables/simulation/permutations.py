"""Statistics of several samples, on their own labels and on randomly permuted ones."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from crittables.common import activity
from crittables.common.arrays import Floats

_LABELS_IN_A_BATCH = 100_000


class Pooling(NamedTuple):
    sizes: Any  # of the samples
    labels: Any  # the sample of each pooled value, in rising order
    values: Any  # the distinct ones
    ends: Any  # how many pooled values there are up to each of those

    @classmethod
    def of(cls, samples: Sequence[Any]) -> "Pooling":
        sizes, pooled = np.array([len(each) for each in samples]), np.concatenate(samples)
        values, counts = np.unique(pooled, return_counts=True)
        labels = np.repeat(np.arange(len(samples), dtype=np.int16), sizes)[np.argsort(pooled, kind="stable")]
        return cls(sizes, labels, values, np.cumsum(counts))

    @property
    def has_ties(self) -> bool:
        return len(self.ends) < len(self.labels)

    @property
    def ties(self) -> Any:
        return np.diff(self.ends, prepend=0)

    def heights(self, labels: Any, sample: int) -> Floats:
        """One sample's empirical distribution function at the distinct values, for each row of labels."""
        counts = np.cumsum(labels == sample, axis=-1, dtype=np.int32)
        return np.asarray((counts[..., self.ends - 1] if self.has_ties else counts) / self.sizes[sample])


Measure = Callable[[Pooling, Any], Floats]


def _gaps(pooling: Pooling, labels: Any) -> tuple[Floats, float]:
    """Fm − Gn, and the factor mn/N²."""
    (m, n), total = pooling.sizes.tolist(), len(pooling.labels)
    return (pooling.heights(labels, 0) - pooling.ends / total) * (total / n), m * n / total**2


def cramer_von_mises(pooling: Pooling, labels: Any) -> Floats:
    gaps, factor = _gaps(pooling, labels)
    return np.asarray(factor * (gaps**2 @ pooling.ties))


def watson(pooling: Pooling, labels: Any) -> Floats:
    (gaps, factor), ties = _gaps(pooling, labels), pooling.ties
    return np.asarray(factor * ((gaps - (gaps @ ties)[..., None] / ties.sum()) ** 2 @ ties))


def anderson_darling(pooling: Pooling, labels: Any) -> Floats:
    """Scholz and Stephens's (1987) form with midranks if there are ties, and otherwise their first."""
    total, ties, has_ties = len(pooling.labels), pooling.ties, pooling.has_ties
    pooled = (pooling.ends - has_ties * ties / 2) / total
    variances = pooled * (1 - pooled) - has_ties * ties / (4 * total)
    weights = np.divide(
        ties * (total - has_ties) / total**2, variances, np.zeros(len(ties)), where=variances > 1e-14
    )
    found: Any = 0
    for sample, size in enumerate(pooling.sizes):
        heights = pooling.heights(labels, sample)
        if has_ties:
            heights -= np.diff(heights, prepend=0) / 2
        found = found + size * ((heights - pooled) ** 2 @ weights)
    return np.asarray(found)


def spread_of(pooling: Pooling, labels: Any) -> Floats:
    """The largest difference between any two empirical distribution functions, at each value."""
    highest = lowest = pooling.heights(labels, 0)
    for sample in range(1, len(pooling.sizes)):
        heights = pooling.heights(labels, sample)
        highest, lowest = np.maximum(highest, heights), np.minimum(lowest, heights)
    return np.asarray(highest - lowest)


def largest_difference(pooling: Pooling, labels: Any) -> Floats:
    return np.asarray(spread_of(pooling, labels).max(axis=-1))


def permuted(pooling: Pooling, measure: Measure, count: int, seed: int) -> Floats:
    """The statistic of so many permutations, in rising order."""
    generator, rows, found = (
        np.random.default_rng(seed),
        max(_LABELS_IN_A_BATCH // len(pooling.labels), 1),
        [],
    )
    for done in range(0, count, rows):
        activity.begin(f"permuting, {done:,} of {count:,} times")
        found.append(
            measure(
                pooling, generator.permuted(np.tile(pooling.labels, (min(rows, count - done), 1)), axis=1)
            )
        )
    return np.sort(np.concatenate(found))
