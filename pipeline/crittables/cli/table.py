"""The command `table`."""

from typing import Annotated, Any

import typer

from crittables.cli.support.datasets import Jobs, stopping_cleanly
from crittables.cli.support.help import OUTPUT, option
from crittables.cli.support.laws import FAMILY_HELP, QUESTION, Scaled, with_family_lists
from crittables.cli.support.printing import Across, Booktabs, Caption, Label, Out, Values, deliver, items_of

EXAMPLES = """
crittables table ks --n 10..50 --alpha 0.1,0.05
crittables table ks --n 10..40,inf --scaled --decimals 3 --out handout.pdf
crittables table renyi --weight F --n 10..20 --a 0.1,0.2 --across a,alpha --booktabs --out table.tex
crittables table ks --n 20 --over ranks --r 5..20 --out censored.csv
"""
_OTHER = "Tables of probabilities, power or confidence bands"


@with_family_lists
def table(
    family: Annotated[
        str | None, typer.Argument(metavar="FAMILY", help=FAMILY_HELP, show_default=False)
    ] = None,
    alpha: Annotated[
        Values, option(QUESTION, "NUMBER", "Significance levels. Default: 0.1,0.05,0.01.")
    ] = None,
    digits: Annotated[str | None, option(OUTPUT, "INTEGER", "Significant digits, up to 50.")] = None,
    decimals: Annotated[str | None, option(OUTPUT, "INTEGER", "Decimal places, in place of digits.")] = None,
    scaled: Scaled = False,
    out: Out = None,
    across: Across = None,
    caption: Caption = None,
    label: Label = None,
    booktabs: Booktabs = False,
    jobs: Jobs = None,
    kind: Annotated[
        str | None,
        option(_OTHER, "KIND", "critical, probability, power or band. The options below imply it.", "--kind"),
    ] = None,
    c: Annotated[
        Values, option(_OTHER, "NUMBER", "Tabulate probabilities at these thresholds.", "--c")
    ] = None,
    k: Annotated[Values, option(_OTHER, "INTEGER", "Tabulate them at the thresholds k/n.", "--k")] = None,
    event: Annotated[Values, option(_OTHER, "<|<=|>|>=", "How T compares with c. Default: <=.")] = None,
    lehmann_k: Annotated[Values, option(_OTHER, "NUMBER", "Tabulate power against these k.")] = None,
    lehmann_form: Annotated[
        Values, option(_OTHER, "max|min", "With min, k is a hazard ratio. Default: max.")
    ] = None,
    level: Annotated[Values, option(_OTHER, "NUMBER", "Tabulate confidence bands at these levels.")] = None,
    band: Annotated[Values, option(_OTHER, "KIND", "The kind of band. Default: kolmogorov.")] = None,
    **given: Any,
) -> None:
    """Print a table of proved critical values, with a column for each significance level.

    An option takes one value, a list such as 0.1,0.05, or a range such as 10..50 or "10..100 by 10".
    Among the sizes, inf adds the limit, which is an approximation.
    """
    with stopping_cleanly("nothing was written", out):
        from crittables.printing.request import Request
        from crittables.publish.single import make_table

        request = Request.of(out, across, caption, label, booktabs)
        given |= {"alpha": alpha, "c": c, "k": k, "event": event, "level": level, "band": band}
        given |= {"lehmann_k": lehmann_k, "lehmann_form": lehmann_form}
        keys = {name: items_of(texts) for name, texts in given.items() if texts}
        settings = {"family": family, "kind": kind, "digits": digits, "decimals": decimals, "scaled": scaled}
        _, content = make_table(keys | settings, jobs, request)
        deliver(request, content)
