import datetime
import sys

import numpy as np
import pytest

from tests.support import sheet_of
from xlrisk import InputError
from xlrisk.cells.arguments.table import read_series, read_table

_ = None
VALUES = np.random.default_rng(1).normal(size=(25, 2)).round(3)
ROWS = VALUES.tolist()
DAYS = [datetime.datetime(2023, 12, 20) + datetime.timedelta(days=2 * k) for k in range(25)]
SERIALS = [45280.0 + 2 * k for k in range(25)]
FRENCH_MONTHS = {12: "déc.", 1: "janv.", 2: "févr."}
DATES = {
    "datetime": DAYS,
    "aware": [day.replace(tzinfo=datetime.UTC) for day in DAYS],
    "date": [day.date() for day in DAYS],
    "serial": SERIALS,
    "serial with a time": [serial + 0.75 for serial in SERIALS],
    "compact": [int(f"{day:%Y%m%d}") for day in DAYS],
    "ISO": [f"{day:%Y-%m-%d}" for day in DAYS],
    "ISO with a time": [f"{day:%Y-%m-%dT%H:%M:%S}" for day in DAYS],
    "day first": [f"{day:%d/%m/%Y}" for day in DAYS],
    "month first": [f"{day.month}/{day.day}/{day:%y}" for day in DAYS],
    "German": [f"{day:%d.%m.%Y}" for day in DAYS],
    "named month": [f"{day:%d-%b-%y}" for day in DAYS],
    "French": [f"{day.day} {FRENCH_MONTHS[day.month]} {day.year}" for day in DAYS],
    "mixed": [
        s if k % 2 else f"{d:%Y-%m-%d}" for k, (s, d) in enumerate(zip(SERIALS, DAYS, strict=True))
    ],
    "quarters": [f"{2000 + k // 4}Q{k % 4 + 1}" for k in range(25)],
}


def labelled(labels, rows=ROWS):
    return [[label, *row] for label, row in zip(labels, rows, strict=True)]


def values_of(cells):
    return read_table("data", cells).values.tolist()


@pytest.mark.parametrize("dates", DATES.values(), ids=DATES)
@pytest.mark.parametrize("heading", ["Date", "Trade date", _])
@pytest.mark.parametrize("step", [1, -1], ids=["oldest first", "newest first"])
def test_dates_are_labels_and_set_the_order(dates, heading, step):
    table = read_table("data", [[heading, "A", "B"], *labelled(dates)[::step]])
    table.require_time_order()
    assert (table.values.tolist(), table.labels) == (ROWS, ("A", "B"))


