"""Scenarios of an option book's prices and implied vols, and the names of their P&L's columns."""

import math
from collections import Counter
from dataclasses import replace

import numpy as np

from xlrisk.cells.arguments.option_book.holdings import places_among
from xlrisk.cells.arguments.table import DataTable, read_table
from xlrisk.cells.layout.grid import Mask, quoted
from xlrisk.cells.layout.patterns import are_serials
from xlrisk.cells.layout.totals import probed, sums_in
from xlrisk.cells.text import vocabulary
from xlrisk.cells.text.dates import is_period
from xlrisk.cells.text.units import says_per_cent, without_per_cent
from xlrisk.cells.text.words import label_key
from xlrisk.cells.values import Cells
from xlrisk.errors import InputError
from xlrisk.limits import MAX_FACTORS
from xlrisk.risk.options.holdings import Holdings
from xlrisk.risk.types import Floats

_HISTORY_VALUES = 16
# The least and the most that a stress can be, and the most that a history's usual move can be over
# a month; half of that if its rows are a day apart and the horizon is no longer.
_LIMITS = {"moves": (-5.0, 1.5, 0.35), "vol_moves": (-0.999, 0.999, 0.2)}
_NOT_AMOUNTS = (
    is_period,
    vocabulary.is_missing,
    vocabulary.is_total,
    vocabulary.may_head_labels,
    vocabulary.names_an_id,
    vocabulary.heads_chances,
    vocabulary.heads_rates,
    vocabulary.heads_losses,
    says_per_cent,
)
_FIXES = {
    "moves": (
        "prices; give their log returns, from PRICE_RETURNS_TABLE",
        "per cent; give log returns, such as -0.02 or -2% for a fall of 2%",
    ),
    "vol_moves": (
        'vols; give their changes, from PRICE_RETURNS_TABLE with the kind "difference"',
        "points; give 0.01 or 1% for a rise of one point",
    ),
}


def read_moves(book: Holdings, cells: Cells, horizon: float) -> tuple[DataTable, Floats]:
    """The table, and its column for each of the book's underlyings."""
    table = _read_changes("moves", cells)
    if table.labels is None:
        book.require_factors(table.values.shape[1], "moves")
    places = _places(table, list(book.underlyings))
    return table, _checked(table, np.arange(len(table.values)), places, horizon)


def read_vol_moves(book: Holdings, cells: Cells, moves: DataTable, horizon: float) -> Floats:
    """In the layout of the moves. Only an underlying with options needs a column."""
    table = _read_changes("vol_moves", cells)
    rows, width = _matching_rows(table, moves), table.values.shape[1]
    wanted = np.unique(book.factors[book.is_option]).tolist()
    names = [book.underlyings[factor] for factor in wanted]
    if table.labels:
        places = _places(table, names)
    elif table.values.size == 1:
        places = [0] * len(wanted)
    elif width == moves.values.shape[1]:
        places = _places(moves, list(book.underlyings))
        if places != sorted(places):
            raise InputError(
                "vol_moves: has no header, while moves and the book have the underlyings in "
                "different orders; select a header with their names"
            )
        places = [places[factor] for factor in wanted]
    else:
        raise InputError(
            f"vol_moves: has {width:,} columns but moves has {moves.values.shape[1]:,}; give the "
            "same columns, or select a header with the underlyings' names"
        )
    changes = np.zeros((len(rows), len(book.underlyings)))
    changes[:, wanted] = _checked(table, rows, places, horizon)
    return changes


def position_headings(names: list[str], pnl: Floats) -> list[str]:
    """Headings that stay apart, and that a table's reader takes for those of amounts.

    A name gets its position's number if it is repeated or like a label, or if its column is the sum
    of others, as a share's is of a bought call and a sold put.
    """
    counts = Counter(map(label_key, names))
    summing = sums_in(probed(pnl)) if any(names) and len(names) <= MAX_FACTORS else []
    sums = {j for j, _ in summing}

    def heading(j: int, name: str) -> str:
        if counts[label_key(name)] == 1 and j not in sums and _heads_amounts(name):
            return name
        return f"{name} (position {j + 1})" if name else f"Position {j + 1}"

    return [heading(j, name) for j, name in enumerate(names)]


def _heads_amounts(name: str) -> bool:
    return any(map(str.isalpha, name)) and not any(suggests(name) for suggests in _NOT_AMOUNTS)


