"""The object whose methods Calc calls as worksheet functions."""

from __future__ import annotations

import functools
import pickle
from typing import Any

import unohelper
from com.sun.star.lang import XServiceInfo
from org.xlrisk import XFunctions

from . import causes
from .arguments import dated_tables, possible_arguments
from .call_sites import during_call
from .first_cells import FirstCell
from .formulas import SERVICE, SERVICES
from .link import WorkerError
from .settings import FUNCTIONS, TEXT_FUNCTIONS, WORKER
from .sources import certain_first_cells
from .values import REFUSED, without_blank_end

# The functions that name cells in their results, and not only when they refuse.
_NAMING_CELLS = ("XLRISK_READ_TABLE",)


class Functions(unohelper.Base, XFunctions, XServiceInfo):
    def __getattr__(self, name: str) -> Any:
        if name not in FUNCTIONS:
            raise AttributeError(name)
        return functools.partial(_evaluate, name)

    def XLRISK_WHY(self, document: Any, trigger: Any) -> str:
        return causes.explain(document, trigger) if trigger else causes.latest()

    def XLRISK_WHY_LATEST(self, document: Any, trigger: Any) -> str:
        return causes.latest()

    def getImplementationName(self) -> str:
        return SERVICE

    def getSupportedServiceNames(self) -> tuple[str, ...]:
        return SERVICES

    def supportsService(self, name: str) -> bool:
        return name in SERVICES


def _evaluate(name: str, document: Any, *passed: Any) -> Any:
    with during_call():
        arguments = [without_blank_end(argument) for argument in passed]
        readings = possible_arguments(document, name, arguments)
        dated = dated_tables(document, name, arguments)
        calls = [[dated.get(i, value) for i, value in enumerate(reading)] for reading in readings]
        answers = [_ask(name, call, {}) for call in calls if name not in _NAMING_CELLS]
        first_cells = {}
        # Finding the addresses means reading the workbook's formulas, so only messages get them.
        if not answers or any(cause for _, cause in answers):
            first_cells = certain_first_cells(document, name, arguments)
            if not answers or first_cells:
                addresses = {i: _address(document, first) for i, first in first_cells.items()}
                answers = [_ask(name, call, addresses) for call in calls]
    rows = answers[0][0]
    # Compared as bytes, because an error value is a NaN.
    if any(pickle.dumps(other) != pickle.dumps(rows) for other, _ in answers[1:]):
        doubt = _ambiguity(name, readings)
        rows, answers = REFUSED, [(REFUSED, doubt)] * len(readings)
    for reading, (_, cause) in zip(readings, answers):
        if cause:
            causes.record(name, reading, cause, first_cells)
    # A refusal is no string, which Calc shows as #VALUE! too.
    return rows[0][0] if name in TEXT_FUNCTIONS and not answers[0][1] else rows


def _address(document: Any, first: FirstCell) -> tuple[str, int, int]:
    return document.getSheets().getByIndex(first.sheet).getName(), first.row + 1, first.column + 1


def _ask(name: str, arguments: list[Any], addresses: dict[int, Any]) -> tuple[Any, str | None]:
    try:
        return WORKER.ask("evaluate", name, arguments, addresses)
    except WorkerError as error:
        return REFUSED, f"{name}: {error}; run `xlrisk doctor`, or ask for less"


def _ambiguity(name: str, readings: list[list[Any]]) -> str:
    argument = next(
        argument
        for argument, values in zip(FUNCTIONS[name], zip(*readings))
        if None in values and 0.0 in values
    )
    return (
        f"{name}: {argument}: it is a blank cell in one formula and 0 in another, and "
        "LibreOffice does not say which is which; fill in the blank, or leave the argument out"
    )
