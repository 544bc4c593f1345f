"""From the histories of prices and implied vols to the moves that the book is repriced on."""

from dataclasses import dataclass

from xlrisk.templates import sources
from xlrisk.templates.books.option_book import example
from xlrisk.templates.books.option_book.days import Changes, check_calendar, choose_days
from xlrisk.templates.books.option_book.inputs import place
from xlrisk.templates.kit import (
    FilledPart,
    Formula,
    JobBook,
    PasteArea,
    Ref,
    Sheet,
    filled_part,
    paste_area,
    paste_widths,
    styles,
)

MAX_DATES = 2600
MAX_UNDERLYINGS = 30
_COLUMNS = MAX_UNDERLYINGS + 1
# An export may have a row for each date and underlying, or a column of dates for each.
_PASTED_ROWS, _PASTED_COLUMNS = 40_000, 2 * MAX_UNDERLYINGS
_ROOM = f"{MAX_DATES:,} dates and {MAX_UNDERLYINGS} underlyings"
_TOO_LARGE = f"Paste at most {_ROOM}: leave out the oldest days, or what you do not hold."


@dataclass(frozen=True)
class Market:
    """`moves` and `vol_moves` name the tables of moves over the horizon; the second may be 0.

    `days` is a formula for their dates, and `names` the row of underlyings. `cov` is for one day.
    `vols` is the area in which the implied vols are pasted.
    """

    moves: str
    vol_moves: str
    days: str
    names: Ref
    cov: FilledPart
    vols: Ref

    def scenarios(self, sheet: Sheet, name: str, labels: list[str]) -> Ref:
        """An empty table of moves, with the underlyings' names. `name` is its columns in use."""
        header = sheet.take(1, _COLUMNS)
        sheet.write(header[0, 0], "Scenario", styles.HEADER | styles.LEFT)
        sheet.fill_array(header[0, 1:], f"={self.names}", style=styles.HEADER)
        body = sheet.frame(labels, MAX_UNDERLYINGS)
        table = body.grown(up=1, left=1)
        used = f"={table[0, 0]}:INDEX({table},{table.rows},{self.cov.columns})"
        sheet.book.define_formula(name, used)
        return body


def add_sheets(book: JobBook) -> tuple[Sheet, Sheet]:
    widths = paste_widths(_PASTED_COLUMNS, 12)
    purpose = (
        "Daily prices, adjusted for splits, in either order: a column of dates and one for each "
        "underlying, or rows of date, ticker and price. Name the underlyings as the statement "
        f"does. Up to {_ROOM}."
    )
    prices = book.sheet("Prices", "Prices", purpose, widths)
    purpose = (
        "Optional. Each underlying's daily implied vol, laid out and headed as on Prices, as 25 or "
        "0.25. Its change is added to the vol of every option on it. Leave the area empty to hold "
        "vols fixed."
    )
    return prices, book.sheet("Vols", "Implied vols", purpose, widths)


def write(price_sheet: Sheet, vol_sheet: Sheet, workings: Sheet) -> Market:
    book, size = workings.book, (_PASTED_ROWS, _PASTED_COLUMNS, _TOO_LARGE)
    prices = paste_area(price_sheet, "prices", sources.index_prices(), *size, holds="prices")
    purpose = (
        "Each day's log return, oldest first. The name moves stands for the days that are used, "
        "times the square root of the horizon."
    )
    call = f'PRICE_RETURNS_TABLE({prices.data},"log",gaps)'
    returns = _changes(workings, "Returns", purpose, call)
    title, header, *rows = example.implied_vols()
    shipped = [[*title, *[None] * (len(header) - 1)], header, *rows]
    vols = paste_area(vol_sheet, "vols", shipped, *size, holds="prices", may_be_empty=True)
    purpose = (
        "Each day's change in the implied vol, in the unit of Vols. The name vol_moves stands for "
        "the days that are used, as fractions, times the square root of the horizon."
    )
    call = f'IF(has_vols,PRICE_RETURNS_TABLE({vols.data},"difference",gaps),"")'
    changes = _changes(workings, "Vol changes", purpose, call)

    for area in (prices, vols):
        hint = f"{place(workings, 'gaps')} says which is done."
        book.checks.hint(area.cells, hint, "gaps must be")

    _vol_unit(workings, vols)
    rows_used, vol_rows = choose_days(workings, returns, changes)
    moves = returns.over_horizon(book, "moves", rows_used, "SQRT(horizon)")
    scaled = changes.over_horizon(book, "vol_changes", vol_rows, "SQRT(horizon)/vol_unit")
    book.define_formula("vol_moves", f"=IF(has_vols,{scaled},0)")
    labels = returns.cells[:, 0]
    days = f"INDEX({labels},{rows_used[0, 0]}):INDEX({labels},{rows_used[1, 0]})"
    check_calendar(workings, labels, rows_used)
    cov = _covariance(workings, moves)
    return Market(moves, "vol_moves", days, returns.header[0, 1:], cov, vols.cells)


