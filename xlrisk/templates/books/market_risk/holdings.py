"""The positions matched by name with the priced assets, and the assets that are held."""

from dataclasses import dataclass

from xlrisk.templates.books.market_risk.inputs import LEAST_DAYS, MAX_ASSETS
from xlrisk.templates.books.market_risk.parts import name_part
from xlrisk.templates.kit import Formula, Ref, Sheet, styles
from xlrisk.templates.kit.ranges import OVERFLOW

_PURPOSE = (
    "Your positions are matched with the assets on Prices by name, whatever the capitals. Only "
    "the assets that you hold go into the models."
)
_PRICE_WORDS = ("close", "price", "last")


@dataclass(frozen=True)
class Holdings:
    """Columns with a row for each asset held, then "". `numbers` runs 1, 2, ... throughout."""

    numbers: Ref
    names: Ref
    amounts: Ref


def write(inputs: Sheet, return_sheet: Sheet, returns: Ref) -> Holdings:
    book = inputs.book
    sheet = book.sheet("Matching", "Matching", _PURPOSE, [26, *[20] * 4, *[12] * (MAX_ASSETS - 4)])
    sheet.row += 1
    state = sheet.frame(["Assets held", "The data can be used"], 1)
    count, ready = book.define("held_count", state[0, 0]), book.define("is_ready", state[1, 0])
    numbering = range(1, MAX_ASSETS + 1)
    sheet.heading("The positions on Inputs")
    typed = sheet.frame(numbering, ["Name in capitals", "Matches on Prices", "Fault"], "Row")
    sheet.heading("The assets on Prices")
    headings = sheet.frame(["Headings of Returns"], MAX_ASSETS, name="price_headings")
    sheet.fill_padded(headings, returns[0, 1:].address)
    sheet.row += 1
    header = ["Name", "Amount held", "Name in capitals", "Held so far"]
    priced = sheet.frame(numbering, header, "Column")
    sheet.heading("The assets held")
    held = sheet.frame(numbering, ["Name", "Amount held", "Column"], "Number")

    _priced_assets(sheet, priced, headings, typed[:, 0])
    sound = _typed_positions(sheet, typed, priced[:, 2])
    sheet.fill(count, [[Formula(f"=MAX({priced[:, 3]})")]])
    exposures = book.names["exposures"]
    message = f"Inputs: list your positions from {exposures[0, 0].local}, with the amounts held."
    book.checks.require(exposures, "held_count>0", message, "Something is held")
    sheet.fill(
        ready, [[Formula(f"=IFERROR(AND(day_count>={LEAST_DAYS},held_count>0,{sound}),FALSE)")]]
    )
    _held_assets(sheet, held, priced)
    _held_returns(sheet, held, returns[1:, 1:])

    row = returns[0, 1:].header
    return_sheet.write(row.labels, "Amount held", styles.CAPTION)
    return_sheet.fill_array(row, f"=TRANSPOSE({priced[:, 1]})", styles.AMOUNT, styles.PLAIN)
    name_part(book, "positions", row, "1", "asset_count")
    inputs.row = exposures.row - 1
    listed = inputs.frame(MAX_ASSETS, ["Assets on Prices", "Held in all"], column=3)
    inputs.fill_array(listed, f"={priced[:, :2]}", [styles.GENERAL, styles.AMOUNT], styles.PLAIN)
    return Holdings(held.labels, held[:, 0], held[:, 1])


def _priced_assets(sheet: Sheet, table: Ref, headings: Ref, typed_keys: Ref) -> None:
    names, amounts, keys, so_far = (table[:, j] for j in range(table.columns))
    numbers, exposures = table.labels, sheet.book.names["exposures"]
    # One security's export heads its prices Close, and does not name the security.
    words = "+".join(f'ISNUMBER(SEARCH("{word}",{headings[0, 0]}))' for word in _PRICE_WORDS)
    first = f'=IF(AND(asset_count=1,{words}>0),{exposures[0, 0]},{headings[0, 0]})&""'
    sheet.fill(names[0, 0], [[Formula(first)]])
    sheet.fill_array(names[1:, 0], f'=TRANSPOSE({headings[0, 1:]})&""')
    sheet.fill_array(keys, f"=UPPER(TRIM({names}))")
    typed = f"IF(ISNUMBER({exposures[:, 1]}),{exposures[:, 1]},0)"
    sums = f'=IF({keys}="","",MMULT(1*({keys}=TRANSPOSE({typed_keys})),{typed}))'
    sheet.fill_array(amounts, sums, styles.AMOUNT)
    is_held = f"ISNUMBER({amounts})*({amounts}<>0)"
    sheet.fill_array(so_far, f"=MMULT(1*({numbers}>=TRANSPOSE({numbers})),{is_held})")


