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
    names = ("weight", "side", "over", "samples", "m", "n", "mean", "r", "t", "a", "b")
    (family,) = (each for each in Distribution.__subclasses__() if each.family == row["family"])
    return family(**{name: row[name] for name in names if row.get(name)})


def label(row):
    return ",".join(value for value in row.values() if value)


def published(folder):
    """A dataset's files with their contents, without the folder that holds its shards."""
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


def copy_of_the_package(folder):
    without_caches = shutil.ignore_patterns("__pycache__")
    return Path(
        shutil.copytree(ROOT / "pipeline" / "crittables", folder / "crittables", ignore=without_caches)
    )


def changed_copy(folder, file="distributions/solver.py", addition="# changed\n"):
    """The package with other code in one file; returns an environment in which Python finds that copy."""
    path = copy_of_the_package(folder) / file
    path.write_bytes(path.read_bytes() + addition.encode())
    return os.environ | {"PYTHONPATH": str(folder)}
