"""Tables II.1.2, II.2.8 and II.2.9: the shape and the constants of the GED."""

from collections.abc import Sequence

from xlrisk.templates.books.thesis_quadratic import printed
from xlrisk.templates.books.thesis_quadratic.summary import Finding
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
from xlrisk.templates.kit.published import Tolerance

FACTORS = 11
FIVE_FIGURES = "0.0000E+00"
# Half the last place of the values that are printed with four decimals only.
ROUNDING = 5e-5


def write(book: Book) -> list[Finding]:
    summary = "The generalised error distribution: its shape from a kurtosis, and its constants."
    sheet = book.sheet("GED", "Generalised error distribution", summary, [28, *[13] * 6])
    shapes = _shapes(sheet)
    constants, rates = _constants(sheet)
    return [
        Finding("II.1.2: shape from kurtosis", "Wrong formula", shapes),
        Finding("II.2.8: the constant C", "One misprint", constants),
        Finding(
            "II.2.9: the constant A", "Agrees up to one factor", _a_pc(sheet, constants, rates)
        ),
    ]


def _shapes(sheet: Sheet) -> Published:
    rows = printed.table("II.1.2")
    kurtoses = [printed.setting(key, "kurtosis") for key in rows]
    table = published_table(
        sheet,
        "Table II.1.2: the shape that gives each share's kurtosis",
        "The printed shapes solve the thesis's formula 1.36, which is wrong but for a shape of 2; "
        "L'Oréal's does not solve even that. A GED with shape s has the kurtosis "
        "Γ(5/s) Γ(1/s) / Γ(3/s)².",
        [*printed.NAMES, "AGF"],
        ["Shape"],
        [[row["shape"]] for row in rows.values()],
        within(relative="tolerance"),
        styles.decimals(4),
        corner="Share",
        side_by_side=True,
    )
    given = _column_beside(sheet, table, "Kurtosis, as printed")
    sheet.fill(given, zip(kurtoses), styles.decimals(4))
    shapes = sheet.book.define("shapes", table.live)
    sheet.fill_array(shapes, f"=GED_SHAPE({given})", styles.decimals(4))
    return table


def _constants(sheet: Sheet) -> tuple[Published, Ref]:
    """Also returns the column of the rates c."""
    rows = printed.table("II.2.8")
    values = [next(iter(row.values())) for row in rows.values()]
    table = published_table(
        sheet,
        f"Table II.2.8: the constant C for {FACTORS} factors",
        "With unit covariance the density at a distance r is C exp(−c r^shape). At a shape of 1.5, "
        "2.609 is a misprint for 2.601. The table's other columns depend on the unprinted "
        "covariance, or belong to the thesis's error bounds.",
        [printed.setting(key, "shape") for key in rows],
        ["C"],
        [[value] for value in values],
        _as_printed(values),
        FIVE_FIGURES,
        corner="Shape",
        label_fmt=styles.decimals(3),
        side_by_side=True,
    )
    rates = _column_beside(sheet, table, "c")
    n = FACTORS
    for i in range(rates.rows):
        s, c = table.live.labels[i, 0].local, rates[i, 0].local
        rate = f"=(EXP(GAMMALN({n + 2}/{s})-GAMMALN({n}/{s}))/{n})^({s}/2)"
        constant = f"={s}*{c}^({n}/{s})*EXP(GAMMALN({n}/2)-GAMMALN({n}/{s}))/(2*PI()^({n}/2))"
        sheet.fill(rates[i, 0], [[Formula(rate)]], styles.decimals(4))
        sheet.fill(table.live[i, 0], [[Formula(constant)]], FIVE_FIGURES)
    sheet.book.define("constants", table.live)
    return table, rates


def _a_pc(sheet: Sheet, constants: Published, rates: Ref) -> Published:
    shapes = constants.live.labels
    table = published_table(
        sheet,
        "Table II.2.9: the constant A of the principal term",
        "A is a function of the shape, times one factor that depends on the unprinted covariance. "
        "That factor is taken from the first row, so the other rows test the formula.",
        [Formula(f"={shapes[i, 0].local}") for i in range(shapes.rows)],
        ["A"],
        [[value] for value in printed.A_PC],
        lambda i, j, live: _as_printed(printed.A_PC)(i, j, live) if i else None,
        FIVE_FIGURES,
        corner="Shape",
        label_fmt=styles.decimals(3),
        side_by_side=True,
    )
    bare = _column_beside(sheet, table, "A without the factor")
    n, m = FACTORS, FACTORS - 1

    def without_factor(i: int, _: int) -> Formula:
        s, c, constant = (column[i, 0].local for column in (shapes, rates, constants.live))
        return Formula(f"=2*(2*PI())^({m}/2)*{constant}/({s}^({m}/2+1)*{c}^({n}/{s}))")

    sheet.fill(bare, without_factor, FIVE_FIGURES)
    first = f"={table.printed[0, 0]}/{bare[0, 0]}"
    factor = sheet.value("The factor", first, styles.decimals(4), "book_factor")
    sheet.fill(table.live, lambda i, _: Formula(f"={factor}*{bare[i, 0].local}"), FIVE_FIGURES)
    return table


def _column_beside(sheet: Sheet, table: Published, heading: str) -> Ref:
    """Room for what the live values are worked out from."""
    end, sheet.row = sheet.row, table.flags.header.row
    column = sheet.frame(table.flags.rows, [heading], column=table.flags.column + 1)
    sheet.row = end
    return column


def _as_printed(values: Sequence[float]) -> Tolerance:
    def tolerance(row: int, column: int, live: str) -> float | str | None:
        is_rounded = values[row] == round(values[row], 4)
        return within(ROUNDING if is_rounded else 0, "tolerance")(row, column, live)

    return tolerance
