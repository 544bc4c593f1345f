"""The page for the committee."""

from xlrisk.templates.books.insurance_capital import treaties
from xlrisk.templates.books.insurance_capital.capital import VIEWS, Results
from xlrisk.templates.books.insurance_capital.cells import AT_LEVEL, leave_unruled
from xlrisk.templates.kit import Formula, Ref, Summary, amount_text, loss_curve, styles
from xlrisk.templates.kit.ranking import Ranking
from xlrisk.templates.kit.units import summary_workings

_LINES, _TREATIES = 6, 4


def write_summary(sheet: Summary, results: Results, costs: Ref, experience: Ref) -> None:
    sentence = (
        f'="The "&measure&{AT_LEVEL}&" of a year\'s net claims, less their mean. '
        f'With no reinsurance it would be "&{amount_text("gross_capital")}&" "&unit_label&"."'
    )
    sheet.headline("Capital, net of reinsurance", "net_capital", Formula(sentence))
    totals = results.totals.grown(left=1)
    labels = ["Mean", *(Formula(f'="{name}"&{AT_LEVEL}') for name in ("VaR", "ES")), "Capital"]
    rows: list[list[Ref | str]] = [
        [label, *_cells(totals[i, 1:])] for i, label in enumerate(labels)
    ]
    sheet.figures(VIEWS, rows, corner="A year's claims", total=True)
    curves = {"Gross": results.curve[:, 0], "Net": results.curve[:, 2]}
    marks = {"Net VaR": "net_var", "Net ES": "net_es"}
    sheet.row += 1
    at = sheet.take(15, sheet.text_columns)
    loss_curve(sheet, "A year's claims", results.chances, curves, marks, at)

    sheet.heading("Capital by line")
    lines = results.by_line
    columns = {
        "Mean net claims": lines[:, 2],
        "Gross capital": lines[:, 3],
        "Net capital": lines[:, 4],
    }
    sheet.contributions("Line", lines.labels, columns, by="Net capital", rows=_LINES)
    _write_treaties(sheet, costs)
    data, model = (amount_text(experience[2, j]) for j in (1, 2))
    for text in (
        f'={lines.labels[0, 0]}&" is fitted to "&FIXED(claim_count,0)&" claims. Its mean year is "&'
        f'IFERROR({model},"not known")&" gross, against "&{data}&" in the data."',
        '=IF(threshold>0,"Its claims under the reporting threshold are left out. ","")&"Lines are '
        'independent"&IF(shock>0," but for a common shock of "&ROUND(100*shock,2)&"%","")&". '
        'Reinstatements are free and unlimited."',
    ):
        sheet.write_across(sheet.banner(), Formula(text), styles.NOTE, lines=1)


def _write_treaties(sheet: Summary, costs: Ref) -> None:
    workings, each = summary_workings(sheet.book), costs[1:, :]
    ranking = Ranking.of(workings, "Summary: the treaties that save most", each[:, 0], each[:, 4])
    chosen = workings.frame(_TREATIES, ["Treaty on", *treaties.HEADER])
    formats = [styles.TEXT, *treaties.FORMATS]
    workings.fill(chosen, lambda i, j: ranking.entry(each[:, j], i), formats)
    sheet.heading(
        Formula(
            f'="Treaties, against a cost of capital of "&ROUND(100*capital_rate,2)&"%"&'
            f'IF(COUNT({ranking.ranks})>{_TREATIES}," (the {_TREATIES} that save most)","")'
        )
    )
    rows = [_cells(costs[0, :]), *(_cells(chosen[i, :]) for i in range(_TREATIES))]
    table = sheet.figures(treaties.HEADER, rows, treaties.FORMATS, "Treaty on")
    sheet.highlight(table[0, :].grown(left=1), "=TRUE", {"bold": True})
    leave_unruled(sheet, table.grown(left=1))
    sheet.note(
        "A treaty's saving is what cancelling it alone would add, so the savings do not add up."
    )


def _cells(row: Ref) -> list[Ref]:
    return [row[0, j] for j in range(row.columns)]
