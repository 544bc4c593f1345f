"""The Summary and the paste area, on the smallest job book."""

import functools

import numpy as np
import pytest

from benchmarks.book_data import with_data
from tests.templates import example_book, hosts
from tests.templates.example_book import LINES, LOSSES, NAMES, ROWS
from tests.templates.rendering import FAULT, pages, printed, require_printing
from xlrisk.cells.values import CellError
from xlrisk.hosts.embedded import read_workbook
from xlrisk.templates.kit.checks import ZERO_FOR_BLANK


@functools.cache
def book():
    return read_workbook(example_book.build().close())


def pasted(losses, names=NAMES, **changes):
    rows = [["Year", *names], *([k, *row] for k, row in enumerate(np.array(losses).tolist(), 1))]
    return with_data(book(), {"losses": rows, **changes})


def rows_under(found, sheet, first, count, columns):
    (top,) = (c.row for c, v in found.values.items() if (c.sheet, c.column, v) == (sheet, 1, first))
    return found.value(f"'{sheet}'!A{top + 1}:{columns}{top + count}")


def tail_means(losses):
    return losses[np.argsort(losses.sum(axis=1))[-len(losses) // 20 :]].mean(axis=0)


def test_summary_shows_amounts_in_its_unit():
    found = pasted(LOSSES, unit="millions")
    parts = tail_means(LOSSES) / 1e6
    assert found.value("status") == "OK"
    assert found.value("headline") == pytest.approx(parts.sum())
    assert found.value("unit_label") == "EUR millions"
    assert found.value("table_rows") == 5
    names, _, shown, shares = zip(*rows_under(found, "Summary", "Line", 5, "D"), strict=True)
    assert names == (*NAMES, "Total", "")
    assert shown[:4] == pytest.approx([*parts, parts.sum()])
    assert shares[:4] == pytest.approx([*parts / parts.sum(), 1])

    bars = rows_under(found, "Chart workings", "Bar", 40, "E")
    edges = [-np.inf, *(bar[2] for bar in bars[:-1]), np.inf]
    counts, _ = np.histogram(LOSSES.sum(axis=1), edges)
    assert [bar[4] for bar in bars] == pytest.approx(counts / len(LOSSES))


def test_many_lines_end_in_the_others_and_a_long_axis_is_scaled():
    losses = np.random.default_rng(1).gamma(4, 1e9 * np.arange(1, LINES + 1), (ROWS, LINES))
    found = pasted(losses, [f"Line {letter}" for letter in "ABCDEFGHIJ"], unit=1)
    parts = np.sort(tail_means(losses))[::-1]
    names, _, shown = zip(*rows_under(found, "Summary", "Line", 9, "C"), strict=True)
    assert names[-2:] == ("3 others", "Total")
    assert shown == pytest.approx([*parts[:7], parts[7:].sum(), parts.sum()])
    assert "A year's loss (EUR billions)" in found.values.values()


def test_a_bad_cell_is_named_and_a_doubt_is_amber():
    status = with_data(book(), {"Losses!C15": "oops"}).value("status")
    assert "Losses!C15" in status
    assert status.endswith("type 0 in it.")
    found = with_data(book(), {"Losses!B310": 900})
    assert found.value("status_colour") == "amber"
    assert "Losses!B10" in found.value("status")


@pytest.mark.parametrize("cell", [f"B{11 + ROWS}", "M20"])
def test_data_that_overflow_the_area_give_no_result(cell):
    found = with_data(book(), {f"Losses!{cell}": 9})
    assert isinstance(found.value("headline"), CellError)
    assert "run past the yellow area" in found.value("status")


def test_a_host_that_sends_zeros_gets_no_empty_cell(monkeypatch):
    hosts.send_zero_for_blank(monkeypatch)
    whole, holed = (with_data(book(), changes) for changes in ({}, {"Losses!C15": None}))
    assert whole.value("headline") == pytest.approx(tail_means(LOSSES).sum() / 1000)
    assert whole.value("status").startswith(f"Warning. {ZERO_FOR_BLANK}")
    assert isinstance(holed.value("headline"), CellError)
    assert holed.value("status").startswith(ZERO_FOR_BLANK)


@pytest.mark.slow
def test_libreoffice_shows_amounts_of_any_size_with_their_sign(tmp_path):
    require_printing()
    expected = {0.01: "0.0100", 12.5: "12.50", 1234.4: "1,234", 1e12: "1,000,000,000,000"}
    swing = np.tile([[0.0, 0.0], [3.0, -1.0]], (100, 1))
    files = {
        str(k): pasted(size * swing, NAMES[::2], unit=1).stored() for k, size in enumerate(expected)
    }
    pdfs = printed(files, tmp_path, extension=True)
    for pdf, shown in zip(pdfs.values(), expected.values(), strict=True):
        summary, results = pages(pdf)
        assert f"-{shown}" in summary.split()
        assert f"-{shown}" in results.split()
        assert FAULT.findall(summary + results) == []


@pytest.mark.parametrize("size", [(2, 1), (256, 8), (257, 9), (ROWS + 1, LINES + 1)])
def test_the_filled_part_reaches_the_last_cell_past_any_empty_ones(size):
    rows, columns = size
    data = [["Year"], *[[]] * (rows - 2), [*[None] * (columns - 1), 1]]
    found = with_data(book(), {"losses": data})
    assert rows_under(found, "Ranges", "Name", 1, "D")[0][2:] == [rows, columns]
