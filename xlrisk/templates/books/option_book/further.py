"""The rest of the Methods sheet: other confidence levels, and the route from the greeks."""

from xlrisk.templates.books.option_book.historical import History, has_tail
from xlrisk.templates.books.option_book.methods import NOT_GIVEN, Models
from xlrisk.templates.books.option_book.moves import Market
from xlrisk.templates.books.option_book.statement import Positions
from xlrisk.templates.kit import Formula, Sheet, styles

_LEVELS = (0.95, 0.975, 0.99, 0.995, 0.999)
_MIXTURES = (
    "In formulas of your own, the functions also take a mixture of distributions, such as a calm "
    "regime and a crash. Under a mixture one regime lasts the whole horizon: a 1% chance of a "
    "daily crash, over ten days, means a 1% chance of ten crashes."
)


def write(
    sheet: Sheet,
    workings: Sheet,
    positions: Positions,
    market: Market,
    history: History,
    models: Models,
) -> None:
    _other_levels(sheet, workings, f"{positions.data},{market.cov}", models, history)
    _from_greeks(sheet, market, models)
    sheet.heading("Mixtures", _MIXTURES)


def _other_levels(
    sheet: Sheet, workings: Sheet, held: str, models: Models, history: History
) -> None:
    sheet.heading(
        "At other confidence levels",
        "Vols are fixed here too. A model reaches further than the history.",
    )
    header = ["Full VaR", "Full ES", "History VaR", "History ES"]
    table = sheet.frame(_LEVELS, header, "Level", name="by_level", label_fmt=styles.LEVEL)
    workings.heading("Full at the other levels")
    full = workings.frame(_LEVELS, ["VaR", "ES"], "Level", label_fmt=styles.LEVEL)
    for j, measure in enumerate(("VAR", "ES")):
        call = f'BOOK_{measure}({held},{table.labels},distribution,horizon,"full",paths,seed)'
        formula = f'=IF(ISNUMBER({models.full[0, j]}),IFERROR({call},""),"")'
        workings.fill_array(full[:, j], formula, styles.AMOUNT)

    def cell(i: int, j: int) -> Formula:
        if j < 2:
            return Formula(f"=IF(ISNUMBER({full[i, j]}),{full[i, j]},{NOT_GIVEN})")
        level = table.labels[i, 0].local
        call = f'SCENARIO_{("VAR", "ES")[j - 2]}({history.vols_fixed.filled},"pnl",{level})'
        return Formula(f'=IF({has_tail(level)},{call},"too few days")')

    sheet.fill(table, cell, styles.AMOUNT)


def _from_greeks(sheet: Sheet, market: Market, models: Models) -> None:
    sheet.heading(
        "Delta-gamma from the greeks alone",
        "From the deltas, gammas and theta behind By underlying. It repeats the row above, and is "
        "the formula to copy if another system gives you the greeks.",
    )
    row = sheet.frame(["Delta-gamma"], ["VaR", "ES"], name="from_greeks")

    def cell(_: int, j: int) -> Formula:
        settings = f"{market.cov},confidence,distribution,,horizon"
        call = f"DELTA_GAMMA_{('VAR', 'ES')[j]}(deltas,gammas,theta,{settings})"
        return Formula(f"=IF(ISNUMBER({models.delta_gamma[0, j]}),{call},{NOT_GIVEN})")

    sheet.fill(row, cell, styles.AMOUNT)
