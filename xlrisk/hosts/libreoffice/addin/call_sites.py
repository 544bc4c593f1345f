"""The formulas that could have made a call, since Calc does not say which cell is calling."""

from __future__ import annotations

import collections
import contextlib
import functools
import time
from collections.abc import Iterator
from typing import Any

import unohelper
from com.sun.star.util import XModifyListener

from .first_cells import FirstCell, FirstCells
from .formulas import Call, literal, sole_call
from .sheets import (
    UNKNOWN,
    calling_cells,
    expected_fingerprint,
    holds_blanks,
    holds_formulas,
    referred_cells,
    values_of,
)

# The functions that pass on a reference, with the arguments that it can come from.
_CHOOSERS = {"IF": slice(1, None), "CHOOSE": slice(1, None), "INDEX": slice(1)}
# The calls of one recalculation follow each other faster than this, and nobody types so fast.
_SAME_RECALCULATION = 0.1


def sites_of(document: Any, name: str) -> list[CallSite]:
    """The calls of one function. There are none to see if a macro makes the call."""
    return _CALLS.sites(document, name) if hasattr(document, "getSheets") else []


@contextlib.contextmanager
def during_call() -> Iterator[None]:
    """Wraps each call, so that a pause between two calls ends the recalculation."""
    if time.monotonic() - _CALLS.last_call > _SAME_RECALCULATION:
        _CALLS.forget()
    try:
        yield
    finally:
        _CALLS.last_call = time.monotonic()


class CallSite:
    """One call in one formula."""

    def __init__(self, document: Any, cell: Any, call: Call) -> None:
        self._document = document
        self._cell = cell
        self._arguments = call.arguments
        self._is_blank: dict[int, bool] = {}
        self._first_cells: dict[int, set[FirstCell] | None] = {}

    def first_cells(self, index: int) -> set[FirstCell] | None:
        """Where each range that an argument may pass begins, or None if that is not known."""
        if index not in self._first_cells:
            reader = FirstCells(self._document, self._cell)
            self._first_cells[index] = reader.of(self._argument(index))
        return self._first_cells[index]

    def is_blank(self, index: int) -> bool:
        """Whether that argument can pass a zero only by referring to a blank cell."""
        if index not in self._is_blank:
            argument = self._argument(index)
            self._is_blank[index] = self._can_be_blank(argument) and not self._can_be_zero(argument)
        return self._is_blank[index]

    def could_pass(self, fingerprints: list[Any]) -> bool:
        for index, passed in enumerate(fingerprints):
            expected = self._fingerprints[index] if index < len(self._fingerprints) else None
            is_blank = passed == 0.0 and self.is_blank(index)
            if not (is_blank or expected is UNKNOWN or expected == passed):
                return False
        return True

    @functools.cached_property
    def _fingerprints(self) -> list[Any]:
        return [
            expected_fingerprint(self._document, self._cell, argument, computed=False)
            for argument in self._arguments
        ]

    def _argument(self, index: int) -> str:
        return self._arguments[index] if index < len(self._arguments) else ""

    def _can_be_blank(self, argument: str) -> bool:
        if not argument or literal(argument) is not None:
            return False
        chooser = sole_call(argument, _CHOOSERS)
        if chooser:
            return any(map(self._can_be_blank, chooser.arguments[_CHOOSERS[chooser.name]]))
        cells = referred_cells(self._document, self._cell, argument)
        return cells is not None and holds_blanks(cells)

    def _can_be_zero(self, argument: str) -> bool:
        chooser = sole_call(argument, _CHOOSERS)
        if chooser:
            return any(map(self._can_be_zero, chooser.arguments[_CHOOSERS[chooser.name]]))
        cells = referred_cells(self._document, self._cell, argument)
        if cells is None:
            return literal(argument) in (None, 0.0)
        return holds_formulas(cells) or any(0.0 in row for row in values_of(cells))


class _CallIndex(unohelper.Base, XModifyListener):
    """The calls in one document, kept for one recalculation.

    Calc computes a typed formula before it announces the change, hence the clock as well as the
    listener, which is for macros.
    """

    def __init__(self) -> None:
        self.last_call = 0.0
        self._document: Any = None
        self._sites: dict[str, list[CallSite]] = {}

    def sites(self, document: Any, name: str) -> list[CallSite]:
        if self._document != document:
            self.forget()
            self._sites = collections.defaultdict(list)
            for sheet in document.getSheets():
                for cell, calls in calling_cells(sheet):
                    for call in calls:
                        self._sites[call.name].append(CallSite(document, cell, call))
            self._document = document
            document.addModifyListener(self)
        return self._sites[name]

    def forget(self) -> None:
        if self._document is not None:
            self._document.removeModifyListener(self)
        self._document, self._sites = None, {}

    def modified(self, event: Any) -> None:
        self.forget()

    def disposing(self, event: Any) -> None:
        self._document, self._sites = None, {}


_CALLS = _CallIndex()
