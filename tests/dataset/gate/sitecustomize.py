"""On the path of a test's processes: after its first shard, a build waits until the test opens the gate."""

import os
import sys
import time
from importlib.machinery import PathFinder
from pathlib import Path

GATE = Path(os.environ["GATE"])


def hold_shards(compute):
    rows_of = compute._KINDS["critical"]

    def held(shard):
        try:
            (GATE / "first").touch(exist_ok=False)
        except FileExistsError:
            while not (GATE / "open").exists():
                time.sleep(0.02)
        return rows_of(shard)

    compute._KINDS["critical"] = held


def lose_patience(cluster):
    cluster._WORKERLESS_SECONDS = 1  # the tests' workers have joined before a build starts


class Patcher:
    """Importing the modules here would slow every helper process."""

    @staticmethod
    def find_spec(name, path, _target=None):
        patch = {"crittables.dataset.compute": hold_shards, "crittables.dataset.cluster": lose_patience}.get(
            name
        )
        spec = patch and PathFinder.find_spec(name, path)
        if spec:
            execute = spec.loader.exec_module
            spec.loader.exec_module = lambda module: (execute(module), patch(module))
        return spec


sys.meta_path.insert(0, Patcher)
