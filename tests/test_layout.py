"""The folders fit the pipeline's stages, and no package imports another's private names."""

import ast

import grimp
import yaml

from crittables.dataset.shards import BUILD_PACKAGES
from crittables.distributions import FAMILIES
from support import ROOT

SOURCE = ROOT / "pipeline" / "crittables"
# Imported only inside methods that no build calls.
UNUSED_BY_A_BUILD = {"limits"}


def test_the_build_stage_depends_on_every_package_that_a_build_imports():
    direct = grimp.build_graph("crittables", cache_dir=None).find_modules_directly_imported_by
    seen, waiting = set(), ["crittables.dataset.build"]
    while waiting:
        seen.add(module := waiting.pop())
        waiting += direct(module) - seen - {"crittables"}
    assert {name.split(".")[1] for name in seen} - UNUSED_BY_A_BUILD == set(BUILD_PACKAGES)
    stage = yaml.safe_load((ROOT / "dvc.yaml").read_text())["stages"]["build"]
    assert {f"pipeline/crittables/{name}" for name in BUILD_PACKAGES} <= set(stage["deps"])
    assert [name for name in stage["deps"] if name.startswith("site") or "publish" in name] == []


def test_no_private_name_is_imported_from_another_package():
    found = []
    for path in SOURCE.rglob("*.py"):
        own = f"crittables.{path.relative_to(SOURCE).parts[0]}"
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.ImportFrom) and not node.module.startswith(own):
                names = (*node.module.split("."), *(each.name for each in node.names))
                private = [name for name in names if name[0] == "_" and not name.endswith("__")]
                found += [(path.name, name) for name in private if node.module.startswith("crittables")]
    assert found == []


# Where families are defined and listed, and where one is the very subject.
MAY_NAME_A_FAMILY = (
    "__init__.py",
    "distributions/__init__.py",
    "distributions/families/",
    "independent/families/",
    "independent/statistics.py",
    "papers/",
    "bands/",  # each kind of band inverts one statistic
    "inference/estimated.py",  # the tests of the two fitted laws
    "publish/examples.py",
    "publish/site/comparisons.py",
    "publish/site/misprints.py",
)


def test_nothing_outside_its_own_files_names_a_family():
    classes = {name for law in FAMILIES.values() for name in (law.__name__, law.__name__.removesuffix("Law"))}
    found = set()
    for path in SOURCE.rglob("*.py"):
        place = path.relative_to(SOURCE).as_posix()
        for node in () if place.startswith(MAY_NAME_A_FAMILY) else ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.alias) and node.name in classes:
                found.add((place, node.name))
            elif isinstance(node, ast.Constant) and node.value in FAMILIES:
                found.add((place, node.value))
    # Kac's design has a test and a band of its own, and `t` alone has always chosen Rényi's statistic.
    assert found == {
        ("inference/goodness.py", "KacLaw"),
        ("cli/band.py", "kac"),
        ("inference/two_samples.py", "renyi"),
    }
