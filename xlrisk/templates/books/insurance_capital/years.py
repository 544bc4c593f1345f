"""The fitted claims by calendar year, and the years from which their count is fitted."""

from xlrisk.templates.books.insurance_capital.cells import fill_rows, place_of
from xlrisk.templates.kit import Formula, PasteArea, Ref, Sheet, filled_part, literal, styles

YEARS = 50
# A part year is suspected once the days without a claim would usually have held this many.
_MISSING_CLAIMS = 7


def write_years(sheet: Sheet, headings: Ref) -> Ref:
    sheet.heading("The fitted claims by year")
    call = f"=LOSSES_BY_PERIOD_TABLE(dated_claims,date_heading,{headings})"
    found = sheet.table(
        call, YEARS + 1, 4, [styles.INTEGER, styles.AMOUNT], padded=True, header_lines=1
    )[1:, :]
    sheet.heading("The years that are counted")
    first, last = (
        sheet.value(
            f"{end.title()} year",
            f'=IF({end}_year="",{pick}({found[:, 0]}),{end}_year)',
            name=f"{end}_counted",
        )
        for end, pick in (("first", "MIN"), ("last", "MAX"))
    )
    count = sheet.value("Years", f"={last}-{first}+1", name="year_count")
    years = sheet.frame(YEARS, ["Year", "Claims", "Gross", "Ceded"])
    year, later = years[:, 0], f"ROW({years[:, 0]})-ROW({years[0, 0]})"
    sheet.fill_array(year, f'=IF({later}<{count},{first}+{later},"")')
    figures = f"IF(ISNUMBER({found[:, 1:]}),{found[:, 1:]},0)"
    matched = f"MMULT(1*({year}=TRANSPOSE({found[:, 0]})),{figures})"
    sheet.fill_array(years[:, 1:], f'=IF({year}="","",{matched})', [styles.INTEGER, styles.AMOUNT])
    places = f"{place_of(sheet, 'first_year')} and {place_of(sheet, 'last_year')}"
    message = f"{places}: give a first and a last year that span 1 to {YEARS} years with claims."
    passes = f"AND({count}<={YEARS},SUM({years[:, 1]})>0)"
    sheet.book.checks.require(count, passes, message, "The years that are counted have claims")
    message = (
        "Fewer than 3 years are counted, too few to show how the number of claims varies. Add "
        "more, or type a frequency such as negbin(200, 900) in "
        f"{place_of(sheet, 'frequency_choice')}."
    )
    passes = f'OR({count}>=3,ISNUMBER(FIND("(",frequency_choice)))'
    sheet.book.checks.warn(count, passes, message, "There are 3 years")
    filled_part(sheet.book, "yearly_counts", years[:, 1].grown(up=1), by_edges=True)
    return years


def warn_of_part_years(sheet: Sheet, area: PasteArea, years: Ref) -> None:
    sheet.heading(
        "Are the first and the last year whole?",
        "A year is doubted if its claims stop, or start, too far from its end, or if it has far "
        "fewer than the mean. A year that you typed on Inputs is not doubted.",
    )
    mean = sheet.value(
        "Mean claims in a year", f"=AVERAGE({years[:, 1]})", styles.decimals(2), "mean_count"
    )
    header = ["Outermost date", "Days with no claim", "Claims", "Doubted"]
    table = sheet.frame(["First year", "Last year"], header)
    place = f"MATCH(date_column,{area.reading.column('Column')},0)"
    rows = []
    for i, (end, extreme, edge) in enumerate(
        (("first", "Smallest", "1,1"), ("last", "Largest", "12,31"))
    ):
        text, days, count, doubted = (table[i, j] for j in range(table.columns))
        date = f"DATE(LEFT({text},4),MID({text},6,2),MID({text},9,2))"
        empty = f"AND({days}>31,{days}*{mean}/365>{_MISSING_CLAIMS})"
        thin = f"{count}<MIN(0.6*{mean},{mean}-3*SQRT({mean}))"
        rows.append(
            [
                f'IFERROR(INDEX({area.reading.column(extreme)},{place})&"","")',
                f'IFERROR(IF(MID({text},5,1)="-",ABS({date}-DATE({end}_counted,{edge})),0),0)',
                f"INDEX({years[:, 1]},{end}_counted-first_counted+1)",
                f'AND({end}_year="",OR({empty},{thin}))',
            ]
        )
        rest = (
            f" seems to be only partly in the listing, which would distort the claim count. Type "
            f"the {end} whole year in {place_of(sheet, f'{end}_year')}."
        )
        message = Formula(f"={end}_counted&{literal(rest)}")
        sheet.book.checks.warn(doubted, f"NOT({doubted})", message, f"The {end} year is whole")
    fill_rows(sheet, table, rows, styles.GENERAL)
