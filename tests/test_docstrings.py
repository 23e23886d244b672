"""Every public name and member has a NumPy-style docstring, whose example runs. Ruff checks their form."""

import doctest
import inspect
import re
from functools import cached_property

import pytest

import crittables as ct
from crittables.publish.bibliography import REFERENCES

# These are returned, and never made by a user, so they list attributes in place of parameters.
RETURNED = (
    "Distribution",
    "CriticalValue",
    "FitResult",
    "LimitLaw",
    "SimulatedDistribution",
    "Band",
    "Warning",
)


def public_objects():
    for name in ct.__all__:
        yield name, (value := getattr(ct, name))
        for member, each in vars(value).items() if inspect.isclass(value) else ():
            is_documented_here = callable(each) or isinstance(each, property | cached_property | classmethod)
            if is_documented_here and not member.startswith("_"):
                yield f"{name}.{member}", getattr(value, member)


PUBLIC = dict(public_objects())


def section(text, title):
    found = re.search(rf"^{title}\n-+\n(.*?)(?:\n\n|\Z)", text, re.MULTILINE | re.DOTALL)
    return found[1] if found else ""


@pytest.mark.parametrize(("name", "value"), PUBLIC.items(), ids=list(PUBLIC))
def test_the_docstring(name, value):
    text = inspect.cleandoc(value.__doc__)
    if callable(value) and not name.endswith(RETURNED):
        headings = re.findall(r"^\**(\w[\w, ]*?)(?: :.*)?$", section(text, "Parameters"), re.MULTILINE)
        wanted = [each for each in inspect.signature(value).parameters if each != "self"]
        assert [each for heading in headings for each in heading.split(", ")] == wanted
        assert inspect.isclass(value) or section(text, "Returns") or section(text, "Raises")
    cited = section(text, "References").removesuffix(".").split("; ")
    assert [each for each in cited if each and each not in REFERENCES] == []
    result = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, {}, name, None, 0))
    assert result.failed == 0
    assert result.attempted > 1 or isinstance(value, property | cached_property)  # its class has an example
