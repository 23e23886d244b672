"""The distribution of a statistic as a simulation shows it, and how far that can be trusted."""

import math
from collections.abc import Mapping
from decimal import ROUND_CEILING, Context, Decimal
from typing import TYPE_CHECKING, Any, NoReturn

import numpy as np
from scipy import special

from crittables.common.arguments import Number, elementwise, extended, integer, level
from crittables.common.arrays import Floats
from crittables.distributions import CriticalValue, Law

CONFIDENCE = 0.99
_TIED = 1e-6  # relatively; the fits of two equal samples can differ by less


class SimulatedDistribution:
    """The distribution of a test's statistic, estimated from simulated samples. Nothing in it is proved.

    It is the `distribution` of a `FitResult` whose `method` is ``"simulated"``. It has the methods of a
    `Distribution`, apart from `power` and `limit`. The data count as one more sample, so with B samples
    no p-value is below 1/(B + 1).

    Attributes
    ----------
    simulations : int
        The number of simulated samples.
    is_bootstrap : bool
        Whether the distribution depends on parameters that had to be estimated. The test's size is then
        close to alpha. Otherwise it is at most alpha, on average over the seeds.
    description : str
        The statistic in words.
    parameters : dict
        The sample size, and the side and range of the statistic. Each is also an attribute.

    Examples
    --------
    >>> import crittables as ct
    >>> result = ct.fit_test([12, 31, 38, 55, 71, 90], "weibull", simulations=999)
    >>> result.distribution.simulations, result.distribution.is_bootstrap
    (999, False)
    """

    family = "simulated"
    title = "Simulated distribution"

    def __init__(
        self,
        values: Floats,
        is_bootstrap: bool,
        description: str,
        parameters: Mapping[str, Any],
        outline: Law | None,
    ) -> None:
        self._outline = outline
        self._values = values  # in rising order
        self.simulations, self.is_bootstrap = len(values), is_bootstrap
        self.description, self.parameters = description, dict(parameters)
        vars(self).update(parameters)

    if TYPE_CHECKING:

        def __getattr__(self, parameter: str) -> Any: ...

    def __repr__(self) -> str:
        sizes = "".join(
            f"{name}={self.parameters[name]}, " for name in ("samples", "m", "n") if name in self.parameters
        )
        return f"SimulatedDistribution({sizes}simulations={self.simulations})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, SimulatedDistribution) and np.array_equal(self._values, other._values)

    def __hash__(self) -> int:
        return hash(self._values.tobytes())

    def cdf(self, c: Any) -> Any:
        """Estimate P(T ≤ c).

        Parameters
        ----------
        c : float or array_like
            Values of the statistic.

        Returns
        -------
        float or numpy.ndarray
            It has the shape of the argument.

        Examples
        --------
        >>> import crittables as ct
        >>> result = ct.fit_test([12, 31, 38, 55, 71, 90], "weibull", simulations=999)
        >>> result.distribution.cdf(1)
        1.0
        """
        return 1 - self.sf(c)

    def sf(self, c: Any) -> Any:
        """Estimate P(T > c).

        Parameters
        ----------
        c : float or array_like
            Values of the statistic.

        Returns
        -------
        float or numpy.ndarray
            It has the shape of the argument.

        Examples
        --------
        >>> import crittables as ct
        >>> result = ct.fit_test([12, 31, 38, 55, 71, 90], "weibull", simulations=999)
        >>> result.distribution.sf(1)
        0.0
        """
        return elementwise(lambda x: count_beyond(self, x, or_at=False) / self.simulations, c)

    def pvalue(self, c: Any) -> Any:
        """Give the p-value (b + 1)/(B + 1), where b of the B samples have T ≥ c.

        Parameters
        ----------
        c : float or array_like
            Values of the statistic.

        Returns
        -------
        float or numpy.ndarray
            It has the shape of the argument.

        Examples
        --------
        >>> import crittables as ct
        >>> result = ct.fit_test([12, 31, 38, 55, 71, 90], "weibull", simulations=999)
        >>> result.distribution.pvalue(1)
        0.001
        """
        return elementwise(lambda x: (count_beyond(self, x, or_at=True) + 1) / (self.simulations + 1), c)

    def isf(self, alpha: Any) -> Any:
        """Give the least c above which the p-value is at most alpha.

        Parameters
        ----------
        alpha : float or array_like
            The significance level, strictly between 0 and 1.

        Returns
        -------
        float or numpy.ndarray
            It has the shape of the argument.

        Examples
        --------
        >>> import crittables as ct
        >>> result = ct.fit_test([12, 31, 38, 55, 71, 90], "weibull", simulations=999)
        >>> round(result.distribution.isf(0.05), 1)
        0.3
        """

        def threshold(size: object) -> float:
            allowed = math.floor(level("alpha", size) * (self.simulations + 1))
            return float(self._values[-allowed]) if allowed else math.inf

        return elementwise(threshold, alpha)

    def ppf(self, q: Any) -> Any:
        """Estimate the quantile q of T.

        Parameters
        ----------
        q : float or array_like
            A probability strictly between 0 and 1.

        Returns
        -------
        float or numpy.ndarray
            It has the shape of the argument.

        Examples
        --------
        >>> import crittables as ct
        >>> result = ct.fit_test([12, 31, 38, 55, 71, 90], "weibull", simulations=999)
        >>> round(result.distribution.ppf(0.5), 1)
        0.2
        """
        return elementwise(lambda x: self.isf(1 - level("q", x)), q)

    def critical_value(self, alpha: Number, digits: Number = 3) -> CriticalValue:
        """Give `isf` as a `CriticalValue`, rounded up.

        Parameters
        ----------
        alpha : float
            The significance level, strictly between 0 and 1.
        digits : int, optional
            The number of significant digits. Only two or three are more than noise.

        Returns
        -------
        CriticalValue
            An estimate, and not a proved value.

        Examples
        --------
        >>> import crittables as ct
        >>> result = ct.fit_test([12, 31, 38, 55, 71, 90], "weibull", simulations=999)
        >>> result.distribution.critical_value(0.05, digits=1).value
        Decimal('0.4')
        """
        c = self.isf(alpha)
        value = Context(integer("digits", digits, 1, 17), ROUND_CEILING).plus(Decimal(repr(c)))
        return CriticalValue(value, self.sf(c), atom=False, exact=None)

    def power(self, alpha: Any, alternative: Any) -> NoReturn:
        """Refuse, since exact power needs a proved distribution.

        Parameters
        ----------
        alpha, alternative
            As for `Distribution.power`.

        Raises
        ------
        ValueError
            Always.

        Examples
        --------
        >>> import crittables as ct
        >>> result = ct.fit_test([12, 31, 38, 55, 71, 90], "weibull", simulations=999)
        >>> result.distribution.power(0.05, ct.Lehmann(2))
        Traceback (most recent call last):
        ValueError: exact power is not available for a simulated test
        """
        raise ValueError("exact power is not available for a simulated test")

    def limit(self) -> NoReturn:
        """Refuse, since no limiting distribution is known for a simulated test.

        Raises
        ------
        ValueError
            Always.

        Examples
        --------
        >>> import crittables as ct
        >>> result = ct.fit_test([12, 31, 38, 55, 71, 90], "weibull", simulations=999)
        >>> result.distribution.limit()
        Traceback (most recent call last):
        ValueError: a limiting distribution is not available for a simulated test
        """
        raise ValueError("a limiting distribution is not available for a simulated test")


def outline_of(distribution: SimulatedDistribution) -> Law | None:
    """The same statistic for a given F, which knows its range and boundary. A sum has neither."""
    return distribution._outline  # noqa: SLF001


def count_beyond(distribution: SimulatedDistribution, c: object, or_at: bool) -> int:
    threshold, values = float(extended("c", c)), distribution._values  # noqa: SLF001
    margin = _TIED * abs(threshold) if math.isfinite(threshold) else 0.0
    if or_at:
        return len(values) - int(np.searchsorted(values, threshold - margin, "left"))
    return len(values) - int(np.searchsorted(values, threshold + margin, "right"))


def pvalue_interval(reaching: int, simulations: int) -> tuple[float, float]:
    """Clopper and Pearson's interval for the p-value that endless simulation would give."""
    tail, short = (1 - CONFIDENCE) / 2, simulations - reaching
    low = special.betaincinv(reaching, short + 1, tail) if reaching else 0.0
    high = special.betaincinv(reaching + 1, short, 1 - tail) if short else 1.0
    return float(low), float(high)
