"""The interpreter's values as pywin32 would convert them, for the tests that run without Wine."""

import datetime
from decimal import Decimal
from types import SimpleNamespace

from pyopenvba.interpreter import (
    EMPTY,
    MISSING,
    VBAArray,
    VBACurrency,
    VBADate,
    VBAErrorValue,
    VBAInt,
    VBAObject,
)

# From the COM headers, and not from the code under test.
PARAMETER_NOT_FOUND = 0x80020004 - 2**32
FIRST_CELL_ERROR = 0x800A0000 - 2**32
RANGE_INTERFACE = "{00020846-0000-0000-C000-000000000046}"


class ComTime(datetime.datetime):
    """pywin32's dates are a subclass of datetime, in UTC."""


class Dispatch:
    """An object of pyopenvba's Excel, as Python sees it through COM."""

    def __init__(self, target):
        self._target = target
        attributes = SimpleNamespace(iid=RANGE_INTERFACE if target.vba_type_name == "Range" else "")
        info = SimpleNamespace(GetTypeAttr=lambda: attributes)
        self._oleobj_ = SimpleNamespace(GetTypeInfo=lambda: info)

    def __getattr__(self, name):
        def get(*args):
            given = [arg._target if isinstance(arg, Dispatch) else to_vba(arg) for arg in args]
            return to_python(self._target.vba_get(name, given))

        return get if name in ("Cells", "Range") else get()


def to_python(value):
    """A VARIANT as pywin32 delivers it."""
    match value:
        case VBAArray(bounds=[rows, columns]):
            return tuple(
                tuple(to_python(value.get([r, c])) for c in range(columns[0], columns[1] + 1))
                for r in range(rows[0], rows[1] + 1)
            )
        case VBAArray():
            return tuple(map(to_python, value.items))
        case VBAErrorValue():
            return FIRST_CELL_ERROR + value.number
        case VBADate():
            return ComTime.fromisoformat(f"{value.to_datetime().isoformat()}+00:00")
        case VBACurrency():
            return Decimal(value)
        case VBAInt():
            return int(value)
        case VBAObject():
            return Dispatch(value)
    if value is MISSING:
        return PARAMETER_NOT_FOUND
    return None if value is EMPTY else value


def to_vba(value):
    """A Python value as pywin32 sends it: rows of one length make two dimensions, from 0."""
    if isinstance(value, list):
        if value and all(isinstance(row, list) and len(row) == len(value[0]) for row in value):
            by_column = [to_vba(cell) for column in zip(*value, strict=True) for cell in column]
            return VBAArray([(0, len(value) - 1), (0, len(value[0]) - 1)], items=by_column)
        return VBAArray([(0, len(value) - 1)], items=list(map(to_vba, value)))
    if isinstance(value, bool):
        return value
    if isinstance(value, int):
        return VBAInt(value, "Long")
    assert isinstance(value, str | float), f"pywin32 would not send {value!r} as a cell"
    return str(value) if isinstance(value, str) else float(value)
