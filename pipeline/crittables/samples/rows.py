"""Arrays with a row for each of many samples."""

from typing import Any

import numpy as np


def packed(chosen: Any, *arrays: Any) -> tuple[Any, list[Any]]:
    """Each array's chosen entries, moved to the start of their rows, and which places they fill there.

    The other places repeat the very first entry, so that a function can be applied to them too.
    """
    counts = chosen.sum(axis=1, keepdims=True)
    is_filled = np.arange(counts.max(initial=0)) < counts
    moved = []
    for array in arrays:
        entries = array[chosen]
        moved.append(np.full(is_filled.shape, entries[0] if len(entries) else 0, array.dtype))
        moved[-1][is_filled] = entries
    return is_filled, moved
