"""Finding the header and the positions of an option book, and what each column is read as."""

from collections.abc import Callable

import numpy as np

from xlrisk.cells.layout.grid import Grid, Kind, Mask, quoted
from xlrisk.cells.text import vocabulary
from xlrisk.cells.text.book_headings import Type, read_heading, type_in
from xlrisk.cells.text.words import label_key, plain_words
from xlrisk.errors import InputError
from xlrisk.risk.types import Floats

_DEEPEST_HEADER = 50
_NEEDED = "underlying, type, quantity, spot, strike, expiry, vol and rate"


class Columns:
    """`body` has a row a position, and `titles` are the rows above the header.

    The readers of the terms record in `terms` and `doubts` what they make of each column, and in
    `explained` those that are rightly passed over.
    """

    def __init__(self, grid: Grid) -> None:
        counts = [_count_terms(grid, i) for i in range(min(grid.shape[0], _DEEPEST_HEADER))]
        top = int(np.argmax(counts))
        if counts[top] < 2:
            raise InputError(
                f"{grid.argument}: has no header; select it with a row that names {_NEEDED}"
            )
        self.titles, self.header = grid.take(slice(top)), grid.take(slice(top, top + 1))
        self.texts = self.header.row_texts(0)
        self.headings = [read_heading(text) for text in self.texts]
        self.body = grid.take(slice(top + 1, None))
        self.body = self.body.take(~self._other_rows())
        self.terms: dict[int, str] = {}
        self.doubts: dict[int, str] = {}
        self.explained: set[int] = set()

    def check(self) -> None:
        for j in np.flatnonzero(self.header.kinds[0] == Kind.ERROR).tolist():
            self.header.refuse(0, j)
        if not self.body.shape[0]:
            raise InputError(
                f"{self.body.argument}: has no positions under its header; select them too"
            )
        for j in self.candidates("detail"):
            if len(set(self.body.column_texts(j))) > 1:
                raise InputError(
                    f"{self.body.column_place(j)} has several levels of detail, so positions would "
                    "count twice; keep the summary rows or the lots"
                )

    def candidates(self, term: str) -> list[int]:
        """The columns whose headings may mean the term, best first."""
        ranks = [
            (heading.rank(term), len(self.texts[j]), j) for j, heading in enumerate(self.headings)
        ]
        return [j for _, _, j in sorted(rank for rank in ranks if rank[0] is not None)]

    def use(self, term: str, choices: list[int] | None = None) -> int:
        """The first of the choices, by default the candidates, which is then read as the term."""
        choices = self.candidates(term) if choices is None else choices
        if not choices:
            raise InputError(
                f'{self.body.argument}: has no column "{term}"; its header must name {_NEEDED}'
            )
        first, *others = choices
        for j in others:
            if label_key(self.texts[j]) == label_key(self.texts[first]):
                place = self.header.place(0, j)
                raise InputError(f"{place} repeats the heading {quoted(self.texts[j])}; keep one")
        self.terms[first] = term
        return first

    def doubt(self, j: int, text: str) -> None:
        self.doubts.setdefault(j, text)

    def is_numeric(self, j: int) -> bool:
        kinds = self.body.kinds[:, j]
        return bool((kinds == Kind.NUMBER).sum() > (kinds == Kind.TEXT).sum())

    def numbers(self, j: int, rows: Mask | bool = True) -> Floats:
        """The column, which must have a number in each of `rows`, and 0 in the others."""
        for i in np.flatnonzero(rows & (self.body.kinds[:, j] != Kind.NUMBER))[:1]:
            self.body.refuse(i, j)
        return np.where(rows, self.body.numbers[:, j], 0.0)

    def require(self, j: int, sound: Mask, fix: str) -> None:
        """Refuse the first cell that is not sound."""
        for i in np.flatnonzero(~sound)[:1]:
            term, shown = self.terms[j], self.body.text(i, j)
            raise InputError(f"{self.body.place(i, j)} has the {term} {shown}; {fix}")

    def meanings(self, j: int, meaning: Callable[[str], int]) -> np.ndarray:
        """What each cell's text means. Each distinct text is looked at once."""
        texts = self.body.column_texts(j)
        known = {text: meaning(text) for text in set(texts)}
        return np.array([known[text] for text in texts], dtype=int)

    def _other_rows(self) -> Mask:
        """Totals and subtotals, a repeated header, and a section's title or a footnote."""
        body, types = self.body, self.candidates("type")
        other = np.full(body.shape[0], bool(types))
        for j in types:
            other &= self.meanings(j, type_in) >= Type.UNKNOWN
        terms = [j for term in ("underlying", "spot", "strike") for j in self.candidates(term)]
        for i in np.flatnonzero(other):
            texts = [body.text(i, j) for j in np.flatnonzero(body.kinds[i] == Kind.TEXT)]
            # A company may be called Total, and its row may have a type that we do not know.
            worded = [body.text(i, j) for j in types[:1] if type_in(body.text(i, j)) != Type.BLANK]
            total = any(map(_is_total, worded or texts))
            title = len(texts) == np.count_nonzero(body.kinds[i] != Kind.BLANK) == 1
            bare = i == len(other) - 1 and not texts and not body.valued[i, terms].any()
            other[i] = total or title or bare or body.row_texts(i) == self.texts
        return other


def _count_terms(grid: Grid, row: int) -> int:
    headings = (
        read_heading(grid.text(row, j)) for j in np.flatnonzero(grid.kinds[row] == Kind.TEXT)
    )
    return len({term for heading in headings for term in heading.terms[:1]})


def _is_total(text: str) -> bool:
    words = plain_words(text)
    return vocabulary.is_summary(text) or not {"total", "totals", "subtotal"}.isdisjoint(words)
