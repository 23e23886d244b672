"""The kinds of table and their columns: the one source of the Arrow schema, the metadata and the docs."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from crittables.common import arguments
from crittables.distributions.alternatives import FORMS, exponent
from crittables.distributions.law import Event
from crittables.distributions.parameters import Parameter, count, one_of

FORMAT_VERSION = 1
REJECTION_RULE = "Reject when T > critical_value. T equal to the critical value does not reject."


@dataclass(frozen=True)
class Column:
    name: str
    type: Literal["string", "integer", "number", "boolean"]
    description: str
    nullable: bool = False


def column_of(parameter: Parameter) -> Column:
    return Column(parameter.name, parameter.type, parameter.description)


@dataclass(frozen=True)
class Kind:
    name: str
    title: str
    parameter_kinds: Sequence[Parameter]  # the axes after the family's parameters
    results: Sequence[Column]
    rounding: str  # with the {critical} values' precision, and that of the {entries}
    scaling: str = ""  # what a {scale} adds to that


def _band_kind(name: str, value: object) -> str:
    from crittables.bands.kinds import KINDS

    return arguments.choice(name, value, KINDS)


ALPHA = Parameter("alpha", "number", "The significance level.", arguments.level)
C = Parameter("c", "number", "The threshold that T is compared with.", arguments.exact)
K = count("k", "The threshold as a count: c = k / mean, or k / n. Cells with c > 1 are left out.", 1_000_000)

SCALED_VALUE = Column(
    "scaled_value",
    "number",
    "The critical value of √n·T (√λ·T for Kac, √(mn/(m+n))·T for two samples), rounded up.",
)
VALUE_TEXT = Column(
    "value_text", "string", "The table's entry with all its digits, of which the column of numbers holds 15."
)
_CRITICAL_COLUMNS = (
    Column("critical_value", "number", "inf{c : P(T > c) ≤ alpha}, rounded up. Reject when T is greater."),
    Column("size", "number", "P(T > the unrounded critical value): alpha, or less at an atom."),
    Column("atom", "boolean", "Whether T equals the unrounded critical value with positive probability."),
    Column("exact", "string", "The critical value as a fraction, if it is a rational atom.", nullable=True),
    SCALED_VALUE,
)
_ROUNDED_UP = "critical_value is the least decimal c of {critical} with P(T > c) ≤ alpha."
_SCALED = "scaled_value is the least decimal c of {entries} with P({scale}·T > c) ≤ alpha."

CRITICAL = Kind("critical", "critical values", (ALPHA,), _CRITICAL_COLUMNS, _ROUNDED_UP, _SCALED)
PROBABILITY = Kind(
    "probability",
    "probabilities",
    (one_of("event", "The comparison in P(T event c).", [event.value for event in Event], "<="), C, K),
    (Column("probability", "number", "P(T event c), rounded to nearest; 0 if below 1e-300."),),
    "probability is rounded to the nearest decimal of {entries}.",
    "The table is scaled: {scale}·T, and not T, is compared with c.",
)
POWER = Kind(
    "power",
    "power",
    (
        one_of("lehmann_form", "max: the truth is G^k. min: it is 1 − (1 − G)^k.", FORMS, "max"),
        Parameter("lehmann_k", "number", "The k of the Lehmann alternative.", exponent),
        ALPHA,
    ),
    (
        *_CRITICAL_COLUMNS,
        Column(
            "power",
            "number",
            "P(T > exact, or else critical_value) under the alternative, rounded to nearest.",
        ),
    ),
    _ROUNDED_UP + " power is rounded to the nearest decimal of {entries}.",
    _SCALED,
)
BAND = Kind(
    "band",
    "confidence bands",
    (
        Parameter("band", "string", "The kind of confidence band.", _band_kind, "kolmogorov"),
        count("n", "The sample size.", 10_000),
        Parameter("level", "number", "The confidence level.", arguments.level),
    ),
    (
        Column("i", "integer", "The rank of the observation."),
        Column("lower", "number", "The lower bound on F at the i-th smallest observation."),
        Column("upper", "number", "The upper bound on F at the i-th smallest observation."),
        Column("area", "number", "The band's expected area, (1 + Σ(upper − lower)) / (n + 1)."),
        Column("coverage", "number", "The probability that all n pairs of bounds hold; at least the level."),
    ),
    "The bounds are exact. area and coverage are rounded to nearest at {entries}.",
)
KINDS = {kind.name: kind for kind in (CRITICAL, PROBABILITY, POWER, BAND)}