def _table_sheet(workings: Sheet, name: str, purpose: str) -> Sheet:
    sheet = workings.book.sheet(name, name, purpose, [14, *[12] * MAX_UNDERLYINGS])
    sheet.row += 1
    return sheet


def _changes(workings: Sheet, name: str, purpose: str, call: str) -> Changes:
    sheet = _table_sheet(workings, name, purpose)
    table = sheet.take(MAX_DATES, _COLUMNS)
    sheet.fill_long(table, f"={call}", styles.decimals(4), labelled=True)
    sheet.book.checks.hint(table, _TOO_LARGE, "there is room for")
    sheet.book.checks.hint(table, f"That setting is in {place(sheet, 'gaps')}.", "set gaps")
    # A formula that reads across the table itself makes the embedded engine load all of its room.
    workings.heading(f"The header and the size of {name}")
    header = workings.take(1, _COLUMNS)
    workings.fill_padded(header, f"={table[0, :]}", styles.TEXT)
    rows, columns = (
        workings.value(label, f'=SUMPRODUCT(--({cells}&""<>""))')
        for label, cells in (("Rows", table[:, 0]), ("Columns", header))
    )
    return Changes(table, header, rows, columns)


def _vol_unit(workings: Sheet, vols: PasteArea) -> None:
    workings.heading("The implied vols")
    workings.value("There are some", f"={vols.rows}>0", name="has_vols")
    ends = workings.frame(["Lowest", "Highest"], 1)
    is_vol = f'{vols.reading.column("Role")}&""="amount"'
    for i, (pick, heading) in enumerate((("MIN", "Smallest"), ("MAX", "Largest"))):
        workings.fill_array(ends[i, 0], f"={pick}(IF({is_vol},{vols.reading.column(heading)}))")
    low, high = ends[0, 0], ends[1, 0]
    workings.value("A vol of 100% is written as", f"=IF({high}>3,100,1)", name="vol_unit")
    workings.book.checks.require(
        vols.cells,
        f"IF(has_vols,AND({low}/vol_unit>=0.01,{high}/vol_unit<5),TRUE)",
        Formula(
            f'="Vols: the numbers run from "&{low}&" to "&{high}&". Give annual implied vols '
            'from 1% to 500%, either all as 25 or all as 0.25."'
        ),
        "The implied vols are in one unit",
    )


def _covariance(workings: Sheet, moves: str) -> FilledPart:
    purpose = "For the model methods: the same days, weighed equally, about a mean of 0."
    sheet = _table_sheet(workings, "Covariance", purpose)
    formats = [styles.TEXT, styles.decimals(6)]
    sheet.heading("Of one day's log returns")
    daily = sheet.take(_COLUMNS, _COLUMNS)
    sheet.heading("Of the moves over the horizon")
    whole = sheet.take(_COLUMNS, _COLUMNS)
    sheet.fill_padded(whole, f"=EWMA_COV_TABLE({moves},1)", formats, headed=True)
    formula = f"=IF(ISNUMBER({whole}),{whole}/horizon,{whole})"
    sheet.fill_array(daily, formula, formats, styles.PLAIN, headed=True)
    return filled_part(sheet.book, "covariance", daily, by_edges=True)
