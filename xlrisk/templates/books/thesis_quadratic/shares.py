"""Chapter II.3: portfolios of shares, to first and to second order in their log returns."""

from xlrisk.risk.options.book import PERIODS_PER_YEAR
from xlrisk.templates.books.thesis_quadratic.printed import DAY_PROFITS, NAMES, SHARES
from xlrisk.templates.books.thesis_quadratic.summary import NO_INPUTS, Finding
from xlrisk.templates.kit import (
    Axis,
    Book,
    Formula,
    Published,
    Ref,
    Series,
    Sheet,
    chart,
    published_table,
    rules,
    styles,
)

PORTFOLIOS = ("Long and short", "Long only")
HORIZONS = (1, 5, 10, 21, 42, 63)


def write(book: Book) -> list[Finding]:
    summary = "Section II.3.1.2: how much the second-order term adds for two portfolios of shares."
    sheet = book.sheet("Shares", "Linear against quadratic", summary, [26, *[16] * 6])
    values, moves = _holdings(sheet)
    day = _one_day(sheet, values, moves)
    sheet.heading("Distribution", "The confidence level is on Summary.")
    sheet.input("Distribution of the log returns", "law", "normal", rules.LAW)
    tables = [_risks(sheet, *pair) for pair in zip(PORTFOLIOS, values, strict=True)]
    series = [
        Series(name, table.labels, table[:, 2], "curve")
        for name, table in zip(PORTFOLIOS, tables, strict=True)
    ]
    axes = Axis("Horizon, days"), Axis("Quadratic / linear − 1", styles.PERCENT)
    chart(sheet, "What the second-order term does to the VaR", series, *axes)
    return [Finding("Section II.3.1.2: one day's profit", NO_INPUTS, day)]


def _holdings(sheet: Sheet) -> tuple[list[Ref], Ref]:
    """Returns each portfolio's column of values, and the column of one day's log returns."""
    sheet.heading(
        "Holdings",
        "The thesis's two portfolios without AGF, at the spots on Market. It does not print its "
        "day's returns, so these start at the daily volatility of each share.",
    )
    header = [f"{name}: {what}" for what in ("shares", "value") for name in PORTFOLIOS]
    table = sheet.frame(NAMES, [*header, "A day's log return"], "Share")
    counts, values, moves = table[:, :2], table[:, 2:4], table[:, 4]
    sheet.fill_inputs(counts, [[s.long_short, s.long_only] for s in SHARES], rules.NUMBER)
    spots = sheet.book.names["spots"]
    sheet.fill(values, lambda i, j: Formula(f"={counts[i, j].local}*{spots[i, 0]}"), styles.MONEY)
    daily = [[round(share.vol / PERIODS_PER_YEAR**0.5, 3)] for share in SHARES]
    sheet.fill_inputs(moves, daily, rules.between(-1, 1), styles.PERCENT)
    names = ("long_short", "long_only")
    return [sheet.book.define(name, values[:, j]) for j, name in enumerate(names)], moves


def _one_day(sheet: Sheet, values: list[Ref], moves: Ref) -> Published:
    def formats(i: int, _: int) -> str:
        return styles.percent(2) if i == 3 else styles.decimals(4)

    table = published_table(
        sheet,
        "Section II.3.1.2: one day's profit",
        "Not comparable: the day's returns are not printed. For the first portfolio the thesis "
        "prints the difference with the wrong sign, and divides it by the quadratic profit.",
        ["Linear", "Quadratic", "Quadratic less linear", "As a share of linear", "Exact"],
        PORTFOLIOS,
        [*DAY_PROFITS, (None, None)],
        None,
        formats,
        corner="Profit",
        side_by_side=True,
    )
    live = sheet.book.define("day_profits", table.live)

    def profit(i: int, j: int) -> Formula:
        linear, quadratic, difference = (live[k, j].local for k in range(3))
        rows = (
            f"SUMPRODUCT({values[j]},{moves})",
            f"SUMPRODUCT({values[j]},{moves}+{moves}^2/2)",
            f"{quadratic}-{linear}",
            f'IF({linear}=0,"",{difference}/{linear})',
            f"SUMPRODUCT({values[j]},EXP({moves})-1)",
        )
        return Formula(f"={rows[i]}")

    sheet.fill(live, profit, formats)
    return table


def _risks(sheet: Sheet, title: str, values: Ref) -> Ref:
    sheet.heading(f"{title}: VaR and ES")
    columns = ("Linear {}", "Quadratic {}", "Change in {}")
    header = [column.format(measure) for measure in ("VaR", "ES") for column in columns]
    table = sheet.frame(HORIZONS, header, "Horizon, days", name=f"{values}_risks")

    def cell(i: int, j: int) -> Formula:
        measure, first = ("VAR", 0) if j < len(columns) else ("ES", len(columns))
        days, linear, quadratic = table.labels[i, 0], table[i, first], table[i, first + 1]
        formulas = (
            f"MIXTURE_{measure}({values},cov,confidence,law,,,{days.local})",
            f"EQUITY_QUADRATIC_{measure}({values},cov,confidence,law,,{days.local})",
            f'IF({linear.local}=0,"",{quadratic.local}/{linear.local}-1)',
        )
        return Formula(f"={formulas[j - first]}")

    sheet.fill(table, cell, [styles.decimals(2), styles.decimals(2), styles.PERCENT] * 2)
    return table
