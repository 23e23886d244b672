"""The command `simulate`."""

from typing import Annotated

import typer

from crittables.cli.support.datasets import Jobs, stopping_cleanly
from crittables.cli.support.help import option
from crittables.cli.support.laws import QUESTION
from crittables.cli.support.printing import Across, Booktabs, Caption, Label, Out, Values, deliver, items_of

EXAMPLES = """
crittables simulate anderson-darling --fit weibull --n 10,20 --simulations 100000
crittables simulate cramer-von-mises --n 20 --r 10..12 --simulations 100000 --out censored.tex
"""
_STATISTICS = "anderson-darling, cramer-von-mises, watson, kuiper or ks."
_FIT = "The family whose parameters are estimated, such as normal or weibull. By default F is given."
_SIMULATION = "Simulation"


def simulate(
    statistic: Annotated[str, typer.Argument(metavar="STATISTIC", help=_STATISTICS, show_default=False)],
    fit: Annotated[str | None, option(QUESTION, "NAME", _FIT)] = None,
    n: Annotated[Values, option(QUESTION, "INTEGER", "The sample sizes.", "--n")] = None,
    r: Annotated[
        Values, option(QUESTION, "INTEGER", "The failures at which a life test stopped.", "--r")
    ] = None,
    alpha: Annotated[
        Values, option(QUESTION, "NUMBER", "Significance levels. Default: 0.1,0.05,0.01.")
    ] = None,
    side: Annotated[
        str, option(QUESTION, "NAME", "For ks: two-sided (the default), greater or less.")
    ] = "two-sided",
    simulations: Annotated[
        str, option(_SIMULATION, "COUNT", "Samples for each size. Default: a million.")
    ] = "1000000",
    seed: Annotated[str, option(_SIMULATION, "INTEGER", "The seed. Default: 0.")] = "0",
    out: Out = None,
    across: Across = None,
    caption: Caption = None,
    label: Label = None,
    booktabs: Booktabs = False,
    jobs: Jobs = None,
) -> None:
    """Print a table of simulated critical values, for a statistic or a fit that has no proved table.

    An option takes one value, a list such as 0.1,0.05, or a range such as 10..50.
    """
    with stopping_cleanly("nothing was written", out):
        from crittables.distributions.parameters import SIDE
        from crittables.inference.simulated_tables import Subject
        from crittables.printing.request import Request
        from crittables.publish.simulated import make_simulated_table

        request = Request.of(out, across, caption, label, booktabs)
        keys = {name: texts and items_of(texts) for name, texts in (("n", n), ("r", r), ("alpha", alpha))}
        subject = Subject.checked(statistic, fit, SIDE(side))
        deliver(request, make_simulated_table(subject, keys, simulations, seed, jobs, request)[1])
