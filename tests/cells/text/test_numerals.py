import math

import pytest

from xlrisk.cells.text.numerals import parse_numerals


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("1.5", 1.5),
        ("1,5", 1.5),
        ("1 234,5", 1234.5),
        ("1\u202f234\u00a0567,5", 1234567.5),
        ("1,234.5", 1234.5),
        ("1.234,5", 1234.5),
        ("1'234.50", 1234.5),
        ("1,234,567", 1234567),
        ("1.234.567", 1234567),
        ("0,123", 0.123),
        ("1234,567", 1234.567),
        ("5%", 0.05),
        ("99,865 %", 0.99865),
        ("(200)", -200),
        ("($1,200.50)", -1200.5),
        ("200-", -200),
        ("−3", -3),
        ("€1.5", 1.5),
        ("-1,5 €", -1.5),
        (" +.5 ", 0.5),
        ("1,5E-03", 0.0015),
        ("1.234e3", 1234),
        ("１２．５", 12.5),
    ],
)
def test_spellings(text, number):
    assert parse_numerals([text]) == [number]


@pytest.mark.parametrize(
    "text",
    [
        "",
        "-",
        ".",
        "%",
        "1.2.3",
        "1,23,4",
        "12 34",
        "(5",
        "--5",
        "-(5)",
        "1_000",
        "nan",
        "inf",
        "10Y",
    ],
)
def test_words_are_no_numbers(text):
    assert parse_numerals([text]) == [None]


@pytest.mark.parametrize(
    ("text", "neighbour", "number"),
    [
        ("1,234", "2,5", 1.234),
        ("1,234", "2.5", 1234),
        ("1.234", "2,5", 1234),
        ("1.234", "2.5", 1.234),
    ],
)
def test_the_block_settles_a_doubtful_separator(text, neighbour, number):
    assert parse_numerals([text, neighbour])[0] == number


@pytest.mark.parametrize("block", [["1,234"], ["1,234", "7"], ["1,234", "2,5", "2.5"], ["100.000"]])
def test_without_evidence_it_is_ambiguous(block):
    assert math.isnan(parse_numerals(block)[0])
