"""What a test of fit reports."""

import math
import pickle
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from crittables.common import activity
from crittables.common.formatting import format_exact
from crittables.distributions import CriticalValue, Distribution, Event, distribution_of, law_of
from crittables.distributions.suprema import Extended
from crittables.inference.likelihood import log_likelihood_of
from crittables.inference.places import Place, Proof
from crittables.inference.tabulated import tabulated_critical_value
from crittables.inference.wording import as_html, doubts_in_words, pvalue_for_a_repr, summary_in_words
from crittables.samples.grid import Grid
from crittables.samples.observations import Observations, Rounding
from crittables.simulation.distribution import (
    SimulatedDistribution,
    count_beyond,
    pvalue_interval,
)

if TYPE_CHECKING:
    from crittables.inference.hypotheses import Hypothesis

# Further than this from alpha, relatively, the p-value's rounding cannot change the verdict.
_CLOSE_CALL = 1e-6
_PLAIN_ATTRIBUTES = (
    *("statistic", "pvalue", "location", "where", "alpha", "reject", "verdict", "design"),
    *("pvalue_is_bound", "fitted", "method", "pvalue_interval", "borderline", "resolution"),
)


class Details(NamedTuple):
    """What reports and plots are made from, beside the public attributes."""

    data: Observations | None = None  # of one sample, as it was compared with the hypothesis
    hypothesis: "Hypothesis | None" = None
    textbook: Callable[[], "FitResult"] | None = None
    is_doubted: bool = False  # a rejection may come from rounding
    failed_fits: int = 0  # of simulated samples, which were drawn again
    samples: Sequence[Any] = ()  # the values of each, if several were compared
    names: Sequence[str] = ()  # of those
    differing: str = ""  # which of three or more differ most, in words

    @property
    def rounding(self) -> Rounding | None:
        return self.data.recording.rounding if self.data else None


