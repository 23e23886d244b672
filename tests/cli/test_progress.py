import threading
from types import SimpleNamespace

import crittables as ct
from crittables.common import activity, progress
from crittables.distributions import critical


def test_a_long_command_says_what_it_does_and_what_to_expect(crittables, monkeypatch):
    """The work is held up until the line has been printed, so no clock decides."""
    told, solve = threading.Event(), critical.solve

    def slow_solve(law, *arguments):
        monkeypatch.setattr(progress, "_status", lambda now: (status(now + 60), told.set())[0])
        assert told.wait(600)
        return solve(law, *arguments)

    status = progress._status
    monkeypatch.setattr(progress, "FIRST_WORD", 0)
    monkeypatch.setattr(progress, "_status", lambda now: None)
    monkeypatch.setattr(progress, "_NEXT_WORD", 30)
    monkeypatch.setattr(critical, "solve", slow_solve)
    result = crittables("value", "pyke", "--n", 9, "--alpha", 0.05, "--json")
    assert result.out.startswith("{")
    assert result.err.startswith(("working: finding the critical value", "working: compiling"))


def test_compiling_is_mentioned_once(monkeypatch, capsys):
    asked = threading.Semaphore(0)
    monkeypatch.setattr(progress, "FIRST_WORD", 0)
    monkeypatch.setattr(progress, "_NEXT_WORD", 0)
    monkeypatch.setattr(progress, "_status", lambda now: (asked.release(), progress._COMPILING)[1])
    with progress.telling_activity():
        assert all(asked.acquire(timeout=600) for _ in range(3))
    assert capsys.readouterr().err.count("compiling") == 1


def test_the_time_that_is_left(monkeypatch):
    monkeypatch.setattr(activity.state, "activity", activity.Activity("reading", started=100, expected=30))
    assert progress._status(110) == "reading, about 20 s left"
    assert progress._status(140) == "reading, for 40 s so far"


def test_work_that_is_about_to_end_is_not_mentioned(monkeypatch):
    monkeypatch.setattr(activity.state, "activity", activity.Activity("reading", started=100, expected=0.5))
    assert progress._status(102) is None
    with progress.showing_progress():
        assert progress._status(200) is None


def test_no_time_is_foretold_for_a_p_value(monkeypatch):
    """The cost model is that of a critical value, and gave 312 days for six values."""
    begun = []
    monkeypatch.setattr(activity, "begin", lambda text, expected=0: begun.append((text, expected)))
    ct.one_sample_test([0.1, 0.5, 0.7], lambda x: x)
    assert ("finding the p-value", 0) in begun


def test_no_time_is_foretold_from_a_sliver_of_the_work(monkeypatch):
    clock = iter(range(0, 10_000, 60))
    monkeypatch.setattr(progress, "time", SimpleNamespace(monotonic=lambda: next(clock)))
    with progress.showing_progress() as show:
        for done in (50, 50.01):
            show("drawing", done, 100)
        assert activity.state.activity.text == "drawing, 50%"
        show("drawing", 75, 100)
        assert activity.state.activity.text == "drawing, 75%, about 2.0 min left"
