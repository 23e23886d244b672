"""Reading a formula into a tree. It is never run as code."""

import re
from fractions import Fraction
from functools import lru_cache
from typing import Any, NoReturn, TypeAlias

from crittables.common.formatting import format_quoted

Tree: TypeAlias = tuple[Any, ...]  # an operator or a name, and its operands; a number keeps its text

LONGEST, DEEPEST = 200, 20
_ARGUMENTS = {"sqrt": 1, "log": 1, "exp": 1, "min": 2, "max": 2}
_TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]{1,2}(?![0-9]))?)|(?P<name>[A-Za-z_]\w*)|\*\*|\S"
)
_SPELLINGS = {"**": "^", "−": "-", "–": "-", "·": "*", "×": "*", "f": "F"}


class _Parser:
    def __init__(self, text: str) -> None:
        self._text, self._found, self._place, self._depth = text, list(_TOKEN.finditer(text)), 0, 0
        spelt = (each[0].lower() for each in self._found)
        self.tokens = [_SPELLINGS.get(token, token).replace("e+", "e") for token in spelt]

    def whole(self) -> Tree:
        tree = self._sum()
        if self._next:
            self._fail(
                "an operator such as * is missing" if self._next != ")" else "a parenthesis is not opened"
            )
        return tree

    @property
    def _next(self) -> str:
        return self.tokens[self._place] if self._place < len(self.tokens) else ""

    def _take(self, *wanted: str) -> str:
        token = self._next if self._next in wanted else ""
        self._place += bool(token)
        return token

    def _fail(self, fault: str) -> NoReturn:
        start = self._found[self._place].start() if self._next else len(self._text)
        where = f"character {start + 1}, {format_quoted(self._text[start:])}" if self._next else "its end"
        raise ValueError(f"the weight {format_quoted(self._text)} cannot be read at {where}: {fault}")

    def _sum(self) -> Tree:
        tree = self._product()
        while operator := self._take("+", "-"):
            tree = operator, tree, self._product()
        return tree

    def _product(self) -> Tree:
        tree = self._signed()
        while operator := self._take("*", "/"):
            tree = operator, tree, self._signed()
        return tree

    def _signed(self) -> Tree:
        self._depth += 1
        if self._depth > DEEPEST:
            self._fail(f"it is nested more than {DEEPEST} deep")
        tree: Tree = ("negative", self._signed()) if self._take("-") else self._atom()
        if self._take("^"):
            tree = "^", tree, self._signed()
        self._depth -= 1
        return tree

    def _atom(self) -> Tree:
        kind = self._found[self._place].lastgroup if self._next else None
        if kind == "number":
            return "number", self._take(self._next)
        if name := self._take("F", "n"):
            return (name,)
        if name := self._take(*_ARGUMENTS):
            return name, *self._within_parentheses(_ARGUMENTS[name])
        if kind:
            self._fail(
                "a weight must be one of one, F, 1-F, Fn, 1-Fn and sd, or a formula with F, n, sqrt, log, "
                "exp, min and max"
            )
        if self._next != "(":
            self._fail("a number, F, n, a function or a parenthesis must come here")
        return self._within_parentheses(1)[0]

    def _within_parentheses(self, count: int) -> list[Tree]:
        parts: list[Tree] = []
        for mark in ("(", *[","] * (count - 1), ")"):
            if not self._take(mark):
                self._fail(f"{mark!r} must come here" + (", or an operator such as *" if parts else ""))
            parts += [] if mark == ")" else [self._sum()]
        return parts


@lru_cache(maxsize=256)
def parsed(text: str) -> tuple[Tree, str]:
    """Its tree, and its text in the one spelling, which no spreadsheet takes for a formula of its own."""
    if len(text) > LONGEST:
        raise ValueError(f"a weight may have {LONGEST} characters at most, not {len(text):,}")
    parser = _Parser(text)
    tree, spelt = parser.whole(), "".join(parser.tokens)
    if spelt.startswith("-"):
        return parsed(f"({spelt})")
    return tree, spelt


def simplified(tree: Tree, n: int | None, f: Tree) -> Tree:
    """With these for n and F, and with only line (a + b·x), +, *, ^ (to a fraction), log, exp and max.

    Lines are worked out exactly, so that 1 − F keeps its digits where F is near 1.
    """
    kind, operands = tree[0], [simplified(each, n, f) for each in tree[1:] if isinstance(each, tuple)]
    match kind, operands:
        case "number", _:
            return _constant(Fraction(tree[1]))
        case "F", _:
            return f
        case "n", _:
            return tree if n is None else _constant(n)
        case "negative", [x]:
            return _negative(x)
        case "+" | "-", [x, y]:
            return _sum(x, y if kind == "+" else _negative(y))
        case "*" | "/", [x, y]:
            return _product(x, y if kind == "*" else _power(y, Fraction(-1)))
        case "sqrt", [x]:
            return _power(x, Fraction(1, 2))
        case "^", [x, ("line", k, 0)]:
            return _power(x, k)
        case "^", [x, y]:
            return "exp", _product(y, ("log", x))
        case "min", [x, y]:
            return _negative(_in_order("max", _negative(x), _negative(y)))
    return _in_order(kind, *operands)


def _constant(value: Fraction | int) -> Tree:
    return "line", Fraction(value), Fraction(0)


def _in_order(kind: str, *operands: Tree) -> Tree:
    """So that a symmetric weight equals its mirror image."""
    return kind, *sorted(operands, key=repr)


def _negative(x: Tree) -> Tree:
    return _product(_constant(-1), x)


def _sum(x: Tree, y: Tree) -> Tree:
    return ("line", x[1] + y[1], x[2] + y[2]) if x[0] == y[0] == "line" else _in_order("+", x, y)


def _product(x: Tree, y: Tree) -> Tree:
    if x[0] == y[0] == "line" and not (x[2] and y[2]):
        return "line", x[1] * y[1], x[1] * y[2] + x[2] * y[1]
    if x[0] == y[0] == "^" and x[2] == y[2] > 0 and x[2].denominator > 1:  # √x·√y can be exact only as √(xy)
        return _power(_product(x[1], y[1]), x[2])
    return _in_order("*", x, y)


def _power(x: Tree, k: Fraction) -> Tree:
    if abs(k) > 1000:
        raise ValueError("a power in a weight must lie between -1000 and 1000")
    if x[0] == "line" and x[1] and not x[2] and k.denominator == 1 and abs(k) * len(str(x[1])) < 400:
        return _constant(x[1] ** int(k))
    if x[0] == "line" and k % 2 == 0 and x[2] < 0:
        x = _negative(x)
    return x if k == 1 else ("^", x, k)


ITSELF, MIRRORED = ("line", Fraction(0), Fraction(1)), ("line", Fraction(1), Fraction(-1))
_NAMED = {"1": "one", "F": "F", "1-F": "1-F", "sqrt(F*(1-F))": "sd"}


def spelling_of(text: str) -> str:
    """A formula that is plainly a named weight gets that name."""
    tree, spelt = parsed(text)
    plain = simplified(tree, None, ITSELF)
    return next(
        (name for other, name in _NAMED.items() if simplified(parsed(other)[0], None, ITSELF) == plain), spelt
    )
