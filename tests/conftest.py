import os
import shlex
import shutil
import sys
from collections import Counter
from pathlib import Path
from types import SimpleNamespace

import pytest
from filelock import FileLock
from hypothesis import HealthCheck, settings

from crittables.cli import main
from crittables.common import progress
from crittables.crossing import tiers
from crittables.dataset.build import build
from crittables.dataset.spec import load_spec
from publish.reading import SOURCE
from support import ROOT

# Seeded, and free of every limit on time, so that no test depends on the machine's speed.
settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("seeded")


# These start, signal and limit processes as only POSIX can.
collect_ignore = ["dataset/test_disturbed.py", "cli/test_streams.py"] * (sys.platform == "win32")


def pytest_addoption(parser):
    parser.addoption("--some-cases", action="store_true", help="Thin out the tests that are marked one_in.")


def pytest_collection_modifyitems(config, items):
    if not config.getoption("--some-cases"):
        return
    seen, kept, left_out = Counter(), [], []
    for item in items:
        mark, test = item.get_closest_marker("one_in"), item.nodeid.partition("[")[0]
        (left_out if mark and seen[test] % mark.args[0] else kept).append(item)
        seen[test] += 1
    items[:] = kept
    config.hook.pytest_deselected(items=left_out)


@pytest.fixture(autouse=True)
def _no_word_of_progress(monkeypatch):
    """Whether there would be one depends on the machine's speed."""
    monkeypatch.setattr(progress, "FIRST_WORD", 3600)


@pytest.fixture(autouse=True, scope="session")
def _kernels_from_the_start():
    """Otherwise a test's tier would depend on those before it. `test_tiers.py` tests the rule itself."""
    with tiers.forced("kernels"):
        yield


@pytest.fixture(params=["kernels", "balls"])
def on_both_tiers(request):
    """A process answers in balls at first, and from kernels once a large call has started them."""
    with tiers.forced(request.param):
        yield


@pytest.fixture
def crittables(capsys):
    """Runs the command line in this process."""

    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        return SimpleNamespace(status=status, **capsys.readouterr()._asdict())

    return run


@pytest.fixture
def run_in_copy_of(crittables, tmp_path, monkeypatch):
    """From a folder of inputs, a function that runs a command line there, with `content` in the file data."""

    def run(line, content=None):
        if content is not None:
            Path("data").write_bytes(content.encode() if isinstance(content, str) else content)
        return crittables(*shlex.split(line))

    def enter(folder):
        shutil.copytree(folder, tmp_path, dirs_exist_ok=True)
        monkeypatch.chdir(tmp_path)
        return run

    return enter


@pytest.fixture(scope="session")
def every_kind():
    return Path(__file__).with_name("every-kind.toml")


@pytest.fixture(scope="session")
def built(every_kind, tmp_path_factory):
    folder = tmp_path_factory.mktemp("built")
    build(load_spec(str(every_kind)), folder)
    return folder


@pytest.fixture(scope="session")
def classic_site(tmp_path_factory):
    """Published once for all of pytest's processes, which only read it."""
    base, tables = tmp_path_factory.getbasetemp(), ROOT / "tables"
    site = (base.parent if os.environ.get("PYTEST_XDIST_WORKER") else base) / "classic-site"
    options = "--out", site, "--verification", tables / "classic-verification.json", "--source", SOURCE
    with FileLock(site.with_suffix(".lock")):
        assert (site / "index.html").exists() or main(
            ["publish", *map(str, (tables / "classic", *options))]
        ) == 0
    return site


@pytest.fixture
def dataset(built, tmp_path):
    return Path(shutil.copytree(built, tmp_path / "dataset"))