def _read_changes(argument: str, cells: Cells) -> DataTable:
    """A cell that shows 5% holds 0.05, so a heading's per cent counts only if the numbers agree."""
    table = read_table(argument, cells, gaps=True)
    stated = np.array(list(map(says_per_cent, table.headings)))
    if not stated.any():
        return table
    sizes = np.abs(np.nan_to_num(table.values[:, stated]))
    history = _wanders(table.values[:, stated]).any()
    scale = 100 if sizes.max() > 1 or (history and np.median(sizes) > 0.1) else 1
    labels = tuple(map(without_per_cent, table.headings))
    return replace(table, values=table.values / np.where(stated, scale, 1), labels=labels)


def _wanders(values: Floats) -> Mask:
    """For each column, whether it is a history, and no ladder or grid of stresses."""
    steps = np.diff(values, axis=0)
    turns = np.minimum((steps > 0).sum(axis=0), (steps < 0).sum(axis=0))
    distinct = np.count_nonzero(np.diff(np.sort(values, axis=0), axis=0), axis=0) + 1
    return (turns > len(values) / 4) & (distinct >= _HISTORY_VALUES)


def _places(table: DataTable, names: list[str]) -> list[int]:
    if table.labels is None:
        return list(range(len(names)))
    return places_among(table.argument, table.labels, names)


def _matching_rows(table: DataTable, moves: DataTable) -> np.ndarray:
    """The row of `table` for each of the moves: by date or name, else as in the sheet."""
    count, wanted = len(table.values), len(moves.values)
    keys, wanted_keys = table.row_keys(), moves.row_keys()
    if count == 1 and table.times is None and (wanted == 1 or not keys or not wanted_keys):
        return np.zeros(wanted, dtype=np.intp)
    if keys and wanted_keys and keys != wanted_keys:
        places = {label_key(key): i for i, key in enumerate(keys)}
        counts = Counter(map(label_key, keys))
        for key in wanted_keys:
            if (found := counts[label_key(key)]) != 1:
                raise InputError(
                    f"vol_moves: {'repeats' if found else 'lacks'} the row {quoted(key)} of moves; "
                    "give both the same dates or names"
                )
        return np.array([places[label_key(key)] for key in wanted_keys], dtype=np.intp)
    if count != wanted:
        raise InputError(
            f"vol_moves: has {count:,} rows but moves has {wanted:,}; give the same rows, or "
            "select the dates or names of both"
        )
    turned = table.chronology.newest_first != moves.chronology.newest_first
    return np.arange(count)[:: -1 if turned and not (keys and wanted_keys) else 1]


def _checked(table: DataTable, rows: np.ndarray, places: list[int], horizon: float) -> Floats:
    """The cells that are used, which must be moves: no gaps, levels or per cents."""
    values = table.values[np.ix_(rows, np.array(places, dtype=np.intp))]
    for i, j in np.argwhere(np.isnan(values))[:1]:
        table.refuse_gap(rows[i], places[j], "leave the scenario out")
    least, most, typical = _LIMITS[table.argument]
    growth = math.sqrt(max(horizon / 21, 1))
    sizes, history, days = np.abs(values), _wanders(values), table.times
    daily = (
        days is not None and len(days) > 1 and are_serials(days) and np.median(np.diff(days)) < 2
    )
    if daily and horizon <= 1:
        typical /= 2
    wild = (values < least) | (values > most * math.sqrt(growth))
    # A typed -2 is 2%, but the -1.204 of LN(0.3) is a fall of 70%.
    crashes = (values == values.round(2)).sum(axis=0) < len(values) / 2
    crashes &= (values.max(axis=0) < 0) & (len(values) < _HISTORY_VALUES)
    large = (wild.mean(axis=0) > 0.02) | ((np.median(sizes, axis=0) >= growth) & ~crashes)
    large |= history & (np.sqrt(np.mean(values**2, axis=0)) > typical * growth)
    ratios = (values > 0.6).all(axis=0) & (len(values) > 2)
    levels = (values > 0).all(axis=0) & (large | history | ratios)
    for j in np.flatnonzero(levels | large)[:1]:
        i = int(sizes[:, j].argmax())
        as_levels, as_per_cent = _FIXES[table.argument]
        fix = as_levels if levels[j] and np.ptp(values[:, j]) else as_per_cent
        raise InputError(
            f"{table.place(rows[i], places[j])} is {values[i, j]:.6g}, so its column seems "
            f"to hold {fix}"
        )
    return values
