"""Ways of writing cells that several of the sheets share."""

from collections.abc import Sequence

from xlrisk.templates.kit import Formula, Ref, Sheet, literal, styles

AT_LEVEL = '" at "&ROUND(100*confidence,6)&"%"'


def at(cell: Ref) -> str:
    """A cell as a message names it."""
    return f"{cell.sheet}!{cell.local}"


def place_of(sheet: Sheet, name: str) -> str:
    return at(sheet.book.names[name])


def number_in(cell: Ref) -> str:
    """The numbers in a cell or a block, and nothing where it has a gap."""
    return f'IF(ISNUMBER({cell}),{cell},"")'


def by_measure(arguments: str) -> str:
    """The VaR or ES of a year's claims, whichever the user chose."""
    return f'IF(measure="VaR",COMPOUND_VAR({arguments}),COMPOUND_ES({arguments}))'


def fill_rows(
    sheet: Sheet,
    body: Ref,
    rows: Sequence[Sequence[str | Ref]],
    fmt: str | Sequence[str],
    style: styles.Style = styles.BODY,
) -> None:
    """Formulas without their `=`."""
    sheet.fill(body, [[Formula(f"={formula}") for formula in row] for row in rows], fmt, style)


def leave_unruled(sheet: Sheet, table: Ref) -> None:
    """No line under a row whose label is empty."""
    sheet.highlight(table, f'=${table[0, 0].local}=""', {"bottom": 1, "bottom_color": "#FFFFFF"})


def listed_frame(sheet: Sheet, names: Sequence[str], header: Sequence[str], corner: str) -> Ref:
    """A table whose last rows may be empty, and so are not ruled. `names` are formulas."""
    table = sheet.frame(len(names), [corner, *header])
    fill_rows(
        sheet, table[:, 0], [[name] for name in names], styles.TEXT, styles.PLAIN | styles.SHRINK
    )
    return table[:, 1:]


def fill_columns(
    sheet: Sheet,
    body: Ref,
    columns: Sequence[tuple[str | Ref, str]],
    style: styles.Style = styles.BODY,
) -> None:
    """For each column an array formula without its `=`, and its format."""
    for j, (formula, fmt) in enumerate(columns):
        sheet.fill_array(body[:, j], f"={formula}", fmt, style)


def fill_aside(
    sheet: Sheet,
    block: Ref,
    formula: str,
    what: str,
    wanted: str = "",
    fmt: str | Sequence[str] = styles.AMOUNT,
    headed: bool = False,
) -> Ref:
    """An array formula on which no capital figure depends, so that its refusal is only a warning.

    It is computed if `wanted`. The next row gets the cause of a refusal, and that cell is returned.
    """
    checks = sheet.book.checks
    checks.allow_gaps(block)
    call = f'=IF({wanted},{formula},"")' if wanted else f"={formula}"
    sheet.fill_array(block, call, fmt, styles.PLAIN, headed)
    watch = checks.required.pop()
    cause = sheet.frame(["If refused, the cause"], 1)
    text = f"{literal(f'The capital stands, but there is no {what}. ')}&{watch.message}"
    sheet.write(cause, Formula(f'=IF(IFERROR({watch.passes},FALSE),"",{text})'), styles.LEFT)
    checks.warn(block, f'{cause}=""', Formula(f"={cause}"), f"There is a {what}")
    return cause
