"""The command `value`."""

from decimal import Decimal
from fractions import Fraction
from typing import Annotated, Any

from crittables.cli.support.help import OUTPUT, flag, option
from crittables.cli.support.laws import (
    Alpha,
    Family,
    Json,
    Scaled,
    check_level,
    law_from,
    report,
    with_family_options,
)
from crittables.cli.support.records import critical_record, json_text, law_record
from crittables.common import arguments
from crittables.common.precision import Precision
from crittables.distributions import CriticalValue, Event, Law, critical
from crittables.distributions.distribution import MOST_DIGITS
from crittables.distributions.scaling import Enclosure

EXAMPLES = """
crittables value ks --n 20 --alpha 0.05
crittables value ks --n 20 --over ranks --r 10 --alpha 0.05
crittables value smirnov --m 10 --n 9 --alpha 0.01
"""


@with_family_options
def value(
    family: Family,
    alpha: Alpha,
    digits: Annotated[
        str | None, option(OUTPUT, "INTEGER", "Significant digits, up to 50. Default: 8, or 5 for normality.")
    ] = None,
    scaled: Scaled = False,
    limit: Annotated[bool, flag(OUTPUT, "--limit", "Also show the large-sample approximation.")] = False,
    as_json: Json = False,
    **given: Any,
) -> None:
    """Print one critical value, rounded up and proved, with its rejection rule."""
    law = law_from(family, given)
    approximation = law.limit() if limit else None
    check_level(alpha)
    level = arguments.level("alpha", alpha)
    count = (
        critical.digits_for(law, level)
        if digits is None
        else arguments.integer("digits", digits, 1, MOST_DIGITS)
    )
    if scaled:
        law.require_scale()
    found = critical.critical_value(law, level, count)
    record = critical_record(found) | {"alpha": float(level)}
    exactly = "" if found.exact is None else f"exactly {found.exact}; "
    atom = f" ({exactly}an atom: T can equal it)" if found.atom else ""
    lines = {"Critical value": f"{found.value}{atom}", "Rule": f"at level {alpha.strip()}, {found.rule}"}
    if scaled:
        record["scaled_value"] = entry = _scaled(law, level, found, count)
        rule = f"reject when {law.scale}·T > {entry}" if entry.is_finite() else found.rule
        lines = {
            "Critical value": f"{entry}, of {law.scale}·T",
            "Rule": f"at level {alpha.strip()}, {rule}",
            "Not scaled": lines["Critical value"],
        }
    lines["Size"] = f"{found.size:.8g}, the chance of rejecting a true hypothesis"
    if "local_level" in record:
        lines["Local level"] = f"{record['local_level']:.6g}, which is exp(−critical value)"
    if approximation:
        near = approximation.isf(alpha)
        size = float(law.probability_at(Event.ABOVE, near))
        record["limit"] = {"name": approximation.name, "value": near, "size": size}
        shown = approximation.scaled_isf(alpha) if scaled else near
        lines["Approximation"] = f"{shown:.6g} by {approximation.name}; its true size is {size:.6g}"
    if as_json:
        print(json_text(record | {"distribution": law_record(law)}))
    else:
        report(law, lines)


def _scaled(law: Law, alpha: Fraction, found: CriticalValue, digits: int) -> Decimal:
    if not found.value.is_finite():
        return found.value
    return Enclosure.of(found.value, digits, found.exact, law.squared_scale).proved(
        law, alpha, Precision(digits)
    )
