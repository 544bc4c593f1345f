"""The largest claims by a generalised Pareto tail, and the mean-excess plot."""

from xlrisk.templates.books.insurance_capital.cells import (
    fill_aside,
    fill_columns,
    fill_rows,
    number_in,
)
from xlrisk.templates.kit import Axis, Formula, Ref, Series, Sheet, chart, literal, styles
from xlrisk.templates.kit.writer import format_at

_RETURN_PERIODS = (1, 5, 10, 50, 200)
# The numbers of claims above the thresholds that are compared, as multiples of the default's.
_MULTIPLES = (3, 2, 1.4, 0.7, 0.5, 0.35, 0.25)
_FEWEST = 20
# The mean excess of fewer claims than this is too erratic to plot.
_FEWEST_PLOTTED = 5
_COLUMNS = 10
# The columns of TAIL_TABLE that are shown, by their headings here.
_SHOWN = {
    "Threshold": 0,
    "Claims above": 1,
    "Shape": 3,
    "Its standard error": 4,
    "Claim": 6,
    "Lower 95% limit": 7,
    "Upper 95% limit": 8,
    "Mean claim beyond it": 9,
}
_FORMATS = [styles.AMOUNT, styles.INTEGER, styles.AMOUNT, *[styles.decimals(2)] * 2, styles.AMOUNT]


def write_tail(sheet: Sheet, workings: Sheet, claims: Ref) -> None:
    _plot_mean_excess(sheet, workings, claims)
    workings.heading("The tail at several thresholds")
    usual = workings.value(
        "Claims in the usual tail", f"=MAX({_FEWEST},claim_count/10)", styles.INTEGER
    )
    level = workings.value("Level of one claim", "=1-(1-confidence)/mean_count", styles.percent(5))
    # A tail fit cannot allow for claims that were cut off at the limit.
    wanted = workings.value("No claim was cut off at the limit", "=MAX(claim_sizes)<>claim_cap")
    starts = workings.frame(["In use", *(f"{m:g} times the usual tail" for m in _MULTIPLES)], 1)
    first, *others = (
        f"LARGE(claim_sizes,MIN(claim_count,ROUND({m}*{usual},0)+1))" for m in (1, *_MULTIPLES)
    )
    rows = [[f'IF(tail_choice="",{first},tail_choice)'], *([other] for other in others)]
    fill_rows(workings, starts, rows, styles.AMOUNT)
    table = workings.take(starts.rows + 1, _COLUMNS)
    call = f'TAIL_TABLE(fitted_claims,"loss",{level},{starts})'
    cause = fill_aside(workings, table, call, "tail fit", str(wanted), _FORMATS, headed=True)

    sheet.heading("The tail, with its limits")
    note = (
        '="A generalised Pareto distribution is fitted above each threshold, the one in use '
        'first. Claim is the size that is exceeded once in "&FIXED(1/(1-confidence),0)&" years, '
        'before the policy limit. Trust a threshold above which the shape stays level."'
    )
    capped = "No tail is fitted, as claims were cut off at the policy limit. Fit allows for that."
    sheet.note(Formula(note))
    shown = sheet.frame(starts.rows, list(_SHOWN), name="tail_fits")
    columns = [(number_in(table[1:, j]), format_at(_FORMATS, 0, j)) for j in _SHOWN.values()]
    fill_columns(sheet, shown, columns)
    sheet.highlight(shown[0, :], "=TRUE", {"bold": True})
    gaps = "A figure is empty where it is infinite, or too few claims lie above the threshold."
    verdict = f'=IF({wanted},IF({cause}="",{literal(gaps)},{cause}),{literal(capped)})'
    sheet.write_across(sheet.banner(), Formula(verdict), styles.NOTE, lines=2)
    _write_return_periods(sheet, shown[0, :])


def _plot_mean_excess(sheet: Sheet, workings: Sheet, claims: Ref) -> None:
    workings.heading("Mean excess over each plotted claim")
    starts = claims[_FEWEST_PLOTTED:, :]
    table = workings.frame(
        starts.rows,
        ["Threshold", "Claims above", "Their sum", "Data", "Model"],
        column=1,
        name="mean_excess",
    )
    columns = []
    for what, function in (("Mean payment above it", "LAYER"), ("Chance above it", "PROB")):
        columns.append(workings.frame(starts.rows, [what], column=1))
        call = f"COMPOUND_{function}(one_claim,{starts})"
        fill_aside(workings, columns[-1], call, "model in the mean-excess plot", fmt=styles.GENERAL)
    count = table[:, 1]
    # A criterion is rounded to 15 digits, which could put a claim above itself.
    above = f'gross_claims,">"&{starts}*(1+1E-13)'
    formulas = [
        (str(starts), styles.AMOUNT),
        (f"COUNTIF({above})", styles.INTEGER),
        (f"SUMIF({above})", styles.AMOUNT),
        (f'IF({count}>0,{table[:, 2]}/{count}-{starts},"")', styles.AMOUNT),
        (f'IFERROR({columns[0]}/{columns[1]},"")', styles.AMOUNT),
    ]
    fill_columns(workings, table, formulas)
    sheet.heading(
        "How heavy is the tail?",
        "The mean excess is the average amount by which the claims above a threshold exceed it. A "
        "rising line is a heavy tail. The last points rest on few claims, and a limit bends it "
        "down.",
    )
    series = [
        Series("Your claims", table[:, 0], table[:, 3], "points"),
        Series("The severity on Fit", table[:, 0], table[:, 4], "curve"),
    ]
    axes = Axis("Threshold", styles.AMOUNT), Axis("Mean excess", styles.AMOUNT)
    chart(sheet, "Mean-excess plot", series, *axes, at=sheet.take(18, sheet.text_columns))


def _write_return_periods(sheet: Sheet, fit: Ref) -> None:
    start, above, shape = fit[0, 0], fit[0, 1], fit[0, 2]
    sheet.heading(
        "One claim, by return period",
        "The claim that is exceeded once in so many years at your data's rate of claims, before "
        "the policy limit. If the tail fit is well above the severity, the capital may be too low.",
    )
    header = [
        "Level of one claim",
        "Your data",
        "Severity on Fit",
        "Tail fit",
        "Mean claim beyond it",
    ]
    table = sheet.frame(_RETURN_PERIODS, header, "Years", name="claim_return_periods")
    rows = []
    for i in range(table.rows):
        years, level = table.labels[i, 0].local, table[i, 0].local
        in_tail = (
            f"IF(COUNT({level},{shape})=2,AND({level}>=0.5,(1-{level})*claim_count<{above}),FALSE)"
        )
        seen = f"PERCENTILE(claim_sizes,{level})"
        arguments = f'fitted_claims,"loss",{level},{start}'
        rows.append(
            [
                f'IF({years}*mean_count>1,1-1/({years}*mean_count),"")',
                f'IF({level}="","",IF((1-{level})*claim_count<1,"",{seen}))',
                f'IF({level}="","",SEVERITY_QUANTILE(fitted_severity,{level},threshold))',
                f'IF({in_tail},TAIL_VAR({arguments}),"")',
                f'IF(AND({in_tail},N({shape})<1),TAIL_ES({arguments}),"")',
            ]
        )
    fill_rows(sheet, table, rows, [styles.percent(4), styles.AMOUNT])
