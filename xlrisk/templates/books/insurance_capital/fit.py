"""The ranking of the severities, and the two distributions that go to Lines."""

from collections.abc import Callable

from xlrisk.risk.claims.severities import SEVERITIES
from xlrisk.templates.books.insurance_capital.cells import place_of
from xlrisk.templates.books.insurance_capital.inputs import BEST
from xlrisk.templates.kit import Content, Formula, Ref, Sheet, optional, styles

_FREQUENCIES = {"poisson": "mean", "negbin": "mean, variance", "binomial": "n, p", "fixed": "n"}


def write_fit(sheet: Sheet, workings: Sheet) -> None:
    book = sheet.book
    workings.heading("Every severity, best first")
    book.checks.allow_gaps(Ref(workings.name, workings.row, 0, len(SEVERITIES) + 1, 5))
    terms = f"threshold,{optional('policy_limit')}"
    call = f"=FIT_SEVERITY_TABLE(fitted_claims,{terms})"
    fits = workings.table(call, len(SEVERITIES) + 1, 5, styles.decimals(3), padded=True)[1:, :]
    names = _write_parameter_names(workings)

    def parameters(text: Ref) -> Formula:
        name = f'TRIM(LEFT({text},FIND("(",{text})-1))'
        return Formula(f'=IFERROR(VLOOKUP({name},{names},2,FALSE),"")')

    sheet.heading("The distributions that go to Lines")
    sheet.frame(0, ["Distribution", "Of", "Parameters", *[None] * 3], header_fmt=styles.TEXT)
    for word, best, named in (
        ("severity", f'{fits[0, 0]}&""', f"FIT_SEVERITY(fitted_claims,severity_choice,{terms})"),
        (
            "frequency",
            'FIT_FREQUENCY(yearly_counts,IF(year_count=1,"poisson",""))',
            "FIT_FREQUENCY(yearly_counts,frequency_choice)",
        ),
    ):
        row, choice = sheet.take(1, 6), f"{word}_choice"
        text = book.define(f"fitted_{word}", row[0, 0])
        formula = f'=IF({choice}="{BEST}",{best},IF(ISNUMBER(FIND("(",{choice})),{choice},{named}))'
        sheet.fill(text, [[Formula(formula)]], styles.TEXT, styles.BODY | styles.SHRINK)
        sheet.write(row[0, 1], word, styles.LABEL)
        sheet.write_across(row[0, 2:], parameters(text), styles.LABEL, lines=1)
        book.checks.hint(text, f"Set {place_of(sheet, choice)} to {BEST}.")
    counts = (
        '="Claims fitted: "&FIXED(claim_count,0)&". At the policy limit: "&FIXED(capped_count,0)&'
        '". Left out, as nil or under the threshold: "&FIXED(listed_count-claim_count,0)&'
        '". Years counted: "&first_counted&" to "&last_counted&"."'
    )
    sheet.write_across(sheet.banner(), Formula(counts), styles.NOTE, lines=1)
    _write_ranking(sheet, fits, parameters)


def _write_parameter_names(sheet: Sheet) -> Ref:
    sheet.heading("The parameters of each distribution")
    known = {name: ", ".join(family.parameter_names()) for name, family in SEVERITIES.items()}
    known |= _FREQUENCIES
    table = sheet.frame(list(known), 1)
    sheet.fill(table, [[names] for names in known.values()], styles.TEXT)
    return table.grown(left=1)


def _write_ranking(sheet: Sheet, fits: Ref, parameters: Callable[[Ref], Formula]) -> None:
    sheet.heading(
        "The severities, best first; the one in use is bold",
        "Lower is better in each column. An AIC within 2 of the best is as good. The AIC is "
        "settled by the many small claims and the capital by the few large ones, so look at the "
        "plot too.",
    )
    header: list[Content] = ["Distribution", "Parameters", None, "AIC above the best"]
    sheet.frame(0, [*header, "Kolmogorov-Smirnov", "Anderson-Darling"])
    for i in range(fits.rows):
        row, fit = sheet.take(1, 6), fits[i, :]
        text, aic = fit[0, 0], fit[0, 2]
        name = f'IF(ISNUMBER({aic}),{text}&"",IFERROR(LEFT({text},FIND(":",{text})-1),""))'
        sheet.write(row[0, 0], Formula(f"={name}"), styles.LABEL | styles.SHRINK)
        sheet.write_across(row[0, 1:3], parameters(row[0, 0]), styles.LABEL, lines=1)
        values = f"{aic}-{fits[0, 2]}", fit[0, 3], fit[0, 4]
        cells = [Formula(f'=IF(ISNUMBER({aic}),{value},"")') for value in values]
        sheet.fill(row[0, 3:], [cells], [styles.decimals(places) for places in (1, 3, 2)])
        sheet.highlight(row, f'={row[0, 0]}=fitted_severity&""', {"bold": True})
