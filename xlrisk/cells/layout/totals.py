"""The Total column and the Total row of a data table, which must not count twice."""

import numpy as np

from xlrisk.cells.layout.frame import Frame
from xlrisk.cells.layout.grid import Grid, Kind, Mask, quoted
from xlrisk.cells.text import vocabulary
from xlrisk.errors import InputError
from xlrisk.risk.types import Floats

# A total this near its sum in most rows is meant as the sum, and is no company named Total.
_NEARLY = 0.01
# Summaries are looked for among this many rows at either end of a table.
_END_ROWS = 5


def without_total_column(frame: Frame) -> Frame:
    body = frame.body
    for j in reversed(
        [j for j, heading in enumerate(frame.headings) if vocabulary.is_total(heading)]
    ):
        others = np.arange(body.shape[1]) != j
        total, parts = body.numbers[:, j], body.numbers[:, others]
        if not others.any():
            break
        wrong = _differs(total, parts)
        if not wrong.any() and not np.isnan(total).all():
            return frame.without(j)
        near = np.abs(total - parts.sum(axis=1)) < _NEARLY * np.abs(total)
        if near.sum() >= max(1, np.count_nonzero(total) / 2):
            i = int(wrong.argmax())
            raise InputError(
                f"{body.place(i, j)} is a total of {total[i]:.10g}, but the other columns sum to "
                f"{parts[i].sum():.10g}; correct it, or leave the Total column out"
            )
        if _is_subtotal(body.numbers, j):
            raise InputError(
                f"{body.column_place(j)}, headed {quoted(frame.headings[j])}, sums some of the "
                "columns beside it, which would count twice; leave it out"
            )
    return frame


def without_total_row(frame: Frame) -> Frame:
    """A last row labelled Total is dropped if it sums the others."""
    numbers, last = frame.body.numbers, len(frame.body.rows) - 1
    if not last or not vocabulary.is_total(_row_label(frame, last)):
        return frame
    wrong = _differs(numbers[last], numbers[:last].T).any() or np.isnan(numbers[last]).all()
    return frame if wrong else frame.take_rows(slice(last))


def refuse_summary_rows(frame: Frame) -> None:
    body, rows = frame.body, range(len(frame.body.rows))
    for i in (*rows[:_END_ROWS], *rows[-_END_ROWS:]) if len(rows) > 1 else ():
        if vocabulary.is_summary(label := _row_label(frame, i)):
            raise InputError(
                f"{body.argument}: row {body.rows[i] + 1} is labelled {quoted(label)}, so it seems "
                "to be a summary and no data; leave it out, or rename it"
            )


def _is_subtotal(numbers: Floats, j: int) -> bool:
    """Whether column j is the sum of two or more adjoining columns, just left or right of it."""
    total = numbers[:, j, None]
    for beside in (numbers[:, :j][:, ::-1], numbers[:, j + 1 :]):
        near = np.abs(np.cumsum(beside, axis=1)[:, 1:] - total) <= _NEARLY * np.abs(total)
        if total.any() and (near.mean(axis=0) > 0.9).any():
            return True
    return False


def _row_label(frame: Frame, i: int) -> str:
    return _text_label(frame.margin, i) or _text_label(frame.body.take(columns=slice(1)), i)


def _text_label(grid: Grid, i: int) -> str:
    return next((grid.text(i, j) for j in np.flatnonzero(grid.kinds[i] == Kind.TEXT)), "")


def _differs(total: Floats, parts: Floats) -> Mask:
    """Where a total is off its row's sum by more than rounding to the decimals shown."""
    gross = np.abs(parts).sum(axis=1)
    known = total[~np.isnan(total)]
    units = (10.0**-d for d in range(10) if np.array_equal(known, np.round(known, d)))
    rounding = next(units, 0.0) * (parts.shape[1] + 1) / 2
    allowed = np.minimum(rounding, 5 * _NEARLY * gross) + 1e-4 * gross
    return np.abs(total - parts.sum(axis=1)) > allowed