COUNTED = labelled(range(1, 26))
WITH_TOTAL = [[*row, sum(row)] for row in ROWS]
TABLES = {
    "header": [["A", "B"], *ROWS],
    "title": [["Losses", _], [_, _], ["A", "B"], *ROWS],
    "title alone": [["Scenario", _], *ROWS],
    "title in its own column": [["Losses"], [_, "A", "B"], *labelled([_] * 25)],
    "names": labelled(f"storm {k}" for k in range(25)),
    "dates, no header": labelled(DAYS)[::-1],
    "day": [["day", "A", "B"], *COUNTED],
    "years, newest first": [["Année", "A", "B"], *labelled(range(1990, 2015))[::-1]],
    "scenario": [["Scenario #", "A", "B"], *COUNTED],
    "ids in no order": [["ID", "A", "B"], *labelled(k * 7 % 25 for k in range(25))],
    "title with a serial date": [["As of", 45280], [], ["Day", "A", "B"], *COUNTED],
    "a base scenario": [["Scenario", "A", "B"], *labelled(["Base", *range(1, 25)])],
    "shuffled count": [["Sim no", "A", "B"], *labelled(k * 7 % 25 for k in range(25))],
    "repeated years": [["Accident year", "A", "B"], *labelled(2000 + k // 9 for k in range(25))],
    "ids last": [["A", "B", "Claim ID"], *([*r, 500 + k * k] for k, r in enumerate(ROWS))],
    "years as headings": [["Scenario", 2023, 2024], *COUNTED],
    "codes as headings": [["Prices"], ["Date", "AAPL", 7203], *labelled(DAYS)],
    "months of one year, newest first": [
        ["Year", "Week", "A", "B"],
        *labelled([2020] * 25, COUNTED)[::-1],
    ],
    "year and month": [
        ["Year", "Month", "A", "B"],
        *labelled([2020] * 25, labelled(k % 12 for k in range(25))),
    ],
    "exported index": [["", "A", "B"], *labelled(range(25))],
    "merged header": [["Day", "Lines", _], [_, "A", "B"], *COUNTED],
    "dates last": [["A", "B", "Date"], *([*r, s] for r, s in zip(ROWS, SERIALS, strict=True))],
    "dates between": [
        ["A", "Date", "B"],
        *[[a, d, b] for d, (a, b) in zip(DAYS, ROWS, strict=True)][::-1],
    ],
    "units beside dates": [["Date", "A", "B"], [_, "EUR", "EUR"], *labelled(SERIALS)],
    "units beside text dates": [["Date", "A", "B"], [_, "€", "€"], *labelled(DATES["ISO"])],
    "units": [["A", "B", "Total"], ["EUR", "EUR", "EUR"], *WITH_TOTAL],
    "blanks": [
        [_] * 4,
        *([_, a, "", b] for a, b in ROWS[:9]),
        [],
        *([_, a, _, b] for a, b in ROWS[9:]),
        [],
    ],
    "total column": [["A", "B", " TOTAL "], *WITH_TOTAL],
    "total first": [["Total", "A", "B"], *labelled(VALUES.sum(axis=1))],
    "total row": [["Day", "A", "B"], *COUNTED, ["Total", *VALUES.sum(axis=0)]],
    "German text": [[f"{x:.3f}".replace(".", ",") for x in row] for row in ROWS],
}


@pytest.mark.parametrize("cells", TABLES.values(), ids=TABLES)
def test_table_forms(cells):
    assert values_of(cells) == ROWS


@pytest.mark.parametrize("heading", ["Index", "10 year", "Scenario 1", "Day ahead", "T", "Total"])
def test_a_position_is_not_dropped_for_its_name(heading):
    assert values_of([[heading, "B"], *ROWS]) == ROWS


@pytest.mark.parametrize("heading", ["Mandate A", "Year-end value", "Index"])
def test_amounts_in_the_range_of_dates_are_not_dropped(heading):
    rows = (45_000 + 1000 * VALUES).round().tolist()
    assert values_of([[heading, "B"], *rows]) == rows


@pytest.mark.parametrize("heading", ["Line A", "Asset B", "Equity index", "Scenario loss"])
def test_a_named_position_may_happen_to_count(heading):
    assert values_of([[heading, "A", "B"], *COUNTED]) == COUNTED


def test_running_numbers_are_data_under_a_name_or_in_few_rows():
    assert values_of([["Fire", "A", "B"], *COUNTED]) == COUNTED
    assert values_of(COUNTED[:19]) == COUNTED[:19]
    assert values_of(list(range(50))) == [[k] for k in range(50)]


def test_the_danish_fire_table_selected_whole():
    sheet = sheet_of("danishmulti.csv")
    table = read_table("data", sheet)
    assert table.labels == ("Building", "Contents", "Profits")
    assert table.values.tolist() == [row[1:4] for row in sheet[1:]]


def test_a_total_of_rounded_parts_is_still_the_total():
    parts = np.random.default_rng(2).uniform(100, 900, (30, 3))
    cells = [
        ["A", "B", "C", "Total"],
        *np.column_stack([parts, parts.sum(axis=1)]).round().tolist(),
    ]
    assert values_of(cells) == parts.round().tolist()


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        (COUNTED[:20], "column 1 looks like dates or running numbers.*ambiguous"),
        (labelled(SERIALS), "ambiguous"),
        (np.array(labelled(SERIALS)[::-1]), "ambiguous"),
        ([["Losses"], *COUNTED], "ambiguous"),
        (
            [["Cob", "A", "B"], *labelled([45000 + k * k for k in range(len(SERIALS))])],
            "looks like dates",
        ),
        ([["A", "B"], [1, _], [2, 3]], "row 2, column 2 is blank"),
        ([["A", "B"], [_, 1], [_, 3]], "row 2, column 1 is blank"),
        ([["A", "B"], [1, _], [2, _]], "row 2, column 2 is blank"),
        ([["A", "B"], ["n/a", "n/a"], [2, 3]], 'row 2, column 1 is the text "n/a"'),
        ([["A", "B"], ["n/a", 1], ["n/a", 3]], 'row 2, column 1 is the text "n/a"'),
        ([["A", "B"], ["1.5m", 1], ["2.5m", 3]], 'row 2, column 1 is the text "1.5m"'),
        ([["A", "B"], ["x", 1], [2, 3]], 'row 2, column 1 is the text "x"'),
        ([["Date", "A", "B"], [DAYS[0], _, _], [DAYS[1], 2, 3]], "row 2, column 2 is blank"),
        (
            [["Date", "A", "B"], [DAYS[0], "x", "y"], [DAYS[1], 2, 3]],
            'row 2, column 2 is the text "x"',
        ),
        (
            [["Date", "A"], [DAYS[0], "x"], [DAYS[1], 2], [DAYS[2], 3]],
            'row 2, column 2 is the text "x"',
        ),
        ([["DAY", "B"], *ROWS], 'column 1, headed "DAY", may hold labels or amounts'),
        ([["A", "NO"], [0.5, 70], [1.5, 20]], 'column 2, headed "NO", may hold labels or amounts'),
        ([["Index", "B"], [100, 1], [101, 2], [102, 3]], "may hold labels or amounts"),
        ([[_, "B"], [17, 1], [4, 2]], "column 1, with no heading, may hold labels or amounts"),
        ([["A", _, "C"], [1, 2, 3], [4, 5, 6]], "column 2 has no heading"),
        ([["Line A", "B"], [_, 1], [_, 3]], "row 2, column 1 is blank"),
        ([["Index", "B"], ["n/a", 1], ["n/a", 3]], 'row 2, column 1 is the text "n/a"'),
        ([[_, 2023, 2024], *labelled(DAYS)], "row 1, column 1 is blank.*if it is the header"),
        ([["Day", "A", "B"], *COUNTED, [_, 1, 2]], "row 27, column 1 is blank, unlike the labels"),
        ([*labelled(DAYS), ["Worst", 1, 2]], 'row 26, column 1 is "Worst", unlike the labels'),
        ([["Year", 2023, 2024], ["Fire", 1, 2], ["Motor", 3, 4]], '"Year" runs along the header'),
        ([["A", "B"], [1, _], ["x", "y"], [2, 3]], "row 2, column 2 is blank"),
        ([["Total", 3, 4], ["a", 1, 1], ["b", 2, 3]], 'row 1 is labelled "Total"'),
        ([["a", 1], ["b", 3], ["Mean", 2], ["Total", 6]], 'row 3 is labelled "Mean"'),
        (
            [["A", "B", "Total A+B", "C"], *([*row, 1.5] for row in WITH_TOTAL)],
            'column 3, headed "Total A.B", sums some of the columns',
        ),
        ([["Date", "A", "B"]], "no cell of the selection is a number"),
        (["1.2.3.4", 1, 2], "row 1, column 1 is the text"),
        (
            [["A", "B", "Total"], *WITH_TOTAL, [1, 2, 4]],
            "row 27, column 3 is a total of 4.*sum to 3",
        ),
        ([["Day", "A", "B"], *COUNTED, ["Average", 1, 2]], 'row 27 is labelled "Average"'),
        (ROWS * 100 + [[True, 2]], "row 2501, column 1 is TRUE"),
        (np.array([[1, 2], [np.nan, 3]]), "row 2, column 1 is not a finite number"),
        (np.ma.masked_equal([[1, 2], [9, 3]], 9), "row 2, column 1 is blank"),
    ],
)
def test_refusals(cells, cause):
    with pytest.raises(InputError, match=f"^data: .*{cause}"):
        read_table("data", cells)


