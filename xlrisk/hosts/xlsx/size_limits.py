"""The limits on a workbook's cells and formulas, which bound the memory that it takes."""

import re
from collections import Counter
from collections.abc import Iterable

from xlrisk.hosts.xlsx.addresses import column_number
from xlrisk.hosts.xlsx.package import UnreadableError
from xlrisk.limits import MAX_CELLS

MAX_FORMULAS = 500_000

_LETTERS = re.compile(b"[A-Z]+")


class SizeCounter:
    """Running counts, which refuse the file once one is over its limit."""

    def __init__(self) -> None:
        self._cells = self._formulas = 0

    def add_cells(self, count: int) -> None:
        self._cells += count
        if self._cells > MAX_CELLS:
            raise UnreadableError(f"it spans more cells than the limit of {MAX_CELLS:,}; split it")

    def add_formulas(self, count: int) -> None:
        self._formulas += count
        if self._formulas > MAX_FORMULAS:
            raise UnreadableError(
                f"it has more formulas than the limit of {MAX_FORMULAS:,}; paste some as values"
            )

    def count_unparsed(self, pieces: Iterable[bytes]) -> None:
        """Count a sheet without parsing it, which is many times as fast.

        It knows only the XML that spreadsheet programs write, and so may count too few.
        """
        for piece in pieces:
            self.add_formulas(piece.count(b"</f>") + piece.count(b'<f t="shared" si='))
            rows = piece.split(b"</v></c></row>")[1:-1]
            last_cells = Counter([row.rpartition(b'<c r="')[2][:3] for row in rows])
            for address, count in last_cells.items():
                if column := _LETTERS.match(address):
                    self.add_cells(count * column_number(column[0].decode()))
