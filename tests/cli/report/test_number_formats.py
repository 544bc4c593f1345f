"""The expected texts are checked against a real Calc's, in the slow test."""

import datetime

import pytest

from tests.hosts.books import book
from xlrisk.cells.values import CellError
from xlrisk.cli.report.number_formats import formatted

DAY_ZERO = datetime.datetime(1899, 12, 30)
SCALED = '[>=1000000000]0.0,,,"bn";[>=1000000]0.0,,"m";#,##0'
SIZED = "[>=1000]#,##0;[<=-1000]-#,##0;0.000"
CASES = [
    (1234567.5, "#,##0", "1,234,568"),
    (2.5, "0", "3"),
    (1.005, "0.00", "1.01"),
    (-1234.5, "#,##0.00", "-1,234.50"),
    (-1234.5, "#,##0;(#,##0)", "(1,235)"),
    (-5.0, "0;[Red]-0", "-5"),
    (0.0, '#,##0;-#,##0;"nil"', "nil"),
    (0.0, "0.0;(0.0)", "0.0"),
    (0.995, "0.0##%", "99.5%"),
    (0.99975, "0.0##%", "99.975%"),
    (0.5, "#.00", ".50"),
    (7.0, "000", "007"),
    (0.00012345, "0.000E+00", "1.235E-04"),
    (-9.9996e11, "0.000E+00", "-1.000E+12"),
    (4.26e9, SCALED, "4.3bn"),
    (4.26e6, SCALED, "4.3m"),
    (-4260.0, SIZED, "-4,260"),
    (1e12, "#,##0,", "1,000,000,000"),
    (12.0, "[$€-407]#,##0.00", "€12.00"),
    (12.0, '0" days; or so"', "12 days; or so"),
    (0.25, "General", "0.25"),
    (-0.25, "General", "-0.25"),
    (45657.0, "yyyy-mm-dd", "2024-12-31"),
    (45657.0, "ddd d mmmm yy", "Tue 31 December 24"),
    (45657.75, "dd/mm/yyyy hh:mm:ss", "31/12/2024 18:00:00"),
    (0.53125, "h:mm AM/PM", "12:45 PM"),
    (3.0, ";;;", ""),
]


@pytest.mark.parametrize(
    ("value", "code", "text"),
    [
        *CASES,
        # Calc 7.4 drops these two signs.
        (-0.25, SIZED, "-0.250"),
        (-4260.0, SCALED, "-4,260"),
        (-0.001, "0.0", "0.0"),
        ("word", ";;;", ""),
        ("word", "0.0", "word"),
        (CellError("#N/A"), ";;;", "#N/A"),
        (True, "0.0", "TRUE"),
        (123456789012.0, "General", "123456789012"),
        # What cannot be shown in its format is shown plainly.
        (-3.0, "yyyy-mm-dd", "-3"),
        (1.5, "# ?/?", "1.5"),
        (1.5, "[h]:mm", "1.5"),
    ],
)
def test_a_value_in_its_format(value, code, text):
    assert formatted(value, code, DAY_ZERO) == text


@pytest.mark.slow
def test_libreoffice_shows_the_same(in_libreoffice):
    cells = {"A1": [[value, code] for value, code, _ in CASES]}
    cells |= {f"C{row}": f"=TEXT(A{row},B{row})" for row in range(1, len(CASES) + 1)}
    shown = in_libreoffice(book(cells)).value(f"C1:C{len(CASES)}")
    assert shown == [[text] for *_, text in CASES]
