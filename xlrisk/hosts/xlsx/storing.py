"""Fresh values patched into the XML of the sheets. Every other byte stays as it was."""

import codecs
import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from xml.sax.saxutils import escape

from xlrisk.cells.values import CellError
from xlrisk.hosts.xlsx.addresses import Area, column_letters, column_number
from xlrisk.hosts.xlsx.package import Package, refusing_unreadable
from xlrisk.hosts.xlsx.workbook import Value, ValueRows, Workbook

# Excel's newer errors are stored as #VALUE!, with their details in other parts.
_STORABLE_ERRORS = ("#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A")
_NOT_XML = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


def _element(tag: str) -> re.Pattern[str]:
    return re.compile(
        rf"""<(?P<tag>(?P<prefix>(?:[\w.-]+:)?){tag})
        (?P<attributes>(?:\s+[\w:.-]+\s*=\s*(?:"[^"]*"|'[^']*'))*+)\s*
        (?:/>|>(?P<body>.*?)</(?P=tag)\s*>)""",
        re.VERBOSE | re.DOTALL,
    )


_DATA, _ROW, _CELL, _FORMULA, _VALUE, _DIMENSION = map(
    _element, ("sheetData", "row", "c", "f", "(?:v|is)", "dimension")
)


def with_stored_values(
    book: Workbook,
    sheet_values: Mapping[str, ValueRows],
    filled: Mapping[Area, Area],
    changed: Sequence[Area],
) -> bytes:
    """`filled` maps each formula's range in the file to the range that it fills now."""
    with refusing_unreadable("the workbook"):
        package = Package(book.content)
        parts = {}
        for name, sheet in book.sheets.items():
            own = {old: new for old, new in filled.items() if old.sheet == name}
            inputs = [area for area in changed if area.sheet == name]
            if own or inputs:
                parts[sheet.part] = _Patch(sheet_values[name], own, inputs).apply(
                    package, sheet.part
                )
        return package.with_parts(parts)


def _attribute(name: str) -> str:
    return rf"""\s+{name}\s*=\s*["']([^"']*)["']"""


def _get(attributes: str, name: str) -> str | None:
    match = re.search(_attribute(name), attributes)
    return match and match[1]


def _set(attributes: str, name: str, value: str | None) -> str:
    setting = "" if value is None else f' {name}="{value}"'
    changed, count = re.subn(_attribute(name), setting, attributes)
    return changed if count else attributes + setting


def _xml(tag: str, attributes: str, body: str | None) -> str:
    return f"<{tag}{attributes}>{body}</{tag}>" if body else f"<{tag}{attributes}/>"


def _text(text: str) -> str:
    return escape(_NOT_XML.sub(lambda match: f"_x{ord(match[0]):04X}_", text))


def _outside_comments(
    pattern: re.Pattern[str], xml: str, span: tuple[int, int]
) -> Iterator[re.Match[str]]:
    if xml.find("<!--", *span) < 0:
        return pattern.finditer(xml, *span)
    either = re.compile(f"<!--.*?-->|{pattern.pattern}", pattern.flags)
    return (match for match in either.finditer(xml, *span) if match["tag"])


def _merged(
    xml: str,
    span: tuple[int, int],
    pattern: re.Pattern[str],
    number_of: Callable[[str], int],
    wanted: Sequence[int],
    rewrite: Callable[[int, str, str], str],
) -> Iterator[str]:
    """The rows or cells in `span`, with the wanted ones rewritten, or added in their place."""
    waiting = sorted(wanted, reverse=True)
    number, end = 0, span[0]
    for match in _outside_comments(pattern, xml, span):
        label = _get(match["attributes"], "r")
        number = number_of(label) if label else number + 1
        yield xml[end : match.start()]
        end = match.end()
        while waiting and waiting[-1] < number:
            yield rewrite(waiting.pop(), "", "")
        if waiting and waiting[-1] == number:
            yield rewrite(waiting.pop(), match["attributes"], match["body"] or "")
        else:
            yield match[0]
    for number in reversed(waiting):
        yield rewrite(number, "", "")
    yield xml[end : span[1]]


