"""The settings."""

from xlrisk.risk.claims.severities import SEVERITIES
from xlrisk.templates import sources
from xlrisk.templates.kit import Sheet, report_inputs, rules, styles

BEST = "best"


def write_inputs(sheet: Sheet) -> None:
    portfolio = "Danish fires, with example lines"
    report_inputs(sheet, portfolio, sources.serial("1990-12-31"), "DKK", "millions")
    _write_claim_inputs(sheet)
    _write_fit_inputs(sheet)
    sheet.heading("Capital", "Capital is the VaR or ES of a year's claims, less their mean.")
    sheet.input("Risk measure", "measure", "VaR", rules.choice("VaR", "ES"))
    sheet.input("Confidence level", "confidence", 0.995, rules.CONFIDENCE, styles.LEVEL)
    note = "What it costs each year to hold capital. Each treaty is judged against it."
    sheet.input("Cost of capital", "capital_rate", 0.1, rules.between(0, 1), styles.PERCENT, note)
    note = (
        "At 0 the lines are independent. At 10%, one factor with that standard deviation "
        "multiplies the claim counts of all the Poisson lines, and of no others."
    )
    sheet.input("Common shock", "shock", 0, rules.between(0, 3), styles.PERCENT, note)


def _write_claim_inputs(sheet: Sheet) -> None:
    sheet.heading("The listing on Claims")
    heading = rules.Rule("a heading of the listing", '{cell}<>""')
    note = "A column of dates or of years. Claims are counted by calendar year."
    sheet.input("Heading of the dates", "date_heading", "Date", heading, note=note)
    note = "The whole of each claim, before reinsurance. Parts of one claim are not separate lines."
    sheet.input("Heading of the amounts", "amount_heading", "Total", heading, note=note)
    note = "The listing has every claim from this amount up; 0 if it has all. Smaller are left out."
    sheet.input("Reporting threshold", "threshold", 1e6, rules.at_least(0), styles.AMOUNT, note)
    above = "AND(ISNUMBER({cell}),{cell}>threshold)"
    rule = rules.optional(rules.Rule("an amount above the reporting threshold", above))
    note = "The most that is paid on one claim. Leave it empty for no limit."
    sheet.input("Policy limit", "policy_limit", 5e8, rule, styles.AMOUNT, note)
    year = rules.optional(rules.whole(1, 2200))
    note = "Empty for the listing's own. Set it to leave out a part year, or to add quiet years."
    sheet.input("First whole year", "first_year", None, year, note=note)
    note = "Likewise. These bear only on the claim count: sizes are fitted to every year."
    sheet.input("Last whole year", "last_year", None, year, note=note)


def _write_fit_inputs(sheet: Sheet) -> None:
    sheet.heading(
        "The fit",
        f'"{BEST}" takes the distribution with the lowest AIC. To use your own, type it with its '
        "parameters, such as poisson(230) or lognormal(mean=3000000, cv=2).",
    )
    for label, name, choices in (
        ("Severity (the size of a claim)", "severity_choice", sorted(SEVERITIES)),
        ("Frequency (claims in a year)", "frequency_choice", ["poisson", "negbin"]),
    ):
        sheet.input(
            label, name, BEST, rules.suggestion(f"{BEST} or a distribution", BEST, *choices)
        )
    note = "For Tail only. Empty for the largest tenth of the claims, and at least 20 of them."
    rule = rules.optional(rules.POSITIVE)
    sheet.input("The tail starts at", "tail_choice", None, rule, styles.AMOUNT, note)
