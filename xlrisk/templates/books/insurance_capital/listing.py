"""The pasted claims, and those of them that are fitted."""

from xlrisk.templates import sources
from xlrisk.templates.books.insurance_capital.cells import fill_columns, fill_rows, place_of
from xlrisk.templates.books.insurance_capital.years import YEARS, warn_of_part_years, write_years
from xlrisk.templates.kit import (
    Content,
    Formula,
    PasteArea,
    Ref,
    Sheet,
    literal,
    paste_area,
    styles,
)

ROWS, COLUMNS = 5_000, 12
# An export may have titles above its header.
_DEEPEST_HEADER = 10


def danish_fires() -> list[list[Content]]:
    """In whole kroner."""
    header, *rows = sources.danish_losses()
    return [header, *([day, *(round(1e6 * float(x or 0)) for x in row)] for day, *row in rows)]


def write_listing(sheet: Sheet, kept: Sheet, workings: Sheet) -> Ref:
    """Returns a row for each year that is counted: the year, its claims, gross and ceded."""
    advice = "Undo, and paste only the date and the amount of the claims above a higher threshold."
    area = paste_area(
        sheet, "claims", danish_fires(), ROWS, COLUMNS, if_too_large=advice, holds="claims"
    )
    kept.heading("Where the columns are")
    for word in ("date", "amount"):
        _find_column(kept, area, word)
    workings.heading("The whole listing by year", "The claims that are fitted must agree with it.")
    call = f"=LOSSES_BY_PERIOD_TABLE({area.data},date_heading,amount_heading)"
    whole = workings.table(call, YEARS + 1, 2, styles.AMOUNT, padded=True, header_lines=1)
    advice = f"The dates on Claims span more than {YEARS} years: look for a mistyped one."
    sheet.book.checks.hint(whole, advice, when="there is room for")
    rows = _write_kept_claims(kept, area, whole[1:, 1])
    years = write_years(workings, rows.header[0, 3:])
    warn_of_part_years(workings, area, years)
    return years


def _find_column(sheet: Sheet, area: PasteArea, word: str) -> None:
    top = area.cells[:_DEEPEST_HEADER, :]
    cell = sheet.frame([f"Column of the {word}s"], 1, name=f"{word}_column")
    is_it = f"IFERROR(TRIM({top})=TRIM({word}_heading),FALSE)"
    sheet.fill_array(cell, f"=MAX({is_it}*(COLUMN({top})-COLUMN({top[0, 0]})+1))")
    rest = f". Type the heading of the {word}s in {place_of(sheet, f'{word}_heading')}."
    message = Formula(f'="Claims has no column headed "&{word}_heading&{literal(rest)}')
    sheet.book.checks.require(cell, f"{cell}>0", message, f"The {word}s are found")


def _write_kept_claims(sheet: Sheet, area: PasteArea, yearly_sums: Ref) -> Ref:
    book = sheet.book
    sheet.heading("The claims")
    labels = ["Rows with an amount", "Their sum", "Claims fitted", "Of those, at the limit"]
    counts = sheet.frame(labels, 1)
    sheet.row += 1
    header = ["Claim amount", "Amount listed", Formula("=date_heading"), "Claims", "Gross", "Ceded"]
    rows = sheet.frame(ROWS, header, column=1)
    size, listed, dated, counted, gross, _ = (rows[:, j] for j in range(rows.columns))
    layer = f"IF({gross}>fitted_top,fitted_top,{gross})-fitted_retention"
    date, amount = (f"INDEX({area.cells[1:, :]},0,{word}_column)" for word in ("date", "amount"))
    is_fitted = f"ISNUMBER({listed})*({listed}>=MAX(threshold,1E-99))"
    columns = [
        (f'IF({is_fitted},{listed},"")', styles.AMOUNT),
        (f'IF(({date}="")+({date}="Total"),"",IFERROR(1*{amount},""))', styles.AMOUNT),
        (f'IF(ISNUMBER({listed}),{date},"")', styles.GENERAL),
        (f'IF(ISNUMBER({listed}),1*ISNUMBER({size}),"")', styles.GENERAL),
        (f"IF(ISNUMBER({size}),IF({size}>claim_cap,claim_cap,{size}),{counted})", styles.AMOUNT),
        (
            f'IF(ISNUMBER({gross}),fitted_share*IF({gross}>fitted_retention,{layer},0),"")',
            styles.AMOUNT,
        ),
    ]
    fill_columns(sheet, rows, columns, styles.PLAIN)
    sheet.format_if(
        dated, f"=AND({dated[0, 0].local}>=10000,{dated[0, 0].local}<80000)", styles.DATE
    )
    book.define("gross_claims", gross)
    book.define("claim_sizes", size)
    book.define("listed_amounts", listed)
    for name, block in (("fitted_claims", size), ("dated_claims", rows[:, 2:])):
        whole = block.grown(up=1)
        end = f"INDEX({whole.address},{area.data.rows.address},{whole.columns})"
        book.define_formula(name, f"={whole[0, 0].address}:{end}")
    formulas = [
        f"COUNT({listed})",
        f"SUM({listed})",
        f"COUNT({size})",
        f'COUNTIF({size},">="&claim_cap)',
    ]
    fill_rows(sheet, counts, [[formula] for formula in formulas], styles.INTEGER)
    for i, name in enumerate(("listed_count", "listed_sum", "claim_count", "capped_count")):
        book.define(name, counts[i, 0])
    _check_kept_claims(sheet, counts, yearly_sums)
    return rows


def _check_kept_claims(sheet: Sheet, counts: Ref, yearly_sums: Ref) -> None:
    checks, threshold = sheet.book.checks, place_of(sheet, "threshold")
    limit = place_of(sheet, "policy_limit")
    agrees = f"ABS(listed_sum-SUM({yearly_sums}))<=1E-10*ABS(listed_sum)"
    message = (
        "Claims: some amounts are text, or a row of totals is among the claims. Turn the amounts "
        "into numbers, and delete any such row."
    )
    checks.require(counts, agrees, message, "The amounts add up to the listing's")
    message = (
        f"Fewer than 5 claims lie between the reporting threshold ({threshold}) and the policy "
        f"limit ({limit}). Give both in the unit of the listing, or paste more claims."
    )
    checks.require(counts, "claim_count-capped_count>=5", message, "There are claims to fit")
    message = (
        f"Fewer than 30 claims are fitted, so the capital is very uncertain. Add more years, or "
        f"lower the reporting threshold ({threshold}) if the listing is complete below it."
    )
    checks.warn(counts, "claim_count>=30", message, "There are 30 claims")
    message = (
        "The smallest claim is over twice the reporting threshold. If smaller claims were not "
        f"recorded, raise {threshold} to where the listing starts; if all were, set it to 0."
    )
    is_near = "OR(threshold=0,MIN(claim_sizes)<=2*threshold)"
    checks.warn(counts, is_near, message, "The claims start near the threshold")
    message = (
        "Several claims equal the largest, as if they were capped. If so, type that amount as the "
        f"policy limit in {limit}."
    )
    is_capped = "AND(COUNTIF(claim_sizes,MAX(claim_sizes))>=3,MAX(claim_sizes)<claim_cap)"
    checks.warn(counts, f"NOT({is_capped})", message, "No claims are capped below the limit")
    message = (
        "Claims has negative amounts, which are left out. If its rows are payments and "
        "recoveries, add them up to one row for each claim."
    )
    checks.warn(counts, "MIN(listed_amounts)>=0", message, "No amount is negative")
