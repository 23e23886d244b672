"""Complex numbers as pairs, whose parts may be floats, Doubles, or lanes of either."""

from typing import Any, TypeAlias

from crittables.compiling.helpers import inlined
from crittables.crossing.arithmetic import Real, Reals
from crittables.crossing.kernels.reals import lanes_of, store, times_plus

Complex: TypeAlias = tuple[Any, Any]

NODES = 8  # at once, one in each lane
SLOT = 2 * NODES  # the places in an array that they take
load_reals = lanes_of(NODES)


@inlined
def load(array: Reals, slot: int) -> Complex:
    return load_reals(array, SLOT * slot), load_reals(array, SLOT * slot + NODES)


@inlined
def save(array: Reals, slot: int, z: Complex) -> None:
    real, imaginary = z
    store(array, SLOT * slot, real)
    store(array, SLOT * slot + NODES, imaginary)


@inlined
def plus(z: Complex, w: Complex) -> Complex:
    (a, b), (c, d) = z, w
    return a + c, b + d


@inlined
def minus(z: Complex, w: Complex) -> Complex:
    (a, b), (c, d) = z, w
    return a - c, b - d


@inlined
def product(z: Complex, w: Complex) -> Complex:
    """Within three roundings of its modulus."""
    (a, b), (c, d) = z, w
    return times_plus(a, c, -(b * d)), times_plus(a, d, b * c)


@inlined
def product_plus(z: Complex, w: Complex, addend: Complex) -> Complex:
    """Within three roundings of |zw| + |addend|."""
    (a, b), (c, d), (real, imaginary) = z, w, addend
    return times_plus(a, c, times_plus(-b, d, real)), times_plus(a, d, times_plus(b, c, imaginary))


@inlined
def times_real(z: Complex, factor: Real) -> Complex:
    real, imaginary = z
    return real * factor, imaginary * factor


@inlined
def times_power(z: Complex, base: Complex, count: int) -> Complex:
    """z · base^count, by squaring."""
    while count:
        if count & 1:
            z = product(z, base)
        base, count = product(base, base), count >> 1
    return z
