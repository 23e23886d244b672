"""Changing a dataset so that its hashes still fit."""

import json

import polars as pl

from crittables.dataset.package import checksum

CELL = {"weight": "F", "side": "greater", "n": 20, "a": 0.5, "b": 1.0, "alpha": 0.1}
CELL_NAME = "truncated[weight=F, side=greater, over=F, n=20, a=0.5, b=1.0, alpha=0.1]"


def forge(folder, name, change, suffixes=("parquet", "csv")):
    """Rewrites a table, and makes the checksums and row counts fit."""
    frame = change(pl.read_parquet(folder / f"{name}.parquet"))
    manifest = json.loads((folder / "datapackage.json").read_text(encoding="utf-8"))
    for suffix in suffixes:
        path = folder / f"{name}.{suffix}"
        getattr(frame, f"write_{suffix}")(path)
        resource = next(resource for resource in manifest["resources"] if resource["path"] == path.name)
        resource |= {"hash": checksum(path), "rows": frame.height}
    (folder / "datapackage.json").write_text(json.dumps(manifest), encoding="utf-8")


def setting(column, value, **cell):
    return lambda frame: frame.with_columns(pl.when(**cell).then(value).otherwise(column).alias(column))


def nudged(column, by, **cell):
    return setting(column, (pl.col(column) + by).round(12), **cell)
