"""The risk with higher volatilities and one correlation changed."""

from xlrisk.templates.books.market_risk.history import History, asset_names, matrix_frame
from xlrisk.templates.books.market_risk.inputs import MAX_ASSETS
from xlrisk.templates.kit import Book, Formula, Ref, Sheet, rules, styles


def add_sheet(book: Book) -> Sheet:
    summary = "The risk under the main law if volatilities rise and one correlation changes."
    return book.sheet("Stress", "Stress test", summary, [34, *[14] * 5])


def write(sheet: Sheet, past: History) -> None:
    sheet.heading("The stress")
    sheet.input("Multiply every volatility by", "stress_vol", 1.5, rules.POSITIVE)
    for label, name, number in (("First", "stress_first", 1), ("Second", "stress_second", 2)):
        asset = Formula(f"=INDEX({past.assets},{name})")
        sheet.input(
            f"{label} asset, by its column", name, number, rules.whole(1, MAX_ASSETS), note=asset
        )
    sheet.input("Set their correlation to", "stress_corr", 1, rules.CORRELATION, styles.decimals(2))
    sheet.book.checks.require(
        sheet.book.names["stress_second"],
        "AND(stress_first<>stress_second,MAX(stress_first,stress_second)<=MAX(2,asset_count))",
        "Stress: give the numbers of two different assets among those on Prices.",
        "The stress names two assets",
    )
    nearest = _matrices(past)

    sheet.heading(
        "VaR and ES under stress",
        "A matrix with one correlation changed may be impossible. The nearest possible one is "
        "used; both are on Matrices.",
    )
    table = sheet.frame(["Today", "Stressed"], ["VaR", "ES", "Correlation"], name="stressed_risks")
    for i, (cov, corr) in enumerate((("cov", past.corr), ("stressed_cov", nearest))):
        for j, measure in enumerate(("VAR", "ES")):
            call = Formula(f"=MIXTURE_{measure}(exposures,{cov},confidence,law,,,horizon)")
            sheet.fill(table[i, j], [[call]], styles.MONEY)
        pair = Formula(f"=INDEX({corr},stress_first,stress_second)")
        sheet.fill(table[i, 2], [[pair]], styles.decimals(3))


def _matrices(past: History) -> Ref:
    """Write the stressed matrices, and return the correlations that are used."""
    sheet = past.matrices
    sheet.heading("Stress: correlation as asked")
    asked = matrix_frame(sheet, past.assets)

    down = past.assets.labels
    across = f"TRANSPOSE({down})"
    chosen = f"({down}=stress_first)*({across}=stress_second)"
    mirrored = f"({down}=stress_second)*({across}=stress_first)"
    today = past.corr.local
    entries = f'=IF(ISNUMBER({today}),IF({chosen}+{mirrored},stress_corr,{today}),"")'
    sheet.fill_array(asked, entries, styles.decimals(3), styles.PLAIN)
    sheet.heading("Stress: nearest possible correlation")
    nearest = matrix_frame(sheet, past.assets)
    sheet.fill_padded(nearest, f"=CORR_NEAREST({asked})", styles.decimals(3))

    sheet.heading("Stress: volatility")
    vols = sheet.frame(["One day"], asset_names(past.assets))
    unstressed = [past.vols[0, j].local for j in range(MAX_ASSETS)]
    raised = [Formula(f'=IF(ISNUMBER({vol}),stress_vol*{vol},"")') for vol in unstressed]
    sheet.fill(vols, [raised], styles.percent(2), styles.PLAIN)
    sheet.heading("Stress: covariance")
    cov = matrix_frame(sheet, past.assets)
    sheet.book.define("stressed_cov", cov.grown(up=1, left=1))
    sheet.fill_padded(cov, f"=COV_FROM_CORR({vols},{nearest})", styles.SCIENTIFIC)
    return nearest
