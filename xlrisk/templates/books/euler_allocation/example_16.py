"""Marceau's Example 16: contributions from ten scenarios of three losses."""

from collections.abc import Callable

from xlrisk.templates import sources
from xlrisk.templates.kit import Book, Formula, Ref, Sheet, published_table, rules, styles, within

LEVELS = (0.7, 0.8, 0.9)
LINES = ["Line 1", "Line 2", "Line 3"]


def write(book: Book) -> None:
    summary = (
        "VaR and ES (his TVaR) contributions from ten equally likely scenarios of three losses."
    )
    sheet = book.sheet("Example 16", "Marceau's Example 16", summary, [17, *[9.5] * 12])
    losses = _scenarios(sheet)

    def parts(measure: str) -> Callable[[str, int], str]:
        def formula(level: str, line: int) -> str:
            if line == len(LINES):
                return f'SCENARIO_{measure.upper()}({losses},"loss",{level})'
            call = f'SCENARIO_CONTRIB({losses},"loss",{level},"{measure}","scenario")'
            return f"INDEX({call},{line + 1})"

        return formula

    note = "The losses of the one scenario whose total is the VaR."
    _table(sheet, "VaR contributions", note, "VaR contribution", parts("VaR"), styles.MONEY)
    note = "Each line's mean loss over the scenarios beyond the VaR."
    _table(sheet, "ES contributions", note, "TVaR contribution", parts("ES"), styles.decimals(2))
    _table(
        sheet,
        "ES of each line alone",
        "No ES contribution exceeds the ES alone. A VaR contribution can exceed the VaR alone: at "
        "80% line 2 bears 2,505, and its own VaR is 1,770 (which the slide labels 90%).",
        "TVaR alone",
        lambda level, line: f'SCENARIO_ES({losses[:, line]},"loss",{level})',
        styles.decimals(2),
    )


def _scenarios(sheet: Sheet) -> Ref:
    sheet.heading("The scenarios")
    printed = sources.printed_inputs("marceau-2018 Example 16")["losses"]
    table = sheet.frame(range(1, len(printed) + 1), [*LINES, "Total", "Rank"], "Scenario")
    losses, totals = sheet.book.define("losses", table[:, :3]), table[:, 3]
    sheet.fill_inputs(losses, printed, rules.NUMBER, styles.MONEY)
    sheet.fill(totals, lambda i, _: Formula(f"=SUM({losses[i, :].local})"), styles.MONEY)
    sheet.fill(table[:, 4], lambda i, _: Formula(f"=RANK({totals[i, 0].local},{totals},1)"))
    return losses


def _table(
    sheet: Sheet, title: str, note: str, quantity: str, formula: Callable[[str, int], str], fmt: str
) -> None:
    """`formula` gives the live figure from the level's cell and the column's index."""
    rows = sources.printed_table("marceau-2018", "Example 16")
    printed = [list(rows[f"{quantity} confidence={level}"].values()) for level in LEVELS]
    header = [*LINES, "Total"][: len(printed[0])]
    live = published_table(
        sheet,
        title,
        note,
        LEVELS,
        header,
        printed,
        within(0.005),
        fmt,
        corner="Confidence",
        label_fmt="0%",
        side_by_side=True,
    ).live
    sheet.book.define(quantity.lower().replace(" ", "_"), live)
    sheet.fill(live, lambda i, j: Formula(f"={formula(live.labels[i, 0].local, j)}"), fmt)
