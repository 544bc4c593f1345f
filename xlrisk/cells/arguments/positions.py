"""Keeping all the arguments of one call in one order of positions."""

import dataclasses
from collections.abc import Callable

import numpy as np

from xlrisk.cells.arguments.matching import label_order
from xlrisk.cells.arguments.matrices import read_squares
from xlrisk.cells.arguments.table import DataTable, read_table
from xlrisk.cells.arguments.vectors import Labelled, read_vector
from xlrisk.cells.checks.refusals import as_fractions
from xlrisk.cells.layout.columns import Holds
from xlrisk.cells.layout.frame import Labels
from xlrisk.cells.results import block
from xlrisk.cells.text.vocabulary import are_one_name
from xlrisk.cells.values import Block, Cells
from xlrisk.errors import InputError
from xlrisk.limits import check_factors
from xlrisk.risk.matrices import checked_correlation, checked_covariance
from xlrisk.risk.types import Floats


class Positions:
    """Reads arguments that have an entry for each position or factor.

    The first argument read sets the size and the layout of results, and the first with labels
    sets the order, into which later ones are put. Read them in the order of the signature.
    """

    def __init__(self) -> None:
        self.size = 0
        self.labels: Labels | None = None
        self.as_row = False
        self._first = self._first_labelled = self._first_passed_over = ""
        self._reordered = self._lone_name = ""
        self._unlabelled: dict[str, Floats] = {}

    def vector(self, argument: str, cells: Cells) -> Floats:
        return self.align(argument, read_vector(argument, cells))

    def covariance(self, argument: str, cells: Cells) -> Floats:
        return self.align_square(argument, read_squares(argument, cells)[0], checked_covariance)

    def correlation(self, argument: str, cells: Cells) -> Floats:
        return self.align_square(argument, read_squares(argument, cells)[0], checked_correlation)

    def table(
        self,
        argument: str,
        cells: Cells,
        row_is_series: bool = False,
        *,
        holds: Holds | None = None,
        summed: bool = False,
        exposures: Floats | None = None,
    ) -> DataTable:
        """A data table with a column for each position, which `exposures` will multiply."""
        width = None if exposures is None else len(exposures)
        table = read_table(
            argument, cells, False, row_is_series, holds=holds, summed=summed, width=width
        )
        if holds == "returns" and exposures is not None:
            table = as_fractions(table, exposures)
        values = self.align(argument, Labelled(table.values, table.labels))
        return dataclasses.replace(table, values=values, labels=self.labels)

    def align(self, argument: str, read: Labelled) -> Floats:
        """The values, whose last axis is the positions, in the call's order."""
        order = self._order(argument, read)
        return read.values if order is None else read.values[..., order]

    def align_square(
        self, argument: str, read: Labelled, check: Callable[[str, Floats], Floats]
    ) -> Floats:
        """`check` sees the matrix as selected, so that its refusals name the user's own rows."""
        order = self._order(argument, read)
        matrix = check(argument, read.values)
        return matrix if order is None else matrix[np.ix_(order, order)]

    @property
    def names(self) -> list[str] | list[int]:
        """The first column of a table: the input's labels, else 1, 2, ..."""
        return list(self.labels) if self.labels else list(range(1, self.size + 1))

    def result(self, values: Floats) -> Block:
        """A number for each position: a column, unless the positions came as a row."""
        return block(values[None, :] if self.as_row else values[:, None])

    def _order(self, argument: str, read: Labelled) -> list[int] | None:
        size, order = read.values.shape[-1], None
        if not self.size:
            check_factors(argument, size)
            self.size, self.as_row = size, read.as_row
            self._first, self._first_passed_over = argument, read.passed_over
        if size != self.size:
            self._refuse_size(argument, read)
        if read.labels is None:
            self._unlabelled[argument] = read.values
        elif self.labels is None:
            self.labels, self._first_labelled = read.labels, argument
            self._lone_name = read.lone_name
        elif size > 1 or not are_one_name(read.lone_name, self._lone_name):
            order = label_order(argument, read.labels, self._first_labelled, self.labels)
            self._reordered = self._reordered if order is None else argument
        if self._reordered:
            self._refuse_unknown_order()
        return order

    def _refuse_unknown_order(self) -> None:
        for argument, values in self._unlabelled.items():
            # The order of equal values cannot matter.
            if np.ptp(values, axis=-1).any():
                raise InputError(
                    f"{argument}: has no labels, while {self._first_labelled} and "
                    f"{self._reordered} have theirs in different orders, so its order is "
                    "ambiguous; select its labels too, or put all in one order"
                )

    def _refuse_size(self, argument: str, read: Labelled) -> None:
        size = read.values.shape[-1]
        check_factors(argument, size)
        if read.labels and self.labels and min(size, self.size) > 1:
            label_order(argument, read.labels, self._first_labelled, self.labels)
        cause = read.passed_over if size < self.size else self._first_passed_over
        raise InputError(
            f"{argument}: has size {size:,} but {self._first} has size {self.size:,}"
            f"{f' ({cause})' if cause else ''}; select the same positions in both, so that the "
            "sizes match"
        )
