"""A valuation date or a rate from Inputs, for a statement that has none."""

from dataclasses import replace

from xlrisk.templates.kit import FilledPart, Sheet, literal, paste_widths, styles

# A header has at least this many texts, and an option's row this many cells.
_TERMS = 6
# The words by which XLRISK_READ_TABLE says that a term is lacking.
NO_DATE, NO_RATE = "or one valuation date", 'no column "rate"'


def completed(workings: Sheet, pasted: FilledPart) -> FilledPart:
    """The statement itself, or if it lacks what Inputs has, a copy with those columns added."""
    book, room = workings.book, pasted.cells
    sheet = book.sheet(
        "Completed",
        "Completed statement",
        "Used only if the statement lacks a valuation date or a rate that Inputs has: a copy of "
        "it, with those columns added. Fix a fault in the same cell of Statement.",
        paste_widths(room.columns + 2, 17),
    )
    sheet.row = room.row
    copy = sheet.take(room.rows, room.columns + 2, room.column)
    kinds = copy.labels

    def up_to(added: str) -> str:
        return f"{copy[0, 0]}:INDEX({copy},{pasted.rows},{pasted.columns}+{added})"

    def lacks(label: str, name: str, given: str, table: object, words: str) -> None:
        found = f'COUNT(FIND({literal(words)},XLRISK_READ_TABLE({table},"book")))>0'
        cell = workings.frame([label], 1, name=name)
        workings.fill_array(cell, f'=IF(AND({given}<>"",{pasted.fits}),{found},FALSE)')

    workings.heading("What the statement lacks")
    is_given = '=OR(valuation_date<>"",interest_rate<>"")'
    workings.value("Inputs has a date or a rate", is_given, name="can_complete")
    book.define_formula("each_column", f"=TRANSPOSE(COLUMN({room[0, :]}))^0")
    header = workings.frame(["The header is in its row"], 1, name="header_row")
    texts = f"MMULT(--ISTEXT({room}),each_column)"
    workings.fill_array(header, f'=IF(can_complete,IFERROR(MATCH(TRUE,{texts}>={_TERMS},0),1),"")')
    lacks("The date comes from Inputs", "date_is_added", "valuation_date", pasted, NO_DATE)
    book.define_formula("statement_dated", f"={up_to('1')}")
    lacks(
        "The rate comes from Inputs", "rate_is_added", "interest_rate", "statement_dated", NO_RATE
    )

    repeats = f"MMULT(--({room}=INDEX({room},{header},0)),each_column)={room.columns}"
    is_full = f"MMULT(1-ISBLANK({room}),each_column)>={_TERMS}"
    kind = f'=IF(can_complete,IF({repeats},"header",IF({is_full},"row","")),"")'
    sheet.fill_array(kinds, kind, styles.TEXT, styles.NOTE)
    book.define("row_kinds", kinds)
    wide = book.define("statement_room", room.grown(right=2))
    book.define_formula("past_statement", f"=COLUMN({wide[0, :]})-{room.column}-{pasted.columns}")

    def column(heading: str, value: str) -> str:
        return f'IF(row_kinds="header","{heading}",IF(row_kinds="row",{value},""))'

    date = f'IF(date_is_added,{column("As of", "valuation_date")},"")'
    book.define_formula("added_date", f"={date}")
    book.define_formula("added_rate", "=" + column("Rate", 'IF(interest_rate="","",interest_rate)'))
    added = 'IF(past_statement=1,added_date,IF(past_statement=2,added_rate,""))'
    cells = f'IF(past_statement>0,{added},IF({wide}="","",{wide}))'
    sheet.fill_array(copy, f'=IF(can_complete,{cells},"")', style=styles.PLAIN | styles.SHRINK)

    chosen = f"=IF(OR(date_is_added,rate_is_added),{up_to('1+rate_is_added')},{pasted})"
    book.define_formula("positions", chosen)
    return replace(pasted, name="positions", cells=room.grown(right=2))
