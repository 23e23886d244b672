"""Allen and Beekman 1967: the two-sided Kac statistic K, for a whole-number Poisson mean."""

from math import factorial

from mpmath import mpf

from crittables.papers._numbers import exp, formula, fsum, precision, real, require


@formula
def theorem_1(mean: int, k: int) -> mpf:
    """(2.2) to (2.5): the strict P(K < k/mean), with no sample size left out.

    The table U(n, j) depends on n only through cells that cannot reach the one read for n, so a single
    table serves every n.
    """
    require(mean == int(mean) and k == int(k) and 1 <= k <= mean, "whole numbers 1 <= k <= mean")
    states = range(1, 2 * int(k))
    with precision(0):
        table = {j: real(j == k) for j in states}
        for _ in range(int(mean)):
            table = {j: fsum(table[h] / factorial(j + 1 - h) for h in states if h <= j + 1) for j in states}
        return fsum(table.values()) * exp(-int(mean))
