"""The relative error of the two-sided Kolmogorov–Smirnov tail and quantile, ours beside SciPy's `kstwo`."""

from fractions import Fraction

from scipy import stats

import crittables as ct


def _error(value: float, truth: Fraction) -> str:
    return f"{abs(float(Fraction(value) / truth - 1)):.0e}"


def measure() -> list[list[str]]:
    rows = [["n", "α", "critical value", "`sf` there: ours", "`kstwo.sf`", "`isf`: ours", "`kstwo.isf`"]]
    for n in (100, 140, 141, 1000, 5000):
        for alpha in (0.05, 0.001):
            law = ct.Renyi(n)
            c, quantile = law.critical_value(alpha).value, Fraction(law.critical_value(alpha, 18).value)
            tail = Fraction(law.probability(c, ">", 25))
            errors = [_error(sf, tail) for sf in (law.sf(c), stats.kstwo.sf(float(c), n))]
            errors += [_error(isf, quantile) for isf in (law.isf(alpha), stats.kstwo.isf(alpha, n))]
            rows.append([f"{n:,}", str(alpha), str(c), *errors])
    return rows
