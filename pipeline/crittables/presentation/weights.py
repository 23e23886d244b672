"""A weight's formula in LaTeX. It is written from the parsed tree, so no text of the user's gets through."""

from crittables.distributions.weights.formula import Tree, parsed

_BINDING = {"+": 1, "-": 1, "negative": 1, "*": 2, "/": 3, "^": 3}  # all else binds more tightly


def weight_in_latex(text: str, f: str) -> str:
    """With `f` in place of F."""

    def operand(tree: Tree, least: int) -> str:
        is_a_product = tree[0] == "number" and "e" in tree[1]
        is_loose = (2 if is_a_product else _BINDING.get(tree[0], 4)) < least
        return rf"\left({written(tree)}\right)" if is_loose else written(tree)

    def written(tree: Tree) -> str:
        match tree:
            case "number", digits:
                mantissa, _, exponent = digits.partition("e")
                return rf"{mantissa} \cdot 10^{{{exponent}}}" if exponent else str(mantissa)
            case "negative", x:
                return f"-{operand(x, 2)}"
            case "+" | "-" as sign, x, y:
                return f"{written(x)} {sign} {operand(y, 2)}"
            case "*", x, y:
                second = operand(y, 2)
                return (
                    operand(x, 2)
                    + (r" \cdot " if second[0] in "0123456789." or y[0] == "/" else " ")
                    + second
                )
            case "/", x, y:
                return rf"\frac{{{written(x)}}}{{{written(y)}}}"
            case "^", x, y:
                return f"{{{operand(x, 4)}}}^{{{written(y)}}}"
            case "sqrt", x:
                return rf"\sqrt{{{written(x)}}}"
            case (name,):
                return f if name == "F" else "n"
        return rf"\{tree[0]}\left({', '.join(map(written, tree[1:]))}\right)"

    return written(parsed(text)[0])
