"""The 72 asymptotic variances of chapter 3, and the efficiencies that follow from them."""

from dataclasses import dataclass

from xlrisk.templates.books.tce_estimation.models import (
    DIMENSIONS,
    LIKELIHOOD,
    NORMAL,
    PART_LABELS,
    PARTS,
    ROBUST,
    STUDENT,
    Model,
    Setting,
)
from xlrisk.templates.books.tce_estimation.printed import S_EFFICIENCIES, UNBIASED_EFFICIENCIES
from xlrisk.templates.kit import (
    Book,
    Formula,
    Published,
    Ref,
    Sheet,
    published_table,
    styles,
    within,
)

MODELS = [NORMAL, *ROBUST, STUDENT, LIKELIHOOD]
FIGURES = styles.decimals(4)
SHARES = styles.percent(2)
# One unit of the last printed digit, in variances and in efficiencies alike.
LAST_DIGIT = within(1e-4)


@dataclass(frozen=True)
class Limits:
    """A row for each of PARTS. The efficiencies are the three S-estimators', then the unbiased."""

    variances: Published
    efficiencies: Published


def write(book: Book, settings: dict[int, Setting]) -> tuple[Limits, dict[str, Published]]:
    sheet = book.sheet(
        "Asymptotic",
        "Asymptotic variances and efficiencies",
        "N times the variance of the estimated TCE of each line and of the total, for a large "
        "sample of N observations.",
        [24, *[13] * len(MODELS)],
    )
    variances = _variances(sheet, settings)
    efficiencies = _efficiencies(sheet, variances.live)
    _estimated_threshold(sheet, settings, variances.live)
    results = {
        "3.1 to 3.48: asymptotic variances": variances,
        "3.2 to 3.50: asymptotic efficiencies": efficiencies,
    }
    return Limits(variances, efficiencies), results


def _variances(sheet: Sheet, settings: dict[int, Setting]) -> Published:
    result = published_table(
        sheet,
        "Variances with a known threshold",
        "The last columns of Tables 3.1 to 3.48. S is the robust S-estimator, with the share of "
        "outliers that it withstands.",
        PART_LABELS,
        [model.name for model in MODELS],
        [[_printed_limit(model, *part) for model in MODELS] for part in PARTS],
        LAST_DIGIT,
        FIGURES,
    )
    _fill_variances(sheet, sheet.book.define("known_threshold", result.live), settings, "TRUE")
    return result


def _printed_limit(model: Model, n: int, line: int | str) -> float:
    rows = model.printed(n, line).items()
    return next(cells["N=inf"] for row, cells in rows if f" {model.estimator} " in row)


def _fill_variances(sheet: Sheet, block: Ref, settings: dict[int, Setting], fixed: str) -> None:
    for j, model in enumerate(MODELS):
        for n, setting in settings.items():
            first = PARTS.index((n, 1))
            options = f'{model.law},"{model.estimator}",{fixed},"scale"'
            call = f"=TCE_ASYMPTOTIC_VARIANCE({setting.scale},confidence,{options})"
            sheet.fill_array(block[first : first + n + 1, j], call, FIGURES)


def _efficiencies(sheet: Sheet, variances: Ref) -> Published:
    pairs = [*((NORMAL, robust) for robust in ROBUST), (LIKELIHOOD, STUDENT)]
    printed = [
        [share / 100 for share in (*robust, unbiased[-1])]
        for n in DIMENSIONS
        for robust, unbiased in zip(S_EFFICIENCIES[n], UNBIASED_EFFICIENCIES[n], strict=True)
    ]
    result = published_table(
        sheet,
        "Efficiencies",
        "The variance of the best estimator under the same distribution, over this one's: the even "
        "Tables 3.2 to 3.24, and the last columns of Tables 3.49 and 3.50.",
        PART_LABELS,
        [model.name for _, model in pairs],
        printed,
        LAST_DIGIT,
        SHARES,
    )

    def ratio(i: int, j: int) -> Formula:
        best, other = (variances[i, MODELS.index(model)].local for model in pairs[j])
        return Formula(f"={best}/{other}")

    sheet.fill(result.live, ratio, SHARES)
    return result


def _estimated_threshold(sheet: Sheet, settings: dict[int, Setting], known: Ref) -> None:
    sheet.heading(
        "Variances with an estimated threshold",
        "Not in the thesis. These apply when the tail begins at a VaR that is estimated from the "
        "same sample, as it nearly always does.",
    )
    names = [model.name for model in MODELS]
    estimated = sheet.frame(PART_LABELS, names, "Variance", name="estimated_threshold")
    _fill_variances(sheet, estimated, settings, "FALSE")
    sheet.row += 1
    ratios = sheet.frame(
        PART_LABELS, names, "Standard error, over that with a known threshold", name="error_ratios"
    )
    sheet.fill(
        ratios,
        lambda i, j: Formula(f"=SQRT({estimated[i, j].local}/{known[i, j].local})"),
        styles.decimals(2),
    )
