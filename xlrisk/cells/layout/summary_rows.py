"""Rows that are no data: a Total, other summaries, and a footnote."""

import numpy as np

from xlrisk.cells.layout.frame import Frame
from xlrisk.cells.layout.grid import Grid, Kind, Mask, quoted
from xlrisk.cells.text import vocabulary
from xlrisk.cells.text.dates import is_period
from xlrisk.errors import InputError
from xlrisk.risk.types import Floats

# Summaries are looked for among this many rows at either end of a table.
_END_ROWS = 5
_MOST_ROUNDING = 0.05


def without_total_row(frame: Frame) -> Frame:
    """A last row labelled Total is dropped if it sums the others."""
    numbers, last = frame.body.numbers, len(frame.body.rows) - 1
    if not last or not vocabulary.is_total(_row_label(frame, last)):
        return frame
    wrong = differs(numbers[last], numbers[:last].T).any() or np.isnan(numbers[last]).all()
    return frame if wrong else frame.take_rows(slice(last))


def without_footnotes(frame: Frame) -> Frame:
    """Last rows that hold only a sentence, such as "Source: ...", in the first column."""
    end = len(frame.body.rows)
    while end > 1 and _is_footnote(frame, end - 1):
        end -= 1
    return frame.take_rows(slice(end))


def refuse_summary_rows(frame: Frame) -> None:
    body, rows = frame.body, range(len(frame.body.rows))
    for i in (*rows[:_END_ROWS], *rows[-_END_ROWS:]) if len(rows) > 1 else ():
        if vocabulary.is_summary(label := _row_label(frame, i)):
            raise InputError(
                f"{body.row_place(i)} is labelled {quoted(label)}, so it seems to be a summary "
                "and no data; leave it out, or rename it"
            )


def allowed_difference(total: Floats, parts: Floats) -> Floats:
    """How far rounding to the decimals shown can set each total off its row's sum."""
    gross = np.abs(parts).sum(axis=1)
    known = total[~np.isnan(total)]
    units = (10.0**-d for d in range(10) if np.array_equal(known, np.round(known, d)))
    rounding = next(units, 0.0) * (parts.shape[1] + 1) / 2
    return np.minimum(rounding, _MOST_ROUNDING * gross) + 1e-4 * gross


def differs(total: Floats, parts: Floats) -> Mask:
    return np.abs(total - parts.sum(axis=1)) > allowed_difference(total, parts)


def _is_footnote(frame: Frame, i: int) -> bool:
    first = frame.margin if frame.margin.columns.size else frame.body
    alone = sum((g.kinds[i] != Kind.BLANK).sum() for g in (frame.margin, frame.body)) == 1
    if not alone or first.kinds[i, 0] != Kind.TEXT or is_period(text := first.text(i, 0)):
        return False
    # Among names, a row with a name alone has lost its numbers.
    ordinal = first.kinds[0, 0] == Kind.NUMBER or is_period(first.cell(0, 0))
    sentence = ":" in text or len(text.split()) > 2
    return ordinal and sentence and frame.margin.shape[1] + frame.body.shape[1] > 1


def _row_label(frame: Frame, i: int) -> str:
    return _text_label(frame.margin, i) or _text_label(frame.body.take(columns=slice(1)), i)


def _text_label(grid: Grid, i: int) -> str:
    return next((grid.text(i, j) for j in np.flatnonzero(grid.kinds[i] == Kind.TEXT)), "")
