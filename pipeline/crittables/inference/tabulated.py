"""Critical values that are slow to prove, taken from the classic edition where it has the row."""

import hashlib
import json
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from functools import cache

from crittables.common.resources import resource
from crittables.distributions import CriticalValue, Distribution, LillieforsNormal

_FILES = ("lilliefors-normal.parquet", "lilliefors-normal-small.parquet")


@cache
def _rows() -> dict[tuple[int, Fraction], Decimal]:
    import pyarrow as pa
    import pyarrow.parquet as pq

    folder, rows = resource("tables/classic"), []
    with suppress(OSError, ValueError):  # the values are then computed
        hashes = {
            each["path"]: each["hash"]
            for each in json.loads((folder / "datapackage.json").read_bytes())["resources"]
        }
        for file in _FILES:
            content = (folder / file).read_bytes()
            if hashes.get(file) == "sha256:" + hashlib.sha256(content).hexdigest():
                rows += pq.ParquetFile(pa.BufferReader(content)).read().to_pylist()
    return {(row["n"], Fraction(repr(row["alpha"]))): Decimal(repr(row["critical_value"])) for row in rows}


def tabulated_critical_value(distribution: Distribution, alpha: Fraction) -> CriticalValue | None:
    if isinstance(distribution, LillieforsNormal) and (value := _rows().get((distribution.n, alpha))):
        # A float has dropped the zeros at the end, and they were proved too.
        digits = 5 if distribution.n >= 10 else 3
        value = value.quantize(
            Decimal(1).scaleb(value.adjusted() + 1 - max(digits, len(value.as_tuple().digits)))
        )
        return CriticalValue(value, float(alpha), atom=False, exact=None)
    return None
