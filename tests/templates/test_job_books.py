"""What every job book promises. A book joins in by its module in benchmarks/book_data."""

import functools
import re

import pytest

from benchmarks.book_data import JOB_BOOKS, data_for, with_data
from tests.templates import hosts
from tests.templates.books import committed, content, designed, recalculated, unmeant_errors
from tests.templates.rendering import (
    FAULT,
    pages,
    printed,
    require_printing,
    with_every_sheet_printed,
)
from xlrisk.files.archives import unpack
from xlrisk.hosts.embedded import recalculate
from xlrisk.hosts.xlsx.formulas.references import functions_called, locate
from xlrisk.templates.kit import optional
from xlrisk.templates.kit.checks import NOT_RUNNING, ZERO_FOR_BLANK
from xlrisk.templates.registry import NAMES

every_job_book = pytest.mark.parametrize("name", JOB_BOOKS)
MOST_PAGES = 8
LONGEST_FORMULA = 400


@functools.cache
def in_billions(name):
    return with_data(committed(name), data_for(name).billions())


def summary_numbers(found):
    cells = found.values.items()
    return {cell: v for cell, v in cells if cell.sheet == "Summary" and isinstance(v, float)}


@pytest.fixture(scope="module")
def print_all(request, tmp_path_factory):
    """Prints all the books under test in one run of LibreOffice, as it starts slowly."""
    require_printing()
    tested = [item for item in request.session.items if "print_all" in item.fixturenames]
    names = {item.callspec.params["name"] for item in tested}

    @functools.cache
    def print_all(file_of, extension):
        files = {name: file_of(name) for name in sorted(names)}
        pdfs = printed(files, tmp_path_factory.mktemp("printed"), extension)
        return {name: pages(pdf) for name, pdf in pdfs.items()}

    return print_all


def whole_in_billions(name):
    return with_every_sheet_printed(in_billions(name).stored(), columns=26)


def test_each_book_with_a_summary_has_other_data():
    assert [name for name in NAMES if designed(name)[0].is_job] == JOB_BOOKS


@every_job_book
def test_the_book_opens_on_a_summary_of_plain_formulas(name):
    book = committed(name)
    first, sheet = next(iter(book.sheets.items()))
    parts = unpack(book.content)
    assert first == "Summary"
    assert [p for p, xml in parts.items() if b'tabSelected="1"' in xml] == [sheet.part]
    assert b"activeTab" not in parts["xl/workbook.xml"]
    assert b"<drawing " in parts[sheet.part]
    assert "headline" in book.names
    assert {formula.kind.name for formula in sheet.formulas} == {"PLAIN"}


@every_job_book
def test_excel_is_told_to_print_summary_on_one_page_and_no_data(name):
    """Excel prints all of a sheet that has no print area, and at most a blank page for this one."""
    book = committed(name)
    setup = re.search(rb"<pageSetup [^>]*>", unpack(book.content)[book.sheets["Summary"].part])[0]
    assert b'paperSize="9"' in setup
    assert b"fitTo" not in setup  # The default is one page each way.
    for sheet in designed(name)[0].sheets:
        if not sheet.printed:
            area = locate(book, book.names["_xlnm.print_area"][sheet.name])
            assert area.size == 1
            assert book.sheets[sheet.name].constants.get(area.top, area.left) is None
        else:
            assert sheet.row < 150, f"{sheet.name} is too long to be printed"


@every_job_book
def test_a_reviewer_can_see_and_read_every_formula(name):
    book = committed(name)
    xml = b"".join(part for path, part in unpack(book.content).items() if path.startswith("xl/w"))
    assert not re.search(rb'hidden="1"|state="(veryH|h)idden"', xml)
    bare = {f.area.first: re.sub('"[^"]*"', "", f.text) for f in book.formulas}
    assert [str(cell) for cell, text in bare.items() if len(text) > LONGEST_FORMULA] == []


