"""The Summary, of the model unless the book works from the losses alone."""

from xlrisk.templates.books.capital_allocation.capital import TOTALS, Result
from xlrisk.templates.kit import (
    Formula,
    Ref,
    Sheet,
    Summary,
    loss_curve,
    styles,
)

_COLUMNS = ("Capital alone", "Capital", "Expected profit")


def write(summary: Summary, workings: Sheet, model: Result, losses: Result, curves: Ref) -> None:
    def pick(target: Ref, of_model: Ref, of_losses: Ref, fmt: str = styles.AMOUNT) -> Ref:
        either = "=IF(use_model,{},{})".format
        workings.fill(target, lambda i, j: Formula(either(of_model[i, j], of_losses[i, j])), fmt)
        return target

    workings.heading("What the Summary shows")
    period, count, rows = (
        workings.value(label, f"=IF(use_model,{ours},{theirs})", styles.TEXT)
        for label, ours, theirs in (
            ("The loss of one", model.source.period, losses.source.period),
            ("Rows", model.source.count, losses.source.count),
            ("They are", model.source.rows, losses.source.rows),
        )
    )
    totals = workings.frame(TOTALS, ["Estimate", "Lower 95%", "Upper 95%"])
    pick(totals[:1, 0], model.totals, losses.totals)
    pick(totals[1:, :], model.totals[1:, :], losses.totals[1:, :])
    lines = workings.frame(model.lines.rows, ["Line", *_COLUMNS])
    names = pick(lines[:, 0], model.lines.labels, losses.lines.labels, styles.TEXT)
    columns = {
        heading: pick(lines[:, j], model.column(heading), losses.column(heading))
        for j, heading in enumerate(_COLUMNS, 1)
    }
    curve = pick(workings.frame(curves.rows, ["Loss curve"], column=1), model.curve, losses.curve)
    _warn_of_other_lines(workings, model, losses)

    var, es, capital = (totals[i, 0] for i in range(1, len(TOTALS)))
    words = 'IF(measure="ES","expected shortfall (ES)","value at risk (VaR)")'
    summary.headline(
        Formula(f'="Capital for one "&{period}&IF({period}="year",""," (not for a year)")'),
        capital,
        Formula(
            f'="The "&{words}&" at "&100*confidence&"% of one "&{period}&"\'s loss, less the mean '
            f'loss. It comes from "&FIXED({count},0)&" "&{rows}&"."'
        ),
    )
    labels = ["Mean loss", "Value at risk (VaR)", "Expected shortfall (ES)", "Capital"]
    figures = [
        [label, totals[i, 0], *(totals[i, j] if i else None for j in (1, 2))]
        for i, label in enumerate(labels)
    ]
    summary.figures(["Estimate", "Lower 95%", "Upper 95%"], figures, total=True)
    summary.note("The limits show the error of sampling, not that of the data or the model.")
    title = Formula(f'="The loss of one "&{period}')
    loss_curve(summary, title, curves.labels, {"Loss": curve}, {"VaR": var, "ES": es})
    summary.heading("Capital by line")
    ratios = {"Return on capital": ("Expected profit", "Capital")}
    summary.contributions(
        "Line", names, columns, by="Capital", ratios=ratios, positive_divisors=True
    )


def _warn_of_other_lines(workings: Sheet, model: Result, losses: Result) -> None:
    """Whoever changes one of the two examples must not be shown the other as theirs."""
    ours, theirs = model.lines.labels, losses.lines.labels
    shared = f'SUMPRODUCT(({ours}<>"")*ISNUMBER(MATCH({ours},{theirs},0)))'
    sizes = (f"COUNT({result.column('Mean loss')})" for result in (model, losses))
    same = workings.value("Both have the same lines", f"={shared}=MAX({','.join(sizes)})")
    workings.book.checks.warn(
        same,
        f'OR(source<>"both",{same})',
        "Losses and Lines name different lines, and Summary shows the model on Lines. Set Work "
        f"from (Inputs!{workings.book.names['source'].local}) to losses or to model.",
        "The losses and the model are of the same lines",
    )
