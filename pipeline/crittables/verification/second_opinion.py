"""Putting a row's claims to the independent recheck."""

from fractions import Fraction

from crittables.dataset.schema import BAND, CRITICAL, POWER, PROBABILITY
from crittables.independent import cost, recheck, statistics
from crittables.verification.cells import Layout, Row, printed


def covers(layout: Layout) -> bool:
    return layout.kind == BAND.name or layout.family in statistics.FAMILIES


def seconds(layout: Layout, row: Row) -> float:
    """Roughly how long `faults` takes."""
    threshold = layout.threshold(row) if layout.kind == PROBABILITY.name else row.get("critical_value", 0)
    parameters = {name: row[name] for name in layout.law_names}
    return cost.seconds(
        layout.family, parameters, float(max(min(threshold, 1e9), -1e9)), layout.rounding.digits
    )


def faults(layout: Layout, row: Row) -> list[str]:
    """Raises `UndecidedError` if it can say neither that the row is right nor that it is wrong."""
    rounding, (digits, places) = layout.rounding, layout.rounding.of_entries
    if layout.kind == BAND.name:
        lower, upper = ([printed(bound) for bound in row[end]] for end in ("lower", "upper"))
        level, coverage = layout.exact(row, "level"), printed(row["coverage"][0])
        return recheck.band_faults(lower, upper, level, coverage, digits)
    law = layout.family, layout.parameters(row)
    # The entry with all its digits. Below 1e-300 only the engine's own proof has them.
    entry = Fraction(row["value_text"]) if rounding.long_digits else None
    if entry is not None and (layout.kind == CRITICAL.name or entry >= recheck.SMALLEST_PUBLISHED):
        digits = rounding.of_text.digits
    else:
        entry = None
    if layout.kind == PROBABILITY.name:
        c, event, probability = layout.threshold(row), row["event"], entry or printed(row["probability"])
        return recheck.probability_faults(
            *law, c, event, probability, digits, places=places, scaled=rounding.is_scaled
        )
    alpha, value = layout.exact(row, "alpha"), printed(row["critical_value"])
    exact, critical = row["exact"] and Fraction(row["exact"]), rounding.of_critical_values
    size, atom = row["size"], row["atom"]
    found = recheck.critical_value_faults(
        *law, alpha, value, critical.digits, size, atom, exact, places=critical.are_places
    )
    if layout.kind == POWER.name:
        threshold, k = value if exact is None else exact, layout.exact(row, "lehmann_k")
        form, power = row["lehmann_form"], entry or printed(row["power"])
        found += recheck.power_faults(*law, threshold, k, form, power, digits, places=places)
        entry, digits = None, rounding.of_entries.digits
    if rounding.is_scaled:
        found += recheck.scaled_value_faults(
            *law, alpha, entry or printed(row["scaled_value"]), digits, places=places
        )
    elif entry is not None:
        found += recheck.critical_value_faults(*law, alpha, entry, digits, size, atom, exact)
    return found
