"""Tables I.1.1 to I.1.9: VaR and ES as multiples of the scale, for a loss with mean zero."""

import re
from dataclasses import dataclass

from xlrisk.templates import sources
from xlrisk.templates.kit import (
    Book,
    Formula,
    Published,
    Ref,
    Sheet,
    published_table,
    rules,
    styles,
    within,
)

FIGURES = styles.decimals(5)
AS_PRINTED = "0.0#########"
NO_LEVEL = "The row printed as 0.00 states no level, so it cannot be checked."
WRONG_ES = "The thesis's formula for the ES is wrong, and so is every printed value."
WRONG_MIXTURE_ES = f"{WRONG_ES} Most lie below the VaR, which an ES cannot."


@dataclass(frozen=True)
class PrintedTable:
    number: str
    measure: str
    verdict: str
    note: str


STUDENT_TABLES = (
    PrintedTable(
        "I.1.1",
        "VaR",
        "One misprint",
        f"At 5% and 9 degrees of freedom it prints the value for 10. {NO_LEVEL}",
    ),
    PrintedTable(
        "I.1.2",
        "VaR",
        "Three misprints",
        "At 1% the values for 200 and 250 are swapped, and at 5% the value for 10 repeats that for "
        f"100. {NO_LEVEL}",
    ),
    PrintedTable(
        "I.1.6",
        "ES",
        "Wrong formula",
        f"{WRONG_ES} The formula lacks a half and has a wrong power.",
    ),
    PrintedTable("I.1.7", "ES", "Wrong formula", f"{WRONG_ES} From 100 up they lie below the VaR."),
)
MIXTURE_TABLES = (
    PrintedTable(
        "I.1.3",
        "VaR",
        "Two misprints",
        "Both differences are in the column (5, 8): 3.91919 for 2.91925, and 3.10502 for 3.10582.",
    ),
    PrintedTable(
        "I.1.4",
        "VaR",
        "One misprint, seven slips",
        "3.0347 is a misprint for 4.0352. Seven more values are low by 0.01% to 0.02%.",
    ),
    PrintedTable("I.1.5", "VaR", "Agrees", "Every value agrees."),
    PrintedTable("I.1.8", "ES", "Wrong formula", WRONG_MIXTURE_ES),
    PrintedTable("I.1.9", "ES", "Wrong formula", WRONG_MIXTURE_ES),
)


class MixtureList:
    """The mixtures of two Student distributions that the tables use, each written once."""

    def __init__(self, sheet: Sheet) -> None:
        self._sheet = sheet
        self._blocks: dict[tuple[float, float, float], Ref] = {}
        sheet.row += 1
        sheet.frame([], ["Weight", "Distribution", "Degrees of freedom"], "Mixture")

    def block(self, weight: float, first: float, second: float) -> Ref:
        key = (weight, first, second)
        if key not in self._blocks:
            block = self._sheet.frame([f"{weight:g} on ({first:g}, {second:g})", None], 3)
            rows = [(weight, "student", first), (round(1 - weight, 10), "student", second)]
            self._sheet.fill(block, rows)
            self._blocks[key] = block
        return self._blocks[key]


def write(book: Book) -> None:
    summary = book.sheet(
        "Summary",
        "Summary",
        "How each of the nine tables compares with the exact values.",
        [32, 16, 13, 13, 28],
    )
    sheets = {
        (law, measure): book.sheet(
            f"{law} {measure}",
            f"{law} {measure}",
            f"The {measure} of a loss with mean 0 and scale 1 under {description}.",
            [18, *[13] * 8],
        )
        for law, description in (
            ("Student", "a Student distribution"),
            ("Mixture", "a mixture of two Student distributions"),
        )
        for measure in ("VaR", "ES")
    }
    mixtures = MixtureList(
        book.sheet(
            "Mixtures",
            "Mixtures",
            "The distributions that the mixture tables refer to.",
            [24, 14, 14, 20],
        )
    )
    summary.heading("The tables")
    note = "As a share of the value. The thesis prints five or six digits."
    summary.input("Tolerance", "tolerance", 1e-4, rules.between(0, 1), styles.percent(3), note)
    results = {t: _student_table(sheets["Student", t.measure], t) for t in STUDENT_TABLES}
    results |= {
        t: _mixture_table(sheets["Mixture", t.measure], t, mixtures) for t in MIXTURE_TABLES
    }
    _overview(summary, dict(sorted(results.items(), key=lambda item: item[0].number)))
    _calculator(summary)


