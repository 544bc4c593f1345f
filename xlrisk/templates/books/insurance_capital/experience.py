"""The listing's own years, beside the model of the fitted line."""

from xlrisk.templates.books.insurance_capital.cells import (
    fill_aside,
    fill_rows,
    number_in,
    place_of,
)
from xlrisk.templates.books.insurance_capital.lines import (
    COVER,
    HEADINGS,
    RETENTION,
    SHARE,
    Account,
)
from xlrisk.templates.books.insurance_capital.years import YEARS
from xlrisk.templates.kit import Ref, Sheet, optional, styles

_LABELS = [
    "Claims in a year",
    "Mean claim",
    "Mean year, gross",
    "Mean year, ceded",
    "Median year, gross",
]
# How many times the data's mean year the model's may be, either way.
_FAR = 1.5


def write_experience(sheet: Sheet, workings: Sheet, years: Ref, account: Account) -> Ref:
    """Returns the comparison with its labels."""
    retention, cover, share = (account.lines[0, j] for j in (RETENTION, COVER, SHARE))
    workings.heading("The fitted line alone, with no common shock")
    terms = [HEADINGS[j] for j in (1, 2, 3, 5, RETENTION, COVER, SHARE)]
    given: list[Ref | str] = [
        "fitted_severity",
        "threshold",
        optional("policy_limit"),
        retention,
        cover,
        share,
    ]
    for name, frequency in (("fitted_line", "fitted_frequency"), ("one_claim", '"fixed(1)"')):
        row = workings.frame(1, terms)
        fill_rows(workings, row, [[frequency, *given]], styles.GENERAL)
        workings.book.define(name, row.grown(up=1))
    gross, ceded = years[:, 2], years[:, 3]
    model = []
    for what, call in (
        ("mean claim", "COMPOUND_LAYER(one_claim,0)"),
        ("mean year", "COMPOUND_LAYER(fitted_line,0)"),
        ("mean ceded year", 'COMPOUND_LAYER(fitted_line,0,"","ceded")'),
        ("median year", "COMPOUND_VAR(fitted_line,0.5)"),
        ("chance of the worst year", f"COMPOUND_PROB(fitted_line,MAX({gross}))"),
    ):
        model.append(workings.frame([what.capitalize()], 1))
        fill_aside(workings, model[-1], call, f"{what} for the fitted line", fmt=styles.GENERAL)
    claim, year, *_, chance = model

    sheet.heading(
        "The model beside your data",
        "Claims stop at the policy limit. Ceded is what today's treaty would have paid on them.",
    )
    table = sheet.frame(_LABELS, ["Your data", "Model", "Model over data"], name="data_and_model")
    data = [
        "mean_count",
        "SUM(gross_claims)/claim_count",
        f"AVERAGE({gross})",
        f"AVERAGE({ceded})",
        f"MEDIAN({gross})",
    ]
    fitted = [f'IFERROR({year}/{claim},"")', *(number_in(cell) for cell in model[:-1])]
    rows = [
        [seen, expected, f'IFERROR({table[i, 1].local}/{table[i, 0].local},"")']
        for i, (seen, expected) in enumerate(zip(data, fitted, strict=True))
    ]
    fill_rows(sheet, table[0, :], rows[:1], [styles.decimals(1), styles.decimals(1), "0%"])
    fill_rows(sheet, table[1:, :], rows[1:], [styles.AMOUNT, styles.AMOUNT, "0%"])
    sheet.value("Your worst year, gross", f"=MAX({gross})", styles.AMOUNT, "worst_year")
    sheet.value(
        "The model's chance of a worse one", f"={number_in(chance)}", styles.PERCENT, "worse_chance"
    )
    message = (
        "The fitted line's mean year is far from that of your data. Compare them on Fit, and check "
        f"the policy limit in {place_of(sheet, 'policy_limit')} and the severity in "
        f"{place_of(sheet, 'severity_choice')}."
    )
    is_near = f"ABS(LN({table[2, 2]}))<LN({_FAR})"
    sheet.book.checks.warn(table, is_near, message, "The model's mean year is near the data's")
    _write_years(sheet, years)
    return table.grown(left=1)


def _write_years(sheet: Sheet, years: Ref) -> None:
    sheet.heading(
        "Your years",
        "The fit takes the years to be alike. If the counts rise or fall, type next year's "
        "frequency on Inputs, or count only the later years.",
    )
    table = sheet.frame(YEARS, ["Year", "Claims", "Gross", "Ceded", "Net"])
    sheet.fill_array(
        table[:, :4], f"={years}", [styles.TEXT, styles.INTEGER, styles.AMOUNT], styles.PLAIN
    )
    net = f'=IF({years[:, 0]}="","",{years[:, 2]}-{years[:, 3]})'
    sheet.fill_array(table[:, 4], net, styles.AMOUNT, styles.PLAIN)
