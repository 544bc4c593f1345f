"""The one look of all the books: colours, cell styles and number formats."""

from typing import Any, TypeAlias

Style: TypeAlias = dict[str, Any]

NAVY = "#1F3A5F"
GREY = "#5F6B76"
RULE = "#C9D1D9"
SERIES_COLOURS = (NAVY, "#D9822B", "#2E8B83", "#B03A3A", "#8A94A0", "#7A5BA6", "#6FA8DC")


class _Amount(str):
    __slots__ = ()


# Money of any size. The kit adds the decimals that it needs; see `conditions.decimals_by_size`.
AMOUNT: str = _Amount("#,##0")
# A column this wide shows hundreds of billions in full size. Longer numbers shrink to fit.
AMOUNT_WIDTH = 16
GENERAL = "General"
INTEGER = "#,##0"
MONEY = "#,##0"
PERCENT = "0.0%"
PERCENT_BEFORE_BAR = "0.0%_W"
LEVEL = "0.0##%"
SCIENTIFIC = "0.000E+00"
DATE = "yyyy-mm-dd"
LONG_DATE = "d mmmm yyyy"
TEXT = "@"
HIDDEN = ";;;"


def is_amount(fmt: str) -> bool:
    return isinstance(fmt, _Amount)


def decimals(places: int) -> str:
    return "#,##0." + "0" * places


def percent(places: int) -> str:
    return "0." + "0" * places + "%"


TITLE: Style = {"bold": True, "font_size": 16, "font_color": NAVY}
SHRINK: Style = {"shrink": True}
SUBTITLE: Style = SHRINK | {"font_size": 12, "font_color": GREY, "align": "left", "valign": "top"}
PANEL: Style = {"bg_color": "#F1F5F9", "align": "left", "indent": 1}
HEADLINE: Style = PANEL | {
    "bold": True,
    "font_size": 28,
    "font_color": NAVY,
    "align": "right",
    "valign": "vcenter",
}
HEADING: Style = {"bold": True, "font_size": 12, "font_color": NAVY}
CAPTION: Style = {"italic": True, "font_color": NAVY}
# A caption over several columns. White sides part it from its neighbours.
SPANNER: Style = {
    "bold": True,
    "font_color": "#FFFFFF",
    "bg_color": NAVY,
    "align": "center",
    "left": 5,
    "right": 5,
    "border_color": "#FFFFFF",
}
PROSE: Style = {"text_wrap": True, "valign": "top", "align": "left"}
NOTE: Style = PROSE | {"font_color": GREY}
LINK: Style = {"font_color": NAVY, "underline": 1, "valign": "top"}
HEADER: Style = {
    "bold": True,
    "font_color": NAVY,
    "bg_color": "#E6ECF3",
    "align": "right",
    "valign": "bottom",
    "text_wrap": True,
}
BODY: Style = {"align": "right", "bottom": 1, "bottom_color": "#E6ECF3", "valign": "top"}
LEFT: Style = {"align": "left"}
LABEL: Style = BODY | LEFT
TOTAL: Style = {"bold": True, "top": 1, "top_color": NAVY}
RESULT: Style = {"bg_color": "#F1F5F9"}
PLAIN: Style = {"align": "right", "valign": "top"}
INPUT_FILL: Style = {"font_color": "#0B3FBF", "bg_color": "#FFF9E0"}
INPUT: Style = BODY | INPUT_FILL | {"border": 1, "border_color": RULE, "bottom_color": RULE}

GOOD: Style = {"font_color": "#1E6B3A", "bg_color": "#E8F4EC"}
WARNING: Style = {"font_color": "#8A4B00", "bg_color": "#FDEBD0"}
BAD: Style = {"font_color": "#9C1C1C", "bg_color": "#FBE3E3"}
# Red unless a condition turns it green or amber, so that an error in the line itself shows too.
STATUS: Style = PROSE | BAD | {"valign": "vcenter"}

DATA_BAR: Style = {
    "type": "data_bar",
    "bar_color": "#6F8FB8",
    "bar_negative_color": SERIES_COLOURS[1],
    "bar_solid": True,
    "bar_no_border": True,
    "bar_only": True,
    "data_bar_2010": True,
}
