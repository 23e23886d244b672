import errno
import io
import os
import subprocess
import sys

import pytest

from crittables.cli.support import streams
from crittables.common import files

COMMAND = [sys.executable, "-m", "crittables"]


def test_an_option_given_twice_says_which_value_counts(crittables):
    result = crittables("value", "ks", "--n", 10, "--alpha", 0.1, "--n=20", "--json", "--json")
    assert result.err == "note: --n takes one value and was given 2 times, so only the last counts: '20'\n"
    assert result.out == crittables("value", "ks", "--n", 20, "--alpha", 0.1, "--json").out


def test_redirected_output_is_utf_8():
    environment = os.environ | {"PYTHONIOENCODING": "cp1252", "PYTHONUTF8": "0"}
    arguments = [*COMMAND, "table", "ks", "--n", "5", "--alpha", "0.05,0.01"]
    assert (
        "α = 0.05".encode()
        in subprocess.run(arguments, env=environment, capture_output=True, check=True).stdout
    )


@pytest.mark.skipif(sys.platform == "win32", reason="it cannot tell whether two pipes are one")
@pytest.mark.parametrize(("errors_to", "times"), [(subprocess.STDOUT, 1), (subprocess.PIPE, 2)])
def test_a_warning_is_seen_once_where_both_streams_meet(tmp_path, errors_to, times):
    (tmp_path / "x").write_text("\n".join(map(str, [*range(1, 20), 54321, 3.5])), encoding="utf-8")
    arguments = [
        *COMMAND,
        "test",
        tmp_path / "x",
        "--dist",
        "norm",
        "--param",
        "loc=10",
        "--param",
        "scale=1",
    ]
    ran = subprocess.run(arguments, stdout=subprocess.PIPE, stderr=errors_to, check=True)
    assert (ran.stdout + (ran.stderr or b"")).count(b"far from") == times


@pytest.mark.parametrize(("platform", "is_lost"), [("win32", False), ("linux", True)])
def test_windows_reports_a_closed_pipe_as_an_invalid_argument(monkeypatch, platform, is_lost):
    class Closed(io.BytesIO):
        def write(self, data):
            raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr(sys, "platform", platform)
    streams._Forgiving(Closed(), losses := []).write(b"x")
    assert bool(losses) == is_lost


def test_a_file_is_drafted_in_its_own_folder_with_the_usual_permissions(tmp_path, monkeypatch):
    moved, replace = [], os.replace
    monkeypatch.setattr(os, "replace", lambda old, new: (moved.append(old.parent), replace(old, new)))
    files.write_all({tmp_path / "ours": b"x"})
    (tmp_path / "plain").write_bytes(b"x")
    assert moved == [tmp_path.resolve()]
    assert len({path.stat().st_mode for path in tmp_path.iterdir()}) == 1
