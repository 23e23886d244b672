"""Real processes, disturbed on the way. Each case must end where an undisturbed build does."""

import json
import os
import re
import resource
import signal
import socket
import subprocess

import distributed
import psutil
import pytest

from support import changed_copy, published


@pytest.fixture
def resume(crittables, sharded_spec, undisturbed):
    def finish(folder):
        result = crittables("build", sharded_spec, "--out", folder, "--jobs", 1)
        assert result.status == 0, result.err
        assert int(re.search(r"([\d,]+) reused", result.out)[1].replace(",", "")) > 0
        assert published(folder) == undisturbed

    return finish


def last_words(process):
    """The exit status and the one line that is not a report of progress."""
    lines = [line for line in process.communicate()[1].splitlines() if not line.startswith("working: ")]
    assert len(lines) == 1, (process.returncode, lines)
    return process.returncode, lines[0]


def workers_of(process):
    return [
        child
        for child in psutil.Process(process.pid).children()
        if "LokyProcess" in " ".join(child.cmdline())
    ]


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_ctrl_c(start_build, resume, dataset, built):
    process = start_build(dataset)
    os.killpg(process.pid, signal.SIGINT)
    assert last_words(process) == (130, "interrupted; the dataset is as it was, and the same command resumes")
    assert published(dataset) == published(built)
    resume(dataset)


def test_a_terminated_table_leaves_nothing(spawn, gate, wait_for, tmp_path):
    keys = "--n", "101..400", "--a", "0.01..0.1 by 0.01", "--out", tmp_path / "t.tex", "--jobs", 2
    process = spawn("crittables", "table", "ks", *keys, env=gate.environment | {"TMPDIR": str(tmp_path)})
    wait_for(lambda: any(tmp_path.rglob("*.json.gz")))
    process.terminate()
    assert last_words(process) == (143, "interrupted; nothing was written")
    assert list(tmp_path.iterdir()) == []


def test_the_parent_is_killed(start_build, resume, wait_for, dataset, built):
    process = start_build(dataset)
    workers = workers_of(process)
    assert len(workers) == 2
    process.kill()
    wait_for(lambda: all(map(has_ended, workers)))
    assert published(dataset) == published(built)
    resume(dataset)


def test_a_worker_is_killed(start_build, resume, tmp_path):
    process = start_build(tmp_path)
    workers_of(process)[0].kill()
    status, message = last_words(process)
    assert status == 3
    assert "a worker process was killed" in message
    resume(tmp_path)


def test_a_write_fails(spawn, sharded_spec, resume, dataset, built):
    def small_files_only():
        resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))

    process = spawn("crittables", "build", sharded_spec, "--out", dataset, preexec_fn=small_files_only)
    status, message = last_words(process)
    assert status == 2
    assert "File too large" in message
    assert str(dataset / "slow.") in message
    assert published(dataset) == published(built)
    resume(dataset)


def test_two_builds_into_one_folder(start_build, gate, crittables, every_kind, undisturbed, tmp_path):
    first = start_build(tmp_path)
    second = crittables("build", every_kind, "--out", tmp_path)
    assert second.status == 2
    assert "another crittables is writing" in second.err
    gate.open()
    assert first.wait() == 0
    assert published(tmp_path) == undisturbed  # which one job built, and this two


@pytest.fixture
def cluster(spawn, gate, wait_for, tmp_path):
    """Starts a scheduler on loopback; returns its address, itself, and a function that adds a worker."""
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL, "cwd": tmp_path}
    loopback = "--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"
    file = tmp_path / "scheduler.json"
    scheduler = spawn("dask", "scheduler", *loopback, "--port", 0, "--scheduler-file", file, **quiet)
    wait_for(lambda: file.exists() and file.read_text(encoding="utf-8").rstrip().endswith("}"))
    address = json.loads(file.read_text(encoding="utf-8"))["address"]

    def add_worker(env=gate.environment):
        with distributed.Client(address) as client:
            count = len(client.nthreads())
            worker = spawn(
                "dask", "worker", address, *loopback, "--no-nanny", "--nthreads", 1, **quiet, env=env
            )
            client.wait_for_workers(count + 1, timeout=120)
        return worker

    return address, scheduler, add_worker


def test_a_cluster_that_loses_a_worker(cluster, start_build, gate, undisturbed, tmp_path):
    address, _, add_worker = cluster
    workers = add_worker(), add_worker()
    process = start_build(tmp_path / "out", "--scheduler", address)
    workers[0].kill()
    gate.open()
    assert process.wait() == 0, process.communicate()
    assert published(tmp_path / "out") == undisturbed


@pytest.mark.one_in(2)
@pytest.mark.parametrize("victim", ["scheduler", "only worker"])
def test_a_cluster_that_cannot_go_on(cluster, start_build, resume, tmp_path, victim):
    address, scheduler, add_worker = cluster
    worker = add_worker()
    process = start_build(tmp_path / "out", "--scheduler", address)
    (scheduler if victim == "scheduler" else worker).kill()
    status, message = last_words(process)
    assert status == 3
    assert "lost its scheduler or its workers" in message
    resume(tmp_path / "out")


def test_a_worker_with_other_code(cluster, spawn, every_kind, tmp_path):
    address, _, add_worker = cluster
    add_worker(env=changed_copy(tmp_path / "copy"))
    status, message = last_words(
        spawn("crittables", "build", every_kind, "--out", tmp_path / "out", "--scheduler", address)
    )
    assert status == 2
    assert "another version of crittables" in message


def test_an_unreachable_scheduler(spawn, every_kind, tmp_path):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{closed.getsockname()[1]}"
        status, message = last_words(
            spawn("crittables", "build", every_kind, "--out", tmp_path, "--scheduler", address)
        )
    assert status == 2
    assert f"cannot reach a Dask scheduler at {address}" in message