@dataclass(frozen=True)
class FitResult:
    """The outcome of a goodness-of-fit test.

    As in SciPy, ``statistic, pvalue = result`` works too. The command ``crittables test --json`` prints
    these attributes and the properties under the same names.

    Attributes
    ----------
    statistic : float
        The test statistic T. It is not scaled by √n.
    pvalue : float
        The probability, under the hypothesis, of a statistic at least as large. `method` says whether it is
        proved or simulated.
    distribution : Distribution or SimulatedDistribution
        The distribution of T under the hypothesis.
    alpha : float
        The significance level.
    design : str
        How the sample was taken to have been gathered, in words.
    location : float or None
        The x at which the statistic is reached. It is None for a statistic that is a sum, and where no
        finite x is known to reach it.
    where : str
        The same in words.
    exact_statistic : Fraction or float
        The statistic as a fraction, unless it is infinite or irrational.
    exact_alpha : Fraction
        The significance level as a fraction.
    pvalue_is_bound : bool
        Whether the p-value is too small for any digit of it to be proved. It then lies below `pvalue`.
    fitted : dict
        The parameters that the test estimated, under SciPy's names.

    Examples
    --------
    >>> import crittables as ct
    >>> result = ct.one_sample_test([0.1, 0.25, 0.3, 0.45], "uniform")
    >>> result.statistic, result.location, result.method
    (0.55, 0.45, 'exact')
    >>> result.verdict
    'Do not reject the hypothesis at the 5% level.'
    >>> result.critical_value.value
    Decimal('0.62393855')

    These values are rounded to whole numbers, and other software would reject them for that alone.

    >>> result = ct.normality_test([1, 2, 3, 4, 5], counts=[6, 24, 40, 24, 6], simulations=999)
    >>> result.resolution, result.reject, result.textbook.reject
    (1.0, False, True)
    """

    statistic: float
    pvalue: float
    distribution: Distribution | SimulatedDistribution
    alpha: float
    design: str
    location: Any
    where: str
    exact_statistic: Extended
    exact_alpha: Fraction
    pvalue_is_bound: bool = False
    fitted: Mapping[str, float] = field(default_factory=dict, hash=False)
    _digits: int = field(default=10, compare=False)  # of the p-value, that are proved
    _details: Details = field(default_factory=Details, compare=False)

    @classmethod
    def of(
        cls,
        statistic: Extended,
        distribution: Distribution,
        alpha: Fraction,
        design: str,
        location: Any,
        where: str,
    ) -> "FitResult":
        """Make the result of a test from its statistic and its exact distribution.

        The tests call this. Users seldom need it.

        Parameters
        ----------
        statistic : fractions.Fraction or float
            The test statistic.
        distribution : Distribution
            Its distribution under the hypothesis.
        alpha : fractions.Fraction
            The significance level.
        design, location, where
            The attributes of the same names.

        Returns
        -------
        FitResult
            With the p-value computed.

        Examples
        --------
        >>> import crittables as ct
        >>> from fractions import Fraction
        >>> result = ct.FitResult.of(Fraction(1, 2), ct.Kuiper(10), Fraction(1, 20), "", None, "")
        >>> result.reject
        False
        """
        return proved_result(Proof(statistic, law_of(distribution), Place(location, where)), alpha, design)

    def __iter__(self) -> Iterator[float]:
        return iter((self.statistic, self.pvalue))

    def __getitem__(self, index: int) -> float:
        return (self.statistic, self.pvalue)[index]

    def __getstate__(self) -> bytes:
        """A user's function may be a lambda, which joblib can pickle.

        If even joblib cannot, it is left out.
        """
        from joblib import wrap_non_picklable_objects

        try:
            return pickle.dumps(wrap_non_picklable_objects(vars(self), keep_wrapper=False))
        except (pickle.PicklingError, TypeError):
            details = self._details._replace(hypothesis=None, textbook=None)
            return pickle.dumps(vars(self) | {"textbook": self.textbook, "_details": details})

    def __setstate__(self, state: bytes) -> None:
        vars(self).update(pickle.loads(state))

    @property
    def method(self) -> str:
        """How the p-value was found: ``"exact"`` if it is proved, and otherwise ``"simulated"``."""
        return "simulated" if isinstance(self.distribution, SimulatedDistribution) else "exact"

    @property
    def pvalue_interval(self) -> tuple[float, float] | None:
        """The 99% confidence interval of a simulated p-value, or None for an exact one."""
        if not isinstance(self.distribution, SimulatedDistribution):
            return None
        reaching = count_beyond(self.distribution, self.statistic, or_at=True)
        return pvalue_interval(reaching, self.distribution.simulations)

    @property
    def borderline(self) -> bool:
        """Whether `pvalue_interval` holds alpha, so that another seed could give the other verdict."""
        interval = self.pvalue_interval
        return interval is not None and interval[0] < self.alpha < interval[1]

    @property
    def resolution(self) -> float | None:
        """The step of the rounding that the test allowed for, or None if it took the values as exact."""
        return rounding.step if isinstance(rounding := self._details.rounding, Grid) else None

    @cached_property
    def textbook(self) -> "FitResult | None":
        """The same test without allowing for rounding, as other software does it.

        It is computed on first use. It is None if no rounding was allowed for, or if the values cannot be
        tested as they stand, as with a 0 in a lognormal sample.
        """
        try:
            return self._details.textbook() if self._details.textbook else None
        except ValueError:
            return None

    @cached_property
    def critical_value(self) -> CriticalValue:
        """The value that the statistic must exceed for the test to reject. It is found on first use."""
        if isinstance(self.distribution, Distribution) and (
            found := tabulated_critical_value(self.distribution, self.exact_alpha)
        ):
            return found
        return self.distribution.critical_value(self.exact_alpha)

    @property
    def reject(self) -> bool:
        """Whether the statistic exceeds the unrounded critical value."""
        if isinstance(self.distribution, SimulatedDistribution):
            return self.pvalue <= self.alpha
        doubt = max(_CLOSE_CALL, 10.0 ** (1 - self._digits)) if self._digits else 0
        is_clear = not math.isclose(self.pvalue, self.alpha, rel_tol=doubt)
        if is_clear and (self._digits or self.pvalue < self.alpha):
            return self.pvalue < self.alpha
        tail = law_of(self.distribution).probability_at(Event.AT_LEAST, self.exact_statistic)
        if sign := tail.compare(self.exact_alpha):
            return sign < 0
        critical = self.critical_value
        return bool(self.exact_statistic > (critical.value if critical.exact is None else critical.exact))

    @property
    def verdict(self) -> str:
        """The decision in a sentence. It says if it is borderline, or if rounding may have caused it."""
        action = "Reject" if self.reject else "Do not reject"
        decision = f"{action} the hypothesis at the {format_exact(100 * self.exact_alpha)}% level"
        return f"{decision}, but {doubts}." if (doubts := doubts_in_words(self)) else f"{decision}."

    @cached_property
    def log_likelihood(self) -> float | None:
        """That of the hypothesis, at its estimates. A rounded or censored value counts with its probability.

        It is None for several samples, and for a hypothesis that is no continuous distribution of SciPy's.
        """
        data, hypothesis, *_ = self._details
        return log_likelihood_of(data, hypothesis.distribution) if data and hypothesis else None

    def to_dict(self) -> dict[str, Any]:
        """Give the attributes that are plain numbers or text, as a row for a data frame.

        Returns
        -------
        dict
            If `pvalue_is_bound` is true, the true p-value lies below `pvalue`.

        Examples
        --------
        >>> import crittables as ct
        >>> row = ct.one_sample_test([0.1, 0.25, 0.3, 0.45], "uniform").to_dict()
        >>> row["statistic"], row["method"], row["reject"]
        (0.55, 'exact', False)
        """
        return {name: getattr(self, name) for name in _PLAIN_ATTRIBUTES} | {"fitted": dict(self.fitted)}

    def plot(self, kind: str = "cdf", ax: Any = None) -> Any:
        """Draw the sample against the hypothesis, with the band that the test allows it.

        Parameters
        ----------
        kind : {"cdf", "probability"}, optional
            The distribution functions, or a probability plot, on which the hypothesis is a straight line.
        ax : matplotlib.axes.Axes, optional
            Where to draw. By default pyplot makes a new figure.

        Returns
        -------
        matplotlib.axes.Axes
            The axes that were drawn on.

        Examples
        --------
        >>> import crittables as ct
        >>> from matplotlib.figure import Figure
        >>> result = ct.fit_test([12, 31, 38, 55, 71, 90], "weibull", n=10, simulations=999)
        >>> result.plot("probability", Figure().subplots()).get_xscale()
        'log'
        """
        from crittables.plots.results import draw

        return draw(self, kind, ax)

    def _repr_html_(self) -> str:
        return as_html(self)

    def __str__(self) -> str:
        return summary_in_words(self)

    def __repr__(self) -> str:
        resolution = f", resolution={self.resolution!r}" if self.resolution else ""
        rest = f"distribution={self.distribution!r}{resolution}"
        return f"FitResult(statistic={self.statistic!r}, {pvalue_for_a_repr(self)}, {rest})"


