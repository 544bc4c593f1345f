"""Telling the numbers of a selection from the titles, header and labels around them."""

import re
from dataclasses import dataclass, field, replace
from itertools import accumulate

import numpy as np

from xlrisk.cells.blocks import Rows
from xlrisk.cells.layout.grid import Grid, Index, Kind, Mask, quoted, read_grid
from xlrisk.cells.text import vocabulary
from xlrisk.cells.text.dates import is_date
from xlrisk.errors import InputError

Labels = tuple[str, ...]

_TITLE_ROWS = 12
_BUCKET = re.compile(r"[<>≤≥]=? ?[\d.]+|[\d.]+ ?(?:\+|[-–] ?[\d.]+)")


@dataclass(frozen=True)
class Frame:
    """`body` should hold only numbers, and `margin` is the columns of labels to its left.

    A heading is "" where a column has none. `captions` has every text above each column of the
    selection, the header's included.
    """

    body: Grid
    margin: Grid
    headings: Labels
    margin_headings: Labels
    captions: dict[int, Labels] = field(default_factory=dict)

    def column_labels(self) -> Labels | None:
        return labels_in(self.headings, self.body)

    def row_labels(self) -> Labels | None:
        """The nearest full column of labels, passing over one that repeats, such as a currency.

        One with holes is refused: it may be in any order.
        """
        counts = self.margin.filled.sum(axis=0)
        height = len(self.margin.rows)
        full = [tuple(self.margin.column_texts(j)) for j in np.flatnonzero(counts == height)]
        if full:
            return max(reversed(full), key=lambda labels: len(set(labels)))
        for j in np.flatnonzero(_is_most(counts, height))[-1:]:
            self.margin.refuse_label(int(self.margin.filled[:, j].argmin()), j)
        return None

    def with_first_column_as_labels(self) -> "Frame":
        """The body's first column becomes the margin."""
        labels, rest = self.body.take(columns=slice(1)), self.body.take(columns=slice(1, None))
        return Frame(rest, labels, self.headings[1:], self.headings[:1])

    def take_rows(self, rows: slice) -> "Frame":
        return replace(self, body=self.body.take(rows), margin=self.margin.take(rows))


def labels_in(headings: Labels, body: Grid) -> Labels | None:
    """The header as labels. One with holes is refused: it may be in any order."""
    if all(headings):
        return headings
    if _is_most(sum(map(bool, headings)), len(headings)):
        raise InputError(
            f"{body.column_place(headings.index(''))} has no heading, unlike the others; give it "
            "one, or leave it out"
        )
    return None


def read_titled_grid(argument: str, rows: Rows) -> Grid:
    """A grid in which titles' years or serial dates, above a full header, are passed over."""
    grid = read_grid(argument, rows)
    top = grid.take(slice(_TITLE_ROWS))
    values, cells = top.valued.sum(axis=1), top.filled.sum(axis=1)
    valued_rows = np.flatnonzero(values)
    for count, data in enumerate(valued_rows[1:], 1):
        titles, header = valued_rows[:count], np.flatnonzero(cells[:data])[-1]
        if values[titles[-1]] > 1:
            break
        if cells[: titles[-1] + 1].max() >= cells[header]:
            continue
        texts = [text for text in top.row_texts(header) if text]
        covers = top.filled[header, top.valued[data:].any(axis=0)].all()
        named = len(set(texts)) == len(texts) or any(map(vocabulary.heads_dates, texts))
        if covers and named and not _is_spoilt_data(texts):
            numbers = np.nonzero(grid.kinds[:header] == Kind.NUMBER)
            grid.kinds[numbers], grid.numbers[numbers] = Kind.BLANK, np.nan
        break
    return grid


