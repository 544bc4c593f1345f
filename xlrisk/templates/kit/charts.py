"""Native charts in the look of the books."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, TypeAlias

from xlrisk.templates.kit import styles
from xlrisk.templates.kit.refs import Formula, Ref, literal
from xlrisk.templates.kit.sheet import Sheet
from xlrisk.templates.kit.units import Scale, summary_workings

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
    """`options` are XlsxWriter's, such as `min`, `log_base` or `interval_unit`.

    In a job book, an axis whose `fmt` is `styles.AMOUNT` is scaled to be readable at any size. Its
    series must be columns of cells.
    """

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
    if styles.is_amount(x.fmt) or styles.is_amount(y.fmt):
        series, unit = _scaled(sheet, series, x, y)
        # In a cell, as LibreOffice never updates a chart's titles.
        text = title[1:] if isinstance(title, Formula) else literal(title)
        caption = Formula(f'={text}&" ("&{unit}&")"')
        sheet.write_across(at[0, :], caption, styles.HEADING | styles.SHRINK, lines=1.25)
        at, description, title = at[1:, :], x.title or y.title, ""
    else:
        description = title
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
    heading = {"name": title, "name_font": {"size": 11, "color": styles.NAVY}}
    plot.set_title(heading if title else {"none": True})
    plot.set_legend({"position": "bottom", "font": _FONT} if len(series) > 1 else {"none": True})
    plot.set_chartarea({"border": {"color": styles.RULE}})
    width = sheet.pixels_across(at.column, at.column + at.columns)
    plot.set_size({"width": int(width) - 12, "height": ROW_PIXELS * at.rows - 4})
    placing = {"x_offset": 6, "description": description}
    sheet.worksheet.insert_chart(at.row, at.column, plot, placing)


def _scaled(sheet: Sheet, series: Sequence[Series], x: Axis, y: Axis) -> tuple[list[Series], Ref]:
    """The series on scaled copies of their amounts, and the cell that has their unit."""
    fields = [*["x"] * styles.is_amount(x.fmt), *["y", "error"] * styles.is_amount(y.fmt)]
    sources = {getattr(one, field): one.name for one in series for field in fields}
    sources.pop(None, None)
    workings = summary_workings(sheet.book)
    workings.heading(f"{sheet.name}: the amounts of a chart, scaled")
    scale = Scale.of(workings, list(sources))
    longest = max(source.rows for source in sources)
    table = workings.frame(longest, list(sources.values()), column=1)
    copies = {source: table[: source.rows, j] for j, source in enumerate(sources)}
    for source, copy in copies.items():
        scale.applied(workings, source, copy)

    def on_copies(one: Series) -> Series:
        changes: dict[str, Any] = {field: copies.get(getattr(one, field)) for field in fields}
        return replace(one, **changes)

    return list(map(on_copies, series)), scale.label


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
        "num_format": styles.GENERAL if styles.is_amount(axis.fmt) else axis.fmt,
        "line": {"color": styles.RULE},
        "label_position": "low",
        "major_gridlines": {"visible": grid, "line": {"color": "#E6ECF3"}},
        **(axis.options or {}),
    }
