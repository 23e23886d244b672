"""Whatever becomes of its output, a command's exit status tells the truth."""

import errno
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from support import ROOT

pytestmark = pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs Linux's devices")

BAND = ("band", ROOT / "examples" / "two-designs.csv", "--column", "old")


def run(arguments, redirection):
    """Standard output is a pipe that nobody reads, unless it is redirected."""
    reading, writing = os.pipe()
    os.close(reading)
    command = [
        "sh",
        "-c",
        f'"$@" {redirection}',
        "sh",
        sys.executable,
        "-m",
        "crittables",
        *map(str, arguments),
    ]
    with os.fdopen(writing, "wb") as closed:
        result = subprocess.run(command, stdout=closed, stderr=subprocess.PIPE, encoding="utf-8")
    return result.returncode, re.sub(r"working: .*\n", "", result.stderr)


@pytest.mark.parametrize(("redirection", "errors"), [("", 0), ("<&- >&- 2>&-", 0), (">/dev/full", 1)])
def test_a_fault_is_never_hidden(dataset, redirection, errors):
    for path in dataset.glob("*.parquet"):
        path.unlink()
    status, messages = run(["verify", dataset, "--sample", 0], redirection)
    assert (status, messages.count("error:"), "Traceback" in messages) == (1, errors, False)


def test_a_fault_outranks_a_lost_report(crittables, dataset):
    assert crittables("verify", dataset, "--sample", 0, "--report", "/dev/full").status == 2
    (dataset / "power.csv").unlink()
    result = crittables("verify", dataset, "--sample", 0, "--report", "/dev/full")
    assert (result.status, result.err) == (1, "error: /dev/full: No space left on device\n")
    assert "power.csv: the file is missing" in result.out


@pytest.mark.parametrize(
    ("arguments", "redirection", "expected"),
    [
        (BAND, "", (0, "95% confidence band (kolmogorov), coverage 0.95; complete sample of 15\n")),
        (["--help"], ">&-", (0, "")),
        (
            ["--version"],
            ">/dev/full",
            (2, "error: standard output could not be written: No space left on device\n"),
        ),
        (["nonsense"], "2>/dev/full", (2, "")),
    ],
)
def test_no_fault_is_invented(arguments, redirection, expected):
    assert run(arguments, redirection) == expected


def test_a_worker_inherits_streams_that_were_absent():
    worker = [sys.executable, "-c", "import sys; sys.exit(None in (sys.stdout, sys.stderr))"]
    code = (
        "import subprocess, sys; from crittables.cli.support.streams import forgiving_streams\n"
        f"with forgiving_streams(): sys.exit(subprocess.run({worker!r}).returncode)"
    )
    assert subprocess.run(["sh", "-c", '"$@" >&- 2>&-', "sh", sys.executable, "-c", code]).returncode == 0


def test_a_full_disk_is_blamed_on_the_destination(crittables, tmp_path, monkeypatch):
    def publish(folder, out, *_):
        raise OSError(errno.ENOSPC, "No space left on device", "source.csv", None, "destination.csv")

    monkeypatch.setattr("crittables.publish.edition.publish", publish)
    result = crittables("publish", tmp_path)
    assert result.status == 2
    assert "(destination.csv: No space left on device)" in result.err
