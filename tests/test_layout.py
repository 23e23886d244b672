"""The folders fit the pipeline's stages, and no package imports another's private names."""

import ast

import grimp
import yaml

from crittables.dataset.shards import BUILD_PACKAGES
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
