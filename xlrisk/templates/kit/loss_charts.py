"""A loss distribution as a histogram or a curve, with its VaR and ES marked."""

from collections.abc import Mapping
from typing import Literal

from xlrisk.templates.kit import styles
from xlrisk.templates.kit.charts import Axis, Series, chart
from xlrisk.templates.kit.refs import Content, Formula, Ref
from xlrisk.templates.kit.sheet import Sheet
from xlrisk.templates.kit.units import summary_workings

BINS = 40
# The share of the outcomes that the first bar may gather from its left.
_CUT_OFF = 0.002
_MARK_COLOURS = (1, 3, 2)
# Of a bar: the column of its edge, and whether the outline is at its top there.
_CORNERS = ((0, False), (0, True), (1, True))


def histogram(
    sheet: Sheet,
    title: str,
    outcomes: Ref,
    marks: Mapping[str, Ref | str],
    sign: Literal["loss", "pnl"] = "loss",
    at: Ref | None = None,
) -> Ref:
    """The losses in `outcomes`, a column that may end in "". `marks` are losses by their legends,
    such as {"VaR": var, "ES": es}. Returns the bins: from, to and share."""
    workings = summary_workings(sheet.book)
    workings.heading(f"{sheet.name}: the histogram")
    count = workings.value("Outcomes", f"=COUNT({outcomes})", styles.INTEGER)
    low = f"PERCENTILE({outcomes},{_CUT_OFF})"
    if sign == "pnl":
        low = f"-PERCENTILE({outcomes},{1 - _CUT_OFF})"
    marked = ",".join(map(str, marks.values()))
    start = workings.value("The bars start at", f"=MIN({low},{marked})", styles.AMOUNT)
    formula = f"=1.25*(MAX({marked})-{start})/{BINS}"
    width = workings.value("Width of a bar", formula, styles.AMOUNT)
    bins = workings.frame(range(1, BINS + 1), ["From", "To", "Share up to there", "Share"], "Bar")

    def cell(i: int, j: int) -> Content:
        top, so_far = bins[i, 1].local, bins[i, 2].local
        test = f'"<="&{top}' if sign == "loss" else f'">="&-{top}'
        formula = (
            bins[i - 1, 1].local if i else start,
            f"{bins[i, 0].local}+{width}",
            f"COUNTIF({outcomes},{test})/{count}" if i < BINS - 1 else "1",
            f"{so_far}-{bins[i - 1, 2].local}" if i else so_far,
        )[j]
        return Formula(f"={formula}")

    workings.fill(bins, cell, [styles.AMOUNT, styles.AMOUNT, styles.percent(2)])
    # As an outline on a numeric axis, so that the marks stand at their exact places.
    corners = [(bins[i, j], up and bins[i, 3]) for i in range(BINS) for j, up in _CORNERS]
    corners.append((bins[-1, 1], False))
    workings.row += 1
    outline = workings.frame(len(corners), ["Outline: loss", "Height"], column=1)
    cells = [[Formula(f"={x.local}"), Formula(f"={y.local}") if y else 0] for x, y in corners]
    workings.fill(outline, cells, [styles.AMOUNT, styles.percent(2)])
    series = [
        Series("Outcomes (the end bars hold all beyond)", outline[:, 0], outline[:, 1], "curve"),
        *_marks(workings, marks, "0", f"MAX({bins[:, 3]})"),
    ]
    shares = Axis("Share of outcomes", "0%", {"min": 0})
    chart(sheet, title, series, Axis("Loss", styles.AMOUNT), shares, at)
    return bins


def loss_curve(
    sheet: Sheet,
    title: str,
    chances: Ref,
    losses: Mapping[str, Ref],
    marks: Mapping[str, Ref | str],
    at: Ref | None = None,
) -> None:
    """Each column of `losses` against the `chances` of losing more, on a logarithmic axis."""
    workings = summary_workings(sheet.book)
    workings.heading(f"{sheet.name}: the loss curve")
    series = [
        Series(name, column, chances, "curve", colour=colour)
        for (name, column), colour in zip(losses.items(), (0, 4, 6), strict=False)
    ]
    series += _marks(workings, marks, f"MIN({chances})", f"MAX({chances})")
    axis = Axis("Chance of a larger loss", "0.0#%", {"log_base": 10, "crossing": "min"})
    chart(sheet, title, series, Axis("Loss", styles.AMOUNT, {"crossing": "min"}), axis, at)


def _marks(workings: Sheet, marks: Mapping[str, Ref | str], bottom: str, top: str) -> list[Series]:
    series = []
    for (name, loss), colour in zip(marks.items(), _MARK_COLOURS, strict=False):
        workings.row += 1
        ends = workings.frame(["Foot", "Top"], ["Loss", "Height"], f"The mark for {name}")
        cells = [[Formula(f"={loss}"), Formula(f"={height}")] for height in (bottom, top)]
        workings.fill(ends, cells, [styles.AMOUNT, styles.percent(2)])
        series.append(Series(name, ends[:, 0], ends[:, 1], "curve", colour=colour, dashed=True))
    return series
