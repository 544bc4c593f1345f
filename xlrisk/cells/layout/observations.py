"""The amounts of a data table, a row an observation, each traceable to its cell."""

import dataclasses
import functools
from typing import Any

import numpy as np

from xlrisk.cells.layout.chronology import Chronology
from xlrisk.cells.layout.columns import Column, Role, with_role
from xlrisk.cells.layout.frame import Labels
from xlrisk.cells.layout.grid import Index, quoted
from xlrisk.cells.layout.patterns import are_serials
from xlrisk.cells.places import cell_name, column_name
from xlrisk.cells.text.dates import spelt_dates
from xlrisk.risk.types import Floats

ABSENT = -1


@dataclasses.dataclass(frozen=True)
class Observations:
    """`values` has dated rows oldest first, and must not be changed. `labels` name its columns.

    The rest is empty for a block of bare numbers. `columns` are all those of the selection, and
    `sources` the one behind each column of values. `rows` has the row of the sheet's table behind
    each row of values; or, where series were joined by date, behind each value.
    """

    argument: str
    values: Floats
    labels: Labels | None = None
    columns: tuple[Column, ...] = ()
    sources: tuple[Column, ...] = ()
    rows: Index | None = None
    times: Floats | None = None
    chronology: Chronology = dataclasses.field(default_factory=Chronology)

    @property
    def headings(self) -> Labels:
        return self.labels or ("",) * self.values.shape[1]

    @property
    def is_joined(self) -> bool:
        return self.rows is not None and self.rows.ndim == 2

    @functools.cached_property
    def days_apart(self) -> float:
        """The usual number of days from one row to the next, or 0 if the rows have no dates."""
        if self.times is None or len(self.times) < 3 or not are_serials(self.times):
            return 0.0
        return float(np.median(np.diff(self.times)))

    @property
    def row_labels(self) -> list[Column]:
        return with_role(list(self.columns), Role.DATE, Role.LABEL)

    def sheet_row(self, i: int, j: int) -> int:
        return i if self.rows is None else int(self.rows[i, j] if self.is_joined else self.rows[i])

    def place(self, i: int, j: int) -> str:
        """Where values[i, j] is in the selection, as the start of a message."""
        if not self.sources:
            return f"{self.argument}: {cell_name(self.argument, i, j)}"
        if (row := self.sheet_row(i, j)) != ABSENT:
            return self.sources[j].cells.place(row, 0)
        return f"{self.column_place(j)} on {self.time_text(i)}"

    def column_place(self, j: int) -> str:
        if not self.sources:
            return f"{self.argument}: {column_name(self.argument, j)}"
        named = f" ({quoted(self.headings[j])})" if self.labels else ""
        return f"{self.sources[j].cells.column_place(0)}{named}"

    def time_text(self, i: int) -> str:
        return str(self.row_names(slice(i, i + 1))[1][0])

    def row_names(self, rows: slice = slice(None)) -> tuple[str, list[Any]]:
        """A heading and a label for each row, in a form that is read back as labels."""
        if self.times is not None and self.chronology.days:
            return "Date", spelt_dates(self.times[rows])
        column = self.chronology.column or next(iter(self.row_labels), None)
        if self.is_joined and self.times is not None and column is not None:
            calendar = not column.is_numeric or not np.isin(self.times, column.numbers).any()
            times = self.times[rows]
            return "Period", spelt_dates(times) if calendar else times.tolist()
        if column is None or self.rows is None or not column.cells.filled.all():
            return "Scenario", list(range(1, len(self.values) + 1))[rows]
        names = column.values.tolist() if column.is_numeric else column.cells.column_texts(0)
        heading = "Period" if column.role == Role.DATE else "Name"
        return heading, [names[i] for i in self.rows[rows].tolist()]
