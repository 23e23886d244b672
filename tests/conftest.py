from types import SimpleNamespace

import pytest

from crittables.cli import main


@pytest.fixture
def crittables(capsys):
    """Runs the command line in this process."""

    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        return SimpleNamespace(status=status, **capsys.readouterr()._asdict())

    return run
