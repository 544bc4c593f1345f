"""Arguments that are one number, one keyword, or a range of numbers to tabulate over."""

import math
from collections.abc import Mapping
from typing import TypeVar

import numpy as np

from xlrisk.cells.blocks import as_rows, clean_numbers, is_skipped
from xlrisk.cells.layout.frame import read_frame
from xlrisk.cells.layout.grid import Kind, quoted, read_grid
from xlrisk.cells.text.words import plain_words
from xlrisk.cells.values import Cells
from xlrisk.errors import InputError
from xlrisk.limits import MAX_MAGNITUDE
from xlrisk.risk.types import Floats, MatrixKind, Measure

_T = TypeVar("_T")

_MEASURES: dict[str, Measure] = {
    "ES": "ES",
    "VaR": "VaR",
    "SD": "SD",
    "TVaR": "ES",
    "TCE": "ES",
    "CTE": "ES",
    "CVaR": "ES",
}
_MATRIX_KINDS: dict[str, MatrixKind] = {"covariance": "covariance", "scale": "scale"}
_FLAGS = {"TRUE": True, "FALSE": False, "yes": True, "no": False, "1": True, "0": False}
_LARGEST_WHOLE = 2**53


def read_range(argument: str, cells: Cells, never_thousands: bool = False) -> float | Floats:
    """One number, or a 2-D array for several.

    Headers and blanks around the numbers are dropped. A blank between them is refused, since the
    results would slip out of line with their inputs.
    """
    if type(cells) in (float, int) and 0 <= cells <= MAX_MAGNITUDE:
        return float(cells)
    rows = as_rows(argument, cells)
    numbers = clean_numbers(rows)
    if numbers is None:
        grid = read_grid(argument, rows, never_thousands)
        body = read_frame(grid).body
        spans = (slice(index[0], index[-1] + 1) for index in (body.rows, body.columns))
        numbers = grid.take(*spans).require_numbers()
    return float(numbers[0, 0]) if numbers.size == 1 else numbers


def read_number(
    argument: str,
    cells: Cells,
    default: float | None = None,
    *,
    above: float = -math.inf,
    at_least: float = -math.inf,
    below: float = math.inf,
    at_most: float = math.inf,
) -> float:
    """One number within the bounds. With no default it is required."""
    if default is not None and is_skipped(cells):
        return default
    number = _one(argument, read_range(argument, cells))
    if above < number < below and at_least <= number <= at_most:
        return number
    bounds = {"above": above, "at least": at_least, "below": below, "at most": at_most}
    wanted = " and ".join(f"{word} {x:,.15g}" for word, x in bounds.items() if math.isfinite(x))
    raise InputError(f"{argument}: {number:,.15g} is out of range; give a number {wanted}")


def read_count(
    argument: str,
    cells: Cells,
    default: int | None = None,
    *,
    at_least: int = 1,
    at_most: int = _LARGEST_WHOLE,
) -> int:
    """A whole number within the bounds. With no default it is required."""
    number = read_number(argument, cells, default, at_least=at_least, at_most=at_most)
    if number != int(number):
        raise InputError(f"{argument}: {number:.15g} is not a whole number; round it")
    return int(number)


def read_seed(cells: Cells) -> int:
    return read_count("seed", cells, 0, at_least=0)


def read_paths(cells: Cells) -> int | None:
    """None if skipped, as the default depends on the confidence."""
    return None if is_skipped(cells) else read_count("paths", cells)


def read_horizon(cells: Cells) -> float:
    return read_number("horizon", cells, 1.0, above=0)


def read_levels(cells: Cells) -> float | Floats:
    """`confidence` as one level or a 2-D array of levels, each in [0.5, 1)."""
    levels = read_range("confidence", cells, never_thousands=True)
    if isinstance(levels, float):
        return levels if 0.5 <= levels < 1 else _level(levels)
    if levels.min() >= 0.5 and levels.max() < 1:
        return levels
    return np.reshape([_level(level) for level in levels.ravel().tolist()], levels.shape)


def read_level(cells: Cells) -> float:
    """`confidence` where only one level makes sense."""
    return _one("confidence", read_levels(cells))


def read_text(argument: str, cells: Cells) -> str:
    """The text of one cell, stripped; a number is spelt out."""
    if type(cells) is str and not cells.lstrip().startswith("#") and cells.strip():
        return cells.strip()
    grid = read_grid(argument, as_rows(argument, cells)).trimmed()
    if grid.shape != (1, 1):
        raise InputError(f"{argument}: holds several cells; give one")
    if grid.kinds[0, 0] != Kind.ERROR and isinstance(grid.cell(0, 0), str | bool | np.bool_):
        return grid.text(0, 0)
    grid.require_numbers()
    return grid.text(0, 0)


def read_keyword(
    argument: str, cells: Cells, choices: Mapping[str, _T], default: _T | None = None
) -> _T:
    """What `choices` has for a keyword, whatever its case, spaces and hyphens.

    With no default it is required.
    """
    if not is_skipped(cells):
        return choose_keyword(argument, read_text(argument, cells), choices)
    if default is None:
        raise InputError(f"{argument}: is blank; give {_listed(choices)}")
    return default


def choose_keyword(argument: str, text: str, choices: Mapping[str, _T]) -> _T:
    if text in choices:
        return choices[text]
    key = "".join(plain_words(text))
    for keyword, choice in choices.items():
        if key == "".join(plain_words(keyword)) and not keyword.isdigit():
            return choice
    raise InputError(f"{argument}: {quoted(text)} is unknown; give {_listed(choices)}")


def read_flag(argument: str, cells: Cells, default: bool) -> bool:
    return read_keyword(argument, cells, _FLAGS, default)


def read_measure(cells: Cells) -> Measure:
    return read_keyword("measure", cells, _MEASURES, "ES")


def read_matrix_kind(cells: Cells) -> MatrixKind:
    return read_keyword("matrix", cells, _MATRIX_KINDS, "covariance")


def _one(argument: str, numbers: float | Floats) -> float:
    if not isinstance(numbers, float):
        raise InputError(f"{argument}: holds {numbers.size:,} numbers; give one")
    return numbers


def _level(number: float) -> float:
    # Rounded, so that 99.9 gives exactly what 0.999 does.
    level = round(number / 100, 15) if 50 <= number < 100 else number
    if 0.5 <= level < 1:
        return level
    fix = "give a level from 0.5 up to, not including, 1, such as 0.99"
    if 0 < number < 0.5:
        fix = f"it looks like the tail's probability: give {1 - number:.15g}"
    elif 1 < number < 50:
        fix = f"it looks like the tail's percentage: give {1 - number / 100:.15g}"
    raise InputError(f"confidence: {number:.15g} is out of range; {fix}")


def _listed(choices: Mapping[str, object]) -> str:
    *others, last = (f'"{keyword}"' for keyword in choices)
    return f"{', '.join(others)} or {last}" if others else last
