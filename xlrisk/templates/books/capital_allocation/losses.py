"""The pasted losses, as they are or turned into years."""

from xlrisk.templates import sources
from xlrisk.templates.books.capital_allocation.inputs import (
    EVENTS,
    EVENTS_BY_YEAR,
    MAX_LINES,
    MAX_ROWS,
    MAX_YEARS,
    SEPARATE_YEARS,
    YEARS,
    Source,
)
from xlrisk.templates.books.capital_allocation.model import Lines
from xlrisk.templates.kit import (
    Content,
    Formula,
    PasteArea,
    Sheet,
    filled_part,
    optional,
    paste_area,
    styles,
)

MAX_COLUMNS = MAX_LINES + 4
_IS_USED = 'source<>"model"'


def write(sheet: Sheet, year_sheet: Sheet, workings: Sheet, lines: Lines) -> Source:
    book = sheet.book
    workings.heading("The pasted losses")
    of_events = f'OR(row_kind="{EVENTS}",row_kind="{EVENTS_BY_YEAR}")'
    holds = workings.value("They are read as", f'=IF({of_events},"claims","losses")')
    for label, name, kind in (
        ("Events are added by year", "add_events", EVENTS_BY_YEAR),
        ("Separate models are joined", "join_models", SEPARATE_YEARS),
    ):
        workings.value(label, f'=AND({_IS_USED},row_kind="{kind}")', name=name)
    area = paste_area(
        sheet, "losses", _in_kroner(), MAX_ROWS, MAX_COLUMNS, holds=holds, may_be_empty=True
    )
    message = (
        f"Losses is empty. Paste your data at {area.cells[0, 0].local}, or work from the model."
    )
    book.checks.require(
        area.cells, f"OR(NOT({_IS_USED}),{area.rows}>0)", message, "There are losses"
    )
    _warn_of_events_called_years(workings, area)

    added = f"LOSSES_BY_PERIOD_TABLE({area.data},{_listing_arguments(workings, area)})"
    joined = f"SCENARIO_COUPLE_TABLE({area.data},{lines.correlations},copula,seed)"
    year_sheet.row += 1
    years = book.define("years", year_sheet.take(MAX_YEARS + 1, MAX_LINES + 1))
    either = f'=IF(add_events,{added},IF(join_models,{joined},""))'
    year_sheet.fill_long(years, either, styles.AMOUNT, labelled=True)
    book.checks.hint(years, "See To add events by year on Inputs.", when="LOSSES_BY_PERIOD")
    book.checks.hint(years, "Lines must list the pasted columns.", when="SCENARIO_COUPLE")
    book.checks.hint(years, f"Years holds {MAX_YEARS:,} years of {MAX_LINES} lines.", when="room")
    by_year = filled_part(book, "years_filled", years)

    transformed = "OR(add_events,join_models)"
    book.define_formula("scenarios", f"=IF({transformed},{by_year},{area.data})")
    most = f"MAX({area.reading.column('Count')})"
    count = f"=IF({transformed},{by_year.rows}-1,{most})"
    described = (
        f'=IF(row_kind="{EVENTS}","events on Losses, each taken alone",'
        'IF(add_events,"years, from the events on Losses",'
        'IF(join_models,"years of the separate models on Losses, joined","years on Losses")))'
    )
    return Source(
        "losses",
        is_used=_IS_USED,
        scenarios="scenarios",
        count=str(workings.value("Rows that are measured", count, styles.INTEGER)),
        period=f'IF(row_kind="{EVENTS}","event","year")',
        rows=str(workings.value("They are", described, styles.TEXT)),
        if_too_few="Lower the confidence level on Inputs, or work from the model.",
    )


def _in_kroner() -> list[list[Content]]:
    header, *rows = sources.danish_losses()
    kroner = ([day, *(round(1e6 * float(x or 0), 2) for x in amounts)] for day, *amounts in rows)
    return [header, *kroner]


def _listing_arguments(workings: Sheet, area: PasteArea) -> str:
    """The headings that the user gave, or else those of the reading."""
    roles, headings = area.reading.column("Role"), area.reading.column("Heading")
    year = workings.frame(["Heading of the years"], 1, name="year_column")
    first_date = f'IFERROR(INDEX({headings},MATCH("date",{roles}&"",0))&"","Year")'
    workings.fill_array(year, f'=IF(year_heading="",{first_date},year_heading)')
    labels = ["Headings of the losses", *[None] * (MAX_COLUMNS - 1)]
    amounts = workings.frame(labels, 1, name="loss_columns")

    def amount(i: int, _: int) -> Formula:
        read = f'IF({roles[i, 0]}&""="amount",{headings[i, 0]}&"","")'
        given = '""' if i else "loss_heading"
        return Formula(f'=IF(loss_heading="",{read},{given})')

    workings.fill(amounts, amount)
    return f"{year},{amounts},{optional('line_heading')},{optional('years_covered')}"


def _warn_of_events_called_years(workings: Sheet, area: PasteArea) -> None:
    read = area.reading.column
    is_date = f'{read("Role")}&""="date"'
    span = workings.frame(["Years that their dates span"], 1)
    years = f"LEFT({read('Largest')},4)-LEFT({read('Smallest')},4)+1"
    calendar = f'({is_date})*(MID({read("Largest")},5,1)="-")'
    workings.fill_array(span, f"=MAX(IFERROR(IF({calendar},{years},0),0))", styles.INTEGER)
    called_years = f'AND({_IS_USED},OR(row_kind="{YEARS}",row_kind="{SEPARATE_YEARS}"))'
    workings.book.checks.warn(
        area.cells,
        f"NOT(AND({called_years},{span}>0,MAX({read('Count')})>{span}))",
        "Losses has more rows than its dates span years, so its rows seem to be events. Change "
        "Each row is on Inputs.",
        "Rows that are called years are years",
    )
