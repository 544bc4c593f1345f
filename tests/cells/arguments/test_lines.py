"""Tables of lines of business, as users lay them out."""

import math

import pytest

from xlrisk import InputError
from xlrisk.cells.arguments.line_columns import read_line_columns
from xlrisk.cells.arguments.lines import read_compound_losses, read_limit
from xlrisk.cells.arguments.positions import Positions
from xlrisk.errors import InheritedError
from xlrisk.risk.claims import Gamma, Line, Poisson

HEADER = ["line", "frequency", "severity"]
FIRE = ["Fire", "poisson(3)", "gamma(2, 0.1)"]
MOTOR = ["Motor", "poisson(3)", "gamma(2, 0.1)"]


def read(cells):
    return read_compound_losses(Positions(), cells, None, None).lines


def fire(name="Fire", **terms):
    return Line(Poisson(3), Gamma(2, 0.1), name=name, **terms)


def with_columns(columns):
    return [[*HEADER, *columns], [*FIRE, *columns.values()]]


def test_titles_padding_and_footnotes_are_passed_over():
    rows = [
        ["Book of 2025", "", ""],
        ["Frequency and severity by line", "", ""],
        ["", "", ""],
        HEADER,
        FIRE,
        [None, "", " "],
        MOTOR,
        ["Source: pricing", "", ""],
        ["", "", ""],
    ]
    assert read([["", *row[:2], None, row[2], ""] for row in rows]) == (fire(), fire("Motor"))


def test_a_total_row_is_no_line():
    rows = [[*HEADER, "limit"], [*FIRE, 5], ["Total", "", "", 5]]
    assert read(rows) == (fire(limit=5),)


def test_columns_come_in_any_order_and_names_are_optional():
    assert read([["Severity", "Frequency"], FIRE[:0:-1]]) == (fire("line 1"),)
    assert read([["Claim size", "LoB", "Claim count"], [FIRE[2], "Fire", FIRE[1]]]) == (fire(),)
    assert read([["", *HEADER[1:]], ["Fire 2", *FIRE[1:]]]) == (fire("Fire 2"),)
    assert read([["", "ID", *HEADER], [1, 17, *FIRE]]) == (fire(),)


@pytest.mark.parametrize(
    ("columns", "terms"),
    [
        ({"Excess": 5, "Limit": "1,000,000"}, {"deductible": 5, "limit": 1e6}),
        ({"Excess": 5, "Priority": 9}, {"deductible": 5, "retention": 9}),
        ({"Excess": 5, "Deductible": 1}, {"deductible": 1, "retention": 5}),
        ({"Excess": 5, "Cover": 9}, {"retention": 5, "cover": 9}),
        ({"Attachment": "5", "Share %": "90%"}, {"retention": 5, "share": 0.9}),
        ({"Attachment": 5, "Policy limit (EUR)": 9}, {"retention": 5, "limit": 9}),
        ({"Limit per claim": "Unlimited", "retention": 0, "cover": "no limit"}, {"retention": 0}),
        ({"retention": "none", "cover": "-", "share": "n/a"}, {}),
        ({"retention": "", "cover": "unlimited", "share": 1}, {}),
        ({"Reporting threshold": 4, "Deductible": 1}, {"threshold": 4, "deductible": 1}),
        ({"Notes": "2024 fit", "Premium": 100, "Tail": "long", "Reinstatements": ""}, {}),
    ],
    ids=str,
)
def test_terms(columns, terms):
    assert read(with_columns(columns)) == (fire(**terms),)


@pytest.mark.parametrize(
    ("columns", "cause"),
    [
        ({"retension": 5}, 'column 4 is the heading "retension".*write "retention"'),
        ({"Aggregate limit": 5}, '"Aggregate limit", which is not read'),
        ({"Reinstatements": "unlimited"}, '"Reinstatements", which is not read'),
        ({"Reinstatement premium": 1}, "which is not read"),
        ({"Limit (m)": 5}, "which is not read"),
        ({"Limit basis": "annual"}, "which is not read"),
        ({"Treaty": "€4m xs €1m"}, "which is not read"),
        ({"Include?": "no"}, "which is not read"),
        ({"": 5}, "row 2, column 4 has no heading"),
        ({"limit": 5, "Sum insured": 6}, 'gives the limit as "limit" does'),
        ({"Attachment": 5, "Limit": 6}, 'beside "Attachment" is ambiguous'),
        ({"limit": "5m"}, 'row 2, column 4 is the text "5m"'),
        ({"deductible": "unlimited"}, 'is the text "unlimited"'),
        ({"retention": 5, "cover": "none"}, 'is the text "none"'),
        ({"limit": 0}, "Fire has a limit of 0"),
        ({"deductible": -5}, "Fire has a deductible of -5"),
        ({"retention": 5, "share": 90}, "Fire has a share of 90"),
        ({"threshold": 1e6}, "Fire has a threshold of 1,000,000, which no claim"),
    ],
    ids=str,
)
def test_what_might_change_the_answer_is_refused(columns, cause):
    with pytest.raises(InputError, match=f"^lines: .*{cause}"):
        read(with_columns(columns))


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([FIRE], "has no header"),
        ([HEADER], "has a header but no lines"),
        ([HEADER[:2], FIRE[:2]], 'has no column "severity"'),
        ([["line", "frequncy", "severity"], FIRE], '"frequncy"; write "frequency"'),
        ([HEADER, ["Fire", 3, FIRE[2]]], r'frequency of Fire, is "3".*poisson\(3\) or fixed\(3\)'),
        ([HEADER, ["Fire", "", ""], MOTOR], "frequency of Fire, is blank"),
        ([HEADER, MOTOR, [*FIRE[:2], "gamma(-2, 1)"]], "row 3, column 3, the severity of Fire"),
        ([[*HEADER, "Currency"], [*FIRE, "EUR"], [*MOTOR, "USD"]], "several currencies"),
    ],
)
def test_tables_that_are_refused(rows, cause):
    with pytest.raises(InputError, match=f"^lines: .*{cause}"):
        read(rows)


@pytest.mark.parametrize("column", range(4))
def test_an_earlier_refusal_in_a_cell_is_passed_on(column):
    rows = with_columns({"limit": 5})
    rows[1][column] = "#VALUE!"
    with pytest.raises(InheritedError):
        read(rows)


def test_each_column_tells_what_it_was_read_as():
    body, headings, terms = read_line_columns([["Title"], *with_columns({"XS": 5, "Note": "a"})])
    assert body.shape == (1, 5)
    assert (headings[3:], terms) == (("XS", "Note"), (*HEADER, "retention", None))


def test_a_layers_limit():
    assert [read_limit(cell) for cell in (None, "", [["Unlimited"]], "5")] == [*[math.inf] * 3, 5]


@pytest.mark.parametrize(("term", "value"), [("share", 0.3), ("cover", 5)])
def test_a_forgotten_retention_is_refused_only_where_it_matters(term, value):
    cells = with_columns({term: value})
    assert read(cells) == (fire(**{term: value}),)
    with pytest.raises(InputError, match=f"^lines: Fire has a {term} but no retention"):
        read_compound_losses(Positions(), cells, "net", None)


def test_a_blank_retention_switches_one_treaty_off():
    cells = [[*HEADER, "retention", "cover", "share"], [*FIRE, "", 9, 0.9], [*MOTOR, 5, 9, 0.9]]
    ceded = read_compound_losses(Positions(), cells, "ceded", None).simulate(50)
    assert ceded.any(axis=0).tolist() == [False, True]
