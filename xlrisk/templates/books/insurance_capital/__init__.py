"""From a listing of claims to fitted distributions, treaties and capital by line."""

from xlrisk.templates import sources
from xlrisk.templates.books.insurance_capital.capital import write_capital
from xlrisk.templates.books.insurance_capital.experience import write_experience
from xlrisk.templates.books.insurance_capital.fit import write_fit
from xlrisk.templates.books.insurance_capital.inputs import write_inputs
from xlrisk.templates.books.insurance_capital.lines import LINE_WIDTHS, write_lines
from xlrisk.templates.books.insurance_capital.listing import COLUMNS, write_listing
from xlrisk.templates.books.insurance_capital.plots import write_qq_plot
from xlrisk.templates.books.insurance_capital.simulation import YEAR_WIDTHS, write_simulation
from xlrisk.templates.books.insurance_capital.summary import write_summary
from xlrisk.templates.books.insurance_capital.tail import write_tail
from xlrisk.templates.books.insurance_capital.treaties import write_recoveries, write_treaties
from xlrisk.templates.kit import JobBook, paste_widths

PURPOSE = (
    "Fits a listing of claims, joins it to your other lines and their reinsurance, and gives the "
    "capital for a year's claims: gross, net, by line and by treaty."
)
STEPS = (
    "On Claims, paste a listing with a row for each claim: a date and an amount are enough. Bring "
    "the amounts to today's prices and to their expected final cost first: the book does neither.",
    "On Inputs, name the headings of the date and the amount, and give the reporting threshold "
    "and the policy limit.",
    "On Fit and Tail, see whether the model follows your largest claims. If it does not, choose "
    "another distribution on Inputs.",
    "On Lines, replace the example lines with your own, and give each line's treaty.",
    "Read Summary. Capital is the VaR or ES of a year's claims, less their mean, which premiums "
    "are taken to pay for. It covers no error in the fit, and no reserve or market risk.",
)
EXAMPLE = (
    "The book multiplies the Danish losses by a million and fits each fire's total. Building, "
    "Contents and Profits are parts of the same fires, so they are not independent lines, and the "
    "threshold of a million applies only to their total. The policy limit, the other lines and "
    "all the treaties are made up."
)
# The name, purpose and column widths of each sheet.
SHEETS = (
    ("Inputs", "How to read and fit the claims, and what capital means.", [34, *[16] * 5]),
    ("Claims", "Your listing, with a row for each claim.", paste_widths(COLUMNS)),
    (
        "Fit",
        "The distributions fitted to the claims, beside the claims' own figures.",
        [44, *[16] * 5],
    ),
    (
        "Tail",
        "A second opinion on the largest claims. No capital figure depends on it.",
        [15.5] * 8,
    ),
    ("Lines", "The fitted line and your other lines, each with its treaty.", LINE_WIDTHS),
    ("Capital", "A year's claims: gross, ceded to reinsurers, and net.", [24, *[16.5] * 6]),
    ("Treaties", "What each treaty costs, against the capital that it saves.", [24, *[16.5] * 6]),
    ("Simulated years", "Years drawn from the lines, for formulas of your own.", YEAR_WIDTHS),
    (
        "Claim workings",
        "The claims that are fitted, a row for each row of Claims.",
        [34, *[16] * 6],
    ),
    ("Fit workings", "The steps behind Fit and Tail.", [46, *[16] * 10]),
    ("Line workings", "The steps behind Capital and Treaties.", LINE_WIDTHS),
)
PRINTED = ("Fit", "Tail", "Capital", "Treaties")


def build() -> JobBook:
    book = JobBook("Insurance capital", PURPOSE, STEPS, [sources.DANISH_LOSSES, EXAMPLE])
    inputs, claims, fit, tail, lines, capital, treaties, years, kept, fitting, workings = (
        book.sheet(name, name, purpose, widths, name in PRINTED) for name, purpose, widths in SHEETS
    )
    # In the order of cause and effect, which is that of the checks.
    write_inputs(inputs)
    counted = write_listing(claims, kept, fitting)
    write_fit(fit, fitting)
    account = write_lines(lines, workings)
    recoveries = write_recoveries(workings, account)
    results = write_capital(capital, workings, account, recoveries)
    priced = write_treaties(treaties, account, recoveries)
    points = write_qq_plot(fit, fitting)
    experience = write_experience(fit, fitting, counted, account)
    write_tail(tail, fitting, points)
    write_simulation(years, workings, account)
    write_summary(book.summary, results, priced, experience)
    return book
