"""Values as text, for messages and reports."""

import re
import unicodedata
from collections.abc import Sequence
from fractions import Fraction


def format_quoted(value: object) -> str:
    """A value as an error message quotes it: short, and on one line."""
    if isinstance(value, int) and value.bit_length() > 200:
        return "a number of more than 60 digits"
    text = repr(value) if isinstance(value, str) else " ".join(str(value).split())
    return text if len(text) <= 60 else text[:57] + "..."


def format_exact(value: object) -> str:
    """A parameter as one would type it: 0.2 for 1/5, but 1/3 for a third."""
    if isinstance(value, Fraction) and value.denominator != 1 and abs(value) < 10**15:
        text = repr(float(value))
        if Fraction(text) == value:
            return text
    return str(value)


def format_source(value: object) -> str:
    """A parameter as Python source that reads back to it."""
    text = format_exact(value)
    return repr(text) if isinstance(value, str) or "/" in text else text


def format_float(x: float) -> str:
    """An observation as its owner typed it."""
    return f"{x:.15g}"


def format_slug(text: str) -> str:
    """Its Latin letters without their accents, in lower case, and hyphens between the words."""
    letters = re.sub(r"['’]", "", unicodedata.normalize("NFKD", text).casefold())
    return "-".join(re.findall(r"[a-z0-9]+", "".join(map(_base_letter, letters))))


def _base_letter(character: str) -> str:
    """Such letters as ø, ł and æ do not decompose, but their names say what they are made of."""
    if unicodedata.combining(character):
        return ""
    name = re.match(r"LATIN SMALL (?:LETTER|LIGATURE) (?:DOTLESS )?(\w\w?)", unicodedata.name(character, ""))
    return name[1].lower() if name else character


def format_markdown(text: str) -> str:
    """Text that Markdown shows as it is."""
    return re.sub(r"[\\`*_|\[\]~$#!]|<(?=[A-Za-z/!?])|&(?=\S)", r"\\\g<0>", text)


def listed(names: Sequence[object], most: int = 12) -> str:
    rest = len(names) - most
    return ", ".join(map(format_quoted, names[:most])) + (f" and {rest:,} more" if rest > 0 else "")
