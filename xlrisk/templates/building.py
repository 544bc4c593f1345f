"""From a book's design to the file that users open, with the values stored in it."""

import re
from collections.abc import Mapping
from xml.sax.saxutils import escape, unescape

from xlrisk.errors import CommandError
from xlrisk.files.archives import pack, unpack
from xlrisk.hosts.embedded import Recalculation, recalculate
from xlrisk.templates.kit import Book
from xlrisk.templates.registry import design

_CHART_SOURCE = re.compile(r"<c:(num|str)Ref><c:f>(.*?)</c:f>.*?</c:\1Ref>")
# A spare cell of an array formula. With no style it says nothing, and a long table has 250,000.
_SPARE_CELL = re.compile(rb'<c r="\w+" t="str"><v></v></c>')
_EMPTY_ROW = re.compile(rb'<row r="\d+"></row>')


def build(name: str) -> bytes:
    """The finished workbook. The same code on the same machine gives the same bytes."""
    return with_values(design(name), name)


def with_values(book: Book, name: str) -> bytes:
    found = recalculate(pack(_with_formulas(unpack(book.close()), book.stand_ins)))
    if problems := [*found.refusals, *found.uncomputed]:
        raise CommandError(f"{name}: {problems[0].cell}: {problems[0].explanation}")
    originals = {stand_in: formula for formula, stand_in in book.stand_ins.items()}
    parts = _with_formulas(unpack(found.stored()), originals)
    for part, content in parts.items():
        if part.startswith("xl/charts/chart"):
            parts[part] = _with_chart_values(content.decode(), found).encode()
        elif part.startswith("xl/worksheets/sheet"):
            parts[part] = _EMPTY_ROW.sub(b"", _SPARE_CELL.sub(b"", content))
    return pack(parts)


def _with_formulas(parts: dict[str, bytes], replacements: Mapping[str, str]) -> dict[str, bytes]:
    for pair in replacements.items():
        old, new = (f"<f>{escape(formula.removeprefix('='))}</f>".encode() for formula in pair)
        parts = {part: content.replace(old, new) for part, content in parts.items()}
    return parts


def _with_chart_values(chart: str, found: Recalculation) -> str:
    """A chart holds its own copy of its cells, which is all that a preview shows."""

    def source(match: re.Match[str]) -> str:
        block = found.value(unescape(match[2]))
        cells = [cell for row in block for cell in row] if isinstance(block, list) else [block]
        is_label = chart.endswith("<c:cat>", 0, match.start()) and isinstance(cells[0], str)
        kind = "str" if is_label else "num"
        points = "".join(
            f'<c:pt idx="{index}"><c:v>{escape(str(cell))}</c:v></c:pt>'
            for index, cell in enumerate(cells)
            if isinstance(cell, float) or (is_label and cell)
        )
        cache = f'<c:{kind}Cache><c:ptCount val="{len(cells)}"/>{points}</c:{kind}Cache>'
        return f"<c:{kind}Ref><c:f>{match[2]}</c:f>{cache}</c:{kind}Ref>"

    return _CHART_SOURCE.sub(source, chart)
