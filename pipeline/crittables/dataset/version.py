"""The version of the code that a cell's value depends on."""

from crittables.common import source

# A test holds this to the imports of compute.py.
NUMERICAL_CODE = (
    *("common/arguments.py", "common/arrays.py", "common/precision.py"),
    *("compiling", "crossing", "distributions", "bands"),
    *("dataset/compute.py", "dataset/guesses.py", "dataset/rounding.py", "dataset/version.py"),
)


def code_version() -> str | None:
    return source.fingerprint(NUMERICAL_CODE)
