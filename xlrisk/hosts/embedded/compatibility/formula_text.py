"""FORMULATEXT and ISFORMULA, which ask about the sheet, of which the engine has only the values."""

import re

from xlrisk.hosts.embedded.compatibility.functions import FLAGS
from xlrisk.hosts.embedded.terms import Term
from xlrisk.hosts.xlsx.addresses import Area
from xlrisk.hosts.xlsx.formulas.syntax import UncomputableError, as_copied
from xlrisk.hosts.xlsx.workbook import Formula, FormulaType, Workbook

ABOUT_FORMULAS = ("FORMULATEXT", "ISFORMULA")
_MOST_CELLS = 20_000
_PREFIX = re.compile(r'("[^"]*")|_xl(?:fn|ws|pm)\.')


def about_formulas(function: str, area: Area, book: Workbook) -> Term:
    """The answer as a constant. It reads no value, so a formula may ask about its own cell."""
    if area.size > (1 if function == "FORMULATEXT" else _MOST_CELLS):
        raise UncomputableError(f"the embedded engine's {function} takes no range this large")
    formulas = [f for f in book.sheets[area.sheet].formulas if f.area.overlaps(area)]
    if function == "FORMULATEXT":
        return Term('"' + _shown(formulas[0]).replace('"', '""') + '"' if formulas else "NA()")
    held = [["0"] * area.shape[1] for _ in range(area.shape[0])]
    for block in (formula.area for formula in formulas):
        for row in range(max(block.top, area.top), min(block.bottom, area.bottom) + 1):
            for column in range(max(block.left, area.left), min(block.right, area.right) + 1):
                held[row - area.top][column - area.left] = "1"
    # As one text, since an array constant of this size would be too long for the engine.
    text = ";".join(map("".join, held))
    return Term(f'{FLAGS}("{text}")', area.size > 1)


def _shown(formula: Formula) -> str:
    text = "=" + _PREFIX.sub(r"\1", as_copied(formula.text, formula.shift)).removeprefix("=")
    return f"{{{text}}}" if formula.kind is FormulaType.ARRAY else text
