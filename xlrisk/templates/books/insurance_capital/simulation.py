"""Simulated years, for terms that the exact figures do not cover."""

from xlrisk.templates.books.insurance_capital.cells import fill_aside, fill_columns, fill_rows
from xlrisk.templates.books.insurance_capital.lines import LINES, Account
from xlrisk.templates.kit import Ref, Sheet, rules, styles

MOST_YEARS = 500
# More would slow every recalculation.
_MOST_CLAIMS = 2_000_000
YEAR_WIDTHS = [24, *[16] * LINES]


def write_simulation(sheet: Sheet, workings: Sheet, account: Account) -> None:
    sheet.heading(
        "Settings",
        "No other sheet uses these years. Write your own formula beside them to try an annual "
        "deductible or a profit commission. With one seed, gross is ceded plus net in every cell.",
    )
    sheet.input("Claims", "simulated_view", "net", rules.choice("gross", "ceded", "net"))
    note = f"From 0 to {MOST_YEARS}: enough to show ordinary years, but not to measure capital."
    sheet.input("Years", "simulated_count", 500, rules.whole(0, MOST_YEARS), styles.INTEGER, note)
    sheet.input("Seed", "seed", 0, rules.SEED)
    drawn = f"=MIN(simulated_count,INT({_MOST_CLAIMS}/MAX(1,{_mean_count(workings, account)})))"
    note = f"Fewer, if they would hold over {_MOST_CLAIMS:,} claims."
    sheet.value("Years drawn", drawn, styles.INTEGER, "drawn_count", note)
    sheet.heading("The mean year")
    means = sheet.frame(["Simulated", "Exact"], 1)
    sheet.row += 1
    years = Ref(sheet.name, sheet.row + 1, 0, MOST_YEARS + 1, LINES + 1)
    call = "SIMULATE_COMPOUND_TABLE(lines_filled,drawn_count,simulated_view,shock,seed)"
    padded = f"XLRISK_PAD({years.rows},{years.columns},{call})"
    formats = [styles.TEXT, styles.AMOUNT]
    fill_aside(sheet, years, padded, "simulation", "drawn_count>0", formats, headed=True)
    sheet.take(years.rows, years.columns)
    sheet.book.define("simulated_years", years)
    exact = 'IF(simulated_view="net",net_mean,gross_mean-IF(simulated_view="ceded",net_mean,0))'
    rows = [[f'IFERROR(SUM({years[1:, 1:]})/drawn_count,"")'], [exact]]
    fill_rows(sheet, means, rows, styles.AMOUNT)


def _mean_count(sheet: Sheet, account: Account) -> Ref:
    sheet.heading(
        "The mean number of claims", "It is the mean total, if each claim has a mean of 1."
    )
    table, frequencies = (
        sheet.frame(LINES, ["Frequency", "Severity"], column=1),
        account.lines[:, 1],
    )
    columns = frequencies, f'IF({frequencies}="","","exponential(1)")'
    fill_columns(sheet, table, [(formula, styles.TEXT) for formula in columns])
    return sheet.value(
        "Claims in a year", f"=COMPOUND_LAYER({table.grown(up=1)},0)", styles.INTEGER
    )