def read_frame(grid: Grid) -> Frame:
    grid = grid.trimmed()
    valued = grid.valued
    if not valued.any():
        if grid.shape == (1, 1):
            grid.refuse(0, 0)
        i, j = np.argwhere(grid.filled)[-1]
        raise InputError(
            f"{grid.place(i, j)} is the text {quoted(grid.cell(i, j))}, and no cell of the "
            "selection is a number; select the numbers too"
        )
    with_values = np.flatnonzero(valued.any(axis=0))
    left, first = int(with_values[0]), int(valued.any(axis=1).argmax())
    header, top = _find_header(grid.take(slice(first)), with_values)
    headings = _headings(grid, header, left)
    # A column that only a title reaches into is no column of the table.
    used = grid.filled[top:].any(axis=0) | np.array([bool(heading) for heading in headings])
    inside = np.flatnonzero(used[left:]) + left
    columns = slice(left, None) if used[left:].all() else inside
    return Frame(
        grid.take(slice(top, None), columns),
        grid.take(slice(top, None), slice(left)),
        tuple(headings[j] for j in inside),
        tuple(headings[:left]),
        _captions(grid.take(slice(max(0, top - _TITLE_ROWS), top))),
    )


def with_numbers_as_header(frame: Frame) -> Frame:
    """Years or account numbers may head the columns, if "Date" or the like is beside them."""
    body, margin = frame.body, frame.margin
    if all(frame.headings) or len(body.rows) < 2:
        return frame
    headings, margin_headings = body.row_texts(0), margin.row_texts(0)
    corner = next(filter(None, margin_headings + headings), "")
    if not (vocabulary.heads_labels(corner) or vocabulary.heads_dates(corner)) or not all(headings):
        return frame
    if (body.numbers[0] % 1 > 0).any() or (body.kinds[0] == Kind.ERROR).any():
        return frame
    below = frame.take_rows(slice(1, None))
    return replace(below, headings=headings, margin_headings=margin_headings, captions={})


def _is_most(count: int | Index, whole: int) -> bool | Mask:
    return count > max(1, whole // 2)


def _find_header(above: Grid, columns: Index) -> tuple[int | None, int]:
    """The header's row, if any, and the first row of data, among the rows above all numbers."""
    top = len(above.rows)
    header, named = None, False
    for i in np.flatnonzero(above.filled[:, columns].any(axis=1)):
        texts = [text for j in columns if (text := above.text(i, j))]
        dated = any(is_date(above.cell(i, j)) for j in range(columns[0]))
        if _is_spoilt_data(texts) or (dated and i == len(above.rows) - 1):
            return header, int(i)
        # A row of units repeats itself, and the names above it are the header.
        if not named or len(set(texts)) == len(texts):
            header, named = int(i), len(set(texts)) == len(columns)
        top = int(i) + 1
    # A last row of the header may name only the column of dates.
    if 0 < top < len(above.rows) and all(map(_names_no_amount, above.row_texts(top))):
        top += 1
    return header, top


def _names_no_amount(text: str) -> bool:
    return not text or vocabulary.heads_labels(text)


def _captions(above: Grid) -> dict[int, Labels]:
    """A blank takes the text to its left, as a merged cell shows it."""

    def shown(left: str, text: str) -> str:
        return text or ("" if _names_no_amount(left) else left)

    rows = [accumulate(above.row_texts(i), shown) for i in range(len(above.rows))]
    return dict(zip(above.columns.tolist(), zip(*rows, strict=True), strict=False))


def _is_spoilt_data(texts: list[str]) -> bool:
    """Whether a row with no number is data all the same, which must not pass for a header."""
    if all(map(vocabulary.is_missing, texts)):
        return True
    if len(set(texts)) > 1 and all(map(_BUCKET.fullmatch, texts)):
        return False
    wordless = not any(character.isalpha() for text in texts for character in text)
    digits = any(character.isdigit() for text in texts for character in text)
    return wordless and digits and not all(map(is_date, texts))


def _headings(grid: Grid, header: int | None, left: int) -> list[str]:
    """The header's texts. A heading merged over several rows is in the topmost of them."""
    if header is None:
        return [""] * len(grid.columns)
    headings = list(grid.row_texts(header))
    below = grid.filled[header + 1 :].any(axis=0)
    for j in np.flatnonzero(below & (grid.kinds[header] == Kind.BLANK)):
        for i in np.flatnonzero(grid.filled[:header, j])[-1:]:
            # Above the first columns, any other text is a title.
            if j > left or vocabulary.may_head_labels(grid.text(i, j)):
                headings[j] = grid.text(i, j)
    return headings
