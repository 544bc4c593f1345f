"""Chapter II.2: the bounds and the principal term beside the exact VaR, by shape and by level."""

from xlrisk.templates.books.thesis_quadratic import printed
from xlrisk.templates.books.thesis_quadratic.market import Books, Hedged
from xlrisk.templates.books.thesis_quadratic.summary import NO_INPUTS, NOT_COMPARABLE, Finding
from xlrisk.templates.kit import (
    Axis,
    Book,
    Formula,
    Ref,
    Series,
    Sheet,
    chart,
    published_table,
    styles,
)

FIGURES = styles.decimals(4)
TAILS = (0.05, 0.025, 0.01, 0.001, 0.0001, 0.00001)
WIDTHS = [18, *[16] * 6]

_HEADER = [
    "Lower bound",
    "Principal term",
    "Upper bound",
    "Exact VaR",
    "Exact ES",
    "Principal / exact",
]
# The thesis prints the interval first: its columns, and where `_HEADER` has each.
_PRINTED_ORDER = {"lower": 0, "upper": 2, "principal": 1}
_BY_SHAPE = {
    "II.2.5": "It is printed for a tail of 10e-30; xlrisk's values are at the level on Summary.",
    "II.2.7": "It is printed for a tail of 0, with the principal term as its lower end. The last "
    "upper end repeats Table II.2.5's.",
}


def write(book: Book, books: Books) -> list[Finding]:
    summary = "The second book's VaR at the level on Summary, as the tails get lighter."
    by_shape = _by_shape(book.sheet("Shapes", "Bounds by shape", summary, WIDTHS), books.second)
    summary = "The first book's VaR ever further into the tail, as in Figures II.2.1 to II.2.4."
    _by_level(book.sheet("Levels", "Bounds by level", summary, WIDTHS), books.first)
    summary = "Tables II.2.2, II.2.5 and II.2.7, beside xlrisk's bounds for the books on Books."
    sheet = book.sheet("Intervals", "The printed intervals", summary, [16, *[12] * 9])
    return [
        _single_interval(sheet, books.first),
        *(_intervals(sheet, number, by_shape) for number in _BY_SHAPE),
    ]


def bounds_call(held: Hedged, confidence: str, shape: str) -> str:
    return f"GAMMA_THETA_VAR_BOUNDS({held.greeks},{confidence},{shape})"


def _by_shape(sheet: Sheet, held: Hedged) -> dict[float, Ref]:
    """Returns each shape's row."""
    sheet.heading(
        "Bounds, principal term and exact VaR",
        "The principal term is the thesis's approximation for a far tail; #N/A means that its "
        "equation has no root. The bounds are xlrisk's own and always hold: those of Theorem "
        "II.2.6.1 change with the unit of currency.",
    )
    keys = [key for number in _BY_SHAPE for key in printed.table(number)]
    shapes = sorted({2.0, *(printed.setting(key, "shape") for key in keys)})
    table = sheet.frame(shapes, _HEADER, "Shape", name="by_shape", label_fmt=styles.decimals(3))
    for i in range(table.rows):
        _fill_row(sheet, table[i, :], held, "confidence", table.labels[i, 0].local)
    _chart(sheet, "VaR by shape", table, Axis("GED shape", "0.0", {"min": 0.6, "max": 2}))
    return {shape: table[i, :] for i, shape in enumerate(shapes)}


def _by_level(sheet: Sheet, held: Hedged) -> None:
    tail = Axis(
        "Chance of a larger loss", "0.0##%", {"log_base": 10, "max": 0.1, "crossing": "min"}
    )
    for title, shape, name in (
        ("Under the GED, with the shape on Summary", "shape", "ged_by_level"),
        ("Under the normal distribution", "2", "normal_by_level"),
    ):
        sheet.heading(title, "The bounds close on the principal term as the tail gets smaller.")
        table = sheet.frame(TAILS, _HEADER, "Tail", name=name, label_fmt=styles.LEVEL)
        for i in range(table.rows):
            _fill_row(sheet, table[i, :], held, f"1-{table.labels[i, 0].local}", shape)
        _chart(sheet, title, table, tail)


def _fill_row(sheet: Sheet, row: Ref, held: Hedged, confidence: str, shape: str) -> None:
    sheet.book.checks.allow_gaps(row)
    sheet.fill_array(row[0, :3], f"={bounds_call(held, confidence, shape)}", FIGURES)
    # With a decimal comma, the shape 1,005 could be read as a thousand and five.
    arguments = f'{held.greeks},{confidence},"ged("&SUBSTITUTE({shape},",",".")&")"'
    exact = [Formula(f"=GAMMA_THETA_{measure}({arguments})") for measure in ("VAR", "ES")]
    ratio = Formula(f"={row[0, 1].local}/{row[0, 3].local}")
    sheet.fill(row[0, 3:], [[*exact, ratio]], [FIGURES, FIGURES, styles.PERCENT])


def _chart(sheet: Sheet, title: str, table: Ref, x: Axis) -> None:
    series = [
        Series(_HEADER[j], table.labels, table[:, j], "curve", colour=colour, dashed=j in (0, 2))
        for j, colour in ((2, 3), (3, 0), (1, 1), (0, 2))
    ]
    chart(sheet, title, series, x, Axis("VaR, euros", styles.decimals(2)))


def _single_interval(sheet: Sheet, held: Hedged) -> Finding:
    (key,) = printed.table("II.2.2")
    tail, shape = printed.setting(key, "tail"), printed.setting(key, "shape")
    finding = _published(sheet, "II.2.2", f"It is for the first book, at a tail of {tail:.2%}.")
    call = bounds_call(held, f"{1 - tail}", f"{shape}")
    figures = [Formula(f"=INDEX({call},1,{j + 1})") for j in _PRINTED_ORDER.values()]
    sheet.fill(finding.table.live, [figures], FIGURES)
    return finding


def _intervals(sheet: Sheet, number: str, by_shape: dict[float, Ref]) -> Finding:
    finding = _published(sheet, number, _BY_SHAPE[number])
    rows = [by_shape[printed.setting(key, "shape")] for key in printed.table(number)]
    figures = [[Formula(f"={row[0, j]}") for j in _PRINTED_ORDER.values()] for row in rows]
    sheet.fill(finding.table.live, figures, FIGURES)
    return finding


def _published(sheet: Sheet, number: str, note: str) -> Finding:
    rows = printed.table(number)
    table = published_table(
        sheet,
        f"Table {number}",
        f"{NOT_COMPARABLE} {note}",
        [printed.setting(key, "shape") for key in rows],
        [_HEADER[j] for j in _PRINTED_ORDER.values()],
        [[row[column] for column in _PRINTED_ORDER] for row in rows.values()],
        None,
        FIGURES,
        corner="Shape",
        label_fmt=styles.decimals(3),
        side_by_side=True,
    )
    sheet.book.checks.allow_gaps(table.live)
    return Finding(f"{number}: bounds and principal term", NO_INPUTS, table)
