"""The command `probability`."""

from typing import Annotated, Any

import typer

from crittables.cli.support.laws import (
    Family,
    Json,
    law_from,
    report,
    with_family_options,
)
from crittables.cli.support.records import json_text, law_record
from crittables.common import activity
from crittables.crossing.probability import Probability
from crittables.distributions import Event


@with_family_options
def probability(
    family: Family,
    c: Annotated[str, typer.Option("--c", metavar="NUMBER", help="The threshold.", show_default=False)],
    exact: Annotated[bool, typer.Option("--exact", help="Print fractions, if they are rational.")] = False,
    as_json: Json = False,
    **given: Any,
) -> None:
    """Print the probabilities that T is below, at most, above and at least c."""
    law = law_from(family, given)
    activity.begin("finding four probabilities", law.seconds(law.parameters, 50 if exact else 8) * 2)
    found = {event.value: law.probability_at(event, c) for event in Event}
    if as_json:
        names = {"cdf": "<=", "sf": ">", "pvalue": ">=", "below": "<"}
        record = {name: found[e].exact() if exact else float(found[e]) for name, e in names.items()}
        print(json_text(record | {"distribution": law_record(law)}))
        return
    report(law, {f"P(T {event} c)": p.exact() if exact else _proved_digits(p) for event, p in found.items()})


def _proved_digits(truth: Probability) -> str:
    number, digits = truth.estimate()
    return f"{number:.{digits}g}" if digits else f"below {truth.floor}"
