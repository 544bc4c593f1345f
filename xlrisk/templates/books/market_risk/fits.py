"""Laws and mixtures fitted to the whole history."""

from xlrisk.templates.books.market_risk.inputs import MAX_COMPONENTS
from xlrisk.templates.kit import Book, Formula, Ref, Sheet, rules, styles


def add_sheet(book: Book) -> Sheet:
    summary = (
        "Laws fitted to all the returns with equal weights, and the risk under each. These are "
        "long-run figures, where Results follows the latest days."
    )
    return book.sheet("Fits", "Fitted laws", summary, [34, *[14] * 5])


def write(sheet: Sheet) -> None:
    sheet.heading("Settings")
    family = rules.choice("normal", "student")
    sheet.input("Law of the mixture's components", "fitted_family", "normal", family)
    sheet.input("Number of components", "fitted_components", 2, rules.whole(2, MAX_COMPONENTS))

    sheet.heading("Single laws, by maximum likelihood")
    singles = sheet.frame(["Student", "GED"], ["Law", "Parameter"], "Fit", name="fitted_laws")
    sheet.heading("Mixture, by maximum likelihood")
    labels = [f"Component {k + 1}" for k in range(MAX_COMPONENTS)]
    mixture = sheet.frame(labels, ["Weight", "Law", "Parameter"], "Fit", name="fitted_mixture")
    # For each fit: the arguments of the FIT functions, and the law that comes of it.
    fits: dict[str, tuple[str, str | Ref]] = {
        "Normal": ('returns,"normal"', '"normal"'),
        "Student": ('returns,"student"', singles[0, :]),
        "GED": ('returns,"ged"', singles[1, :]),
        "Mixture": ('returns,fitted_family,"mle",fitted_components', mixture),
    }
    for i, name in enumerate(("Student", "GED")):
        sheet.fill_array(singles[i, :], f"=FIT_LAW({fits[name][0]})", styles.decimals(3))
    formats = [styles.PERCENT, styles.decimals(3)]
    sheet.fill_padded(mixture, f"=FIT_LAW({fits['Mixture'][0]})", formats)
    _risks(sheet, fits)
    _ged_shapes(sheet)


def _risks(sheet: Sheet, fits: dict[str, tuple[str, str | Ref]]) -> None:
    sheet.heading(
        "VaR and ES under the fitted laws", "Each with its own fitted mean and covariance."
    )
    table = sheet.frame(list(fits), ["VaR", "ES"], "Fit", name="fitted_risks")
    for i, (fit, law) in enumerate(fits.values()):
        arguments = f"positions,FIT_COV({fit}),confidence,{law},FIT_MEAN({fit}),,horizon"
        calls = [Formula(f"=MIXTURE_{measure}({arguments})") for measure in ("VAR", "ES")]
        sheet.fill(table[i, :], [calls], styles.MONEY)


def _ged_shapes(sheet: Sheet) -> None:
    sheet.heading("Two more estimates of the GED shape")
    fmt = styles.decimals(3)
    kurtosis = sheet.value("Mardia's kurtosis", "=MARDIA_KURTOSIS(returns)", fmt)
    sheet.value("The same under a normal law", "=asset_count*(asset_count+2)", fmt)
    sheet.value("Shape with that kurtosis", f"=GED_SHAPE({kurtosis.local},asset_count)", fmt)
    sheet.value("Likeliest shape with a zero mean", "=FIT_GED_SHAPE(returns)", fmt)
