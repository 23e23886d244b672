"""The commands about one law: `value`, `probability` and `power`. The registry supplies their options."""

import inspect
from collections.abc import Callable, Mapping
from typing import Annotated, Any

import typer

from crittables import _arguments
from crittables.cli.records import critical_record, json_text, law_record
from crittables.crossing.probability import Probability
from crittables.distributions import FAMILIES, Distribution, Lehmann
from crittables.distributions.base import EVENTS
from crittables.distributions.planning import least_n

Family = Annotated[str, typer.Argument(metavar="FAMILY", help=", ".join(FAMILIES), show_default=False)]
Alpha = Annotated[str, typer.Option(metavar="NUMBER", help="The significance level.", show_default=False)]
Json = Annotated[bool, typer.Option("--json", help="Print JSON.")]


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def _with_family_options(command: Callable[..., None]) -> Callable[..., None]:
    """Puts an option for each parameter of each family in place of the command's **given."""
    family, *own, _ = inspect.signature(command).parameters.values()
    options: dict[str, Any] = {}
    for parameter in (parameter for law in FAMILIES.values() for parameter in law._parameters):
        users = [
            name for name, law in FAMILIES.items() if parameter.name in (p.name for p in law._parameters)
        ]
        text = parameter.description + (f" For {', '.join(users)}." if len(users) < len(FAMILIES) else "")
        text += "" if parameter.default is None else f" Default: {parameter.default}."
        metavar = "|".join(parameter.options) or parameter.type.upper()
        option = typer.Option(_flag(parameter.name), metavar=metavar, help=text, show_default=False)
        options.setdefault(parameter.name, Annotated[str | None, option])
    keyword = inspect.Parameter.KEYWORD_ONLY
    added = [
        inspect.Parameter(name, keyword, default=None, annotation=kind) for name, kind in options.items()
    ]
    parameters = [family, *added, *(parameter.replace(kind=keyword) for parameter in own)]
    command.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    command.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return command


def _family(name: str) -> type[Distribution]:
    return FAMILIES[_arguments.choice("the family", name, tuple(FAMILIES))]


def _law(family: str, given: Mapping[str, object]) -> Distribution:
    law = _family(family)
    values = {name: value for name, value in given.items() if value is not None}
    names = [parameter.name for parameter in law._parameters]
    for name in values:
        if name not in names:
            raise ValueError(f"{law.family} takes no {_flag(name)}, only {', '.join(map(_flag, names))}")
    for parameter in law._parameters:
        if parameter.default is None and parameter.name not in values:
            raise ValueError(f"{law.family} needs {_flag(parameter.name)}. {parameter.description}")
    return law._from_parameters({p.name: p(values[p.name]) for p in law._parameters if p.name in values})


def _report(law: Distribution, lines: Mapping[str, object]) -> None:
    numbers = (f"{k} = {_arguments.written(v)}" for k, v in law.parameters.items() if not isinstance(v, str))
    form = [f"null_form = {form}"] if (form := law.parameters.get("null_form")) else []
    head = {"Statistic": law.description, "Parameters": ", ".join([*numbers, *form])}
    for name, text in {**head, **({"Note": law._note} if law._note else {}), **lines}.items():
        print(f"{name:<16}{text}")


@_with_family_options
def value(
    family: Family,
    alpha: Alpha,
    digits: Annotated[str, typer.Option(metavar="INTEGER", help="Significant digits, up to 50.")] = "8",
    limit: Annotated[bool, typer.Option("--limit", help="Also show the limit law's approximation.")] = False,
    as_json: Json = False,
    **given: Any,
) -> None:
    """Print one critical value, rounded up and proved, with its rejection rule."""
    law = _law(family, given)
    approximation = law.limit() if limit else None
    critical = law.critical_value(alpha, digits)
    record = critical_record(critical) | {"alpha": float(_arguments.exact("alpha", alpha))}
    atom = (
        f" (an atom, exactly {critical.exact})"
        if critical.exact is not None
        else " (an atom)" * critical.atom
    )
    lines = {
        "Critical value": f"{critical.value}{atom}",
        "Rule": f"at level {alpha.strip()}, {critical.rule}",
        "Size": f"{critical.size:.8g}",
    }
    if approximation:
        near = approximation.isf(alpha)
        record["limit"] = {"name": approximation.name, "value": near, "size": (size := law.sf(near))}
        lines["Approximation"] = f"{near:.6g} by {approximation.name}; its true size is {size:.6g}"
    if as_json:
        print(json_text(record | {"distribution": law_record(law)}))
    else:
        _report(law, lines)


@_with_family_options
def probability(
    family: Family,
    c: Annotated[str, typer.Option("--c", metavar="NUMBER", help="The threshold.", show_default=False)],
    exact: Annotated[bool, typer.Option("--exact", help="Print fractions, if they are rational.")] = False,
    as_json: Json = False,
    **given: Any,
) -> None:
    """Print the probabilities that T is below, at most, above and at least c."""
    law = _law(family, given)
    chances = {event: law._chance(event, c) for event in EVENTS}
    if as_json:
        names = {"cdf": "<=", "sf": ">", "pvalue": ">=", "below": "<"}
        record = {name: chances[e].exact() if exact else float(chances[e]) for name, e in names.items()}
        print(json_text(record | {"distribution": law_record(law)}))
        return
    _report(
        law, {f"P(T {event} c)": p.exact() if exact else _proved_digits(p) for event, p in chances.items()}
    )


def _proved_digits(chance: Probability) -> str:
    number, digits = chance.estimate()
    return f"{number:.{digits}g}" if digits else "below 1e-300"


@_with_family_options
def power(
    family: Family,
    alpha: Alpha,
    k: Annotated[str, typer.Option("--k", metavar="NUMBER", help="The k of the Lehmann alternative.")],
    form: Annotated[
        str, typer.Option(metavar="max|min", help="max: F = G^k. min: F = 1 − (1 − G)^k.")
    ] = "max",
    wanted: Annotated[
        str | None, typer.Option(metavar="POWER", help="Find the least n (or mean) that has this power.")
    ] = None,
    as_json: Json = False,
    **given: Any,
) -> None:
    """Print a test's exact power, or the least sample size that reaches a wanted power.

    With --wanted and two samples, m = n unless --m is given. Atoms make the power rise in a
    sawtooth, so a larger size can fall short again.
    """
    alternative = Lehmann(k, form)
    if wanted is not None:
        names = [parameter.name for parameter in _family(family)._parameters]
        free = [name for name in ("m", "n", "mean") if name in names and given[name] is None]
        if not {"n", "mean"}.intersection(free):
            raise ValueError("--wanted finds the sample size, so leave out --n and --mean")
        t, m = (_arguments.integer(name, given[name] or 1, 1, 10**6) for name in ("t", "m"))
        smallest = max(-(-t // 2) if "m" in free else t - m, 1)

        def statistic(size: int) -> Distribution:
            return _law(family, given | dict.fromkeys(free, size))

        law = statistic(least_n(statistic, alpha, alternative, wanted, smallest=smallest))
    else:
        law = _law(family, given)
    found = law.power(alpha, alternative)
    if as_json:
        print(json_text({"power": found, "distribution": law_record(law)}))
    else:
        _report(law, {"Alternative": alternative, "Power": f"{found:.8g} at level {alpha.strip()}"})
