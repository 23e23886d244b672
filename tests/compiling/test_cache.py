"""The store of machine code cannot mislead."""

import os
import py_compile
import shutil
import subprocess
import sys

import grimp
import pytest

from crittables.compiling import store
from crittables.compiling.entries import compiled
from support import copy_of_the_package

CALL = """
import sys
import numpy as np
from crittables.crossing.kernels.times import stretch
for kind in sys.argv[1:]:
    times = np.array([0.25])
    stretch(times, {"float": 1.0, "int": 1}[kind])
    assert times.tolist() == [0.5]
print(sum(stretch.entry.stats.cache_hits.values()))
"""
# As in a checkout, a kernel's source changes after the package was imported, and later changes back.
CHECKOUT = """
import pathlib, sys
import numpy as np
import crittables.compiling.store as store
path = pathlib.Path(store.__file__).parents[1] / "crossing/kernels/times.py"
store.folder_of("crittables.crossing.kernels.times", "stretch")
text = path.read_text()
path.write_text(text.replace("factor = by + 1.0", "factor = by + 2.0"))
from crittables.crossing.kernels.times import stretch
path.write_text(text)
stretch(times := np.array([0.25]), 1.0)
assert times.tolist() == [0.75]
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


def python(code, *arguments, **environment):
    command = [sys.executable, "-c", code, *arguments]
    environment = os.environ | {name: str(value) for name, value in environment.items()}
    return subprocess.run(command, env=environment, check=True, capture_output=True, encoding="utf-8").stdout


def test_nothing_is_stored_of_source_that_changed_meanwhile(tmp_path):
    copy_of_the_package(tmp_path)
    python(CHECKOUT, PYTHONPATH=tmp_path, NUMBA_CACHE_DIR=tmp_path / "cache", PYTHONDONTWRITEBYTECODE=1)
    assert list(tmp_path.rglob("*.nbc")) == []


def test_nothing_is_stored_from_a_zip_archive(tmp_path):
    copy_of_the_package(tmp_path / "copy")
    archive = shutil.make_archive(tmp_path / "package", "zip", tmp_path / "copy")
    python(CALL, "float", PYTHONPATH=archive, NUMBA_CACHE_DIR=tmp_path / "cache")
    assert list(tmp_path.rglob("*.nbc")) == []


FINGERPRINT = """
from crittables.common import source
from crittables.compiling.store import sources_of
print(source.fingerprint(sources_of("crittables.crossing.kernels.row")))
"""


def test_the_hash_covers_constants_from_outside_the_kernels(tmp_path):
    package, hashes = copy_of_the_package(tmp_path), {python(FINGERPRINT)}
    for changed in ("crossing/arithmetic.py", "crossing/kernels/row.py", "common/arrays.py"):
        (package / changed).write_text(
            (package / changed).read_text(encoding="utf-8") + "unit = 2\n", encoding="utf-8"
        )
        hashes.add(python(FINGERPRINT, PYTHONPATH=tmp_path))
    assert len(hashes - {"None\n"}) == 4


def test_there_is_no_hash_while_python_runs_stale_bytecode(tmp_path):
    path, code = (
        copy_of_the_package(tmp_path) / "crossing/arithmetic.py",
        "import crittables.crossing.arithmetic",
    )
    py_compile.compile(path, invalidation_mode=py_compile.PycInvalidationMode.TIMESTAMP)
    before = path.stat()
    path.write_bytes(path.read_bytes().replace(b"depth=32", b"depth=33"))
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert python(code + FINGERPRINT, PYTHONPATH=tmp_path) == "None\n"