def _student_table(sheet: Sheet, table: PrintedTable) -> Published:
    printed = sources.printed_table("sadefo-kamdem-2004", table.number)
    tails = [_numbers(row)[0] for row in printed]
    dofs = [_numbers(column)[0] for column in next(iter(printed.values()))]
    result = published_table(
        sheet,
        f"Table {table.number}",
        table.note,
        [tail or "0.00" for tail in tails],
        dofs,
        [list(row.values()) for row in printed.values()],
        within(relative="tolerance"),
        FIGURES,
        corner="Tail \\ dof",
        label_fmt=styles.PERCENT,
        printed_fmt=AS_PRINTED,
    )
    live, function = result.live, f"DELTA_STUDENT_{table.measure.upper()}"

    def call(i: int, j: int) -> str:
        if not tails[i]:
            return "no level"
        tail, dof = live.labels[i, 0], live.header[0, j]
        return Formula(f'={function}(1,1,1-{tail},{dof},,,,"scale")')

    sheet.fill(live, call, FIGURES)
    return result


def _mixture_table(sheet: Sheet, table: PrintedTable, mixtures: MixtureList) -> Published:
    printed = sources.printed_table("sadefo-kamdem-2004", table.number)
    tail = _numbers(next(iter(printed)))[0]
    weights = [_numbers(row)[1] for row in printed]
    pairs = [_numbers(column) for column in next(iter(printed.values()))]
    result = published_table(
        sheet,
        f"Table {table.number}: tail of {tail:.1%}",
        f"The weight is that of the first of the two degrees of freedom. {table.note}",
        weights,
        [f"({first:g}, {second:g})" for first, second in pairs],
        [list(row.values()) for row in printed.values()],
        within(relative="tolerance"),
        FIGURES,
        corner="Weight \\ dof",
        label_fmt=styles.decimals(2),
        printed_fmt=AS_PRINTED,
    )

    def call(i: int, j: int) -> Formula:
        law = mixtures.block(weights[i], *pairs[j])
        return Formula(f'=MIXTURE_{table.measure.upper()}(1,1,{1 - tail},{law},,,,"scale")')

    sheet.fill(result.live, call, FIGURES)
    return result


def _overview(sheet: Sheet, results: dict[PrintedTable, Published]) -> None:
    sheet.row += 1
    labels = [f"{t.number}: {result.live.sheet}" for t, result in results.items()]
    header = ["Cells compared", "Agree", "Differ", "At a tolerance of 0.01%"]
    body = sheet.frame([*labels, "Total"], header, "Table", name="overview", total=True)
    rows = [[*result.counts, table.verdict] for table, result in results.items()]
    totals = [Formula(f"=SUM({body[:-1, j].local})") for j in range(3)]
    sheet.fill(body, [*rows, [*totals, None]])


def _calculator(sheet: Sheet) -> None:
    sheet.heading(
        "A Student distribution of your own",
        "The tables are multiples of the scale. Theorem I.1.2.2 applies them to the standard "
        "deviation, which overstates the risk by the ratio below. xlrisk takes a covariance unless "
        'its argument matrix says "scale".',
    )
    sheet.input("Confidence level", "own_confidence", 0.99, rules.CONFIDENCE, styles.LEVEL)
    sheet.input("Degrees of freedom", "own_dof", 5, rules.above(2))
    sheet.row += 1
    labels = ["Multiple of the scale", "Multiple of the standard deviation", "Ratio"]
    body = sheet.frame(labels, ["VaR", "ES"], name="own_multiples")
    matrices, measures = ("scale", "covariance"), ("VAR", "ES")
    sheet.fill(
        body[:2, :],
        lambda i, j: Formula(
            f'=DELTA_STUDENT_{measures[j]}(1,1,own_confidence,own_dof,,,,"{matrices[i]}")'
        ),
        FIGURES,
    )
    sheet.fill(body[2, :], lambda _, j: Formula(f"={body[0, j].local}/{body[1, j].local}"), FIGURES)


def _numbers(key: str) -> list[float]:
    """The figures in a key of published.csv, such as "tail=0.01 weight=0.25" or "dof=2/3"."""
    return [float(number) for number in re.findall(r"[\d.]+", key)]
