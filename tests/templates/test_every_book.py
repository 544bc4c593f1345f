import re

import pytest
from openxml_audit import OpenXmlValidator

from benchmarks.book_data import JOB_BOOKS
from tests.templates.books import (
    committed,
    content,
    designed,
    differences,
    every_book,
    recalculated,
    stored,
    unmeant_errors,
)
from xlrisk.files.archives import pack, unpack
from xlrisk.hosts.embedded import read_workbook, recalculate
from xlrisk.templates import template_files
from xlrisk.templates.building import build
from xlrisk.templates.registry import NAMES
from xlrisk.udfs.catalogue import FUNCTIONS

# The self-check is saved with a verdict that recalculating must change, and has its own tests.
WORKING_BOOKS = [name for name in NAMES if name != "self-check"]
every_working_book = pytest.mark.parametrize("name", WORKING_BOOKS)
# The add-in enters array formulas anew through VBA, which takes no more.
LONGEST_ARRAY_FORMULA = 255
# The three exceptions came with Excel 2013.
UNPORTABLE = re.compile(
    r"_xlfn\.(?!IFNA|FORMULATEXT|ISFORMULA)|\d#|\b(OFFSET|INDIRECT|TEXT|RAND|RANDBETWEEN|TODAY|CELL|INFO)\("
)


def layout(book):
    """What a book holds apart from its stored values and its look."""

    def filled(rows):
        return {number: row for number, row in rows.items() if any(v is not None for v in row)}

    sheets = {n: (filled(s.constants.rows), s.formulas, s.merged) for n, s in book.sheets.items()}
    charts = sorted(part for part in unpack(book.content) if part.startswith("xl/charts/"))
    return list(sheets.items()), book.names, charts


def without_long_tails(file):
    """Rows from 1,000 on only repeat those above, and take most of the validator's time."""
    tail = re.compile(rb'<row r="\d{4,}".*</row>', re.DOTALL)
    return pack({part: tail.sub(b"", xml) for part, xml in unpack(file).items()})


def test_there_is_a_file_for_each_book_and_no_other():
    assert sorted(template_files()) == sorted(f"{name}.xlsx" for name in NAMES)


@every_book
def test_the_committed_copy_is_not_stale(name):
    is_fresh = layout(committed(name)) == layout(read_workbook(designed(name)[1]))
    assert is_fresh, f"run: python -m xlrisk.templates {name}"


@pytest.mark.slow
@every_working_book
def test_the_embedded_engine_gets_the_stored_values(name):
    found = recalculated(name)
    assert found.value("status") == "OK"
    assert not differences(stored(name), found.values)
    assert [str(result.area.first) for result in found.results if result.note] == []


@pytest.mark.slow
@every_working_book
def test_libreoffice_gets_the_stored_values(name, in_libreoffice):
    assert not differences(stored(name), in_libreoffice(content(name)).values)


@pytest.mark.slow
@every_book
def test_no_cell_is_an_error_unless_a_gap_is_meant(name):
    assert unmeant_errors(name, stored(name)) == []


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name in WORKING_BOOKS if name not in JOB_BOOKS])
def test_results_follow_the_confidence_level(name):
    before = recalculated(name)
    levels = [defined for defined in before.book.names if defined.endswith("confidence")]
    after = recalculate(committed(name), dict.fromkeys(levels, 0.96))
    assert after.value("status") == "OK"
    pairs = zip(before.results, after.results, strict=True)
    assert sum(old.block != new.block for old, new in pairs) > 1


def test_every_function_is_put_to_work_in_a_book():
    text = " ".join(formula.text for name in WORKING_BOOKS for formula in committed(name).formulas)
    assert set(FUNCTIONS) - set(re.findall(r"(\w+)\(", text)) == set()


@every_book
def test_formulas_suit_every_program(name):
    for formula in committed(name).formulas:
        assert not UNPORTABLE.search(re.sub('"[^"]*"', "", formula.text)), formula
        if formula.kind.name != "PLAIN":
            assert formula.kind.name == "ARRAY"
            assert len(formula.text) < LONGEST_ARRAY_FORMULA, formula


@pytest.mark.slow
@every_book
def test_the_file_is_valid_and_prints_one_page_wide(name, tmp_path):
    path = tmp_path / f"{name}.xlsx"
    path.write_bytes(without_long_tails(content(name)))
    assert [str(error) for error in OpenXmlValidator().validate(path).errors] == []
    book, parts = committed(name), unpack(content(name))
    assert "About" in list(book.sheets)[:2]
    # It would wipe the stored values for a reader who has not installed xlrisk.
    assert b"fullCalcOnLoad" not in parts["xl/workbook.xml"]
    for sheet in book.sheets.values():
        assert b'<pageSetUpPr fitToPage="1"/>' in parts[sheet.part]
        assert b"fitToWidth" not in parts[sheet.part]  # The default is 1.


@pytest.mark.slow
def test_a_build_is_reproducible():
    assert build("thesis-linear") == build("thesis-linear")
