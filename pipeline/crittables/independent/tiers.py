"""Which arithmetic encloses a probability: integers for small samples, and floats first for large ones."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from crittables.independent.enclosure import FIRST_BITS, GROWTH, Enclosure, UndecidedError

LARGEST_WITHOUT_FLOATS = 150
LARGEST_IN_A_HURRY = 1_000  # beyond it, integers take from many seconds to hours

_hurried = ContextVar("hurried", default=False)


@contextmanager
def in_a_hurry() -> Iterator[None]:
    """Within it, what floats leave open for a large sample is undecided."""
    token = _hurried.set(True)
    try:
        yield
    finally:
        _hurried.reset(token)


def floats_first(
    size: int, in_floats: Callable[[], Enclosure], in_integers: Callable[[int], Enclosure]
) -> Callable[[int], Enclosure]:
    def enclose(bits: int) -> Enclosure:
        if bits == FIRST_BITS:
            return in_floats()
        if size > LARGEST_IN_A_HURRY and _hurried.get():
            raise UndecidedError("floats leave it open, and integers would take too long")
        return in_integers(bits // GROWTH)

    return enclose if size > LARGEST_WITHOUT_FLOATS else in_integers
