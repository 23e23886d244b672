import contextlib
import os
import signal
import subprocess
import sys
import time

import pytest

from crittables.dataset.build import build
from crittables.dataset.spec import load_spec
from support import published

SLOW_SPEC = """
[[table]]
name = "slow"
family = "renyi"
weight = ["one", "F", "1-F", "sd"]
side = ["greater", "less", "two-sided"]
n = "700..1000 by 10"
a = 0.1
b = 0.9
alpha = [0.2, 0.1, 0.05, 0.025, 0.02, 0.01, 0.005, 0.001]
"""


@pytest.fixture(scope="session")
def slow_spec(tmp_path_factory):
    """Twelve shards and a few seconds: long enough to be disturbed."""
    path = tmp_path_factory.mktemp("spec") / "slow.toml"
    path.write_text(SLOW_SPEC)
    return path


@pytest.fixture(scope="session")
def undisturbed(slow_spec, tmp_path_factory):
    folder = tmp_path_factory.mktemp("undisturbed")
    build(load_spec(str(slow_spec)), folder, jobs=1)
    return published(folder)


@pytest.fixture
def spawn():
    """Starts Python modules as process groups of their own, and ends them all afterwards."""
    started = []

    def start(*arguments, **options):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | options
        command = [sys.executable, "-m", *map(str, arguments)]
        started.append(subprocess.Popen(command, text=True, start_new_session=True, **options))
        return started[-1]

    yield start
    for process in started:
        with contextlib.suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.communicate()


@pytest.fixture
def wait_for():
    def wait(condition):
        deadline = time.monotonic() + 120
        while not condition():
            assert time.monotonic() < deadline, "it never happened"
            time.sleep(0.01)

    return wait


@pytest.fixture
def start_build(spawn, wait_for, slow_spec):
    """Returns once the build has stored its first shard."""

    def start(folder, *options):
        before = set(folder.rglob("*.json.gz"))
        process = spawn("crittables", "build", slow_spec, "--out", folder, *(options or ("--jobs", 2)))
        wait_for(lambda: set(folder.rglob("*.json.gz")) - before or process.poll() is not None)
        assert process.poll() is None, process.communicate()
        return process

    return start
