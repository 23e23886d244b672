"""Marking up a page's sentences: mathematical symbols, and links to the bibliography."""

import re

from markupsafe import Markup, escape

from crittables.publish.bibliography import REFERENCES

_NO_PROSE = "code|pre|math|script|select|textarea|form|var|cite"
_TAG_OR_SYMBOL = re.compile(
    rf"""<({_NO_PROSE}|table(?=\ class="grid))\b.*?</\1> | <[^>]*> | &[#\w]+;
    | (?<![\w'’.-])(?:
        (?P<base>[FG])(?P<index>[mn])\b
        | (?P<ordered>U)\(i\)
        | (?P<lowered>[VZ])ᵢ
        | (?P<raised>G)ᵏ
        | (?P<letter>[TFGbcikmnrtxαλ](?![\w']|\.[\w-]|-(?!th)) | a(?=\s[=≤]|\s&[lg]t;|\sand\sb\b|\sor\sb\b))
    )""",
    re.DOTALL | re.VERBOSE,
)
_CITED = re.compile("|".join(map(re.escape, sorted(REFERENCES, key=len, reverse=True))))


def _symbol(match: re.Match[str]) -> str:
    if match["base"]:
        return f"<var>{match['base']}<sub>{match['index']}</sub></var>"
    if match["ordered"]:
        return "<var>U<sub>(i)</sub></var>"
    if match["lowered"]:
        return f"<var>{match['lowered']}<sub>i</sub></var>"
    if match["raised"]:
        return "<var>G<sup>k</sup></var>"
    return f"<var>{match['letter']}</var>" if match["letter"] else match[0]


def with_mathematics(html: str) -> Markup:
    """Sets letters that stand alone as variables. Only tags are added, so a user's text stays text."""
    return Markup(_TAG_OR_SYMBOL.sub(_symbol, escape(html)))


def with_citations(text: str, page: str) -> Markup:
    def link(match: re.Match[str]) -> str:
        return f'<a href="{page}#{REFERENCES[match[0]].anchor}">{match[0]}</a>'

    return Markup(_CITED.sub(link, escape(text)))
