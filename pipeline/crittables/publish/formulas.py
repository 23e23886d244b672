"""A family's LaTeX formula as a tree of MathML, which the site's and the book's templates both set."""

from functools import cache
from typing import NamedTuple
from xml.etree.ElementTree import Element, fromstring

from latex2mathml.converter import convert

_WITH_LIMITS = ("sup", "inf", "max", "min")
_NOTATION = {
    "F(x)": "F is the hypothesised distribution function, continuous and fixed in advance",
    "F_n(x)": "Fn(x) is the share of the n observations that are at most x",
    "U_{(i)}": "U(i) is the hypothesised distribution function at the i-th smallest observation",
    "K^{": "K⁺(y, u) is y ln(y/u) + (1 − y) ln((1 − y)/(1 − u)) if u < y, K⁻ is the same if u > y, and each "
    "is otherwise 0",
    "p_i": "pᵢ is the chance, under the hypothesis, that the i-th smallest observation would be as small as "
    "it is: the Beta(i, n + 1 − i) distribution function at F of that observation",
    "V_i": "Vᵢ is 1 − exp(−x/m) at the i-th failure x, where the mean m is estimated as the total time on "
    "test over the number of failures r, which is n in a complete sample",
    "N(x)": "N(x) is the number of observations that are at most x, and λ the mean of their Poisson total",
    "G_n(x)": "Fm and Gn are the empirical distribution functions of the samples of sizes m and n",
    "H(x)": "H is that of the two samples pooled",
}


class Node(NamedTuple):
    tag: str
    attributes: dict[str, str]
    text: str
    children: list["Node"]


@cache
def formula_tree(latex: str) -> Node:
    return _node(fromstring(convert(f"T = {latex}", display="block")))


def _node(element: Element) -> Node:
    tag, text, attributes = element.tag.rpartition("}")[2], element.text or "", dict(element.attrib)
    children = [_node(child) for child in element]
    if tag == "msub" and children[0].text in _WITH_LIMITS:
        tag = "munder"
    if tag == "mo" and text in ("/", *_WITH_LIMITS):
        attributes |= {"lspace": "0", "rspace": "0" if text == "/" else "0.17em"}
    return Node(tag, attributes, text, children)


def notation(*formulas: str) -> str:
    """What the symbols of these formulas stand for."""
    used = [text for token, text in _NOTATION.items() if any(token in formula for formula in formulas)]
    return "; ".join(used) + "." if used else ""
