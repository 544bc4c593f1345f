"""A column that is the sum of the others, which must not count twice."""

import numpy as np

from xlrisk.cells.layout.columns import Column, Role, cells_of
from xlrisk.cells.layout.grid import Grid
from xlrisk.cells.layout.summary_rows import allowed_difference, differs
from xlrisk.cells.text import vocabulary
from xlrisk.risk.types import Floats

# A total this near its sum in most rows is meant as the sum, and is no company named Total.
_NEARLY = 0.01
_PROBED_ROWS = 200
# In fewer rows, small whole numbers add up by chance.
_TELLING_ROWS = 4


def mark_headed_total(body: Grid, amounts: list[Column]) -> None:
    """Under a heading such as Total, a sum is a total, and a near miss or a subtotal a fault."""
    amounts = [column for column in amounts if column.index is not None]
    headed = [j for j, column in enumerate(amounts) if vocabulary.is_total(column.heading)]
    headed = [j for j in headed if not vocabulary.names_a_position(amounts[j].heading)]
    for j in reversed(headed) if len(amounts) > 1 else ():
        column, numbers = amounts[j], cells_of(body, amounts).numbers
        total, parts = numbers[:, j], np.delete(numbers, j, axis=1)
        if not differs(total, parts).any() and not np.isnan(total).all():
            column.role = Role.TOTAL
            return
        near = np.abs(total - parts.sum(axis=1)) < _NEARLY * np.abs(total)
        if near.sum() >= max(1, np.count_nonzero(total) / 2):
            _fault_wrong_total(column, parts)
        elif _is_subtotal(numbers, j):
            _fault_subtotal(column)


def mark_unheaded_total(body: Grid, amounts: list[Column]) -> None:
    """Under any other heading, only an exact sum is evidence."""
    if len(amounts) < 3 or not all(c.heading and c.index is not None for c in amounts):
        return
    numbers = cells_of(body, amounts).numbers
    probe = probed(numbers)
    candidates = sums_in(probe)
    for j, parts in sorted(candidates, key=lambda c: differs(probe[:, c[0]], probe[:, c[1]]).sum()):
        column = amounts[j]
        # In a hedged book, a call less a put is a share.
        hedge = vocabulary.names_a_position(column.heading)
        if hedge or not _is_no_coincidence(probe[:, j], probe[:, parts], column.heading):
            continue
        column.inferred = True
        if len(parts) < len(amounts) - 1:
            _fault_subtotal(column)
        elif differs(numbers[:, j], numbers[:, parts]).any():
            _fault_wrong_total(column, numbers[:, parts])
        else:
            column.role = Role.TOTAL
        return


def probed(numbers: Floats) -> Floats:
    """Some full rows that are not all zero, from all over a table."""
    probe = numbers[:: -(-len(numbers) // _PROBED_ROWS)]
    return probe[np.abs(probe).sum(axis=1) > 0]


def sums_in(probe: Floats) -> list[tuple[int, list[int]]]:
    """Each column that sums all the others, then each that sums a run just beside it."""
    height, width = probe.shape
    if not height:
        return []
    tolerance = _NEARLY * np.abs(probe)
    whole = (np.abs(probe.sum(axis=1, keepdims=True) - 2 * probe) <= tolerance).mean(axis=0) > 0.7
    found = [(j, [k for k in range(width) if k != j]) for j in np.flatnonzero(whole).tolist()]
    # Column j sums the run from k up to it where the running sums at k and at j differ by it.
    running = np.cumsum(np.column_stack([np.zeros(height), probe]), axis=1)[: _TELLING_ROWS * 2]
    for j in range(width):
        total, slack = probe[: len(running), j, None], tolerance[: len(running), j, None]
        left = (np.abs(running[:, j, None] - running[:, : max(j - 1, 0)] - total) <= slack).all(0)
        right = (np.abs(running[:, j + 3 :] - running[:, j + 1, None] - total) <= slack).all(0)
        found += [(j, list(range(k, j))) for k in np.flatnonzero(left)[-1:]]
        found += [(j, list(range(j + 1, j + 3 + k))) for k in np.flatnonzero(right)[:1]]
    return found


def _is_no_coincidence(total: Floats, parts: Floats, heading: str) -> bool:
    """A column may equal one other, or be a multiple of the others, and still be a position."""
    allowed = allowed_difference(total, parts)
    exact = np.abs(total - parts.sum(axis=1)) <= allowed
    sizes = np.sort(np.abs(parts), axis=1)
    beyond_rounding = np.where(total == parts.sum(axis=1), 0, 10 * allowed)
    telling = exact & (sizes[:, -2] > beyond_rounding)
    if vocabulary.may_be_total(heading):
        return exact.mean() > 0.7 and telling.any()
    shares = parts[telling] / sizes[telling].sum(axis=1, keepdims=True)
    fewest = 2 if (total % 1).any() or np.abs(total).max() > 100 else _TELLING_ROWS
    enough = exact.mean() >= 0.9 and telling.sum() >= fewest
    return bool(enough and np.ptp(np.abs(shares), axis=0).max() > _NEARLY)


def _is_subtotal(numbers: Floats, j: int) -> bool:
    """Whether column j is about the sum of two or more adjoining columns, just beside it."""
    total = numbers[:, j, None]
    for beside in (numbers[:, :j][:, ::-1], numbers[:, j + 1 :]):
        near = np.abs(np.cumsum(beside, axis=1)[:, 1:] - total) <= _NEARLY * np.abs(total)
        if total.any() and (near.mean(axis=0) > 0.9).any():
            return True
    return False


def _fault_wrong_total(column: Column, parts: Floats) -> None:
    i = int(differs(column.values, parts).argmax())
    column.fault = (
        f"{column.cells.place(i, 0)} is a total of {column.values[i]:.10g}, but the other columns "
        f"sum to {parts[i].sum():.10g}; correct it, or leave the Total column out"
    )


def _fault_subtotal(column: Column) -> None:
    column.fault = (
        f"{column.place} sums some of the columns beside it, which would count twice; leave it out"
    )
