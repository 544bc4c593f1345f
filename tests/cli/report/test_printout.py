"""What `xlrisk calc` prints. The numbers are multiples of z(99%) = 2.3263479, or whole."""

import textwrap

import pytest

from tests.hosts.books import ROOTS, book
from xlrisk.cli.report.columns import aligned, number_column
from xlrisk.cli.report.printout import workbook_lines
from xlrisk.hosts.embedded import recalculate


def var(exposure):
    return f"=DELTA_NORMAL_VAR({exposure},1,0.99)"


def printed(cells, abridge=True, **settings):
    return "\n".join(workbook_lines(recalculate(book(cells, **settings)), abridge)) + "\n"


def test_single_results_have_their_labels_and_line_up():
    cells = {
        "A1": [["Level", 0.99], ["Fire"], ["Motor\nfleet"]],
        "B2": var(1),
        "B3": var("1E6"),
        "A5:B5": "Merged label",
        "C5": f'=IF({var(1)[1:]}>2,"red","green")',
    }
    assert printed(cells, names={"level": "=S!$B$1"}) == textwrap.dedent("""\
        Named inputs
          S!B1  Level  0.99

        S
          B2  Fire          DELTA_NORMAL_VAR          2.326348
          B3  Motor fleet   DELTA_NORMAL_VAR  2,326,347.87
          C5  Merged label  DELTA_NORMAL_VAR  red

        3 formulas: 3 xlrisk results.
        """)


def test_a_rectangle_of_formulas_is_one_table():
    cells = {
        "A1": [["Capital"], [None, "Small", "Large"], ["Fire"], ["Motor"]],
        **{"B3": var(1), "C3": var(100), "B4": var(2), "C4": var(200)},
    }
    assert printed(cells).startswith(
        textwrap.dedent("""\
        S
          B3:C4  Capital  DELTA_NORMAL_VAR
                      Small     Large
            Fire   2.326348  232.6348
            Motor  4.652696  465.2696
        """)
    )


def test_another_result_is_never_a_label():
    cells = {"A1": "=XLRISK_VERSION()", "A2": var(1)}
    assert "  A2  DELTA_NORMAL_VAR  2.326348\n" in printed(cells)


def test_long_results_are_abridged_unless_asked_for_in_full():
    cells = {"A1:L30": "{=XLRISK_PAD(30,12,_xlfn.SEQUENCE(30,12))}"}
    short, full = printed(cells), printed(cells, abridge=False)
    assert "(30 x 12, abridged)" in short
    assert short.splitlines()[-3].split() == ["349", "350", "351", "...", "359", "360"]
    assert full.split()[3:363] == [str(number) for number in range(1, 361)]


def test_padding_is_left_out_and_the_inner_function_named():
    text = printed({"A1:C9": f"{{=XLRISK_PAD(9,3,{ROOTS})}}"})
    assert text.startswith("S\n  A1:A2  COV_CHOLESKY\n    2\n    3\n\n")


def test_a_result_that_the_sheet_cuts_short_is_printed_whole_with_a_note():
    assert "    2\n    3\n    Note: the result is 2 x 1" in printed({"A1": f"={ROOTS}"})


def test_refusals_and_the_status_line():
    cells = {"B1": var('"oops"'), "C1": "=XLRISK_WHY(B1)"}
    cells |= {f"A{row}": "=B1" for row in range(1, 11)}
    lines = printed(cells, names={"status": "=S!$C$1"}).splitlines()
    assert lines[1].startswith("  S!B1: DELTA_NORMAL_VAR: exposures")
    assert lines[2].startswith("    and so S!A1, S!A2, ")
    assert lines[2].endswith("S!A8 and 2 more")
    assert lines[4] == "Status: " + lines[1].removeprefix("  S!B1: ")
    assert lines[5] == "12 formulas: 0 xlrisk results, 11 refused."


def test_a_workbook_without_xlrisk_says_so():
    assert printed({"A1": "=1"}) == "No formula in this workbook calls an xlrisk function.\n"


@pytest.mark.parametrize(
    ("values", "texts"),
    [
        ([1759.0, -0.0], ["1,759", "0"]),
        ([123456.789, -12.5, "n/a"], ["123,456.79", "-12.50", "n/a"]),
        ([1759.0, 0.01080159], ["1,759         ", "0.01080159"]),
        ([1e-20, 1e300], ["1.0000e-20 ", "1.0000e+300"]),
    ],
)
def test_a_column_never_hides_a_small_number(values, texts):
    assert number_column(values) == texts


def test_wide_characters_take_two_places():
    assert aligned([["損益", "1"], ["abc", "2"]], [False, True]) == ["損益  1", "abc   2"]
