"""The columns of a data table, and the roles that they can have."""

import enum
import functools
from dataclasses import dataclass
from typing import Literal

import numpy as np

from xlrisk.cells.layout.frame import Frame
from xlrisk.cells.layout.grid import Grid, Kind, quoted
from xlrisk.cells.text.words import label_key
from xlrisk.risk.types import Floats

# What a function takes a table to hold. A row of "losses" is a year or a scenario; a row of
# "claims" is one claim or event.
Holds = Literal["prices", "returns", "losses", "claims", "pnl"]
# The columns of these are always added up.
SUMS_OF_MONEY = ("losses", "claims", "pnl")


class Role(enum.StrEnum):
    DATE = "date"
    LABEL = "label"
    AMOUNT = "amount"
    TOTAL = "total"
    WEIGHT = "weight"
    REMARK = "remark"


@dataclass(eq=False)
class Column:
    """One column under its heading. `index` is its place in the frame's body, if it is in it.

    `captions` are all the texts above it, top first; a merged cell counts for every column that
    it spans. `fault` is the refusal that the column calls for. `inferred` marks a role that rests
    on evidence, which gives way if the caller has an exposure for this column too.
    """

    heading: str
    captions: tuple[str, ...]
    cells: Grid
    index: int | None
    role: Role = Role.AMOUNT
    fault: str = ""
    inferred: bool = False

    @property
    def values(self) -> Floats:
        """A number for each row, and NaN where the cell is none."""
        return self.cells.numbers[:, 0]

    @functools.cached_property
    def numbers(self) -> Floats:
        """The cells that are numbers."""
        return self.values if self.is_numeric else self.values[~np.isnan(self.values)]

    @functools.cached_property
    def is_numeric(self) -> bool:
        return not (self.cells.kinds != Kind.NUMBER).any()

    @property
    def place(self) -> str:
        """The start of a message, such as 'prices: column 2, headed "AAA",'."""
        headed = f"headed {quoted(self.heading)}" if self.heading else "with no heading"
        return f"{self.cells.column_place(0)}, {headed},"

    @functools.cached_property
    def groups(self) -> np.ndarray:
        """A number for each row, from 0 in order of first appearance, equal for equal labels."""
        if self.is_numeric:
            labels = self.values.tolist()
        else:
            texts = self.cells.column_texts(0)
            keys = {text: label_key(text) for text in set(texts)}
            labels = list(map(keys.__getitem__, texts))
        places = {label: k for k, label in enumerate(dict.fromkeys(labels))}
        return np.fromiter(map(places.__getitem__, labels), np.int64, len(labels))

    @property
    def repeats(self) -> bool:
        """Whether it has several labels, and some of them more than once."""
        return 0 < self.groups.max() < len(self.groups) - 1

    def group_sizes(self) -> np.ndarray:
        return np.bincount(self.groups.astype(np.intp))

    def group_names(self) -> list[str]:
        return [self.cells.text(i, 0) for i in np.unique(self.groups, return_index=True)[1]]


def columns_of(frame: Frame) -> list[Column]:
    """From left to right, all still taken for amounts."""
    columns = []
    for grid, headings in ((frame.margin, frame.margin_headings), (frame.body, frame.headings)):
        for j, heading in enumerate(headings):
            captions = frame.captions.get(int(grid.columns[j]), ())
            # Under "Ticker", a lower row of the header may say "Date".
            dated = [text for text in captions[-1:] if text.lower() in ("date", "dates")]
            cells = grid.take(columns=slice(j, j + 1))
            index = j if grid is frame.body else None
            columns.append(Column(next(iter(dated), heading), captions, cells, index))
    return columns


def with_role(columns: list[Column], *roles: Role) -> list[Column]:
    return [column for column in columns if column.role in roles]


def cells_of(body: Grid, columns: list[Column]) -> Grid:
    """The body's cells in these columns; not a copy if they adjoin."""
    at = [column.index for column in columns if column.index is not None]
    adjoining = at == list(range(at[0], at[0] + len(at)))
    return body.take(columns=slice(at[0], at[-1] + 1) if adjoining else at)
