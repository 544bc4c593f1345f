"""How one sheet looks: its print area, its hidden columns and the number format of each cell.

A calculation needs none of it, so it is read only for a sheet that is to be printed.
"""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from xlrisk.hosts.xlsx.addresses import LAST_COLUMN, LAST_ROW, Area, Cell
from xlrisk.hosts.xlsx.formulas.references import locate
from xlrisk.hosts.xlsx.package import Package, local_name, refusing_unreadable, xml_parser
from xlrisk.hosts.xlsx.styles import GENERAL, read_number_formats
from xlrisk.hosts.xlsx.workbook import Formula, FormulaType, Workbook

_LIST_ITEM = re.compile(r"(?:'[^']*'|[^,'])+")
_CONDITIONS = {
    "equal": "{cell}=({0})",
    "notEqual": "{cell}<>({0})",
    "lessThan": "{cell}<({0})",
    "lessThanOrEqual": "{cell}<=({0})",
    "greaterThan": "{cell}>({0})",
    "greaterThanOrEqual": "{cell}>=({0})",
    "between": "AND({cell}>=({0}),{cell}<=({1}))",
    "notBetween": "OR({cell}<({0}),{cell}>({1}))",
    "expression": "{0}",
}


class ConditionalFormat(NamedTuple):
    """`code` replaces a cell's number format where `condition`, written for the first, holds."""

    priority: int
    areas: list[Area]
    condition: str
    code: str

    def condition_at(self, cell: Cell) -> Formula | None:
        if not any(area.overlaps(cell.area) for area in self.areas):
            return None
        shift = cell.row - self.areas[0].top, cell.column - self.areas[0].left
        return Formula(cell.area, self.condition, FormulaType.ARRAY, shift)


@dataclass
class Appearance:
    """`formats` has the codes other than General, and `conditional` the strongest rule first."""

    formats: dict[Cell, str] = field(default_factory=dict)
    conditional: list[ConditionalFormat] = field(default_factory=list)
    hidden_columns: set[int] = field(default_factory=set)


def print_areas(book: Workbook, sheet: str) -> list[Area]:
    """The whole sheet if it has none, one that a formula sizes, or a single cell, which only
    serves to keep a sheet off the paper."""
    text = book.names.get("_xlnm.print_area", {}).get(sheet, "")
    try:
        areas = [locate(book, part) for part in _LIST_ITEM.findall(text) or [text]]
    except KeyError:
        areas = []
    is_set = sum(area.size for area in areas) > 1
    return areas if is_set else [Area(sheet, 1, 1, LAST_ROW, LAST_COLUMN)]


def read_appearance(book: Workbook, sheet: str) -> Appearance:
    with refusing_unreadable(f"the formats of sheet {sheet}"):
        package = Package(book.content)
        reader, parser = _Reader(package, sheet), xml_parser()
        parser.StartElementHandler, parser.EndElementHandler = reader.start, reader.end
        parser.CharacterDataHandler = reader.characters.append
        for piece in package.pieces(book.sheets[sheet].part):
            parser.Parse(piece)
    reader.found.conditional.sort()
    return reader.found


class _Reader:
    def __init__(self, package: Package, sheet: str) -> None:
        self.found = Appearance()
        self.characters: list[str] = []
        self._codes = read_number_formats(package)
        self._cell = Cell(sheet, 0, 0)
        self._areas: list[str] = []
        self._rule: dict[str, str] = {}
        self._formulas: list[str] = []

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = local_name(tag)
        sheet, row, column = self._cell
        self.characters.clear()
        if tag == "row":
            self._cell = Cell(sheet, int(attributes.get("r", row + 1)), 0)
        elif tag == "c":
            address = attributes.get("r")
            self._cell = (
                Area.parse(sheet, address).first if address else Cell(sheet, row, column + 1)
            )
            if (code := self._codes.of_cells.get(attributes.get("s", "0"), GENERAL)) != GENERAL:
                self.found.formats[self._cell] = code
        elif tag == "col" and attributes.get("hidden") in ("1", "true"):
            last = min(int(attributes["max"]), LAST_COLUMN)
            self.found.hidden_columns.update(range(max(int(attributes["min"]), 1), last + 1))
        elif tag == "conditionalFormatting":
            self._areas = attributes.get("sqref", "").split()
        elif tag == "cfRule":
            self._rule, self._formulas = attributes, []

    def end(self, tag: str) -> None:
        tag, rule = local_name(tag), self._rule
        if tag == "formula":
            self._formulas.append("".join(self.characters))
        elif tag == "cfRule" and (code := self._codes.of_conditions.get(rule.get("dxfId", ""))):
            form = _CONDITIONS.get(
                rule.get("operator", "") if rule["type"] == "cellIs" else rule["type"]
            )
            if form and self._areas:
                areas = [Area.parse(self._cell.sheet, address) for address in self._areas]
                condition = form.format(*self._formulas, cell=areas[0].first.address)
                priority = int(rule["priority"])
                self.found.conditional.append(ConditionalFormat(priority, areas, condition, code))
