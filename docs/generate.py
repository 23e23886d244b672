"""Writes the parts of the manual that come from the code: python docs/generate.py"""

import inspect
import re
from pathlib import Path

import crittables as ct
from crittables.publish.bibliography import GLOSSARY, REFERENCES

FOLDER = Path(__file__).parent
_RETURNED = (
    "Distribution",
    "CriticalValue",
    "FitResult",
    "LimitLaw",
    "Band",
    "Warning",
)


def _signature(function: object) -> str:
    signature = inspect.signature(function)
    parameters = [x.replace(annotation=x.empty) for x in signature.parameters.values() if x.name != "self"]
    return str(inspect.Signature(parameters)).replace("'", '"')


def _entry(name: str, value: object, is_called: bool) -> str:
    summary = inspect.cleandoc(value.__doc__).partition("\n")[0]
    return f"`{name}{_signature(value) if is_called else ''}`: {summary}"


def _members(kind: type) -> list[str]:
    own = [(name, getattr(kind, name, None)) for name in vars(kind) if not name.startswith("_")]
    methods = [f"`{name}{_signature(x)}`" for name, x in own if callable(x)]
    attributes = re.findall(r"^    (\w[\w, ]*) : ", kind.__doc__.partition("Attributes\n")[2], re.MULTILINE)
    names = [name for each in attributes for name in each.split(", ")]
    names += [name for name, x in own if hasattr(x, "__get__") and not callable(x)]
    listed = {"Attributes": [f"`{name}`" for name in names], "Methods": methods}
    return [f"{title}: {', '.join(each)}." for title, each in listed.items() if each]


def public_names() -> str:
    sections: dict[str, list[str]] = {
        "Functions": [],
        "Classes that you create": [],
        "Results and warnings": [],
    }
    for name in ct.__all__:
        value, is_returned = getattr(ct, name), name.endswith(_RETURNED)
        is_class = inspect.isclass(value)
        lines = sections[
            "Results and warnings" if is_returned else "Classes that you create" if is_class else "Functions"
        ]
        lines.append(f"- {_entry(name, value, not is_returned)}")
        lines += [f"  - {member}" for member in (_members(value) if is_class else ())]
    return "\n".join(f"### {title}\n\n" + "\n".join(lines) + "\n" for title, lines in sections.items())


def pages() -> dict[str, str]:
    before, start, rest = (FOLDER / "api.md").read_text(encoding="utf-8").partition("<!-- names -->\n")
    terms = [f"- **{term}.** {meaning}" for term, meaning in GLOSSARY.items()]
    works = [f"- {each.text}" + (f" doi:{each.doi}" if each.doi else "") for each in REFERENCES.values()]
    return {
        "api.md": before + start + public_names() + rest[rest.index("<!-- end -->") :],
        "glossary.md": "\n".join(["# Glossary\n", *terms, ""]),
        "references.md": "\n".join(
            ["# References\n\nThe site and the book cite the same list.\n", *works, ""]
        ),
    }


if __name__ == "__main__":
    for page, text in pages().items():
        (FOLDER / page).write_text(text, encoding="utf-8")
