"""The lines: a marginal distribution and a premium each, joined by a copula."""

from dataclasses import dataclass

from xlrisk.templates.books.capital_allocation.inputs import MAX_LINES, SEPARATE_YEARS, Source
from xlrisk.templates.kit import (
    Content,
    FilledPart,
    InputColumn,
    Ref,
    Sheet,
    correlation_inputs,
    input_table,
    rules,
    styles,
)

# Those that a mean and a CV settle.
DISTRIBUTIONS = ("lognormal", "gamma", "normal", "weibull", "pareto")
_EXAMPLE: list[list[Content]] = [
    ["Building", "gamma", 360e6, 0.24, 400e6],
    ["Contents", "lognormal", 260e6, 0.27, 285e6],
    ["Profits", "lognormal", 48e6, 0.58, 55e6],
]
_IS_USED = 'source<>"losses"'
_CORRELATIONS = [[0.55], [0.63, 0.59]]


@dataclass(frozen=True)
class Lines:
    names: Ref
    premiums: Ref
    correlations: FilledPart
    source: Source


def write(sheet: Sheet) -> Lines:
    sheet.heading(
        "The lines",
        "The CV is the standard deviation over the mean; a Pareto needs one above 1. The premium "
        "is for a year, after expenses, and may be left out. Pasted losses need only the names "
        "and premiums here.",
    )
    columns = [
        InputColumn("Line", rules.NAME, styles.TEXT),
        InputColumn("Distribution", rules.choice(*DISTRIBUTIONS)),
        InputColumn("Mean", rules.POSITIVE, styles.AMOUNT),
        InputColumn("CV", rules.POSITIVE, styles.decimals(2)),
        InputColumn("Premium", rules.at_least(0), styles.AMOUNT),
    ]
    table = input_table(sheet, "lines", columns, _EXAMPLE, MAX_LINES, passed=4, needed=_IS_USED)
    names, premiums = table.cells[:, 0], table.cells[:, 4]
    sheet.book.checks.require(
        premiums,
        f'SUMPRODUCT(ISTEXT({premiums})*({premiums}<>" "))=0',
        f"{sheet.name}!{premiums.local}: give each premium as a number, or leave it empty.",
        "The premiums are numbers",
    )
    sheet.heading("Correlations of the copula", "Fill the yellow triangle beside the names.")
    needed = f'OR({_IS_USED},row_kind="{SEPARATE_YEARS}")'
    correlations = correlation_inputs(sheet, "corr", names, _CORRELATIONS, needed)
    source = Source(
        "model",
        is_used=_IS_USED,
        scenarios=f"SIMULATE_COPULA({table.data},{correlations},paths,copula,seed)",
        count="paths",
        period='"year"',
        rows='"years simulated from the model on Lines"',
        if_too_few="Raise Years to simulate on Inputs.",
    )
    return Lines(names, premiums, correlations, source)