def proved_result(
    proof: Proof,
    alpha: Fraction,
    design: str,
    fitted: Mapping[str, float] | None = None,
    details: Details | None = None,
) -> FitResult:
    statistic, law, place = proof
    activity.begin("finding the p-value", expected=0)
    tail = law.probability_at(Event.AT_LEAST, statistic)
    pvalue, digits = tail.estimate()
    rounded = float(statistic) if statistic <= sys.float_info.max else math.inf
    is_bound = not digits and pvalue >= tail.floor
    return FitResult(
        rounded, pvalue, distribution_of(law), float(alpha), design, *place, statistic, alpha, is_bound,
        fitted or {}, digits, details or Details(),
    )  # fmt: skip


def simulated_result(
    statistic: float,
    distribution: SimulatedDistribution,
    place: Place,
    alpha: Fraction,
    design: str,
    fitted: Mapping[str, float],
    details: Details,
) -> FitResult:
    exact = Fraction(repr(statistic)) if math.isfinite(statistic) else statistic
    pvalue = distribution.pvalue(statistic)
    return FitResult(
        statistic,
        pvalue,
        distribution,
        float(alpha),
        design,
        *place,
        exact,
        alpha,
        False,
        fitted,
        _details=details,
    )


def details_of(result: FitResult) -> Details:
    return result._details  # noqa: SLF001
