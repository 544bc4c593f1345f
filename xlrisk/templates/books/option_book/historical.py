"""The book repriced on each past day: its VaR and ES, their sampling error, and the worst days."""

from dataclasses import dataclass

from xlrisk.templates.books.option_book.days import day_text
from xlrisk.templates.books.option_book.inputs import BASIS, MAX_DAYS, place
from xlrisk.templates.books.option_book.moves import Market
from xlrisk.templates.books.option_book.statement import MAX_ROWS, Positions
from xlrisk.templates.kit import Formula, JobBook, Ref, Sheet, styles

# SCENARIO_ERROR_TABLE needs as many.
_FEWEST_TAIL_DAYS = 5
_WORST_DAYS = 10


@dataclass(frozen=True)
class Figures:
    """Of one column of P&L, whose filled part has the name `filled`.

    `table` has the VaR and then the ES, each with its standard error and 95% limits, or "".
    """

    pnl: Ref
    filled: str
    table: Ref

    @property
    def var(self) -> Ref:
        return self.table[0, 0]

    @property
    def es(self) -> Ref:
        return self.table[1, 0]


@dataclass(frozen=True)
class History:
    """`by_position` is SCENARIO_TABLE under its header. `worst` has each day's name and loss."""

    whole: Figures
    vols_fixed: Figures
    by_position: Ref
    worst: Ref


def has_tail(level: object, days: int = _FEWEST_TAIL_DAYS) -> str:
    return f"ROUND(days_used*(1-{level}),6)>={days}"


def add_sheet(book: JobBook) -> Sheet:
    purpose = "Today's positions, repriced by Black-Scholes on the moves of each past day."
    return book.sheet("History", "Historical VaR and ES", purpose, [22, *[20] * 4], printed=True)


def write(sheet: Sheet, workings: Sheet, positions: Positions, market: Market) -> History:
    by_position = _by_position(workings, positions, market)
    days, pnl = _daily_pnl(workings, positions, market)
    sheet.note(
        Formula(f'="At "&{BASIS}&", from "&FIXED(days_used,0)&" days: "&period&"."'), styles.PROSE
    )
    sheet.heading(
        "The figures on Summary",
        "The VaR is the loss that only the worst days exceed: 2.5% of them at a level of 97.5%. "
        "The ES is the mean loss on those days. The limits allow for the luck of which days are in "
        "the history, taken as independent. They do not allow for a market unlike the past.",
    )
    whole = _figures(sheet, workings, pnl[:, 0], "historical")
    sheet.heading("With implied vols held fixed")
    note = '"The gap from the figures above is the risk that implied vols move."'
    sheet.note(Formula(f'=IF(has_vols,{note},"Vols is empty, so these are the same figures.")'))
    vols_fixed = _figures(sheet, workings, pnl[:, 1], "vols_fixed")

    advice = (
        f"Paste a longer history, raise the days in {place(sheet, 'history_days')}, or lower the "
        f"confidence level in {place(sheet, 'confidence')}."
    )
    message = f"Less than one day of the history lies beyond the VaR. {advice}"
    sheet.book.checks.require(whole.es, has_tail("confidence", 1), message, "There is a tail")
    message = f"The ES rests on fewer than {_FEWEST_TAIL_DAYS} days. {advice}"
    sheet.book.checks.warn(whole.es, has_tail("confidence"), message, "The tail has enough days")
    return History(whole, vols_fixed, by_position, _worst_days(sheet, workings, days, pnl))


def _by_position(workings: Sheet, positions: Positions, market: Market) -> Ref:
    workings.heading("Each position's part of the historical risk")
    pnl = positions.pnl(market.moves, market.vol_moves, "horizon")
    call = f'=SCENARIO_TABLE({pnl},"pnl",confidence,"scenario")'
    table = workings.table(call, MAX_ROWS + 2, 7, styles.AMOUNT, padded=True)
    for text, when in (
        ("Head a column of Prices with that name.", " moves: lacks the label"),
        ("Add it to Vols, or clear Vols to hold vols fixed.", "vol_moves: lacks"),
        (
            "Check that column of Prices or Vols. If it is right, the moves are too large for the "
            f"horizon in {place(workings, 'horizon')}.",
            "seems to hold",
        ),
    ):
        workings.book.checks.hint(table, text, when)
    return table[1:-1, :]


