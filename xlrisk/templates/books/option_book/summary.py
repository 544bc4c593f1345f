"""The page for the committee."""

from xlrisk.templates.books.option_book.breakdown import Breakdown
from xlrisk.templates.books.option_book.example import INVENTED
from xlrisk.templates.books.option_book.historical import History
from xlrisk.templates.books.option_book.inputs import BASIS
from xlrisk.templates.books.option_book.methods import Models
from xlrisk.templates.books.option_book.moves import Market
from xlrisk.templates.books.option_book.statement import Positions
from xlrisk.templates.kit import Formula, Ref, Summary, amount_text, histogram, styles


def write(
    summary: Summary,
    positions: Positions,
    market: Market,
    history: History,
    grid: Ref,
    models: Models,
    parts: Breakdown,
) -> None:
    whole = history.whole
    invented = f'IF(LEFT({market.vols[0, 0]},{len(INVENTED)})="{INVENTED}","invented ","")'
    sentence = (
        '="The mean loss on the worst "&ROUND(100*(1-confidence),6)&"% of "&FIXED(days_used,0)&'
        '" past days ("&period&"), with today\'s positions repriced on each day\'s moves of prices"'
        f'&IF(has_vols," and "&{invented}&"implied vols","")'
        '&IF(horizon>1,", scaled by the square root of the horizon.",".")'
        '&IF(has_vols,""," The risk that implied vols move is left out.")'
    )
    label = Formula(f'="Historical expected shortfall (ES) at "&{BASIS}')
    summary.headline(label, whole.es, Formula(sentence))
    _figures(summary, positions, history, grid, models)
    histogram(
        summary,
        "The loss on each past day's moves",
        whole.pnl,
        {"VaR": whole.var, "ES": whole.es},
        "pnl",
    )
    summary.heading("Where the ES comes from")
    for corner, names, table in (
        ("Underlying", parts.by_underlying.labels, parts.by_underlying),
        ("Position", parts.position_names, parts.by_position),
    ):
        columns = {"Value": table[:, 2], "Contribution": table[:, 0]}
        summary.contributions(corner, names, columns, by="Contribution", rows=6)
        summary.row += 1
    _about_the_statement(summary, positions)


def _figures(
    summary: Summary, positions: Positions, history: History, grid: Ref, models: Models
) -> None:
    def figure(label: str, value: Ref | str, note: str, lines: int = 1) -> None:
        row = summary.figure(label, value)
        span = Ref(summary.name, row.row, 2, 1, summary.text_columns - 2)
        summary.write_across(span, Formula(note), styles.NOTE | {"indent": 1}, lines)

    whole = history.whole
    note = '="Exceeded on at most "&ROUND(100*(1-confidence),6)&"% of those days."'
    figure("Value at risk (VaR)", whole.var, note)
    lower, upper = whole.table[1, 2], whole.table[1, 3]
    limits = (
        f'"With 95% confidence the ES is "&{amount_text(lower)}&" to "&{amount_text(upper)}&"."'
    )
    note = f'=IF(COUNT({lower},{upper})=2,{limits},"There are too few bad days to bound the ES.")'
    figure("Standard error of the ES", whole.table[1, 1], note)
    figure(
        "Worst loss in the history",
        history.worst[0, 1],
        f'="On the moves of "&{history.worst[0, 0]}&"."',
    )
    note = (
        '=IF(has_vols,"The gap from the headline is the risk that they move.","As the headline.")'
    )
    figure("ES with implied vols fixed", history.vols_fixed.es, note)
    verdict = f"IF(ISNUMBER({models.full[0, 1]}),{models.verdict},{models.note_on_full})"
    note = f'="Distribution: "&distribution&". "&{verdict}'
    figure("Model ES with vols fixed", models.full[0, 1], note, lines=2)
    note = (
        '="Prices moved by up to "&100*price_shock&"%, and vols by up to "&100*vol_shock&" points."'
    )
    figure("Worst loss on the shock grid", f"-MIN({grid})", note)
    note = (
        '="By Black-Scholes, from "&position_count&IF(position_count=1," position."," positions.")'
    )
    figure("Value of the book", f"SUM({positions.greeks[:, 1]})", note)


def _about_the_statement(summary: Summary, positions: Positions) -> None:
    month, day = (f"RIGHT(100+{part}(valuation_date),2)" for part in ("MONTH", "DAY"))
    date = f'YEAR(valuation_date)&"-"&{month}&"-"&{day}'
    taken = (
        f'IF({added},"The statement has no {term}: "&{value}&" is taken from Inputs. ","")'
        for added, term, value in (
            ("date_is_added", "valuation date", date),
            ("rate_is_added", "rate", '100*interest_rate&"%"'),
        )
    )
    unread = f'"Columns of the statement that are not read: "&{positions.unread}&"."'
    text = f'={"&".join(taken)}&IF({positions.unread}="","",{unread})'
    line = summary.banner()
    summary.write_across(line, Formula(text), styles.NOTE, lines=3)
    summary.book.define("statement_notes", line[0, 0])
