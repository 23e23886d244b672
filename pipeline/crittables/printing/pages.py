"""A table as a web page that stands alone, or as a PDF handout. Both templates get it as plain data."""

import json
from collections.abc import Mapping
from typing import Any

from crittables.common.resources import resource
from crittables.printing.grid import Block, Printout

# In digits: a word processor's page at 11 points, and A4 at 10.
_ROOM_IN_HTML, _ROOM_IN_PDF = 80, 100
_FIGURE_SPACE = "\u2007"


def _panel(panel: Block) -> dict[str, Any]:
    rows = [
        [
            row.label,
            [[_FIGURE_SPACE * indent + each.number, each.mark, each.tail] for indent, each in entries],
        ]
        for row, entries in panel.lines()
    ]
    lines = panel.heading_lines(compact=True)
    return {"down": panel.down, "headings": lines, "rows": rows, "body_rows": panel.body_rows}


def _data(printout: Printout, room: float) -> dict[str, Any]:
    blocks = [
        {"heading": printout.heading(block), "panels": list(map(_panel, block.panels(room)))}
        for block in printout.blocks
    ]
    title = printout.caption or printout.title
    return {"title": title, "is_ours": not printout.caption, "blocks": blocks, "notes": printout.notes}


def as_html(printout: Printout) -> str:
    from jinja2 import StrictUndefined, Template

    source = resource("site/templates/handout.html").read_text(encoding="utf-8")
    template: Template = Template(source, autoescape=True, undefined=StrictUndefined, trim_blocks=True)
    return template.render(_data(printout, _ROOM_IN_HTML)) + "\n"


def as_pdf(printout: Printout) -> bytes:
    return typeset("handout", _data(printout, _ROOM_IN_PDF) | {"formula": printout.formula})


def typeset(template: str, data: Mapping[str, Any]) -> bytes:
    """The template reads the data as JSON, so no user's text is ever taken for code."""
    import typst

    folder = resource("site/templates/book")
    pdf = typst.compile(
        str(folder / f"{template}.typ"),
        root=str(folder),
        ignore_system_fonts=True,
        sys_inputs={"data": json.dumps(data)},
        pdf_tags=False,
    )
    assert isinstance(pdf, bytes)
    return pdf
