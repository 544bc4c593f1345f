"""Slips in the rows of Lines that the functions cannot see, each named by its cell."""

from xlrisk.templates.books.insurance_capital.cells import at
from xlrisk.templates.kit import Formula, Ref, Sheet, literal, styles

# When there is a slip, where it is, and what to do.
Slip = tuple[str, Ref, str]


def check_rows(sheet: Sheet, typed: Ref, retention: int) -> Ref:
    """Returns the running count of the filled rows. A row ends with its treaty, from the column
    `retention` on, and the treaty with its premium and loading."""
    sheet.heading("The rows of Lines")
    header = ["Fault", "Doubt", "Filled cells", "Lines so far"]
    labels = [at(typed[i, 0]) for i in range(typed.rows)]
    table = sheet.frame(labels, header, "Row", header_fmt=styles.TEXT)
    for i in range(typed.rows):
        row, filled = typed[i, :], table[i, 2]
        slips = _faults(row, row[0, retention:]), _doubts(row[0, retention], row[0, -2:])
        cells = [Formula(f'=IF({filled.local}=0,"",{_first(listed)})') for listed in slips]
        sheet.fill(table[i, :2], [cells], styles.TEXT)
        sheet.fill_array(filled, f'=SUM(1*(IFERROR(TRIM({row}),"error")<>""))')
        sheet.fill(table[i, 3], [[Formula(f'=COUNTIF({table[: i + 1, 2]},">0")')]])
    sheet.value("Lines", f"=MAX({table[:, 3]})", name="line_count")
    checks = sheet.book.checks
    for j, (word, add) in enumerate((("fault", checks.require), ("doubt", checks.warn))):
        first = sheet.frame([f"First {word}"], 1)
        formula = f'=IFERROR(INDEX({table[:, j]},MATCH(TRUE,{table[:, j]}<>"",0)),"")'
        sheet.write_array(first, formula, styles.LABEL)
        add(typed, f'{first}=""', Formula(f"={first}"), f"No row of Lines has a {word}")
    return table[:, 3]


def _faults(row: Ref, treaty: Ref) -> list[Slip]:
    name, frequency = row[0, 0], row[0, 1]
    has_text = f'SUMPRODUCT(--(TRIM({treaty})<>""))>COUNTIF({treaty},">=0")'
    return [
        (f'OR(TRIM({name})="",{name}="Total")', name, "give the line a name other than Total"),
        (f'TRIM({frequency})=""', frequency, "give a frequency, or clear the whole row"),
        (has_text, treaty, "give numbers of 0 or more, or nothing"),
    ]


def _doubts(retention: Ref, prices: Ref) -> list[Slip]:
    given, wanted, loading = f"COUNT({prices})", f"COUNT({retention})", prices[0, 1]
    return [
        (f"{given}<{wanted}", prices, "give the treaty a premium or a loading"),
        (f"{given}>{wanted}", prices, "give only one of these, and only beside a retention"),
        (f"N({loading})>10", loading, "type a loading as a percentage"),
    ]


def _first(slips: list[Slip]) -> str:
    formula = '""'
    for test, place, advice in reversed(slips):
        formula = f"IF({test},{literal(f'{at(place)}: {advice}.')},{formula})"
    return formula
