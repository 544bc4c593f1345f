"""The broker's statement: what it lacks, what is passed over, and its positions' greeks."""

from dataclasses import dataclass

from xlrisk.templates.books.option_book import example
from xlrisk.templates.books.option_book.completion import NO_DATE, NO_RATE, completed
from xlrisk.templates.books.option_book.inputs import place
from xlrisk.templates.kit import (
    FilledPart,
    Formula,
    JobBook,
    Ref,
    Sheet,
    paste_area,
    paste_widths,
    styles,
)
from xlrisk.templates.kit.reading import Reading

MAX_ROWS = 220
MAX_COLUMNS = 40
_TERM_NOTE = (
    "Needed, under these or the usual broker's headings: Underlying, Type (call, put or stock), "
    "Quantity, Spot, Strike, Expiry, Vol and Rate. Optional: Name, Side, Multiplier, Dividend (an "
    "annual yield, else 0). A quantity counts shares unless there is a multiplier. An expiry is a "
    "date, years, or days if its heading says so. Write 25% or 0.25, or 25 under a heading with %. "
    "A rate and a valuation date may be typed on Inputs instead."
)


@dataclass(frozen=True)
class Positions:
    """`greeks` is BOOK_GREEKS_TABLE under its header, and `unread` lists the columns not read."""

    data: FilledPart
    greeks: Ref
    unread: Ref

    def pnl(self, moves: object, vol_moves: object, horizon: str) -> str:
        return f"BOOK_PNL_TABLE({self.data},{moves},{vol_moves},{horizon})"

    def total_pnl(self, moves: object, vol_moves: object, horizon: str) -> str:
        """A column with the sum of each row. The first is the header's, and means nothing."""
        return f"MMULT(IFERROR(1*{self.pnl(moves, vol_moves, horizon)},0),position_weights)"


def add_sheet(book: JobBook) -> Sheet:
    purpose = (
        "Your positions, a row each, with columns in any order. Titles and totals may stay. "
        "Options are valued as European, and all amounts are taken to be in one currency."
    )
    return book.sheet("Statement", "Statement", purpose, paste_widths(MAX_COLUMNS, 17))


def write(sheet: Sheet, workings: Sheet) -> Positions:
    sheet.note(_TERM_NOTE)
    rows = example.statement()
    width = max(map(len, rows))
    area = paste_area(
        sheet,
        "statement",
        [[*row, *[None] * (width - len(row))] for row in rows],
        MAX_ROWS,
        MAX_COLUMNS,
        if_too_large="Undo, add up like positions or leave out unused columns, and paste again.",
        holds="book",
        completed=lambda pasted: completed(workings, pasted),
    )
    _show_dates(sheet, area.cells)
    return Positions(area.data, _greeks(workings, area.data), _unread(workings, area.reading))


def _show_dates(sheet: Sheet, area: Ref) -> None:
    """Expiry dates under a header that has titles above it."""
    cell, top = area[0, 0].local, f"{area[0, 0].fixed_row}:{area[20, 0].fixed_row}"
    is_date = f'=AND({cell}>=30000,{cell}<80000,COUNTIF({top},"*expir*")>0)'
    sheet.format_if(area, is_date, styles.DATE)


def _greeks(workings: Sheet, data: FilledPart) -> Ref:
    workings.heading("Each position's greeks")
    count = workings.frame(["Positions"], 1, name="position_count")
    first_row = workings.row
    call = f"=BOOK_GREEKS_TABLE({data})"
    table = workings.table(call, MAX_ROWS + 1, 7, styles.AMOUNT, padded=True, header_lines=1)
    workings.fill(count, [[Formula(f"=COUNT({table[1:, 1]})")]])
    hint = workings.book.checks.hint
    rate, date = place(workings, "interest_rate"), place(workings, "valuation_date")
    hint(table, f'Add a column "Rate", or type one rate in {rate}.', NO_RATE)
    hint(table, f"Or type the valuation date in {date}.", NO_DATE)
    hint(table, "Fix it in the same cell of Statement.", "Completed!")

    # They add up a row of BOOK_PNL_TABLE without its date. With two or more, the lone 0
    # that total_pnl makes of a refusal cannot be multiplied, and so is no P&L of 0.
    weights = Ref(workings.name, first_row, table.columns + 1, MAX_ROWS + 1)
    workings.fill(weights.header, [["Weight in a sum"]], style=styles.HEADER)
    workings.fill(weights, lambda i, _: min(i, 1))
    formula = f"={weights[0, 0]}:INDEX({weights},MAX(1,{count})+1)"
    workings.book.define_formula("position_weights", formula)
    return table[1:, :]


def _unread(workings: Sheet, reading: Reading) -> Ref:
    """Returns the cell that lists their headings."""
    workings.heading("The statement's columns that are not read")
    listed = '=","&SUBSTITUTE(LOWER(TRIM(harmless_columns)),", ",",")&","'
    harmless = workings.value("Those that do not matter", listed, styles.TEXT)
    header = ["Not read", "May matter", "All so far"]
    table = workings.frame(range(1, reading.rows.rows + 1), header, "Column")

    def cell(i: int, j: int) -> Formula:
        role, count, heading = (reading.column(h)[i, 0] for h in ("Role", "Count", "Heading"))
        own, so_far = table[i, 0].local, table[i - 1, 2].local if i else '""'
        name = f'IF({heading}&""="","column {i + 1}",{heading}&"")'
        key = f'","&SUBSTITUTE(LOWER({own}),", ",",")&","'
        formula = (
            f'IF(IFERROR(AND({role}&""="remark",{count}>0),FALSE),{name},"")',
            f'IF({own}="",0,IF(ISNUMBER(FIND({key},{harmless})),0,1))',
            f'{so_far}&IF({own}="","",", "&{own})',
        )[j]
        return Formula(f"={formula}")

    workings.fill(table, cell, [styles.TEXT, styles.GENERAL, styles.TEXT])
    first = f"INDEX({table[:, 0]},MATCH(1,{table[:, 1]},0))"
    message = (
        f'="Statement: the column """&{first}&""" is not read. If it is a term, such as the '
        "multiplier or the side, give it that heading. If it cannot change what a position is "
        f'worth, add it to the list in {place(workings, "harmless_columns")}."'
    )
    label = "No column that may matter is passed over"
    workings.book.checks.warn(table, f"SUM({table[:, 1]})=0", Formula(message), label)
    return workings.value("Not read", f"=MID({table[-1, 2]},3,1000)", styles.TEXT)
