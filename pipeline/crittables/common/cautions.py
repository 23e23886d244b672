"""The categories of warnings, by which a program can filter them."""

import inspect
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from crittables.common.source import PACKAGE


class DataWarning(UserWarning):
    """Some values may not be what they were taken for, such as survivors, codes or other units.

    Examples
    --------
    >>> import warnings
    >>> import crittables as ct
    >>> with warnings.catch_warnings(action="ignore", category=ct.DataWarning):
    ...     ct.one_sample_test([0.2, 0.5, 7.0], "uniform").reject
    False
    """


class RoundingWarning(UserWarning):
    """The verdict may depend on how the values were rounded.

    Examples
    --------
    >>> import warnings
    >>> import crittables as ct
    >>> with warnings.catch_warnings(action="ignore", category=ct.RoundingWarning):
    ...     ct.kac_test([0.1, 0.3, 0.5, 0.7, 0.9], "uniform", mean=500, counts=[100] * 5).verdict
    'Reject the hypothesis at the 5% level, but rounding may be the cause.'
    """


class EstimatesWarning(UserWarning):
    """The parameters of a given distribution seem to have been fitted to the sample that is tested.

    Examples
    --------
    >>> import warnings
    >>> import crittables as ct
    >>> with warnings.catch_warnings(action="ignore", category=ct.EstimatesWarning):
    ...     ct.one_sample_test([1, 2, 9], "expon", args=(0, 4)).reject
    False
    """


class PowerWarning(UserWarning):
    """There are too few failures or distinct values for the verdict to mean much.

    Examples
    --------
    >>> import warnings
    >>> import crittables as ct
    >>> with warnings.catch_warnings(action="ignore", category=ct.PowerWarning):
    ...     ct.normality_test([1, 2, 3], counts=[10, 30, 10], simulations=999).reject
    False
    """


class CircleWarning(UserWarning):
    """The verdict may depend on where a circle is cut, or on the units of the angles.

    Examples
    --------
    >>> import warnings
    >>> import crittables as ct
    >>> with warnings.catch_warnings(action="ignore", category=ct.CircleWarning):
    ...     ct.one_sample_test([10, 100, 250], period=360).reject
    False
    """


@contextmanager
def catching_warnings() -> Iterator[Callable[[], dict[str, type[Warning]]]]:
    """Yields a function that lists the warnings so far, each as one line, with their categories."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("ignore")
        warnings.simplefilter("always", UserWarning)
        yield lambda: {" ".join(str(each.message).split()): each.category for each in caught}


def warn(message: str, category: type[Warning]) -> None:
    """At the caller's own line."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_code.co_filename.startswith(str(PACKAGE)):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)
