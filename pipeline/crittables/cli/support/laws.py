"""What the commands about one distribution share. The registry supplies their options."""

import inspect
import sys
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Annotated, Any

import typer

from crittables.cli.support.help import OUTPUT, flag, option
from crittables.common import arguments
from crittables.common.formatting import format_exact
from crittables.distributions import FAMILIES, Law, family_named
from crittables.presentation import shown

FAMILY_HELP = f"The statistic: ks (or kolmogorov-smirnov), {', '.join(FAMILIES)}."
Family = Annotated[str, typer.Argument(metavar="FAMILY", help=FAMILY_HELP, show_default=False)]
QUESTION = "Question"
Alpha = Annotated[str, option(QUESTION, "NUMBER", "The significance level, such as 0.05.")]
Scaled = Annotated[
    bool,
    flag(QUESTION, "--scaled", "Use √n·T in place of T; √λ·T for Kac, and √(mn/(m+n))·T for two samples."),
]
Json = Annotated[bool, flag(OUTPUT, "--json", "Print JSON.")]
_A_CONFIDENCE_LEVEL = Fraction(4, 5)


def check_level(alpha: str, refuses: bool = False) -> None:
    """0.95 is mostly a confidence level, typed where 0.05 belongs. A fraction is meant as it is."""
    size = arguments.level("alpha", alpha)
    if size < _A_CONFIDENCE_LEVEL or "/" in alpha:
        return
    question = (
        f"with alpha = {format_exact(size)}, a true hypothesis is rejected {format_exact(100 * size)}% of "
        f"the time; did you mean --alpha {format_exact(1 - size)}? If not, write --alpha {size}"
    )
    if refuses:
        raise ValueError(question)
    print(f"warning: {question}", file=sys.stderr)


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def with_family_options(command: Callable[..., None], kind: Any = str) -> Callable[..., None]:
    """Puts an option for each parameter of each family in place of the command's **given."""
    family, *own, _ = inspect.signature(command).parameters.values()
    options: dict[str, Any] = {}
    for parameter in (parameter for law in FAMILIES.values() for parameter in law.parameter_kinds):
        users = [
            name for name, law in FAMILIES.items() if parameter.name in (p.name for p in law.parameter_kinds)
        ]
        listed = ", ".join(["ks", *users] if "renyi" in users and parameter.name != "weight" else users)
        text = parameter.description + (f" For {listed}." if len(users) < len(FAMILIES) else "")
        text += "" if parameter.default is None else f" Default: {parameter.default}."
        metavar = "|".join([*parameter.options, *["FORMULA"] * parameter.is_open]) or parameter.type.upper()
        declared = option("Parameters of the statistic", metavar, text, _flag(parameter.name))
        options.setdefault(parameter.name, Annotated[kind | None, declared])
    keyword = inspect.Parameter.KEYWORD_ONLY
    added = [
        inspect.Parameter(name, keyword, default=None, annotation=each) for name, each in options.items()
    ]
    parameters = [family, *(parameter.replace(kind=keyword) for parameter in own), *added]
    command.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    command.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return command


def with_family_lists(command: Callable[..., None]) -> Callable[..., None]:
    return with_family_options(command, list[str])


def law_from(family: str, given: Mapping[str, object]) -> Law:
    law = family_named(family, given)
    values = {name: value for name, value in given.items() if value is not None}
    names = [parameter.name for parameter in law.parameter_kinds]
    for name in values:
        if name not in names:
            raise ValueError(f"{family} takes no {_flag(name)}, only {', '.join(map(_flag, names))}")
    for parameter in law.parameter_kinds:
        if parameter.default is None and not parameter.optional and parameter.name not in values:
            raise ValueError(f"{family} needs {_flag(parameter.name)}. {parameter.description}")
    return law.from_parameters({p.name: p(values[p.name]) for p in law.parameter_kinds if p.name in values})


def report(law: Law, lines: Mapping[str, object]) -> None:
    numbers = (f"{k} = {format_exact(v)}" for k, v in shown(law).stated_parameters.items())
    form = [f"null_form = {form}"] if (form := law.parameters.get("null_form")) else []
    head = {"Statistic": law.description, "Parameters": ", ".join([*numbers, *form])}
    note = {"Note": shown(law).note} if shown(law).note else {}
    for name, text in {**head, **note, **lines}.items():
        print(f"{name:<15} {text}")
