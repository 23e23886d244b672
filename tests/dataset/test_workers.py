import ctypes
from types import SimpleNamespace
from unittest.mock import Mock

from crittables.dataset import workers


def test_on_windows_a_worker_waits_on_a_handle_to_its_parent(monkeypatch):
    kernel = Mock(**{"OpenProcess.return_value": 77})
    monkeypatch.setattr(workers, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.setattr(ctypes, "WinDLL", lambda _: kernel, raising=False)
    workers._wait_for_end_of(1234)
    assert kernel.OpenProcess.call_args.args[-1] == 1234
    assert [argument.value for argument in kernel.WaitForSingleObject.call_args.args] == [77, 2**32 - 1]
