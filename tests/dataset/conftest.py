import contextlib
import os
import signal
import subprocess
import sys
import time
from pathlib import Path
from types import SimpleNamespace

import pytest

from crittables.dataset.build import build
from crittables.dataset.spec import load_spec
from support import published

SPEC = """
[[table]]
name = "slow"
family = "renyi"
weight = ["one", "F", "1-F", "sd"]
side = ["greater", "less", "two-sided"]
n = "31..61"
a = 0.1
b = 0.9
alpha = [0.2, 0.1, 0.05, 0.025, 0.02, 0.01, 0.005, 0.001]
"""


@pytest.fixture(scope="session")
def sharded_spec(tmp_path_factory):
    """Enough shards for a build to start its workers."""
    path = tmp_path_factory.mktemp("spec") / "slow.toml"
    path.write_text(SPEC, encoding="utf-8")
    return path


@pytest.fixture(scope="session")
def undisturbed(sharded_spec, tmp_path_factory):
    folder = tmp_path_factory.mktemp("undisturbed")
    build(load_spec(str(sharded_spec)), folder, jobs=1)
    return published(folder)


@pytest.fixture
def spawn():
    """Starts Python modules as process groups of their own, and ends them all afterwards."""
    started = []
    # A shell's background job ignores SIGINT, and its children would inherit that.
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)

    def start(*arguments, **options):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | options
        command = [sys.executable, "-m", *map(str, arguments)]
        started.append(subprocess.Popen(command, encoding="utf-8", start_new_session=True, **options))
        return started[-1]

    yield start
    for process in started:
        with contextlib.suppress(ProcessLookupError, PermissionError):  # macOS denies a group of zombies
            os.killpg(process.pid, signal.SIGKILL)
        process.communicate()
    signal.signal(signal.SIGINT, handler)


@pytest.fixture
def gate(tmp_path_factory):
    """A process with this `environment` computes no shard but a build's first, until `open` is called."""
    folder = tmp_path_factory.mktemp("gate")
    environment = os.environ | {"GATE": str(folder), "PYTHONPATH": str(Path(__file__).with_name("gate"))}
    return SimpleNamespace(environment=environment, open=(folder / "open").touch)


@pytest.fixture
def wait_for():
    def wait(condition):
        deadline = time.monotonic() + 120
        while not condition():
            assert time.monotonic() < deadline, "it never happened"
            time.sleep(0.01)

    return wait


@pytest.fixture
def start_build(spawn, wait_for, gate, sharded_spec):
    """Returns once the build has stored its first shard. It then waits at the gate."""

    def start(folder, *options):
        before = set(folder.rglob("*.json.gz"))
        process = spawn(
            "crittables",
            "build",
            sharded_spec,
            "--out",
            folder,
            *(options or ("--jobs", 2)),
            env=gate.environment,
        )
        wait_for(lambda: set(folder.rglob("*.json.gz")) - before or process.poll() is not None)
        assert process.poll() is None, process.communicate()
        return process

    return start
