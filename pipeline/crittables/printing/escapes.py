"""Text that LaTeX and BibTeX print as it is."""

import re
import unicodedata

_IN_TEXT = {
    **{sign: "\\" + sign for sign in "#$%&_"},
    **{
        "\\": r"\textbackslash{}",
        "{": r"\textbraceleft{}",
        "}": r"\textbraceright{}",
    },  # BibTeX counts \{ too
    **{"~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "`": r"\textasciigrave{}"},
    **{"–": "--", "—": "---", "“": "``", "”": "''", "‘": "`", "’": "'", "\u00a0": "~", "…": r"\dots{}"},
    **{
        "‡": r"\ddag{}",
        "†": r"\dag{}",
        "ß": r"{\ss}",
        "ø": r"{\o}",
        "Ø": r"{\O}",
        "ł": r"{\l}",
        "Ł": r"{\L}",
    },
}
_IN_MATHS = {
    **{"<": "<", ">": ">", "|": "|", "−": "-", "≤": r"\le", "≥": r"\ge", "≠": r"\ne", "≈": r"\approx"},
    **{"∞": r"\infty", "√": r"\surd", "·": r"\cdot", "×": r"\times", "±": r"\pm", "ᵏ": "^k", "²": "^2"},
    **{"ₙ": "_n", "ₘ": "_m", "⁺": "^+", "⁻": "^-"},
}
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)
_GREEK = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ"
_ROOT_OR_CHARACTER = re.compile(r"√([nλ]\b|\(mn/\(m\+n\)\))|.", re.DOTALL)


def _in_maths(character: str) -> str | None:
    if character not in _GREEK:
        return _IN_MATHS.get(character)
    name = unicodedata.name(character).split()[-1].lower().replace("lamda", "lambda")
    return f"\\{name.capitalize() if character.isupper() else name}"


def _escaped(match: re.Match[str]) -> str:
    if match[1]:
        under = _in_maths(match[1]) or match[1].removeprefix("(").removesuffix(")")
        return rf"$\sqrt{{{under}}}$"
    if maths := _in_maths(match[0]):
        return f"${maths}$"
    parts = unicodedata.normalize("NFD", match[0])
    if parts[0].isascii() and parts[1:] in _ACCENTS:
        return f"{{\\{_ACCENTS[parts[1:]]}{{{parts[0]}}}}}"
    return _IN_TEXT.get(match[0], match[0])


def in_latex(text: str) -> str:
    """Other scripts than Latin and Greek stay as they are, for an engine that has their fonts."""
    return _ROOT_OR_CHARACTER.sub(_escaped, unicodedata.normalize("NFC", text))
