"""Native charts in the look of the books."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

from xlrisk.templates.kit import styles
from xlrisk.templates.kit.refs import Ref
from xlrisk.templates.kit.sheet import Sheet

# "curve" and "points" have a numeric x axis and may share a chart; so may "column" and "line".
Kind: TypeAlias = Literal["column", "bar", "line", "curve", "points"]

ROW_PIXELS = 20
_FONT = {"size": 9, "color": styles.GREY}


@dataclass(frozen=True)
class Series:
    """`error` gives the half-lengths of error bars; `colour` indexes `styles.SERIES_COLOURS`."""

    name: str
    x: Ref
    y: Ref
    kind: Kind
    error: Ref | None = None
    colour: int | None = None
    dashed: bool = False


@dataclass(frozen=True)
class Axis:
    """`options` are XlsxWriter's, such as `min`, `log_base` or `interval_unit`."""

    title: str = ""
    fmt: str = styles.GENERAL
    options: dict[str, Any] | None = None


def chart(
    sheet: Sheet,
    title: str,
    series: Sequence[Series],
    x: Axis,
    y: Axis,
    at: Ref | None = None,
    overlap: bool = False,
) -> None:
    """Draw over the cells `at`, or else across the next rows. `x` is the categories' axis."""
    if at is None:
        sheet.row += 1
        at = sheet.take(16, sheet.text_columns)
    plots: dict[str, Any] = {}
    for index, one in enumerate(series):
        family = "scatter" if one.kind in ("curve", "points") else one.kind
        if family not in plots:
            plots[family] = sheet.book.workbook.add_chart({"type": family})
        plots[family].add_series(_series_options(one, index, overlap))
    plot, *others = plots.values()
    for other in others:
        plot.combine(other)
    categories, values = _axis_options(x, grid=False), _axis_options(y, grid=True)
    if "bar" in plots:
        plot.set_y_axis(categories | {"reverse": True})
        plot.set_x_axis(values | {"label_position": "high"})
    else:
        plot.set_x_axis(categories)
        plot.set_y_axis(values)
    plot.set_title({"name": title, "name_font": {"size": 11, "color": styles.NAVY}})
    plot.set_legend({"position": "bottom", "font": _FONT} if len(series) > 1 else {"none": True})
    plot.set_chartarea({"border": {"color": styles.RULE}})
    width = sheet.pixels_across(at.column, at.column + at.columns)
    plot.set_size({"width": int(width) - 12, "height": ROW_PIXELS * at.rows - 4})
    sheet.worksheet.insert_chart(at.row, at.column, plot, {"x_offset": 6, "description": title})


def _series_options(series: Series, index: int, overlap: bool) -> dict[str, Any]:
    chosen = index if series.colour is None else series.colour
    colour = {"color": styles.SERIES_COLOURS[chosen % len(styles.SERIES_COLOURS)]}
    options: dict[str, Any] = {
        "name": series.name,
        "categories": f"={series.x.address}",
        "values": f"={series.y.address}",
    }
    if series.kind in ("column", "bar"):
        options |= {"fill": colour, "gap": 0 if overlap else 70, "overlap": 100 if overlap else 0}
    elif series.kind == "points":
        options["marker"] = {"type": "circle", "size": 7, "fill": colour, "border": colour}
    else:
        dashes = "dash" if series.dashed else "solid"
        options["line"] = colour | {"width": 1.75, "dash_type": dashes}
        options["marker"] = {"type": "none"}
    if series.error:
        lengths = f"={series.error.address}"
        options["y_error_bars"] = {
            "type": "custom",
            "plus_values": lengths,
            "minus_values": lengths,
        }
    return options


def _axis_options(axis: Axis, grid: bool) -> dict[str, Any]:
    return {
        "name": axis.title or None,
        "name_font": _FONT | {"bold": False},
        "num_font": _FONT,
        "num_format": axis.fmt,
        "line": {"color": styles.RULE},
        "label_position": "low",
        "major_gridlines": {"visible": grid, "line": {"color": "#E6ECF3"}},
        **(axis.options or {}),
    }
