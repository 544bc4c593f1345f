"""The claims in order of size, beside what the fitted severity expects of each."""

from collections.abc import Sequence

from xlrisk.templates.books.insurance_capital.cells import fill_columns, leave_unruled, place_of
from xlrisk.templates.kit import Axis, Formula, Ref, Series, Sheet, chart, styles

POINTS = 50
_LISTED_RANKS = (1, 3, 10, 30, 100, 300, 1000)
# Further down, a misfit too small to matter would lie outside the range.
_JUDGED = 5
_HEADER = ["Claim", "Model", "Model, lower", "Model, upper"]
_LOGARITHMIC = {"log_base": 10, "crossing": "min"}


def write_qq_plot(sheet: Sheet, workings: Sheet) -> Ref:
    """Returns the plotted claims, largest first."""
    workings.heading(
        "Claims by rank, from the largest",
        "The chance below the claim of rank r among n has a beta distribution. Its median, and "
        "its 0.5% and 99.5% points, give the model's claim and its range. All stop at the policy "
        "limit.",
    )
    spread = [f"MAX({i + 1},ROUND(claim_count^({i}/{POINTS - 1}),0))" for i in range(POINTS)]
    ranked = _write_ranked(workings, [*_LISTED_RANKS, *spread])
    listed, points = ranked[: len(_LISTED_RANKS), :], ranked[len(_LISTED_RANKS) :, :]
    claim, model, lower, upper = (points[:, j] for j in range(points.columns))
    sheet.heading(
        "Does the severity follow the claims?",
        "If it does, the claims lie along the line, and each is between the dashes 99 times in "
        "100. Large claims above the dashes mean that the model's tail is too light.",
    )
    series = [
        Series("Claims", model, claim, "points"),
        Series("Model", model, model, "curve"),
        Series("Lower 99% limit", model, lower, "curve", colour=4, dashed=True),
        Series("Upper 99% limit", model, upper, "curve", colour=4, dashed=True),
    ]
    x, y = (
        Axis(title, styles.AMOUNT, _LOGARITHMIC) for title in ("The model's claim", "Your claim")
    )
    chart(sheet, "QQ plot", series, x, y, at=sheet.take(19, sheet.text_columns))
    _write_largest(sheet, listed)
    return claim


def _write_ranked(sheet: Sheet, ranks: Sequence[int | str]) -> Ref:
    header = [
        "Chance below: median",
        "Lower",
        "Upper",
        *(f"Quantile: {h}" for h in ("median", "lower", "upper")),
    ]
    labels = [Formula(f"=MIN(claim_count,{rank})") for rank in ranks]
    table = sheet.frame(labels, [*header, *_HEADER], "Rank")
    chances, quantiles, shown = table[:, :3], table[:, 3:6], table[:, 6:]
    rank = table.labels
    betas = [f"BETAINV({point},claim_count+1-{rank},{rank})" for point in (0.5, 0.005, 0.995)]
    fill_columns(sheet, chances, [(beta, styles.percent(4)) for beta in betas])
    call = f"=SEVERITY_QUANTILE(fitted_severity,{chances},threshold)"
    sheet.fill_array(quantiles, call, styles.AMOUNT)
    sheet.fill_array(shown[:, 0], f"=LARGE(gross_claims,{rank})", styles.AMOUNT)
    capped = f"=IF({quantiles}>claim_cap,claim_cap,{quantiles})"
    sheet.fill_array(shown[:, 1:], capped, styles.AMOUNT)
    return shown


def _write_largest(sheet: Sheet, listed: Ref) -> None:
    header = ["Your claim", "Model", "Lower 99% limit", "Upper 99% limit", "Your claim is"]
    shown = [f"claim_count>={2 * rank}" for rank in _LISTED_RANKS]
    names = ["Largest", "3rd largest", *(f"{rank:,}th largest" for rank in _LISTED_RANKS[2:])]
    labels = [Formula(f'=IF({test},"{name}","")') for test, name in zip(shown, names, strict=True)]
    sheet.row += 1
    table = sheet.frame(labels, header, "Claim", name="largest_claims")

    def cell(i: int, j: int) -> Formula:
        claim, _, lower, upper = (listed[i, k] for k in range(listed.columns))
        verdict = f'IF({claim}>{upper},"above",IF({claim}<{lower},"below","within"))'
        return Formula(f'=IF({shown[i]},{listed[i, j] if j < listed.columns else verdict},"")')

    sheet.fill(table, cell, [*[styles.AMOUNT] * listed.columns, styles.GENERAL])
    leave_unruled(sheet, table.grown(left=1))
    verdicts = table[:_JUDGED, -1]
    choice, threshold = (place_of(sheet, name) for name in ("severity_choice", "threshold"))
    for side, tail, effect in (("above", "light", "low"), ("below", "heavy", "high")):
        message = (
            f"The severity's tail is too {tail} for your large claims, so the capital may be too "
            f"{effect}. See the QQ plot on Fit. Try another in {choice}, "
            f"or a higher threshold in {threshold}."
        )
        passes = f'COUNTIF({verdicts},"{side}")=0'
        sheet.book.checks.warn(verdicts, passes, message, f"The tail is not too {tail}")
