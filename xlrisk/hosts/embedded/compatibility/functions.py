"""Functions given to the engine: those of Excel that it lacks or gets wrong, and small helpers."""

import math
import random
from collections.abc import Callable
from typing import Any, NoReturn

import numpy as np

from xlrisk.cells.values import CellError
from xlrisk.hosts.embedded.compatibility.lookups import lookup, sorted_match
from xlrisk.hosts.xlsx.formulas.references import WRONG_VALUE
from xlrisk.hosts.xlsx.formulas.syntax import UncomputableError
from xlrisk.hosts.xlsx.workbook import Rows, Value, as_rows, shape_of
from xlrisk.limits import MAX_CELLS
from xlrisk.risk.types import Floats

BLANK = "XLRISK.BLANK"
CHECKED = "XLRISK.CHECKED"
DECLINE = "XLRISK.DECLINE"
FLAGS = "XLRISK.FLAGS"
ROUNDED = "XLRISK.ROUNDED"
SORTED_MATCH = "XLRISK.SORTEDMATCH"

_BAD_NUMBER = CellError("#NUM!")


def added_functions() -> dict[str, Any]:
    # The engine's own random numbers would be the same in every cell.
    draws = random.Random(0)

    def between(low: Value = None, high: Value = None, *extra: Value) -> Value:
        if extra or not (isinstance(low, float) and isinstance(high, float)):
            return WRONG_VALUE
        first, last = math.ceil(low), math.floor(high)
        return float(draws.randint(first, last)) if first <= last else _BAD_NUMBER

    return {
        "MMULT": _on_matrices(_product),
        "MINVERSE": _on_matrices(_inverse),
        "MDETERM": _on_matrices(np.linalg.det),
        "MUNIT": _on_matrices(_identity),
        "SUMPRODUCT": _sum_of_products,
        "LOOKUP": lookup,
        "CEILING": _to_a_multiple(math.ceil, 0.0),
        "FLOOR": _to_a_multiple(math.floor, CellError("#DIV/0!")),
        "RAND": lambda *extra: WRONG_VALUE if extra else draws.random(),
        "RANDBETWEEN": between,
        "RANDARRAY": lambda *_: _decline("the embedded engine has no function RANDARRAY"),
        BLANK: lambda: None,
        # Passing through Python exposes a failure of the engine before IFERROR can hide it.
        CHECKED: _unchanged,
        DECLINE: _decline,
        FLAGS: _flags,
        ROUNDED: _rounded,
        SORTED_MATCH: sorted_match,
    }


def _unchanged(value: Value | Rows = None) -> Value | Rows:
    return value


def _flags(text: str) -> Value | Rows:
    """TRUE and FALSE from rows of digits, as in "10;01"."""
    rows: Rows = [[digit == "1" for digit in row] for row in text.split(";")]
    return rows if len(text) > 1 else rows[0][0]


def _rounded(value: Any) -> Any:
    if isinstance(value, list):
        return [_rounded(item) for item in value]
    return float(f"{value:.15g}") if isinstance(value, float) else value


def _to_a_multiple(direction: Callable[[float], int], for_no_step: Value) -> Callable[..., Value]:
    def function(number: Value = WRONG_VALUE, step: Value = WRONG_VALUE, *extra: Value) -> Value:
        if extra or not (isinstance(number, float) and isinstance(step, float)):
            return next((v for v in (number, step) if isinstance(v, CellError)), WRONG_VALUE)
        if not step:
            return for_no_step if number else 0.0
        steps = _rounded(number / step)
        if step < 0 < number or not math.isfinite(steps):
            return _BAD_NUMBER
        return direction(steps) * step

    return function


def _decline(cause: str) -> NoReturn:
    raise UncomputableError(cause)


def _sum_of_products(*arguments: Value | Rows) -> Value:
    """As in Excel, and unlike the engine, TRUE counts as 0."""
    blocks = [as_rows(argument) for argument in arguments]
    lists = [[value for row in block for value in row] for block in blocks]
    errors = (value for values in lists for value in values if isinstance(value, CellError))
    if error := next(errors, None):
        return error
    if len(set(map(shape_of, blocks))) != 1:
        return WRONG_VALUE
    numbers = [[value if isinstance(value, float) else 0.0 for value in values] for values in lists]
    total = sum(map(math.prod, zip(*numbers, strict=True)))
    return total if math.isfinite(total) else _BAD_NUMBER


def _on_matrices(operation: Callable[..., Any]) -> Callable[..., Value | Rows]:
    def function(*arguments: Value | Rows) -> Value | Rows:
        blocks = [as_rows(argument) for argument in arguments]
        for value in (value for block in blocks for row in block for value in row):
            if not isinstance(value, float):
                return value if isinstance(value, CellError) else WRONG_VALUE
        try:
            with np.errstate(all="ignore"):
                result = np.asarray(operation(*map(np.array, blocks)))
        except (ValueError, TypeError):
            return WRONG_VALUE
        return result.tolist() if np.isfinite(result).all() else _BAD_NUMBER

    return function


def _product(left: Floats, right: Floats) -> Floats | float:
    return left @ right if len(left) * right.shape[1] <= MAX_CELLS else np.nan


def _inverse(matrix: Floats) -> Floats | float:
    return np.linalg.inv(matrix).astype(float) if np.linalg.slogdet(matrix).sign else np.nan


def _identity(size: Floats) -> Floats:
    if not 1 <= size.item() <= MAX_CELLS**0.5:
        raise ValueError(size)
    return np.eye(int(size.item()))
