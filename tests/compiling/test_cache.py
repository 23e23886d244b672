"""The store of machine code cannot mislead."""

import os
import subprocess
import sys

import grimp
import pytest

from crittables.compiling import store
from crittables.compiling.entries import compiled

CALL = """
import sys
import numpy as np
from crittables.crossing.kernels.times import stretched
for kind in sys.argv[1:]:
    assert stretched(np.array([0.25]), {"float": 1.0, "int": 1}[kind]).tolist() == [0.5]
print(sum(stretched.stats.cache_hits.values()))
"""


def twice(x):
    return 2 * x


@pytest.fixture
def start(tmp_path):
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    return lambda *kinds: subprocess.Popen(
        [sys.executable, "-c", CALL, *kinds], env=environment, stdout=subprocess.PIPE
    )


def hits(process):
    printed = process.communicate()[0]
    assert process.returncode == 0
    return int(printed)


def test_signatures_saved_at_once_stay_apart_and_damage_is_mended(start, tmp_path):
    assert [hits(each) for each in [start("float"), start("int")]] == [0, 0]
    assert hits(start("float", "int")) == 2
    one, other = tmp_path.rglob("*.nbc")
    one.write_bytes(other.read_bytes())
    other.write_bytes(other.read_bytes()[:-9])
    assert hits(start("float", "int")) == 0
    assert hits(start("float", "int")) == 2


def test_a_kernel_runs_where_no_folder_can_hold_a_cache(monkeypatch):
    monkeypatch.setattr(store, "_root", lambda: None)
    monkeypatch.setattr(twice, "__module__", "crittables.crossing.made_up")
    assert compiled(twice)(21) == 42


def test_compiled_code_imports_only_what_its_hash_covers():
    graph = grimp.build_graph("crittables", cache_dir=None)
    users = graph.find_modules_that_directly_import("crittables.compiling.entries")
    assert len(users) > 8
    for module in users:
        packages = {name.split(".")[1] for name in graph.find_upstream_modules(module) - {"crittables"}}
        assert packages <= {module.split(".")[1], *store.SHARED_PACKAGES}, module


@pytest.mark.parametrize("changed", ["crossing/arithmetic.py", "crossing/kernels/row.py", "common/arrays.py"])
def test_the_hash_covers_constants_from_outside_the_kernels(monkeypatch, tmp_path, changed):
    monkeypatch.setattr(store, "_PACKAGE", tmp_path)
    (tmp_path / changed).parent.mkdir(parents=True)
    hashes = set()
    for text in ("unit = 1", "unit = 2"):
        (tmp_path / changed).write_text(text)
        hashes.add(store._source_hash.__wrapped__("crossing"))
    assert len(hashes) == 2