class _Patch:
    def __init__(
        self, value_rows: ValueRows, filled: Mapping[Area, Area], inputs: Sequence[Area]
    ) -> None:
        self._value_rows, self._prefix = value_rows, ""
        self._areas = [*filled, *filled.values(), *inputs]
        self._resized = {(old.top, old.left): new for old, new in filled.items() if old != new}
        self._inputs = {(cell.row, cell.column) for area in inputs for cell in area.cells()}
        self._columns: dict[int, set[int]] = defaultdict(set)
        for area in self._areas:
            for row in range(area.top, area.bottom + 1):
                self._columns[row].update(range(area.left, area.right + 1))

    def apply(self, package: Package, part: str) -> Iterator[bytes]:
        """The patched sheet in pieces, as each whole copy of a large one takes much memory."""
        encoding = _encoding(next(package.pieces(part)))
        xml = package.read(part).decode(encoding)
        yield from codecs.iterencode(self._sheet(xml), encoding, "xmlcharrefreplace")

    def _sheet(self, xml: str) -> Iterator[str]:
        data = _DATA.search(xml)
        if data is None:
            raise ValueError("a sheet has no cells")
        self._prefix = data["prefix"]
        yield _DIMENSION.sub(self._dimension, xml[: data.start()], 1)
        yield f"<{data['tag']}{data['attributes']}>"
        yield from _merged(xml, data.span("body"), _ROW, int, list(self._columns), self._row)
        yield f"</{data['tag']}>{xml[data.end() :]}"

    def _dimension(self, match: re.Match[str]) -> str:
        stated = grown = Area.parse("", _get(match["attributes"], "ref") or "A1")
        for area in self._areas:
            grown = grown.joined(area)
        return match[0] if grown == stated else _xml(match["tag"], f' ref="{grown.address}"', None)

    def _row(self, row: int, attributes: str, body: str) -> str:
        columns = self._columns[row]
        spans = [int(edge) for edge in re.findall("[0-9]+", _get(attributes, "spans") or "")]
        if spans and not min(spans) <= min(columns) <= max(columns) <= max(spans):
            attributes = _set(attributes, "spans", None)
        cells = _merged(
            body,
            (0, len(body)),
            _CELL,
            lambda address: column_number(address.rstrip("0123456789")),
            list(columns),
            lambda column, *parts: self._cell(row, column, *parts),
        )
        return _xml(f"{self._prefix}row", _set(attributes, "r", str(row)), "".join(cells))

    def _cell(self, row: int, column: int, attributes: str, body: str) -> str:
        value = self._value_rows.get(row, column)
        kind, stored = self._stored(value, (row, column) in self._inputs)
        attributes = attributes or f' r="{column_letters(column)}{row}"'
        attributes = _set(attributes, "t", kind)
        if "vm" in attributes:  # the details of the old value
            attributes = _set(attributes, "vm", None)
        formula, rest = "", _VALUE.sub("", body)
        if match := _FORMULA.search(rest):
            formula, rest = match[0], rest[match.end() :]
            settings = match["attributes"]
            if area := self._resized.get((row, column)):
                settings = _set(settings, "ref", area.address)
            if value is None:  # Ask the spreadsheet program to compute it.
                settings = _set(settings, "ca", "1")
            if settings != match["attributes"]:
                formula = _xml(match["tag"], settings, match["body"])
        return _xml(f"{self._prefix}c", attributes, formula + stored + rest)

    def _stored(self, value: Value, is_input: bool) -> tuple[str | None, str]:
        """The cell's type, and the element that holds its value."""
        prefix = self._prefix
        if value is None:
            return None, ""
        if isinstance(value, CellError):
            kind, text = "e", value if value in _STORABLE_ERRORS else "#VALUE!"
        elif isinstance(value, bool):
            kind, text = "b", str(int(value))
        elif not isinstance(value, str):
            return None, _xml(f"{prefix}v", "", repr(value + 0.0).removesuffix(".0"))
        elif is_input:
            inline = _xml(f"{prefix}t", ' xml:space="preserve"', _text(value))
            return "inlineStr", _xml(f"{prefix}is", "", inline)
        else:
            kind, text = "str", _text(value)
        space = ' xml:space="preserve"' if text != text.strip() else ""
        return kind, f"<{prefix}v{space}>{text}</{prefix}v>"


def _encoding(content: bytes) -> str:
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    declared = re.match(rb"""<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""", content)
    return declared[1].decode() if declared else "utf-8"
