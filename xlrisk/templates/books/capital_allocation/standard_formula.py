"""Solvency II's standard formula: from the SCR of each module to the BSCR and the SCR."""

from xlrisk.templates.kit import (
    Book,
    Content,
    Formula,
    InputColumn,
    Ref,
    Sheet,
    correlation_inputs,
    input_table,
    rules,
    styles,
)

MAX_MODULES = 8
_MODULES: list[list[Content]] = [
    ["Market", 1_240_000_000],
    ["Default", 215_000_000],
    ["Life", 580_000_000],
    ["Health", 135_000_000],
    ["Non-life", 910_000_000],
]
_CORRELATIONS = [[0.25], [0.25, 0.25], [0.25, 0.25, 0.25], [0.25, 0.5, 0.0, 0.0]]


def add_sheet(book: Book) -> Sheet:
    purpose = (
        "Solvency II's basic SCR (BSCR) from the SCR of each module, and each module's part of it. "
        "An SCR is a capital above the mean: the 99.5% VaR of a year's unexpected loss. This sheet "
        "uses nothing from the others."
    )
    widths = [34, *[15] * MAX_MODULES]
    return book.sheet("Standard formula", "The standard formula", purpose, widths, printed=True)


def write(sheet: Sheet) -> None:
    sheet.heading("The modules")
    sheet.decimals_follow = Ref(sheet.name, sheet.row + 1, 1, MAX_MODULES)
    top = sheet.row
    columns = [
        InputColumn("Module", rules.NAME, styles.TEXT),
        InputColumn("SCR", rules.at_least(0), styles.AMOUNT),
    ]
    modules = input_table(sheet, "modules", columns, _MODULES, MAX_MODULES)
    names, alone = modules.cells[:, 0], modules.cells[:, 1]
    sheet.book.checks.require(
        modules.cells,
        f"AND(COUNT({alone})=COUNTA({names}),MIN({alone})>=0)",
        f"{sheet.name}!{alone.local}: give each named module an SCR of 0 or more.",
        "Each module has an SCR",
    )
    sheet.row = top
    header = ["Part after diversification", "Diversification", "Share", None, None]
    parts = sheet.frame(MAX_MODULES, header, column=2)
    sheet.heading("From the modules to the SCR")
    steps = sheet.row
    sheet.row += 10
    sheet.heading("Correlations", "For the sub-modules of one module, change the names and these.")
    arguments = f"{modules.data},{correlation_inputs(sheet, 'module_corr', names, _CORRELATIONS)}"
    end, sheet.row = sheet.row, steps
    _steps(sheet, alone, f"RISK_AGGREGATE({arguments})")
    sheet.row = end
    _share(sheet, parts, alone, f"=RISK_AGGREGATE_CONTRIB({arguments})")


def _steps(sheet: Sheet, alone: Ref, together: str) -> None:
    """Ten rows."""
    amount, some = styles.AMOUNT, rules.at_least(0)
    total = sheet.value("Sum of the modules", f"=SUM({alone})", amount)
    saving = sheet.frame(["Diversification"], 1)
    joined = sheet.value("Modules together", f"={together}", amount, "modules_together")
    sheet.fill(saving, [[Formula(f"={joined}-{total}")]], amount)
    sheet.input("Intangible asset risk", "intangibles", 0, some, amount)
    basic = sheet.value("Basic SCR (BSCR)", f"={joined}+intangibles", amount, "bscr")
    sheet.input("Operational risk", "operational", 120_000_000, some, amount)
    note = "For the loss-absorbing capacity of technical provisions and deferred taxes: 0 or less."
    sheet.input("Adjustment", "adjustment", -310_000_000, rules.at_most(0), amount, note)
    formula = "=bscr+operational+adjustment"
    required = sheet.value("Solvency capital requirement (SCR)", formula, amount, "scr")
    sheet.input("Eligible own funds", "own_funds", 3_400_000_000, some, amount)
    sheet.value("Solvency ratio", '=IF(scr>0,own_funds/scr,"")', "0%", "solvency_ratio")
    for cell in (basic, required):
        sheet.highlight(cell.grown(left=1), "=TRUE", styles.TOTAL)


def _share(sheet: Sheet, table: Ref, alone: Ref, call: str) -> None:
    parts = sheet.book.define("module_parts", table[:, 0])
    sheet.fill_padded(parts, call, styles.AMOUNT)

    def cell(i: int, j: int) -> Formula:
        part = parts[i, 0].local
        share = f'IF(modules_together=0,"",{part}/modules_together)'
        value = share if j else f"{part}-{alone[i, 0].local}"
        return Formula(f'=IF(ISNUMBER({part}),{value},"")')

    sheet.fill(table[:, 1:3], cell, [styles.AMOUNT, styles.PERCENT_BEFORE_BAR], styles.PLAIN)
    sheet.bars(table[:, 3:], parts)
