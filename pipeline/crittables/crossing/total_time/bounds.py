"""A band for the first r of n failures."""

from typing import NamedTuple

from flint import fmpq


class FailureBounds(NamedTuple):
    """lower[i − 1] ≤ U(i) ≤ upper[i − 1] for i = 1..r. Both lists rise, and 0 or 1 is no bound."""

    n: int
    lower: list[fmpq]
    upper: list[fmpq]

    @property
    def r(self) -> int:
        return len(self.lower)
