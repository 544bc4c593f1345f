"""From an .xlsx file to a Workbook."""

import math
import re
from pathlib import Path

from xlrisk.cells.values import CellError
from xlrisk.hosts.xlsx.addresses import (
    LAST_COLUMN,
    LAST_ROW,
    Area,
    AreaIndex,
    Cell,
    column_number,
)
from xlrisk.hosts.xlsx.dates import date_styles, serial_number
from xlrisk.hosts.xlsx.package import (
    MEGABYTE,
    Package,
    UnreadableError,
    local_name,
    read_file,
    refusing_unreadable,
    xml_parser,
)
from xlrisk.hosts.xlsx.size_limits import SizeCounter
from xlrisk.hosts.xlsx.workbook import (
    ExcelTable,
    Formula,
    FormulaType,
    Progress,
    Sheet,
    Value,
    Workbook,
    no_progress,
)

_TRUE = ("1", "true")
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")


def read_workbook(source: Path | str | bytes, progress: Progress = no_progress) -> Workbook:
    """Raises CommandError, in one line, for a file that cannot be read."""
    with refusing_unreadable("the workbook" if isinstance(source, bytes) else str(source)):
        return _read(source if isinstance(source, bytes) else read_file(Path(source)), progress)


def _read(content: bytes, progress: Progress) -> Workbook:
    package = Package(content)
    main = next(iter(package.related("", "officeDocument").values()), None)
    if main is None or (root := package.tree(main)).tag != "workbook":
        raise UnreadableError("it is not an .xlsx workbook")
    if any(e.get("fullPrecision", "1") not in _TRUE for e in root.iterfind("calcPr")):
        raise UnreadableError(
            'it is set to "precision as displayed", which rounds every result; turn that off'
        )
    parts = package.related(main, "worksheet")
    tabs = [(_unescaped(e.attrib["name"]), e.attrib["id"]) for e in root.iterfind("sheets/sheet")]
    book = Workbook(content, {name: Sheet(name, parts[key]) for name, key in tabs if key in parts})
    if not book.sheets:
        raise ValueError("it has no worksheet")
    if len(set(parts.values())) < len(book.sheets):
        raise ValueError("two sheets share one part")
    book.dates_from_1904 = any(e.get("date1904") in _TRUE for e in root.iterfind("workbookPr"))
    for name in root.iterfind("definedNames/definedName"):
        scope = tabs[int(name.attrib["localSheetId"])][0] if "localSheetId" in name.attrib else None
        definitions = book.names.setdefault(name.attrib["name"].casefold(), {})
        definitions[scope] = _unescaped(name.text or "#REF!")
    # So that a file over a limit is refused now, and not after half a minute of reading.
    first_count = SizeCounter()
    for sheet in book.sheets.values():
        first_count.count_unparsed(package.pieces(sheet.part))
    _Reader(package, book, progress).read_cells(main)
    for sheet in book.sheets.values():
        for part in package.related(sheet.part, "table").values():
            table = _read_table(package, part, sheet.name)
            book.tables[table.name.casefold()] = table
    return book


def _read_table(package: Package, part: str, sheet: str) -> ExcelTable:
    root = package.tree(part)
    return ExcelTable(
        root.attrib["displayName"],
        Area.parse(sheet, root.attrib["ref"]),
        tuple(_unescaped(e.attrib["name"]) for e in root.iterfind("tableColumns/tableColumn")),
        int(root.get("headerRowCount", "1")),
        int(root.get("totalsRowCount", "0")),
    )


def _unescaped(text: str) -> str:
    if "_x" not in text:
        return text
    halves = _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text)
    return halves.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def _clear_arrays(sheet: Sheet) -> None:
    """In the file, all but the first cell of an array formula look like constants."""
    taken: AreaIndex[Area] = AreaIndex()
    for formula in sheet.formulas:
        if other := taken.first(formula.area):
            raise ValueError(f"{formula.area} lies inside the array formula {other.address}")
        if formula.area.size > 1:
            taken.add(formula.area, formula.area)
            sheet.constants.clear(formula.area)


