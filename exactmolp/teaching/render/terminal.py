"""Text for a terminal. rich wraps it and lays out the tables."""

import io
import os

from rich import box, table, text
from rich.console import Console
from rich.padding import Padding

from exactmolp.reports.columns import WIDTH
from exactmolp.teaching.document import GAP, Document, Figure, Heading, Paragraph, Table
from exactmolp.teaching.render.columns import shared_widths
from exactmolp.teaching.text import Boxed, Math, Span, Text, glued, plain

# A space at which rich does not break. Names cannot hold it, because it is not printable.
_GLUE = "\ue000"
_RULES = box.Box("    \n    \n ── \n    \n ── \n ── \n    \n    \n")


def terminal_text(document: Document, width: int = WIDTH, styled: bool = False) -> str:
    output = io.StringIO()
    console = Console(
        file=output,
        width=width,
        height=25,
        color_system="standard" if styled and os.environ.get("TERM") != "dumb" else None,
        force_terminal=styled,
        force_jupyter=False,
        legacy_windows=False,
    )
    if document.title:
        _underlined(console, document.title, "═")
    for block in document.blocks:
        if isinstance(block, Heading):
            console.print("\n" * (block.level == 1))
            _underlined(console, block.text, "━" if block.level == 1 else "╌")
        elif isinstance(block, Paragraph):
            console.print()
            _paragraph(console, block)
        elif isinstance(block, Table):
            console.print()
            console.print(Padding(_table(block, width - GAP), (0, 0, 0, GAP), expand=False))
    if any(isinstance(block, Figure) for block in document.blocks):
        console.print(text.Text("\nSaved as .html, .tex or .md, this solution has pictures too."))
    lines = output.getvalue().replace(_GLUE, " ").split("\n")
    return "\n".join(map(str.rstrip, lines)).strip("\n")


def _underlined(console: Console, title: Text, stroke: str) -> None:
    line = _text(title)
    console.print(line, style="bold")
    console.print(text.Text(stroke * min(line.cell_len, console.width)))


def _paragraph(console: Console, paragraph: Paragraph) -> None:
    margin = "│ " * paragraph.is_remark
    for line in _text(paragraph.text).wrap(console, console.width - len(margin), overflow="fold"):
        line.rstrip()
        console.print(text.Text(margin) + line)


def _table(source: Table, width: int) -> table.Table:
    rows = [list(map(_text, row)) for row in source.rows]
    header = list(map(_text, source.header)) or [text.Text()] * len(source.align)
    natural = [max(cell.cell_len for cell in column) for column in zip(header, *rows, strict=True)]
    laid_out = table.Table(
        box=_RULES,
        show_header=bool(source.header),
        show_edge=False,
        pad_edge=False,
        padding=(0, 1, 0, 0),
    )
    widths = shared_widths(natural, width - GAP * (len(natural) - 1))
    for title, align, share in zip(header, source.align, widths, strict=True):
        laid_out.add_column(
            title, justify="left" if align == "l" else "right", overflow="fold", width=share
        )
    for k, row in enumerate(rows):
        laid_out.add_row(*row, end_section=k + 1 in source.rules)
    return laid_out


def _text(source: Text) -> text.Text:
    return text.Text.assemble(*((_span(s), "bold reverse" * isinstance(s, Boxed)) for s in source))


def _span(span: Span) -> str:
    if isinstance(span, Math):
        return "".join(
            glued(part, span, _GLUE) if isinstance(part, str) else plain((part,))
            for part in span.spans
        )
    return plain((span,)).replace(" ", _GLUE) if isinstance(span, Boxed) else plain((span,))