@pytest.mark.parametrize(
    ("dates", "cause"),
    [
        ([DAYS[0], DAYS[2], DAYS[1], DAYS[3]], "row 4, column 1 is a date out of order"),
        (["01/02/2024", "02/01/2024"], "ambiguous"),
        (["2024-01-02", "soon", "2024-01-04"], 'row 3, column 1 ."soon". is no date'),
    ],
)
def test_a_series_needs_dates_in_a_known_order(dates, cause):
    table = read_table("data", [["Date", "A"], *([date, 1.5] for date in dates)])
    with pytest.raises(InputError, match=cause):
        table.require_time_order()


def test_years_out_of_order_are_no_series():
    table = read_table("data", [["Year", "A"], [2019, 0.5], [2021, 0.5], [2020, 0.5], [2022, 1]])
    with pytest.raises(InputError, match="row 4, column 1 is a date out of order"):
        table.require_time_order()


def test_a_date_that_does_not_match_is_spelt_out():
    table = read_table("pnl", [["Date", "P&L"], [SERIALS[0], 1.5], [SERIALS[1], 2.5]])
    with pytest.raises(InputError, match='has the label "2023-12-24".*lacks .*"2023-12-20"'):
        table.per_row("var", [[DAYS[1], 3], [DAYS[2], 3]])


def test_a_number_for_each_row_stays_with_its_row():
    table = read_table("data", [[DAYS[2], 30], [_, _], [DAYS[1], 20], [DAYS[0], 10]])
    assert table.values.ravel().tolist() == [10, 20, 30]
    for cells in (
        [3, 2, 1],
        [[3, 2, 1]],
        ["p", 3, _, 2, 1],
        [["p", 3, 2, 1]],
        labelled(DAYS[:3], [[1], [2], [3]]),
    ):
        assert table.per_row("p", cells).tolist() == [1, 2, 3]
    for cells, cause in (([3, 2], "has 2 values"), ([3, 2, _, 1], "blank cells are not in")):
        with pytest.raises(InputError, match=cause):
            table.per_row("p", cells)
    named = read_table("data", [["flood", 1], ["storm", 2]])
    assert named.per_row("p", [["Storm", 0.9], ["Flood", 0.1]]).tolist() == [0.1, 0.9]


def test_a_series_may_be_a_dated_row():
    assert read_series("pnl", [DAYS[2::-1], [3, 2, 1]]).values.tolist() == [[1], [2], [3]]


@pytest.mark.parametrize("header", [[], [["A", "B"]]], ids=["clean", "with a header"])
def test_numbers_cost_no_python_work_per_cell(header):
    def lines_run(height):
        cells, count = header + ROWS * (height // len(ROWS)), 0

        def trace(*_):
            nonlocal count
            count += 1
            return trace

        previous = sys.gettrace()
        sys.settrace(trace)
        try:
            read_table("data", cells)
        finally:
            sys.settrace(previous)
        return count

    assert lines_run(20_000) - lines_run(1000) < 100


def test_a_float_array_is_not_copied():
    assert np.shares_memory(read_table("data", VALUES).values, VALUES)
