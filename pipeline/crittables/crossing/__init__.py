"""Probabilities that a path stays in a band, each with a proved error bound. Knows no statistic."""

from importlib import import_module
from typing import Any


class _OnFirstUse:
    """A module that is imported when first used, since numba takes half a second to load."""

    def __init__(self, module: str) -> None:
        self._module = module

    def __getattr__(self, name: str) -> Any:
        value = getattr(import_module(self._module), name)
        setattr(self, name, value)
        return value


time_kernels = _OnFirstUse("crittables.crossing.kernels.times")
line_kernels = _OnFirstUse("crittables.crossing.kernels.line")
band_kernels = _OnFirstUse("crittables.crossing.kernels.recursion")
lattice_kernels = _OnFirstUse("crittables.crossing.kernels.walk")
rotation_kernels = _OnFirstUse("crittables.crossing.kernels.rotations")
plane_kernels = _OnFirstUse("crittables.crossing.kernels.plane")
modulus_kernels = _OnFirstUse("crittables.crossing.kernels.moduli")
root_kernels = _OnFirstUse("crittables.crossing.kernels.roots")
transform_kernels = _OnFirstUse("crittables.crossing.kernels.transform")
