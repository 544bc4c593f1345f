"""The lines of business and their treaties."""

from dataclasses import dataclass

from xlrisk.templates.books.insurance_capital.cells import at, place_of
from xlrisk.templates.books.insurance_capital.line_checks import check_rows
from xlrisk.templates.books.insurance_capital.listing import danish_fires
from xlrisk.templates.kit import (
    Content,
    Formula,
    InputColumn,
    Ref,
    Sheet,
    input_table,
    optional,
    rules,
    styles,
)

LINES = 12
LINE_WIDTHS = [22, 30, 44, 14, 14, 16, 16, 16, 9, 16, 11]
_AMOUNT, _DISTRIBUTION = rules.at_least(0), rules.Rule("a distribution", "ISTEXT({cell})")
COLUMNS = [
    InputColumn("Line", rules.NAME, styles.TEXT),
    InputColumn("Frequency", _DISTRIBUTION, styles.TEXT),
    InputColumn("Severity", _DISTRIBUTION, styles.TEXT),
    *(
        InputColumn(term, _AMOUNT, styles.AMOUNT)
        for term in ("Threshold", "Deductible", "Limit", "Retention", "Cover")
    ),
    InputColumn("Share", rules.between(0, 1), styles.PERCENT),
    InputColumn("Treaty premium", _AMOUNT, styles.AMOUNT),
    InputColumn("or loading", rules.between(0, 10), styles.PERCENT),
]
HEADINGS = [column.heading for column in COLUMNS]
RETENTION, COVER, SHARE, PREMIUM, LOADING = range(6, 11)
_FITTED = [
    "=fitted_frequency",
    "=fitted_severity",
    "=threshold",
    '=""',
    f"={optional('policy_limit')}",
]
_MARK = "(example)"
_ENDLESS = "1E+99"
_EXAMPLE: list[dict[str, Content]] = [
    {"Line": "Large fires", "Retention": 5e7, "Cover": 4.5e8, "Treaty premium": 7.5e7},
    {
        "Line": f"Motor {_MARK}",
        "Frequency": "fixed(1)",
        "Severity": "gamma(mean=900000000, cv=0.08)",
    },
    {
        "Line": f"Liability {_MARK}",
        "Frequency": "poisson(120)",
        "Severity": "lognormal(mean=2000000, cv=4)",
    }
    | {"Limit": 2e8, "Retention": 0, "Share": 0.3, "or loading": 0.1},
    {"Line": f"Storm {_MARK}", "Frequency": "poisson(0.8)", "Severity": "pareto(1.8, 60000000)"}
    | {"Limit": 1.5e9, "Retention": 1.5e8, "Cover": 8.5e8, "Share": 0.95, "or loading": 1.2},
]
_NOTES = (
    "Frequency is the number of claims in a year: poisson(mean), negbin(mean, variance), "
    "binomial(n, p), or fixed(1) if the severity is that of the whole year.",
    "Severity is the size of a claim: lognormal(mean=5000, cv=2), and likewise gamma or weibull; "
    "or pareto(shape, scale). With a threshold, the frequency counts only the claims above it.",
    "You pay each claim less the deductible, up to the limit. The treaty pays its share of what "
    "exceeds the retention, up to the cover, on every claim: reinstatements are free and "
    "unlimited.",
    "No retention means no treaty, and a quota share has a retention of 0. An empty limit or cover "
    "is unlimited, and an empty share is 100%.",
    "Give each treaty its premium for a year, net of commission, or else a loading: at 30%, the "
    "premium is 1.3 times the expected recoveries.",
    "Lines are independent but for the common shock on Inputs. Covers that are hit by the same "
    "events belong in one line, or the capital will be too low.",
)


@dataclass(frozen=True)
class Account:
    """`typed` is the table on Lines, and `lines` the same with no empty row between its lines."""

    typed: Ref
    lines: Ref


def write_lines(sheet: Sheet, workings: Sheet) -> Account:
    sheet.heading(
        "A row for each line",
        "The first row is the line that is fitted to Claims: give its name and its treaty, and "
        "leave its grey cells alone. Type amounts in full.",
    )
    example = [[line.get(heading) for heading in HEADINGS] for line in _EXAMPLE]
    typed = input_table(
        sheet, "lines", COLUMNS, example, LINES, holds="lines", passed=PREMIUM
    ).cells
    formats = [column.fmt for column in COLUMNS[1:RETENTION]]
    style = styles.BODY | styles.SHRINK | {"bg_color": "#DDE3EA"}
    sheet.fill(typed[0, 1:RETENTION], [map(Formula, _FITTED)], formats, style)
    sheet.heading("What the columns mean")
    for note in _NOTES:
        sheet.note(note)
    numbers = check_rows(workings, typed, RETENTION)
    _warn_of_leftovers(sheet, typed)
    workings.heading("The lines in use")
    lines = workings.frame(LINES, HEADINGS, name="lines_in_use")

    def cell(i: int, j: int) -> Formula:
        found = f"INDEX({typed[:, j]},MATCH({i + 1},{numbers},0))"
        return Formula(f'=IF(line_count>{i},IF(TRIM({found})="","",{found}),"")')

    workings.fill(lines, cell, [column.fmt for column in COLUMNS])
    _write_fitted_terms(workings, typed[0, :])
    return Account(typed, lines)


def _write_fitted_terms(sheet: Sheet, row: Ref) -> None:
    sheet.heading("The terms that are applied to the listing", f"{_ENDLESS} stands for no end.")
    for label, name, cell, otherwise in (
        ("Policy limit", "claim_cap", sheet.book.names["policy_limit"], _ENDLESS),
        ("Retention", "fitted_retention", row[0, RETENTION], _ENDLESS),
        ("Cover", "fitted_cover", row[0, COVER], _ENDLESS),
        ("Share", "fitted_share", row[0, SHARE], "1"),
    ):
        sheet.value(label, f"=IF(ISNUMBER({cell}),{cell},{otherwise})", name=name)
    sheet.value("Top of the cover", "=fitted_retention+fitted_cover", name="fitted_top")


def _warn_of_leftovers(sheet: Sheet, typed: Ref) -> None:
    checks, fitted = sheet.book.checks, typed[0, 1:RETENTION]
    same = ",".join(f'{fitted[0, j]}&""={formula[1:]}&""' for j, formula in enumerate(_FITTED))
    message = (
        f"{at(fitted)} no longer follow the fit, so Fit and Tail describe another line. Undo the "
        f"change, and type a distribution in {place_of(sheet, 'severity_choice')} or below it."
    )
    checks.warn(fitted, f"AND({same})", message, "The first line is the fitted one")
    is_example = f"listed_count={len(danish_fires()) - 1}"
    left = f'SUMPRODUCT(--ISNUMBER(FIND("{_MARK}",{typed[:, 0]})))'
    message = (
        f"Your claims are being added to made-up lines. Replace or clear the rows marked {_MARK} "
        f"in {at(typed)}, and give the first line its own treaty."
    )
    checks.warn(typed, f"OR({is_example},{left}=0)", message, "No example line is left")
