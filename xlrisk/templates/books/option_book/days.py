"""Which days of the histories are used, and whether their dates can be trusted."""

from dataclasses import dataclass

from xlrisk.templates.books.option_book.inputs import place
from xlrisk.templates.kit import Formula, Ref, Sheet, styles
from xlrisk.templates.kit.sheet import BareBook


@dataclass(frozen=True)
class Changes:
    """A result of PRICE_RETURNS_TABLE, a copy of its header, and the cells that hold its size."""

    cells: Ref
    header: Ref
    rows: Ref
    columns: Ref

    def over_horizon(self, book: BareBook, name: str, rows: Ref, scale: str) -> str:
        """Define `name` as the header and the rows from `rows[0]` to `rows[1]`, times `scale`."""
        cells, part = self.cells, f"{name}_unscaled"
        # The row before the first gives its place to the header.
        first, last = f"{rows[0, 0]}-1,1", f"{rows[1, 0]},{self.columns}"
        book.define_formula(part, f"=INDEX({cells},{first}):INDEX({cells},{last})")
        header = f"{self.header[0, 0]}:INDEX({self.header},1,{self.columns})"
        # The moves are fractions, which a heading in per cent could have divided by 100 again.
        header = f'SUBSTITUTE(SUBSTITUTE({header},"(%)",""),"%","")'
        body = f"IF(COLUMN({part})=1,{part},{scale}*{part})"
        book.define_formula(name, f"=IF(ROW({part})<{cells.row}+{rows[0, 0]},{header},{body})")
        return name


def day_text(label: object) -> str:
    """A formula, without its `=`, for a date's own text or "day 1859"."""
    return f'IF(ISNUMBER({label}),"day ","")&{label}'


def choose_days(workings: Sheet, returns: Changes, changes: Changes) -> tuple[Ref, Ref]:
    """The first and the last row that are used of each table, the header being row 1."""
    checks = workings.book.checks
    workings.heading("The days that are used", "The latest that the prices and the vols both have.")
    header = ["Vols' row in Returns", "Row in Returns", "Row in Vol changes"]
    table = workings.frame(["First", "Last"], header)
    limits, used, vol_rows = (table[:, j] for j in range(3))
    days, vol_days = returns.cells[:, 0], changes.cells[:, 0]
    for i, (row, otherwise) in enumerate(((2, 2), (changes.rows, returns.rows))):
        found = f'IFERROR(MATCH(INDEX({vol_days},{row})&"",{days}&"",0),{otherwise})'
        workings.fill_array(limits[i, 0], f"=IF(has_vols,{found},{otherwise})")
        found = f'IFERROR(MATCH(INDEX({days},{used[i, 0]})&"",{vol_days}&"",0),"none")'
        workings.fill_array(vol_rows[i, 0], f'=IF(has_vols,{found},"")')
    first = Formula(f"=MAX({limits[0, 0]},{limits[1, 0]}-history_days+1)")
    workings.fill(used, [[first], [Formula(f"={limits[1, 0]}")]])
    count = workings.value("Days", f"={used[1, 0]}-{used[0, 0]}+1", name="days_used")

    lacking = f"INDEX({days},IF(ISNUMBER({vol_rows[0, 0]}),{used[1, 0]},{used[0, 0]}))"
    message = (
        f'="Vols has no change of vol for "&{day_text(lacking)}&". Give it the dates of Prices, or '
        'clear its yellow area to hold vols fixed."'
    )
    condition = f"IF(has_vols,COUNT({vol_rows})=2,TRUE)"
    checks.require(vol_rows, condition, Formula(message), "The vols cover the days")
    condition = f'IF(has_vols,OR({days[0, 0]}&""<>"Scenario",{returns.rows}={changes.rows}),TRUE)'
    message = "Prices has no dates, and Vols has another number of rows. Add dates to both."
    checks.require(vol_rows, condition, message, "The vols can be matched to the prices")
    message = (
        f'="Vols covers less than Prices, so only "&{count}&" days are used, up to "&'
        f'{day_text(f"INDEX({days},{used[1, 0]})")}&". Paste the missing vols, or clear Vols, or '
        f'shorten Prices or the days of history in {place(workings, "history_days")}."'
    )
    condition = f"AND({used[1, 0]}={returns.rows},{count}=MIN(history_days,{returns.rows}-1))"
    checks.warn(used, condition, Formula(message), "The vols do not shorten the history")
    message = (
        "Vols has dates that Prices lacks or that were dropped, so the changes of vol on those "
        "dates are left out. Give both sheets the same dates."
    )
    condition = f"IF(has_vols,{vol_rows[1, 0]}-{vol_rows[0, 0]}+1={count},TRUE)"
    checks.warn(vol_rows, condition, message, "The vols have the prices' dates")
    return used, vol_rows


def check_calendar(workings: Sheet, days: Ref, rows: Ref) -> None:
    checks, corner = workings.book.checks, f'{days[0, 0]}&""'
    ends = workings.frame(["First day", "Last day"], ["Label", "As a date"])
    for i in range(2):
        text = ends[i, 0].local
        date = f'=IF({corner}="Date",DATE(LEFT({text},4),MID({text},6,2),MID({text},9,2)),"")'
        cells = [Formula(f"=INDEX({days},{rows[i, 0]})"), Formula(date)]
        workings.fill(ends[i, :], [cells], [styles.GENERAL, styles.DATE])
    first, last = ends[0, 1], ends[1, 1]
    workings.value(
        "Period", f'={day_text(ends[0, 0])}&" to "&{day_text(ends[1, 0])}', name="period"
    )
    checks.require(
        ends,
        f"IF(ISNUMBER({last}),{last}-{first}<=2*days_used+4,TRUE)",
        "Prices: the dates are too far apart to be trading days. Paste daily prices.",
        "The prices are daily",
    )
    checks.warn(
        ends,
        f'OR({corner}="Date",AND({corner}="Period",ISNUMBER({ends[0, 0]})))',
        "Prices has no dates or day numbers, so its rows are taken to be trading days, oldest "
        "first. Add a column of dates.",
        "The prices are dated",
    )
    checks.warn(
        ends,
        f"IF(ISNUMBER({last}),ABS(report_date-{last})<=31,TRUE)",
        Formula(
            f'="The history ends on "&{ends[1, 0]}&", over a month from the date on Summary. '
            f'Update Prices, or the date in {place(workings, "report_date")}."'
        ),
        "The history is up to date",
    )
