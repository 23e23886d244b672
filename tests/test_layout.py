"""The folders fit the pipeline's stages, and no package imports another's private names."""

import ast

import grimp
import pytest
import yaml

from crittables.dataset.version import NUMERICAL_CODE
from crittables.verification.reuse import CHECKING_CODE
from support import ROOT

SOURCE = ROOT / "pipeline" / "crittables"
GRAPH = grimp.build_graph("crittables", cache_dir=None, exclude_type_checking_imports=True)
# These word messages or report progress, and no build calls the methods that import the limit laws.
DECIDE_NO_DIGIT = (
    "common/activity.py",
    "common/errors.py",
    "common/formatting.py",
    "common/interrupts.py",
    "common/source.py",
    "limits",
)


def files_imported_by(module):
    seen, waiting = set(), [module]
    while waiting:
        seen.add(module := waiting.pop())
        waiting += GRAPH.find_modules_directly_imported_by(module) - seen - {"crittables"}
    paths = (name.removeprefix("crittables.").replace(".", "/") for name in seen)
    return {path if (SOURCE / path).is_dir() else f"{path}.py" for path in paths}


def outside(files, parts):
    return {file for file in files if not any(f"{file}/".startswith(f"{part}/") for part in parts)}


def test_the_key_of_a_stored_row_covers_all_the_code_that_computes_it():
    assert outside(files_imported_by("crittables.dataset.compute"), NUMERICAL_CODE + DECIDE_NO_DIGIT) == set()


def test_the_key_of_a_stored_check_covers_all_the_code_that_checks_digits():
    files = files_imported_by("crittables.verification.batches")
    # A table's grid and its columns are hashed themselves, so the code that reads a spec need not be.
    assert {file.split("/")[0] for file in outside(files, CHECKING_CODE + DECIDE_NO_DIGIT)} <= {
        "common",
        "dataset",
    }


@pytest.mark.parametrize(("stage", "module"), [("build", "dataset.build"), ("verify", "verification.verify")])
def test_a_stage_depends_on_all_that_it_imports(stage, module):
    stages = yaml.safe_load((ROOT / "dvc.yaml").read_text(encoding="utf-8"))["stages"]
    needed = stages["build"]["deps"] + stages[stage]["deps"]  # other numerical code changes the dataset
    parts = tuple(name.removeprefix("pipeline/crittables/") for name in needed)
    assert outside(files_imported_by(f"crittables.{module}"), (*parts, "limits")) == set()
    assert [name for name in needed if name.startswith("site") or "publish" in name] == []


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


def test_an_older_run_cannot_deploy_over_a_newer_site():
    workflow = yaml.safe_load((ROOT / ".github" / "workflows" / "pages.yml").read_text(encoding="utf-8"))
    assert workflow["concurrency"]["cancel-in-progress"]
    assert '= "$GITHUB_SHA"' in workflow["jobs"]["deploy"]["steps"][0]["run"]
