import csv
import os
import shutil
from pathlib import Path

from crittables.distributions import Distribution

ROOT = Path(__file__).parent.parent


def reference(name):
    with (ROOT / "tests" / "reference" / f"{name}.csv").open() as file:
        return list(csv.DictReader(file))


def distribution_of(row):
    names = ("weight", "side", "over", "m", "n", "mean", "r", "t", "a", "b")
    (family,) = (each for each in Distribution.__subclasses__() if each.family == row["family"])
    return family(**{name: row[name] for name in names if row.get(name)})


def label(row):
    return ",".join(value for value in row.values() if value)


def published(folder):
    """A dataset's files with their contents, without the folder that holds its shards."""
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


def changed_copy(folder):
    """The package with other numerical code; returns an environment in which Python finds that copy."""
    shutil.copytree(ROOT / "pipeline" / "crittables", folder / "crittables")
    with (folder / "crittables" / "distributions" / "solver.py").open("a") as file:
        file.write("# changed\n")
    return os.environ | {"PYTHONPATH": str(folder)}
