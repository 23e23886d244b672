"""A figure as the bytes of a file, the same on every run."""

import io
import warnings

import matplotlib as mpl
from matplotlib.figure import Figure

_UNDATED = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}


@mpl.rc_context(
    {"svg.hashsalt": "crittables", "text.parse_math": False, "axes.formatter.use_mathtext": False}
)
def render(figure: Figure, suffix: str) -> bytes:
    kind = suffix.lower().lstrip(".")
    buffer = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        figure.savefig(buffer, format=kind, dpi=150, metadata=_UNDATED.get(kind))
    return buffer.getvalue()
