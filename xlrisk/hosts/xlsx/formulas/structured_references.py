"""Structured references to Excel tables, such as Prices[[#All],[DAX]:[CAC]]."""

import re

from xlrisk.hosts.xlsx.addresses import Area
from xlrisk.hosts.xlsx.formulas.syntax import UncomputableError
from xlrisk.hosts.xlsx.workbook import ExcelTable

_ITEM = re.compile(r"\[((?:'.|[^\[\]'])*)\]", re.DOTALL)


def table_area(table: ExcelTable, selector: str, row: int) -> Area | None:
    """The cells selected by a formula in `row`, or None if the table has no such rows."""
    this_row = selector.startswith("@")
    selector = selector.removeprefix("@")
    items = [item for item in _ITEM.findall(selector) or [selector] if item]
    parts = [item.strip().lower() for item in items if item.startswith("#")]
    columns = [_column(table, item) for item in items if not item.startswith("#")]

    area = table.area
    data = range(area.top + table.header_rows, area.bottom - table.totals_rows + 1)
    spans = {
        "#all": range(area.top, area.bottom + 1),
        "#data": data,
        "#headers": range(area.top, data.start),
        "#totals": range(data.stop, area.bottom + 1),
        "#this row": range(row, row + (row in data)),
    }
    parts = ["#this row"] if this_row else parts or ["#data"]
    has_stray_words = _ITEM.search(selector) and _ITEM.sub("", selector).strip(",: ")
    if has_stray_words or not spans.keys() >= set(parts):
        raise UncomputableError(f"{table.name}[{selector}] is no part of a table")
    edges = [spans[part][end] for part in parts if spans[part] for end in (0, -1)]
    if not edges:
        return None
    left, right = min(columns, default=area.left), max(columns, default=area.right)
    return Area(area.sheet, min(edges), left, max(edges), right)


def _column(table: ExcelTable, item: str) -> int:
    heading = re.sub("'(.)", r"\1", item)
    headings = [column.casefold() for column in table.columns]
    for spelling in (heading, heading.strip()):
        if spelling.casefold() in headings:
            return table.area.left + headings.index(spelling.casefold())
    raise UncomputableError(f"the table {table.name} has no column {heading}")