class _Reader:
    """Streams the shared strings and the sheets, which can be too large to hold as trees."""

    _sheet: Sheet

    def __init__(self, package: Package, book: Workbook, progress: Progress) -> None:
        self._package, self._book, self._progress = package, book, progress
        self._strings: list[str] = []
        self._date_styles = date_styles(package)
        self._counter = SizeCounter()
        self._row = self._column = self._reach = 0
        self._row_label = ""
        self._values: list[Value] = []
        self._cell: dict[str, str] | None = None
        self._is_formula = False
        self._formula: dict[str, str] = {}
        self._shared: dict[str, Formula] = {}
        self._content = ""
        self._characters: list[str] = []
        self._in_phonetic_guide = False

    def read_cells(self, main: str) -> None:
        for part in self._package.related(main, "sharedStrings").values():
            self._parse(part, "reading the texts")
        for sheet in self._book.sheets.values():
            self._sheet, self._row, self._shared = sheet, 0, {}
            self._parse(sheet.part, f"reading sheet {sheet.name}")
            _clear_arrays(sheet)

    def _parse(self, part: str, activity: str) -> None:
        parser = xml_parser()
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = self._characters.append
        for done, piece in enumerate(self._package.pieces(part)):
            self._progress(f"{activity}, {done * MEGABYTE / self._package.size(part):.0%}")
            parser.Parse(piece)
        parser.Parse(b"", True)

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        self._characters.clear()
        if tag == "v":  # Half of all tags.
            return
        if ":" in tag:
            tag = local_name(tag)
        if tag == "c":
            self._start_cell(attributes)
        elif tag == "row":
            self._start_row(attributes)
        elif tag == "f":
            self._formula = attributes
        elif tag == "si":
            self._content = ""
        elif tag == "rPh":
            self._in_phonetic_guide = True
        elif tag == "mergeCell":
            self._sheet.merged.append(Area.parse(self._sheet.name, attributes["ref"]))

    def _end(self, tag: str) -> None:
        if ":" in tag:
            tag = local_name(tag)
        if tag == "v" or (tag == "t" and not self._in_phonetic_guide):
            self._content += "".join(self._characters)
        elif tag == "c" and self._cell is not None:
            self._end_cell(self._cell.get("t", "n"))
        elif tag == "f" and self._cell is not None:  # Outside a cell it is a rule of a format.
            self._end_formula(_unescaped("".join(self._characters)), "cm" in self._cell)
        elif tag == "si":
            self._counter.add_cells(1)
            self._strings.append(_unescaped(self._content))
        elif tag == "rPh":
            self._in_phonetic_guide = False

    def _start_row(self, attributes: dict[str, str]) -> None:
        row = int(attributes.get("r", self._row + 1))
        if not self._row < row <= LAST_ROW:
            raise ValueError(f"row {row} is out of place")
        self._row, self._row_label, self._column, self._reach = row, str(row), 0, 0
        self._values = self._sheet.constants.rows[row] = []
        if attributes.get("hidden") in _TRUE:
            self._sheet.hidden_rows.add(self._row)

    def _start_cell(self, attributes: dict[str, str]) -> None:
        address = attributes.get("r")
        column = (
            column_number(address.removesuffix(self._row_label)) if address else self._column + 1
        )
        if not (self._row and self._column < column <= LAST_COLUMN):
            raise ValueError(f"a cell of row {self._row} is out of place")
        self._cell, self._column, self._content, self._is_formula = attributes, column, "", False
        if attributes.get("s") in self._date_styles:
            self._sheet.dated_rows.setdefault(column, []).append(self._row)

    def _end_cell(self, kind: str) -> None:
        self._cell = None
        if self._is_formula or not (self._content or kind in ("str", "inlineStr")):
            return
        blanks = self._column - 1 - len(self._values)
        self._counter.add_cells(blanks + 1)
        if blanks:
            self._values.extend([None] * blanks)
        self._values.append(self._value(kind, self._content))

    def _value(self, kind: str, text: str) -> Value:
        if kind == "n":
            number = float(text)
            return number if math.isfinite(number) else CellError("#NUM!")
        if kind == "s":
            if "-" in text:
                raise ValueError(f"there is no text {text}")
            return self._strings[int(text)]
        if kind == "b":
            return text.strip() in _TRUE
        if kind == "e":
            return CellError(text)
        if kind == "d":
            return serial_number(text, self._book)
        return _unescaped(text)

    def _end_formula(self, text: str, spills: bool) -> None:
        area = Cell(self._sheet.name, self._row, self._column).area
        kind = self._formula.get("t")
        if kind in ("array", "dataTable"):
            area = Area.parse(area.sheet, self._formula.get("ref", area.address))
            if (area.top, area.left) != (self._row, self._column):
                raise ValueError(f"the array formula {area} is out of place")
            array = FormulaType.DYNAMIC if spills else FormulaType.ARRAY
            formula = Formula(area, text, array if kind == "array" else FormulaType.WHAT_IF)
        elif text:
            formula = Formula(area, text)
            if kind == "shared":
                self._shared[self._formula["si"]] = formula
        elif kind == "shared":
            original = self._shared[self._formula["si"]]
            shift = area.top - original.area.top, area.left - original.area.left
            formula = Formula(area, original.text, shift=shift)
        else:
            return  # Excel marks the other cells of a volatile array with an empty formula.
        # Each row is kept from column A, so the blanks to the left count too.
        cells = area.shape[0] * area.right if area.size > 1 else area.right - self._reach
        self._counter.add_cells(cells)
        self._counter.add_formulas(1)
        self._reach = area.left
        self._sheet.formulas.append(formula)
        self._is_formula = True
