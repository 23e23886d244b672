"""Ctrl-C gives KeyboardInterrupt, whatever machine code runs."""

import signal
import subprocess
import sys
import threading

import numpy as np
import pytest

from crittables.common.interrupts import interruptibly

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="it sends POSIX signals")

# Runs the command, and sends itself SIGINT as the kernel of this name starts.
INTERRUPTED_IN = """
import os, signal, sys
from crittables.cli import main
from crittables.compiling import entries

signal.signal(signal.SIGINT, signal.default_int_handler)
kernel, call = sys.argv.pop(1), entries._Entry.__call__

def interrupted(entry, *arguments):
    if entry.__name__ == kernel:
        os.kill(os.getpid(), signal.SIGINT)
    return call(entry, *arguments)

entries._Entry.__call__ = interrupted
sys.exit(main())
"""
# A timer's handler raises wherever it happens to fire, also while a kernel builds its result.
UNDER_A_TIMER = """
import signal
import crittables as ct
from crittables.crossing import tiers

laws = [
    ct.Renyi(300), ct.Renyi(300, side="less"), ct.Renyi(200, "sd", a=0.1, b=0.9), ct.BerkJones(100),
    ct.Smirnov(200, 300), ct.TwoSampleKuiper(40, 40, ties=[2] * 40), ct.LillieforsExponential(40),
]
with tiers.forced("kernels"):
    expected, interrupts = [law.sf(0.15) for law in laws], 0
    signal.signal(signal.SIGALRM, signal.default_int_handler)
    for step in range(1, 30):
        for law in laws:
            try:
                signal.setitimer(signal.ITIMER_REAL, step * 4e-5)
                while True:
                    law.sf(0.15)
            except KeyboardInterrupt:
                interrupts += 1
    print(interrupts, [law.sf(0.15) for law in laws] == expected)
"""


def test_the_main_thread_does_not_wait_for_the_work():
    released, handler = threading.Event(), signal.signal(signal.SIGINT, signal.default_int_handler)

    def work():
        signal.raise_signal(signal.SIGINT)
        released.wait()

    try:
        with pytest.raises(KeyboardInterrupt):
            interruptibly(work)
    finally:
        released.set()
        signal.signal(signal.SIGINT, handler)


@pytest.mark.parametrize(("dist", "kernel"), [("expon", "trapezoidal_sum"), ("norm", "square_sums")])
def test_the_command_ends_with_130(dist, kernel, tmp_path):
    values = getattr(np.random.default_rng(1), {"expon": "exponential", "norm": "normal"}[dist])(size=2000)
    np.savetxt(tmp_path / "values.txt", values)
    command = [sys.executable, "-c", INTERRUPTED_IN, kernel, "test", "values.txt", "--dist", dist, "--fit"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8")
    assert (done.returncode, done.stdout) == (130, "")
    assert "Traceback" not in done.stderr


def test_an_interrupt_at_any_moment_leaves_the_results_as_they_were():
    assert subprocess.check_output([sys.executable, "-c", UNDER_A_TIMER], encoding="utf-8") == "203 True\n"
