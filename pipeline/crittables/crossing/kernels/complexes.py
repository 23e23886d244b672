"""Complex numbers as pairs, whose parts may be floats, Doubles, or lanes of either."""

from typing import Any, TypeAlias

from crittables.crossing.arithmetic import Real, Reals
from crittables.crossing.kernels.compiling import inlined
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
    store(array, SLOT * slot, z[0])
    store(array, SLOT * slot + NODES, z[1])


@inlined
def product(a: Complex, b: Complex) -> Complex:
    """Within three roundings of its modulus."""
    return times_plus(a[0], b[0], -(a[1] * b[1])), times_plus(a[0], b[1], a[1] * b[0])


@inlined
def product_plus(a: Complex, b: Complex, c: Complex) -> Complex:
    """Within three roundings of |ab| + |c|."""
    real = times_plus(a[0], b[0], times_plus(-a[1], b[1], c[0]))
    return real, times_plus(a[0], b[1], times_plus(a[1], b[0], c[1]))


@inlined
def times_real(z: Complex, factor: Real) -> Complex:
    return z[0] * factor, z[1] * factor


@inlined
def times_power(z: Complex, base: Complex, count: int) -> Complex:
    """z · base^count, by squaring."""
    while count:
        if count & 1:
            z = product(z, base)
        base, count = product(base, base), count >> 1
    return z
