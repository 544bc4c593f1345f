"""Each asset's part of the headline figure."""

from xlrisk.templates.books.market_risk.holdings import Holdings
from xlrisk.templates.books.market_risk.inputs import MAX_ASSETS
from xlrisk.templates.books.market_risk.methods import FILTERED, IS_HISTORICAL
from xlrisk.templates.books.market_risk.parts import side_figures
from xlrisk.templates.kit import Book, Formula, Ref, Sheet, styles

_HEADER = [
    "Asset",
    "Amount held",
    "Risk alone",
    "Marginal risk",
    "Contribution",
    "Share",
    "Change if sold",
]
_AMOUNT = styles.AMOUNT
_FORMATS = [_AMOUNT, _AMOUNT, styles.decimals(4), _AMOUNT, styles.PERCENT, _AMOUNT]


def add_sheet(book: Book) -> Sheet:
    purpose = (
        "Each asset's part of the headline figure, by Euler's rule. The parts sum to that figure, "
        "and a hedge has a negative one. The marginal risk is for one more unit of money in the "
        "asset. The change if it is sold is given for the models only."
    )
    widths = [24, 16, 16, 14, 16, 10, 16]
    return book.sheet("Contributions", "Contributions", purpose, widths, printed=True)


def write(sheet: Sheet, workings: Sheet, held: Holdings) -> Ref:
    """Returns the table's body, with a row for each asset and then the Total."""
    with side_figures(sheet.book, "the contributions"):
        workings.heading("Contributions under a model")
        call = f'=IF({IS_HISTORICAL},"",EULER_TABLE(holdings,cov,confidence,measure,law,,horizon))'
        euler = workings.table(call, MAX_ASSETS + 2, 7, _FORMATS, padded=True)[1:, :]
        workings.heading("Contributions under a historical method, for one day")
        scenarios = f"IF(method_number=1,held_window,{FILTERED})"
        call = f'SCENARIO_TABLE({scenarios},"returns",confidence,,held_amounts)'
        call = f'=IF({IS_HISTORICAL},{call},"")'
        capital = workings.table(call, MAX_ASSETS + 2, 7, _AMOUNT, padded=True)[1:, :]

    sheet.row += 1
    sheet.note(Formula('=measure&" by the method "&method&", in "&currency&"."'), styles.CAPTION)
    table = sheet.frame(MAX_ASSETS + 1, _HEADER)
    sheet.book.define("contributions", table.grown(up=1))
    names, amounts, _, _, parts, _, _ = (table[:, j] for j in range(table.columns))
    place = f"ROW({names})-{table.row}"

    def listed(column: Ref, total: str) -> str:
        return f'IF({place}<=held_count,{column.grown(down=1)},IF({place}=held_count+1,{total},""))'

    def chosen(of_model: int, of_var: int, of_es: int) -> str:
        historical = f'SQRT(horizon)*IF(measure="VaR",{capital[:, of_var]},{capital[:, of_es]})'
        figure = f"IF({IS_HISTORICAL},{historical},{euler[:, of_model]})"
        return f'IF({names}="","",IFERROR(1*{figure},""))'

    columns = (
        listed(held.names, '"Total"'),
        listed(held.amounts, f"SUM({held.amounts})"),
        chosen(2, 2, 3),
        f'IF({place}<=held_count,IFERROR({parts}/{amounts},""),"")',
        chosen(4, 4, 5),
        f'IFERROR({parts}/INDEX({parts},held_count+1),"")',
        f'IF(ISNUMBER({euler[:, 6]}),{euler[:, 6]},"")',
    )
    for j, (formula, fmt) in enumerate(zip(columns, [styles.TEXT, *_FORMATS], strict=True)):
        sheet.fill_array(table[:, j], f"={formula}", fmt, styles.PLAIN)
    sheet.highlight(table, f'=${names[0, 0].local}="Total"', styles.TOTAL)
    return table