def _daily_pnl(workings: Sheet, positions: Positions, market: Market) -> tuple[Ref, Ref]:
    """The days, and two columns: with the moves of vol, and without."""
    sheet = workings.book.sheet(
        "Each day",
        "The P&L on each day",
        "The whole book's P&L on each day's moves: the sum of each row of BOOK_PNL_TABLE. Positive "
        "is a gain.",
        [22, 22, 22, 22],
    )
    sheet.row += 1
    table = sheet.frame(MAX_DAYS + 1, ["Day", "P&L", "With vols held fixed"])
    sheet.write(table[0, 0], "(header row, not used)", styles.NOTE)
    sheet.fill_padded(table[1:, 0], f"={market.days}", styles.TEXT)
    for j, vol_moves in enumerate((market.vol_moves, 0), 1):
        total = positions.total_pnl(market.moves, vol_moves, "horizon")
        sheet.fill_padded(table[:, j], f"={total}", styles.AMOUNT)
    return table[1:, 0], table[1:, 1:]


def _figures(sheet: Sheet, workings: Sheet, pnl: Ref, name: str) -> Figures:
    filled = f"{name}_pnl"
    sheet.book.define_formula(filled, f"={pnl[0, 0]}:INDEX({pnl},days_used)")
    arguments = f'{filled},"pnl",confidence'
    workings.heading(f"The sampling error of {filled}")
    call = f'=IF({has_tail("confidence")},IFERROR(SCENARIO_ERROR_TABLE({arguments}),""),"")'
    errors = workings.take(4, 5)
    workings.fill_array(errors, call, [styles.TEXT, styles.AMOUNT], headed=True)
    header = ["Estimate", "Standard error", "Lower 95% limit", "Upper 95% limit"]
    table = sheet.frame(["VaR", "ES"], header, name=f"{name}_risk")

    def cell(i: int, j: int) -> Formula:
        if j == 0:
            return Formula(f"=SCENARIO_{('VAR', 'ES')[i]}({arguments})")
        source = errors[3 - i, j + 1]
        return Formula(f'=IF(ISNUMBER({source}),{source},"too few bad days")')

    sheet.fill(table, cell, styles.AMOUNT)
    return Figures(pnl, filled, table)


def _worst_days(sheet: Sheet, workings: Sheet, days: Ref, pnl: Ref) -> Ref:
    workings.heading("The worst days", "Equal losses are listed oldest first.")
    ranked = workings.frame(range(1, _WORST_DAYS + 1), ["P&L", "Row"], "Rank")
    whole = pnl[:, 0]

    def ranking(i: int, j: int) -> Formula:
        amount, row = ranked[i, 0], f"MATCH({ranked[i, 0]},{whole},0)"
        if i:
            later = f"INDEX({whole},{ranked[i - 1, 1]}+1):{whole[-1, 0]}"
            tied = f"{ranked[i - 1, 1]}+MATCH({amount},{later},0)"
            row = f"IF({amount}-{ranked[i - 1, 0]}=0,{tied},{row})"
        return Formula(f'=IF(days_used>{i},{row if j else f"SMALL({whole},{i + 1})"},"")')

    workings.fill(ranked, ranking, [styles.AMOUNT, styles.INTEGER])
    sheet.heading("The worst days", "What today's positions would lose on those days' moves.")
    header = ["Day", "Loss", "From prices and time", "From implied vols"]
    table = sheet.book.define("worst_days", sheet.frame(_WORST_DAYS, header))

    def cell(i: int, j: int) -> Formula:
        row = ranked[i, 1]
        formula = (
            day_text(f"INDEX({days},{row})"),
            f"-{ranked[i, 0]}",
            f"-INDEX({pnl[:, 1]},{row})",
            f'IF(has_vols,{table[i, 1].local}-{table[i, 2].local},"left out")',
        )[j]
        return Formula(f'=IF({row}="","",{formula})')

    sheet.fill(table, cell, [styles.TEXT, styles.AMOUNT])
    return table
