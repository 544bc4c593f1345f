"""The risk with higher volatilities and one correlation changed."""

from xlrisk.templates.books.market_risk.holdings import Holdings
from xlrisk.templates.books.market_risk.inputs import MAX_ASSETS
from xlrisk.templates.books.market_risk.matrices import Matrices, named_frame
from xlrisk.templates.books.market_risk.methods import IS_HISTORICAL, ONE_REGIME
from xlrisk.templates.books.market_risk.parts import name_part, side_figures
from xlrisk.templates.kit import Book, Formula, Ref, Sheet, rules, styles


def add_sheet(book: Book) -> Sheet:
    purpose = "The risk if volatilities rise and one correlation changes."
    return book.sheet("Stress", "Stress test", purpose, [36, 18, 18, 14, 14], printed=True)


def write(sheet: Sheet, held: Holdings, matrices: Matrices) -> None:
    sheet.heading("The stress", "Give each asset's number in the list on Contributions.")
    sheet.input("Multiply every volatility by", "stress_vol", 1.5, rules.POSITIVE)
    pair = (("One asset", "stress_first"), ("Another asset", "stress_second"))
    for number, (label, name) in enumerate(pair, 1):
        asset = Formula(f"=INDEX({held.names},{name})")
        cell = sheet.input(label, name, number, rules.whole(1, MAX_ASSETS), note=asset)
    sheet.input("Set their correlation to", "stress_corr", 1, rules.CORRELATION, styles.decimals(2))
    is_pair = "AND(stress_first<>stress_second,MAX(stress_first,stress_second)<=held_count)"
    message = (
        f"Stress!{cell.grown(up=1).local}: no correlation is stressed. Give the numbers of two "
        "different assets on Contributions."
    )
    sheet.book.checks.warn(cell, f"OR(held_count=1,{is_pair})", message, "The stress has a pair")

    with side_figures(sheet.book, "the stress test"):
        nearest = _matrices(held, matrices)
        sheet.heading("VaR and ES under stress")
        basis = (
            f'=IF({IS_HISTORICAL},"By the method Student, as a historical method has no '
            'covariance to stress","By the method "&method)&". In "&currency&"."'
        )
        sheet.note(Formula(basis))
        header = ["VaR", "ES", "Correlation"]
        table = sheet.frame(["Today", "Stressed"], header, name="stressed_risks")
        for i, (cov, corr) in enumerate((("cov", matrices.corr), ("stressed_cov", nearest))):
            arguments = f"holdings,{cov},confidence,law,,,horizon"
            cells = [f"=MIXTURE_{measure}({arguments})" for measure in ("VAR", "ES")]
            cells.append(f'=IF({is_pair},INDEX({corr},stress_first,stress_second),"")')
            formats = [styles.AMOUNT, styles.AMOUNT, styles.decimals(3)]
            sheet.fill(table[i, :], [map(Formula, cells)], formats)
    sheet.note(
        "A matrix with one correlation changed may be impossible. The nearest possible one is "
        "used, and both are on Matrices."
    )
    sheet.note(Formula(f'=IF(method="Mixture","{ONE_REGIME}","")'))


def _matrices(held: Holdings, today: Matrices) -> Ref:
    """Write the stressed matrices, and return the correlations that are used."""
    sheet, book = today.sheet, today.sheet.book
    asked = named_frame(sheet, "Stress: correlation as asked", held, MAX_ASSETS)
    is_named = f"(({held.numbers}=stress_first)-({held.numbers}=stress_second))"
    is_pair = f"{is_named}*TRANSPOSE({is_named})<0"
    entries = f'=IF(ISNUMBER({today.corr}),IF({is_pair},stress_corr,{today.corr}),"")'
    sheet.fill_array(asked, entries, styles.decimals(3), styles.PLAIN)
    name_part(book, "asked_corr", asked, "held_count", "held_count")

    nearest = named_frame(sheet, "Stress: nearest possible correlation", held, MAX_ASSETS)
    sheet.fill_padded(nearest, "CORR_NEAREST(asked_corr)", styles.decimals(3))
    name_part(book, "nearest_corr", nearest, "held_count", "held_count")

    vols = named_frame(sheet, "Stress: volatility", held, ["One day"])
    raised = f'=IF(ISNUMBER({today.vols}),stress_vol*{today.vols},"")'
    sheet.fill_array(vols, raised, styles.percent(2), styles.PLAIN)
    name_part(book, "stressed_vols", vols.grown(up=1, left=1), "held_count+1")

    sheet.heading("Stress: covariance")
    call, size = "=COV_FROM_CORR_TABLE(stressed_vols,nearest_corr)", MAX_ASSETS + 1
    cov = sheet.table(call, size, size, styles.SCIENTIFIC, padded=True, header_lines=1)
    name_part(book, "stressed_cov", cov, "held_count+1", "held_count+1")
    return nearest
