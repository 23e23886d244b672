"""What users see of every family: probabilities, critical values and power."""

from decimal import Decimal
from typing import TYPE_CHECKING, Any, ClassVar

from crittables.common import arguments
from crittables.common.arguments import Number, elementwise, level
from crittables.common.formatting import format_source
from crittables.common.precision import Precision
from crittables.distributions import critical
from crittables.distributions.alternatives import Alternative
from crittables.distributions.critical import CriticalValue
from crittables.distributions.law import Event, Law

if TYPE_CHECKING:
    from crittables.limits import LimitLaw

MOST_DIGITS = 50
_PUBLIC_CLASSES: dict[type[Law], type["Distribution"]] = {}


class Distribution:
    """The exact distribution of a test statistic T under the hypothesis.

    This is the base class of `KolmogorovSmirnov`, `Kuiper` and the others; create one of those. Each
    parameter is also an attribute. Any number may be given as text, such as "1/3", and is then read exactly.

    Attributes
    ----------
    family : str
        The statistic's name in a spec and on the command line.
    title : str
        Its name in words.

    Notes
    -----
    Every result is proved. A probability has about ten significant digits, or fewer for large samples and for
    Lilliefors's statistics; docs/error-bound.md gives the figures.

    Examples
    --------
    >>> import crittables as ct
    >>> distribution = ct.Kuiper(12)
    >>> isinstance(distribution, ct.Distribution), distribution.family, distribution.n
    (True, 'kuiper', 12)
    """

    family: ClassVar[str]  # its name in specs and on the command line
    title: ClassVar[str]

    def __init_subclass__(cls, law: type[Law] | None = None) -> None:
        if law is not None:
            cls.family, cls.title = law.family, law.title
            _PUBLIC_CLASSES[law] = cls

    def __init__(self, law: Law) -> None:
        self._law = law
        vars(self).update(law.attributes)

    if TYPE_CHECKING:

        def __getattr__(self, parameter: str) -> Any: ...

    @property
    def description(self) -> str:
        """The statistic in words, without the values of its numeric parameters.

        Examples
        --------
        >>> import crittables as ct
        >>> ct.KolmogorovSmirnov(10).description
        'Kolmogorov–Smirnov statistic, two-sided'
        """
        return self._law.description

    @property
    def parameters(self) -> dict[str, Any]:
        """The parameters by name, as a dict.

        Examples
        --------
        >>> import crittables as ct
        >>> ct.Smirnov(6, 8).parameters
        {'side': 'two-sided', 'm': 6, 'n': 8}
        """
        return self._law.parameters

    def __repr__(self) -> str:
        listed = ", ".join(f"{name}={format_source(value)}" for name, value in self.parameters.items())
        return f"{type(self).__name__}({listed})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Distribution) and self._identity == other._identity

    def __hash__(self) -> int:
        return hash(self._identity)

    @property
    def _identity(self) -> str:
        return repr((type(self._law), self._law.parameters))

    def probability(self, c: Number, event: str = ">", digits: Number = 15) -> Decimal:
        """Give a probability with so many proved digits, however small it is.

        Parameters
        ----------
        c : float, str or fractions.Fraction
            A value of the statistic. A float stands for its shortest decimal.
        event : {">", ">=", "<=", "<"}, optional
            How T compares with c.
        digits : int, optional
            The number of significant digits, up to 50.

        Returns
        -------
        decimal.Decimal
            P(T event c), rounded to nearest. It is 0 only if the event is impossible.

        Raises
        ------
        ValueError
            If the family's method cannot reach so many digits.

        Examples
        --------
        >>> import crittables as ct
        >>> ct.KolmogorovSmirnov(1000).probability(0.7, digits=20)
        Decimal('1.1492871340208108145E-491')
        """
        chosen = Event(arguments.choice("event", event, [each.value for each in Event]))
        precision = Precision(arguments.integer("digits", digits, 1, MOST_DIGITS))
        if not isinstance(value := arguments.extended("c", c), float):
            self._law.check_probability(chosen, self._law.threshold_of(value), precision.digits)
        found = self._law.probability_at(chosen, c).in_full(precision)
        return precision.padded(found) if found else found

    def cdf(self, c: Any) -> Any:
        """Give P(T ≤ c).

        Parameters
        ----------
        c : float or array_like
            Values of the statistic.

        Returns
        -------
        float or numpy.ndarray
            The probability. It has the shape of the argument.

        Examples
        --------
        >>> import crittables as ct
        >>> round(ct.KolmogorovSmirnov(10).cdf(0.3), 6)
        0.729464
        """
        return self._probabilities(Event.AT_MOST, c)

    def sf(self, c: Any) -> Any:
        """Give P(T > c).

        It differs from `pvalue` only where T can equal c exactly.

        Parameters
        ----------
        c : float or array_like
            Values of the statistic.

        Returns
        -------
        float or numpy.ndarray
            The probability. It has the shape of the argument.

        Examples
        --------
        >>> import crittables as ct
        >>> ct.KolmogorovSmirnov(10).sf([0.3, 0.4]).round(6).tolist()
        [0.270536, 0.058989]
        """
        return self._probabilities(Event.ABOVE, c)

    def pvalue(self, c: Any) -> Any:
        """Give P(T ≥ c), the p-value of an observed statistic c.

        A float within a few rounding errors of a value that T can take exactly is taken as that value.

        Parameters
        ----------
        c : float or array_like
            Values of the statistic.

        Returns
        -------
        float or numpy.ndarray
            The probability. It has the shape of the argument.

        Examples
        --------
        >>> import crittables as ct
        >>> round(ct.Smirnov(6, 6).pvalue("2/3"), 6)
        0.142857
        """
        return self._probabilities(Event.AT_LEAST, c)

    def isf(self, alpha: Any) -> Any:
        """Give the critical value as a float: the least c with P(T > c) ≤ alpha.

        Parameters
        ----------
        alpha : float or array_like
            The significance level, strictly between 0 and 1.

        Returns
        -------
        float or numpy.ndarray
            The critical value, rounded up at about the twelfth digit. It has the shape of the argument.

        Examples
        --------
        >>> import crittables as ct
        >>> round(ct.KolmogorovSmirnov(10).isf(0.05), 6)
        0.409246
        """
        return elementwise(lambda x: critical.quantile(self._law, level("alpha", x)), alpha)

    def ppf(self, q: Any) -> Any:
        """Give the quantile q: the least c with P(T ≤ c) ≥ q.

        Parameters
        ----------
        q : float or array_like
            A probability strictly between 0 and 1.

        Returns
        -------
        float or numpy.ndarray
            The same as ``isf(1 - q)``.

        Examples
        --------
        >>> import crittables as ct
        >>> round(ct.KolmogorovSmirnov(10).ppf(0.95), 6)
        0.409246
        """
        return elementwise(lambda x: critical.quantile(self._law, 1 - level("q", x)), q)

    def critical_value(self, alpha: Number, digits: Number = 8) -> CriticalValue:
        """Find the critical value, rounded up and proved.

        It is the least decimal c of so many digits with P(T > c) ≤ alpha.

        Parameters
        ----------
        alpha : float
            The significance level, strictly between 0 and 1.
        digits : int, optional
            The number of significant digits, up to 50.

        Returns
        -------
        CriticalValue
            Reject the hypothesis when the statistic is greater than its `value`.

        Raises
        ------
        ValueError
            If the level or the digits lie beyond what can be proved, as they can for Lilliefors's statistics.

        Examples
        --------
        >>> import crittables as ct
        >>> ct.KolmogorovSmirnov(10).critical_value(0.05, digits=20).value
        Decimal('0.40924608477750463334')
        """
        size = level("alpha", alpha)
        return critical.critical_value(self._law, size, arguments.integer("digits", digits, 1, MOST_DIGITS))

    def power(self, alpha: Any, alternative: Alternative) -> Any:
        """Give the exact power: the chance that the test rejects when an alternative is true.

        Parameters
        ----------
        alpha : float or array_like
            The significance level, strictly between 0 and 1.
        alternative : Lehmann or callable
            The truth. With one sample it may be a function f on [0, 1], and the true distribution function is
            then f(F).

        Returns
        -------
        float or numpy.ndarray
            The power at each level.

        Raises
        ------
        ValueError
            Exact power is not available for Kuiper's or Lilliefors's statistics, or with ties.

        See Also
        --------
        least_n : The sample size that reaches a power.

        Examples
        --------
        The power of 30 observations against a doubled hazard rate:

        >>> import crittables as ct
        >>> round(ct.KolmogorovSmirnov(30).power(0.05, ct.Lehmann(2, form="min")), 4)
        0.874
        """
        return elementwise(lambda x: critical.power(self._law, level("alpha", x), alternative), alpha)

    def limit(self) -> "LimitLaw":
        """Give the limiting distribution for large samples, which is an approximation.

        Returns
        -------
        LimitLaw
            It is not proved, and nothing uses it unless you ask for it here.

        Raises
        ------
        ValueError
            If the statistic has none that is of use, as with `BerkJones`, `LocalLevels` and Lilliefors's two.

        Examples
        --------
        >>> import crittables as ct
        >>> round(ct.KolmogorovSmirnov(10).limit().scaled_isf(0.05), 4)
        1.3581
        """
        return self._law.limit()

    def _probabilities(self, event: Event, c: Any) -> Any:
        return elementwise(lambda x: float(self._law.probability_at(event, x)), c)


def law_of(distribution: Distribution) -> Law:
    """The way from what users hold to what the package works with."""
    return distribution._law  # noqa: SLF001


def distribution_of(law: Law) -> Distribution:
    """The way back."""
    distribution = object.__new__(_PUBLIC_CLASSES.get(type(law), Distribution))
    Distribution.__init__(distribution, law)
    return distribution
