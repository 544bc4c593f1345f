"""Distributions fitted to the whole history, and a GARCH fit to the portfolio's P&L."""

from xlrisk.templates.books.market_risk.inputs import MAX_COMPONENTS
from xlrisk.templates.books.market_risk.methods import ONE_REGIME
from xlrisk.templates.books.market_risk.parts import name_part, side_figures
from xlrisk.templates.kit import Book, Formula, Sheet, rules, styles

_MEASURES = ("VAR", "ES")


def add_sheet(book: Book) -> Sheet:
    purpose = (
        "Fits by maximum likelihood to the whole history of the assets held. They check the "
        "settings on Inputs, and do not change the headline."
    )
    return book.sheet("Fits", "Fits", purpose, [34, *[15] * 6])


def write(sheet: Sheet) -> None:
    sheet.heading("The mixture to fit")
    family = rules.choice("normal", "student")
    sheet.input("Distribution of each regime", "fitted_family", "normal", family)
    sheet.input("Number of regimes", "fitted_components", 2, rules.whole(2, MAX_COMPONENTS))
    with side_figures(sheet.book, "a fit"):
        _risks(sheet, _distributions(sheet))
        _garch(sheet)
        _ged_shapes(sheet)
    hint = "Columns count the assets on Contributions. Cash has no risk, and needs no position."
    sheet.book.checks.hint(sheet.book.names["fitted_laws"], hint, when="constant")


def _distributions(sheet: Sheet) -> dict[str, tuple[str, str]]:
    """For each fit: the arguments of the FIT functions, and the distribution that comes of it."""
    sheet.heading("Fitted distributions")
    header = ["Distribution", "Dof or shape"]
    singles = sheet.frame(["Student", "GED"], header, "Fit", name="fitted_laws")
    sheet.row += 1
    labels = [f"Regime {k + 1}" for k in range(MAX_COMPONENTS)]
    mixture = sheet.frame(labels, ["Weight", *header], "Mixture, the calmest first")
    regimes = name_part(sheet.book, "fitted_mixture", mixture, "fitted_components")
    fits = {
        "Normal": ('held_history,"normal"', '"normal"'),
        "Student": ('held_history,"student"', str(singles[0, :])),
        "GED": ('held_history,"ged"', str(singles[1, :])),
        "Mixture": ('held_history,fitted_family,"mle",fitted_components', regimes),
    }
    for i, name in enumerate(("Student", "GED")):
        sheet.fill_array(singles[i, :], f"=FIT_LAW({fits[name][0]})", styles.decimals(3))
    formats = [styles.PERCENT, styles.decimals(3)]
    sheet.fill_padded(mixture, f"FIT_LAW({fits['Mixture'][0]})", formats)
    return fits


def _risks(sheet: Sheet, fits: dict[str, tuple[str, str]]) -> None:
    sheet.heading(
        "VaR and ES under the fitted distributions",
        "Each has its own fitted mean and covariance. All days weigh the same, so these are "
        f"long-run figures, where Results follows the latest days. {ONE_REGIME}",
    )
    table = sheet.frame(list(fits), ["VaR", "ES"], "Fit", name="fitted_risks")
    for i, (fit, law) in enumerate(fits.values()):
        model = f"FIT_COV({fit}),confidence,{law},FIT_MEAN({fit})"
        for j, measure in enumerate(_MEASURES):
            call = f"=MIXTURE_{measure}(held_amounts,{model},,horizon)"
            sheet.fill_array(table[i, j], call, styles.AMOUNT)


def _garch(sheet: Sheet) -> None:
    sheet.heading(
        "GARCH with Student shocks, fitted to the portfolio's P&L",
        "A second opinion on today's volatility, whose weights are estimated where the EWMA's are "
        "set. A beta far from the decay on Inputs suggests another decay.",
    )
    formats = [styles.SCIENTIFIC, *[styles.decimals(3)] * 3, styles.decimals(1), styles.AMOUNT]
    call = '=GARCH_TABLE(dated_pnl,"student")'
    fit = sheet.table(call, 2, 7, formats, name="garch", header_lines=1)
    sheet.row += 1
    sheet.value("Next volatility by the EWMA", "=latest_sd", styles.AMOUNT)
    sheet.row += 1
    table = sheet.frame(["GARCH"], ["VaR", "ES"], "Fit", name="garch_risks")
    arguments = f"1,{fit[1, 6].local}^2,confidence,{fit[1, 4].local},,,horizon"
    calls = [Formula(f"=DELTA_STUDENT_{measure}({arguments})") for measure in _MEASURES]
    sheet.fill(table, [calls], styles.AMOUNT)


def _ged_shapes(sheet: Sheet) -> None:
    sheet.heading(
        "Two more estimates of the GED shape",
        "With many assets, the kurtosis may be beyond that of any GED.",
    )
    rows = {
        "Mardia's kurtosis": "MARDIA_KURTOSIS(held_history)",
        "The same for normal returns": "held_count*(held_count+2)",
        "Shape with the observed kurtosis": 'IFERROR(GED_SHAPE({kurtosis},held_count),"none")',
        "Likeliest shape with a zero mean": "FIT_GED_SHAPE(held_history)",
    }
    table = sheet.frame(list(rows), 1)
    for i, formula in enumerate(rows.values()):
        text = formula.format(kurtosis=table[0, 0].local)
        sheet.fill_array(table[i, 0], f"={text}", styles.decimals(3))
