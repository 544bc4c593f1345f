"""The page for the committee."""

from xlrisk.templates.books.own_model import tornado
from xlrisk.templates.books.own_model.results import ERROR_HEADER, LEVELS, Figures
from xlrisk.templates.kit import Formula, Ref, Summary, histogram, styles

_SHOWN_LEVELS = (0.05, 0.25, 0.5, 0.75, 0.95)


def write(summary: Summary, figures: Figures) -> None:
    risk, chance = figures.risk, figures.chance
    var, es = risk[0, 0], risk[1, 0]
    sentence = (
        '="The mean loss in the worst "&ROUND(100*(1-confidence),6)&"% of "&FIXED(scenarios,0)&'
        '" simulated scenarios, which start at the VaR. "&IF(loss_sign=1,'
        '"The loss is the result of the model.","The loss is the profit with its sign changed.")&'
        f'IF({es}<0," A negative loss is a gain.","")'
    )
    label = '="Expected shortfall (ES) at "&ROUND(100*confidence,6)&"%"'
    summary.headline(Formula(label), es, Formula(sentence))
    rows: list[list[Ref | str | None]] = [
        [name, *(row[0, j] for j in range(row.columns))]
        for name, row in (
            ("Value at risk (VaR)", risk[0, :]),
            ("Expected shortfall (ES)", risk[1, :]),
            (Formula('="Chance of a "&result_is&" above target"'), chance),
        )
    ]
    rows.append(["Target", "target", None, None, None])
    summary.figures(ERROR_HEADER, rows, lambda i, _: styles.percent(2) if i == 2 else styles.AMOUNT)
    summary.row += 1
    shown = [figures.percentiles[LEVELS.index(level), 0] for level in _SHOWN_LEVELS]
    header = ["Mean", *(f"{level:.0%}" for level in _SHOWN_LEVELS)]
    name = Formula("=PROPER(result_is)")
    summary.figures(header, [[name, figures.mean, *shown]], corner="Mean and percentiles")
    histogram(summary, "The loss; a gain is negative", figures.losses, {"VaR": var, "ES": es})
    tornado.draw(summary, figures.drivers, figures.mean)