def _typed_positions(sheet: Sheet, table: Ref, priced_keys: Ref) -> str:
    """Returns the condition that every position can be used."""
    keys, found, faults = (table[:, j] for j in range(table.columns))
    checks, exposures = sheet.book.checks, sheet.book.names["exposures"]
    names, amounts = exposures[:, 0], exposures[:, 1]
    sheet.fill_array(keys, f'=UPPER(TRIM({names}&""))')
    matches = f'=({keys}<>"")*MMULT(1*({keys}=TRANSPOSE({priced_keys})),{table.labels}^0)'
    sheet.fill_array(found, matches)
    is_blank = f'({keys}="")*({amounts}&""="")'
    named = f'IF({found}<>1,"name",IF({keys}="TOTAL","total",""))'
    sheet.fill_array(faults, f'=IF({is_blank},"",IF(ISNUMBER({amounts}),{named},"amount"))')

    below = exposures.grown(down=OVERFLOW)[MAX_ASSETS:, :]
    fits = f"COUNTA({below})=0"
    message = f"Inputs: the positions run past {exposures.local}. List at most {MAX_ASSETS}."
    checks.require(exposures, fits, message, "The positions fit their area")
    sound = [fits]
    for fault, column, label, fix in (
        ("amount", "B", "Each position has an amount", "give a number as the amount held."),
        (
            "name",
            "A",
            "Each position has one column of prices",
            "give a name that stands once under Assets on Prices, to the right of that cell.",
        ),
        ("total", "A", "No asset is called Total", "rename this asset, here and on Prices."),
    ):
        place = f'MATCH("{fault}",{faults},0)'
        text = (
            f'="Inputs!{column}"&({exposures.row}+{place})&" ("&INDEX({names},{place})&"): {fix}"'
        )
        sound.append(f'COUNTIF({faults},"{fault}")=0')
        checks.require(exposures, sound[-1], Formula(text), label)
    return ",".join(sound)


def _held_assets(sheet: Sheet, table: Ref, priced: Ref) -> None:
    numbers, columns = table.labels, table[:, 2]
    is_held = f"{numbers}<=held_count"
    sheet.fill_array(columns, f'=IF({is_held},MATCH({numbers},{priced[:, 3]},0),"")')
    for j, fmt in enumerate((styles.GENERAL, styles.AMOUNT)):
        sheet.fill_array(table[:, j], f'=IF({is_held},INDEX({priced[:, j]},{columns}),"")', fmt)
    name_part(sheet.book, "holdings", table[:, :2].grown(up=1), "held_count+1")
    name_part(sheet.book, "held_amounts", table[:, 1], "held_count")


def _held_returns(sheet: Sheet, held: Ref, returns: Ref) -> None:
    sheet.heading(
        "From the assets on Prices to the assets held",
        "The returns times this matrix are those of the assets held. The name held_history stands "
        "for all their days, and held_window for the days of the window.",
    )
    book, numbering = sheet.book, range(1, MAX_ASSETS + 1)
    matrix = sheet.frame(numbering, numbering, "Column of Prices")
    sheet.fill_array(matrix, f"=1*({held.labels}=TRANSPOSE({held[:, 2]}))", style=styles.PLAIN)
    picks = name_part(book, "held_columns", matrix, "asset_count", "held_count")
    everything = name_part(book, "all_history", returns, "day_count", "asset_count")
    start = "day_count-window_count+1"
    latest = name_part(book, "all_window", returns, "day_count", "asset_count", first_row=start)
    for name, days in (("held_history", everything), ("held_window", latest)):
        book.define_formula(name, f"=IF(held_count=asset_count,{days},MMULT({days},{picks}))")
