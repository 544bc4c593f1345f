"""How a message names a place: by row and column, and by cell where the host knows it."""

import contextlib
import re
from collections.abc import Iterator, Mapping
from contextvars import ContextVar
from types import MappingProxyType

_CORNER = re.compile(r"(.*!)?\$?([A-Z]{1,3})\$?([0-9]+)(?::[$A-Z0-9]+)?", re.DOTALL)
_addresses: ContextVar[Mapping[str, str]] = ContextVar("addresses", default=MappingProxyType({}))


@contextlib.contextmanager
def selections_at(addresses: Mapping[str, str]) -> Iterator[None]:
    """Within this, each named argument is known to start at its address, as "Prices!A9"."""
    token = _addresses.set(addresses)
    try:
        yield
    finally:
        _addresses.reset(token)


def cell_name(argument: str, row: int, column: int) -> str:
    """Such as "row 2, column 7 (Positions!G10)", for indices that count from 0."""
    return f"row {row + 1}, column {column + 1}{sheet_address(argument, row, column)}"


def row_name(argument: str, row: int) -> str:
    return f"row {row + 1}{sheet_address(argument, row, 0)}"


def column_name(argument: str, column: int) -> str:
    return f"column {column + 1}{sheet_address(argument, 0, column)}"


def sheet_address(argument: str, row: int, column: int) -> str:
    """The cell's address in brackets after a space, or "" if the host gave none."""
    corner = _CORNER.fullmatch(_addresses.get().get(argument, ""))
    if not corner:
        return ""
    sheet, letters, top = corner.groups("")
    for power, letter in enumerate(reversed(letters)):
        column += (ord(letter) - ord("A") + 1) * 26**power
    letters = ""
    while column:
        column, remainder = divmod(column - 1, 26)
        letters = chr(ord("A") + remainder) + letters
    return f" ({sheet}{letters}{int(top) + row})"
