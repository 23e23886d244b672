import csv
from pathlib import Path

from crittables.distributions import FAMILIES

ROOT = Path(__file__).parent.parent


def reference(name):
    with (ROOT / "tests" / "reference" / f"{name}.csv").open() as file:
        return list(csv.DictReader(file))


def distribution_of(row):
    names = ("weight", "side", "over", "m", "n", "mean", "t", "a", "b")
    return FAMILIES[row["family"]](**{name: row[name] for name in names if row.get(name)})


def label(row):
    return ",".join(value for value in row.values() if value)