@pytest.mark.slow
@every_job_book
def test_other_data_give_other_figures_and_no_error(name):
    found = in_billions(name)
    assert found.value("status") == "OK"
    assert abs(found.value("headline") * found.value("unit_size")) > 1e9
    assert unmeant_errors(name, found.values) == []


@pytest.mark.slow
@every_job_book
def test_billions_show_on_every_sheet_in_libreoffice(name, print_all):
    texts = print_all(whole_in_billions, extension=True)[name]
    assert len(texts) == len(committed(name).sheets)
    gaps = {gap.sheet for gap in designed(name)[0].checks.gaps}
    for sheet, text in zip(committed(name).sheets, texts, strict=True):
        assert "Status: OK" in text, sheet
        # About says what #NAME? means.
        allowed = {"#NAME?"} if sheet == "About" else {"#N/A"} if sheet in gaps else set()
        assert set(FAULT.findall(text)) <= allowed, sheet


@pytest.mark.slow
@every_job_book
def test_the_book_prints_on_a_few_pages(name, print_all):
    texts = print_all(content, extension=False)[name]
    assert [f"{name}.xlsx: Summary" in text for text in texts].count(True) == 1
    assert f"{name}.xlsx: Summary" in texts[0]
    assert len(texts) <= MOST_PAGES


@pytest.mark.slow
@every_job_book
def test_without_the_extension_summary_has_its_figures_and_is_not_ok(name, print_all):
    texts = [" ".join(text.split()) for text in print_all(content, extension=False)[name]]
    assert FAULT.findall(texts[0]) == []
    assert NOT_RUNNING in texts[0]
    cells = recalculated(name).values.items()
    labels = [v for (sheet, row, _), v in cells if sheet == "Summary" and row > 3]
    words = {word for label in labels if isinstance(label, str) for word in label.split()}
    assert [word for word in words if word not in texts[0]] == []
    assert not any("Status: OK" in text for text in texts)


@pytest.mark.slow
@every_job_book
def test_a_refusal_that_stays_text_turns_the_status_red(name, monkeypatch):
    hosts.refuse_in_text(monkeypatch)
    found = recalculate(committed(name))
    assert found.value("status_colour") == "red"
    # It is caught where it arises, and not only by what follows from it.
    place = found.value("status").partition(": ")[0]
    sheet, _, cells = place.rpartition("!")
    assert "#VALUE!" in str(found.value(f"'{sheet}'!{cells}"))


@pytest.mark.slow
@every_job_book
def test_a_zero_for_each_blank_is_reported_and_gives_no_wrong_figure(name, monkeypatch):
    right = summary_numbers(in_billions(name))
    hosts.send_zero_for_blank(monkeypatch)
    found = with_data(committed(name), data_for(name).billions())
    assert ZERO_FOR_BLANK in found.value("status")
    shown = summary_numbers(found)
    # Under a red status figures may be missing, and a count of them may be 0.
    is_red = found.value("status_colour") == "red"
    assert {
        cell: v for cell, v in shown.items() if v != right.get(cell) and (v or not is_red)
    } == {}
    assert is_red or len(shown) == len(right)


@every_job_book
def test_no_function_is_given_an_empty_input_cell(name):
    """Some hosts send 0 for it. `kit.optional` passes "" instead."""
    book, design = committed(name), designed(name)[0]
    computed = {formula.area.first for formula in book.formulas}
    cells = {n: locate(book, n).first for n, ref in design.names.items() if ref.size == 1}
    typed = {defined: cell for defined, cell in cells.items() if cell not in computed}
    empty = [
        n for n, (sheet, *at) in typed.items() if book.sheets[sheet].constants.get(*at) is None
    ]
    calls = [formula.text for formula in book.formulas if functions_called(book, formula)]
    for defined in empty:
        unguarded = [text.replace(optional(defined), "") for text in calls]
        assert not any(re.search(rf"[(,]{defined}[,)]", text) for text in unguarded), defined
