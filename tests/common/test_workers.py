import ctypes
from types import SimpleNamespace
from unittest.mock import Mock

import pytest

from crittables.common import workers


def test_on_windows_a_worker_waits_on_a_handle_to_its_parent(monkeypatch):
    kernel = Mock(**{"OpenProcess.return_value": 77})
    monkeypatch.setattr(workers, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.setattr(ctypes, "WinDLL", lambda _: kernel, raising=False)
    workers._wait_for_end_of(1234)
    assert kernel.OpenProcess.call_args.args[-1] == 1234
    assert [argument.value for argument in kernel.WaitForSingleObject.call_args.args] == [77, 2**32 - 1]


def refuse(task):
    raise ValueError(task)


def test_an_error_of_the_input_travels_as_a_result():
    """Raised on a Dask worker, it would be taken for the loss of the cluster."""
    number, error = workers._numbered(refuse, 3, "table 'far'")
    assert (number, str(error)) == (3, "table 'far'")
    with pytest.raises(ValueError, match="table 'far'"):
        list(workers.run(refuse, [(3, "table 'far'")], jobs=1))
