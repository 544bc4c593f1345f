"""What happens when a workbook is opened or saved. Jobs.xcu lists the events."""

from __future__ import annotations

from typing import Any

import uno
import unohelper
from com.sun.star.frame import InfobarType
from com.sun.star.task import XJob

from .binding import bind, xlrisk_formulas
from .causes import UNPROTECT
from .comparisons import MISCOMPARISON, miscomparing_cells
from .formulas import SERVICE, WHY_WITHOUT_CELL
from .link import FIX_SAVED_FILE, WorkerError
from .settings import WORKER
from .sheets import calling_cells, place_of

# The document that was last recalculated on opening.
_recalculated = None


class Events(unohelper.Base, XJob):
    def __init__(self, context: Any) -> None:
        pass

    def execute(self, arguments: Any) -> None:
        environment = _by_name(_by_name(arguments)["Environment"])
        document = environment.get("Model")
        if document and document.supportsService("com.sun.star.sheet.SpreadsheetDocument"):
            _HANDLERS[environment["EventName"]](document)


def was_recalculated(document: Any) -> bool:
    return document.RuntimeUID == _recalculated


def _bind_and_recalculate(document: Any) -> None:
    global _recalculated
    formulas = xlrisk_formulas(document)
    if formulas:
        bind(document, formulas)
        document.calculateAll()
        _recalculated = document.RuntimeUID
        if document.isModified():
            document.setModified(False)


def _warn_of_wrong_cells(document: Any) -> None:
    if not was_recalculated(document) or _by_name(document.getArgs()).get("Hidden"):
        return
    for sheet in filter(lambda sheet: sheet.isProtected(), document.getSheets()):
        if not all(call.is_bound for _, calls in calling_cells(sheet) for call in calls):
            _warn(document, f"The password of {sheet.getName()} stops xlrisk; {UNPROTECT}.")
            return
    cells = miscomparing_cells(document)
    if cells:
        _warn(document, f"Check {', '.join(map(place_of, cells[:5]))}: {MISCOMPARISON}.")


def _bind_new_formulas(document: Any) -> None:
    if bind(document, xlrisk_formulas(document)):
        document.calculate()


def _fix_saved_file(document: Any) -> None:
    """Give plain names to the few formulas that binding could not."""
    url = document.getURL()
    is_excel_file = url.startswith("file:") and url.lower().endswith((".xlsx", ".xlsm", ".xltx"))
    if not (is_excel_file and _has_long_names(document)):
        return
    try:
        problem = WORKER.ask(FIX_SAVED_FILE, uno.fileUrlToSystemPath(url))
    except WorkerError as error:
        problem = str(error)
    if problem:
        _warn(document, f"Excel will not know some xlrisk formulas in the saved file: {problem}")


def _has_long_names(document: Any) -> bool:
    texts = (formula.text() for formula in xlrisk_formulas(document))
    return any(SERVICE.upper() in text or WHY_WITHOUT_CELL in text for text in texts)


def _warn(document: Any, text: str) -> None:
    window = document.getCurrentController()
    if window:
        if window.hasInfobar("xlrisk"):
            window.removeInfobar("xlrisk")
        window.appendInfobar("xlrisk", "xlrisk", text, InfobarType.WARNING, (), True)


def _by_name(pairs: Any) -> dict[str, Any]:
    return {pair.Name: pair.Value for pair in pairs}


_HANDLERS = {
    "OnLoadFinished": _bind_and_recalculate,
    "OnLoad": _warn_of_wrong_cells,
    "OnSave": _bind_new_formulas,
    "OnSaveAs": _bind_new_formulas,
    "OnCopyTo": _bind_new_formulas,
    "OnSaveDone": _fix_saved_file,
    "OnSaveAsDone": _fix_saved_file,
}
