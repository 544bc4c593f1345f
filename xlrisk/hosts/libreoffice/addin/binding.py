"""Making a workbook's formulas call this add-in, under the plain names that Excel reads.

LibreOffice 7.4 leaves a plain name in an .xlsx file unbound, and no version binds Excel's
`[1]!NAME` or `_xldudf_NAME`. Entering the text again binds a formula, but to a long name with our
service in front, which 7.4 also saves. Setting its tokens binds it to the plain name. On their way
through UNO tokens lose table references and error constants, and the texts of an array constant
stop being equal to any other. So those formulas get the long name.
"""

from __future__ import annotations

import contextlib
from collections.abc import Iterator
from typing import Any, Union

from com.sun.star.lang import IllegalArgumentException

from .formulas import bound_name, find_calls, has_text_array, with_bound_names
from .settings import FUNCTIONS
from .sheets import array_of, calling_cells

# The operation code of a token that is a value or a reference.
_PUSH = 0


class CellFormula:
    """The formula of a cell, or of the array that starts there."""

    def __init__(self, cell: Any) -> None:
        self._cell = cell
        self._array = array_of(cell) if cell.getFormula().startswith("{") else None

    def text(self) -> str:
        return self._cell.getFormula()[1:-1] if self._array else self._cell.getFormula()

    def set_text(self, text: str) -> None:
        (self._array.setArrayFormula if self._array else self._cell.setFormula)(text)

    def tokens(self) -> Any:
        return self._cell.getTokens()

    def set_tokens(self, tokens: Any) -> None:
        (self._array.setArrayTokens if self._array else self._cell.setTokens)(tokens)


class _NamedFormula:
    """The formula behind a defined name."""

    def __init__(self, named: Any) -> None:
        self.text, self.set_text = named.getContent, named.setContent
        self.tokens, self.set_tokens = named.getTokens, named.setTokens


Formula = Union[CellFormula, _NamedFormula]


def named_formulas(document: Any) -> list[Formula]:
    return [
        _NamedFormula(owner.NamedRanges.getByName(name))
        for owner in (document, *document.getSheets())
        for name in owner.NamedRanges.getElementNames()
    ]


def xlrisk_formulas(document: Any) -> list[Formula]:
    """The formulas that call xlrisk: first those of defined names, then those of cells."""
    named, sheets = named_formulas(document), document.getSheets()
    return [
        *(formula for formula in named if find_calls(formula.text(), FUNCTIONS)),
        *(CellFormula(cell) for sheet in sheets for cell, _ in calling_cells(sheet)),
    ]


def bind(document: Any, formulas: list[Formula]) -> bool:
    """Bind those of a document's formulas that need it. Returns whether there were any."""
    pending = [f for f in formulas if f.text() != with_bound_names(f.text(), FUNCTIONS)]
    if pending:
        external = document.createInstance("com.sun.star.sheet.FormulaOpCodeMapper").OpCodeExternal
        with _unnoticed(document), _unprotected(document):
            for formula in pending:
                _bind(formula, external)
    return bool(pending)


def _bind(formula: Formula, external: int) -> None:
    text = formula.text()
    if not has_text_array(text):
        tokens = formula.tokens()
        for token, call in zip(filter(_is_call, tokens), find_calls(text, FUNCTIONS)):
            token.OpCode, token.Data = external, bound_name(call, FUNCTIONS)
        formula.set_tokens(tokens)
    wanted = with_bound_names(text, FUNCTIONS)
    if formula.text() != wanted:
        formula.set_text(wanted)


def _is_call(token: Any) -> bool:
    is_name = token.OpCode != _PUSH and isinstance(token.Data, str)
    return is_name and bool(find_calls(f"{token.Data}()", FUNCTIONS))


@contextlib.contextmanager
def _unnoticed(document: Any) -> Iterator[None]:
    """Edit without computing, without a step to undo, and even if the file is read-only."""
    was_automatic = document.isAutomaticCalculationEnabled()
    was_editable = document.IsChangeReadOnlyEnabled
    document.IsChangeReadOnlyEnabled = True
    document.enableAutomaticCalculation(False)
    document.getUndoManager().lock()
    document.addActionLock()
    try:
        yield
    finally:
        document.removeActionLock()
        document.getUndoManager().unlock()
        document.enableAutomaticCalculation(was_automatic)
        document.IsChangeReadOnlyEnabled = was_editable


@contextlib.contextmanager
def _unprotected(document: Any) -> Iterator[None]:
    """Lift for a moment each protection that has no password, as it locks array formulas."""
    with contextlib.ExitStack() as restore:
        for sheet in document.getSheets():
            if sheet.isProtected():
                with contextlib.suppress(IllegalArgumentException):
                    sheet.unprotect("")
                    restore.callback(sheet.protect, "")
        yield
