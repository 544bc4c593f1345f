"""The sheet-writing kit that gives all the books one look and one way of working."""

from xlrisk.templates.kit import rules, styles
from xlrisk.templates.kit.book import Book, JobBook
from xlrisk.templates.kit.charts import Axis, Series, chart
from xlrisk.templates.kit.loss_charts import histogram, loss_curve
from xlrisk.templates.kit.matrices import correlation_inputs, symmetric_inputs
from xlrisk.templates.kit.paste import PasteArea, paste_area, paste_widths
from xlrisk.templates.kit.published import Published, published_table, within
from xlrisk.templates.kit.ranges import FilledPart, filled_part, optional
from xlrisk.templates.kit.refs import Content, Formula, Ref, literal
from xlrisk.templates.kit.sheet import Sheet
from xlrisk.templates.kit.summary import Summary
from xlrisk.templates.kit.tables import InputColumn, InputTable, input_table
from xlrisk.templates.kit.units import amount_text, report_inputs

__all__ = [
    "Axis",
    "Book",
    "Content",
    "FilledPart",
    "Formula",
    "InputColumn",
    "InputTable",
    "JobBook",
    "PasteArea",
    "Published",
    "Ref",
    "Series",
    "Sheet",
    "Summary",
    "amount_text",
    "chart",
    "correlation_inputs",
    "filled_part",
    "histogram",
    "input_table",
    "literal",
    "loss_curve",
    "optional",
    "paste_area",
    "paste_widths",
    "published_table",
    "report_inputs",
    "rules",
    "styles",
    "symmetric_inputs",
    "within",
]
