"""The largest few rows of a table of unknown length, for a page of fixed size."""

from collections.abc import Mapping
from dataclasses import dataclass

from xlrisk.templates.kit import styles
from xlrisk.templates.kit.refs import Formula, Ref
from xlrisk.templates.kit.sheet import Sheet


@dataclass(frozen=True)
class Ranking:
    """`ranks` has 1 beside the row that is largest in size, and "" beside a row that is no item."""

    ranks: Ref

    @classmethod
    def of(cls, workings: Sheet, title: str, names: Ref, amounts: Ref) -> "Ranking":
        """Ties keep their order. Rows without a name or a number, and the Total, are not ranked."""
        workings.heading(title)
        table = workings.frame(range(1, amounts.rows + 1), ["Size", "Rank"], "Row of the table")
        sizes = table[:, 0]

        def cell(i: int, j: int) -> Formula:
            if j == 0:
                # LibreOffice finds a text from an add-in equal to nothing until it is joined.
                name = f'{names[i, 0]}&""'
                is_item = f'IF(ISNUMBER({amounts[i, 0]}),AND({name}<>"",{name}<>"Total"),FALSE)'
                return Formula(f'=IF({is_item},ABS({amounts[i, 0]}),"")')
            size = sizes[i, 0].local
            larger = f"SUMPRODUCT(ISNUMBER({sizes})*({sizes}>{size}))"
            return Formula(f'=IF({size}="","",{larger}+SUMPRODUCT(--({sizes[: i + 1, 0]}={size})))')

        workings.fill(table, cell, [styles.AMOUNT, styles.INTEGER])
        return cls(table[:, 1])

    def entry(self, column: Ref, place: int) -> Formula:
        """What `column` holds for the item in this place, from 0; "" if there are too few."""
        found = f"INDEX({column},MATCH({place + 1},{self.ranks},0))"
        return Formula(f'=IF(COUNT({self.ranks})>{place},{found},"")')

    def grouped(self, sheet: Sheet, names: Ref, columns: Mapping[str, Ref], rows: int) -> Ref:
        """The largest items, with the others together in the last of `rows`, then the Total.

        Rows that are left over hold "". A sum is "" unless each of its items has a number.
        """
        count = sheet.value("Items", f"=COUNT({self.ranks})", styles.INTEGER)
        shown = sheet.value("Rows before the total", f"=MIN({count},{rows})", styles.INTEGER)
        header = ["From rank", "To rank", "Name", *columns]
        table = sheet.frame(range(1, rows + 2), header, "Row")

        def cell(i: int, j: int) -> Formula:
            row, first, last = (table.grown(left=1)[i, k].local for k in range(3))
            name = f'INDEX({names},MATCH({first},{self.ranks},0))&""'
            group = f"({self.ranks}>={first})*({self.ranks}<={last})"
            sums = (
                f'IF(SUMPRODUCT({group}*ISNUMBER({cells}))>{last}-{first},SUMPRODUCT({group},{cells}),"")'
                for cells in columns.values()
            )
            value = (
                f"IF({row}>{shown},1,{row})",
                f"IF({row}<{shown},{row},{count})",
                f'IF({row}>{shown},"Total",IF({last}>{first},({last}-{first}+1)&" others",{name}))',
                *sums,
            )[j]
            return Formula(f'=IF(OR({count}=0,{row}>{shown}+1),"",{value})')

        sheet.fill(table, cell, [styles.INTEGER, styles.INTEGER, styles.GENERAL, styles.AMOUNT])
        return table[:, 3:]
