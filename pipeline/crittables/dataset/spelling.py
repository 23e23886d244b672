"""Advice on a spec that is not valid TOML."""

import re
import tomllib
import unicodedata

_QUOTES = str.maketrans("“”„‘’", '"""' + "''")
_TEXTS = ("title", "description", "group", "licence", "license", "version", "doi", "url")
_ASSIGNMENT = re.compile(r"(\s*[\w-]+\s*=\s*)(\[?)([^#]*?)(\]?)\s*(?:#.*)?")


def advice(text: str, error: str) -> str:
    """The end of the message: how to write the line at fault, if that is clear."""
    place = re.search(r"at line (\d+)", error)
    line = text.rstrip().split("\n")[int(place[1]) - 1 if place else -1].rstrip("\r")
    if odd := re.search("[\xa0\u2000-\u200b\u202f\u205f\u3000]", line):
        name = unicodedata.name(odd[0]).lower()
        return f"; replace the {name} (U+{ord(odd[0]):04X}) in column {odd.start() + 1} with a plain space"
    if line != line.translate(_QUOTES):
        return '; write quotation marks as ", not “ ”'
    mended = _respelt(line) if len(line) < 200 else None
    return f"; write the line as {mended}" if mended else ""


def _respelt(line: str) -> str | None:
    match = _ASSIGNMENT.fullmatch(line)
    if match is None or _is_valid(line) or not match[3]:
        return None
    key, opening, values, _ = match.groups()
    is_text = not opening and key.split("=")[0].strip().casefold() in _TEXTS
    items = [_value(item.strip()) for item in ([values] if is_text else values.split(",")) if item.strip()]
    mended = key.lstrip() + (f"[{', '.join(items)}]" if opening or len(items) != 1 else items[0])
    return mended if _is_valid(mended) else None


def _value(item: str) -> str:
    """TOML wants a digit before a point, and quotes around a word, a range or a fraction."""
    item = re.sub(r"(?<![\d.])\.(?=\d)", "0.", item)
    return next((each for each in (item, item.lower()) if _is_valid(f"key = {each}")), f'"{item}"')


def _is_valid(line: str) -> bool:
    try:
        tomllib.loads(line)
    except tomllib.TOMLDecodeError:
        return False
    return True
