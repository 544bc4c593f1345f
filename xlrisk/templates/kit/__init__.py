"""The sheet-writing kit that gives all the books one look and one way of working."""

from xlrisk.templates.kit import rules, styles
from xlrisk.templates.kit.book import Book
from xlrisk.templates.kit.charts import Axis, Series, chart
from xlrisk.templates.kit.paste import PasteArea, paste_area
from xlrisk.templates.kit.published import Published, published_table, within
from xlrisk.templates.kit.refs import Content, Formula, Ref, literal
from xlrisk.templates.kit.sheet import Sheet
from xlrisk.templates.kit.symmetric import symmetric_inputs

__all__ = [
    "Axis",
    "Book",
    "Content",
    "Formula",
    "PasteArea",
    "Published",
    "Ref",
    "Series",
    "Sheet",
    "chart",
    "literal",
    "paste_area",
    "published_table",
    "rules",
    "styles",
    "symmetric_inputs",
    "within",
]
