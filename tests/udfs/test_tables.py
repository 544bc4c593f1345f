"""XLRISK_READ_TABLE and LOSSES_BY_PERIOD_TABLE."""

import collections
import datetime

import numpy as np
import pytest

from tests.support import assert_result, doubts_in, sheet_of
from xlrisk import InputError, udfs
from xlrisk.udfs.catalogue import FUNCTIONS

_ = None
DAYS = np.busday_offset("2024-01-01", np.arange(40)).astype(str).tolist()
RETURNS = np.random.default_rng(0).normal(0, 0.01, 40).round(5)
PRICES = 100 * np.exp(RETURNS.cumsum())
LOSSES = np.random.default_rng(1).lognormal(20, 1, 40).round(2)


def table(**columns):
    rows = zip(*(np.asarray(cells, object).tolist() for cells in columns.values()), strict=True)
    return [list(columns), *map(list, rows)]


def with_values(values, at, new):
    values = values.astype(object)
    values[at] = new
    return values


def test_a_reading_has_a_row_for_each_column():
    reading = udfs.XLRISK_READ_TABLE(sheet_of("danishmulti.csv"), "losses")
    assert reading[1] == [1, "Date", "date", 2167, "1980-01-03", "1990-12-31", ""]
    assert [row[2] for row in reading[2:]] == ["amount", "amount", "amount", "total"]
    assert reading[-1][4:6] == [1, 263.250366]


@pytest.mark.parametrize(
    ("cells", "holds", "doubt"),
    [
        (table(Date=DAYS, A=PRICES * np.repeat([1, 0.5], 20)), "prices", "at row 22, column 2"),
        (
            table(Date=DAYS, A=with_values(PRICES, slice(5, 20), 99)),
            "prices",
            "unchanged from row 7",
        ),
        (table(Date=DAYS, A=with_values(PRICES, 3, _)), "prices", "lacks 1 of its prices"),
        (table(Date=DAYS, A=RETURNS), "prices", "seems to hold returns"),
        (table(Date=DAYS, A=PRICES, X=LOSSES), "prices", "as no price does"),
        (
            table(Date=DAYS[:9] + DAYS[29:], A=PRICES[:20]),
            "prices",
            "between 2024-01-11 and 2024-02-09",
        ),
        (
            table(Month=[202301, 202302, 202304, 202305], A=RETURNS[:4]),
            "returns",
            "lacks the periods",
        ),
        (table(Date=DAYS, A=100 * RETURNS), "returns", "in per cent"),
        (table(Date=DAYS, A=with_values(RETURNS, 7, -4.6)), "returns", "change of unit"),
        (table(Date=[DAYS[0], *DAYS[:-1]], A=RETURNS), "pnl", "2024-01-01 more than once"),
        (table(Date=DAYS, A=LOSSES), "pnl", "no negative number"),
        (table(Year=[2019, 2019, 2020], Claim=LOSSES[:3]), "losses", "counts as a whole year"),
        (table(Year=[2017, 2019, 2020], Claim=LOSSES[:3]), "losses", "lacks 1 of the periods"),
        (table(Ccy=["EUR", "USD"] * 20, Loss=LOSSES), "claims", "several currencies"),
        (table(Loss=LOSSES, Premium=LOSSES[::-1]), "losses", "is no loss"),
        (table(Loss=LOSSES, Total=LOSSES[::-1]), "losses", "not the sum"),
        (
            table(Paid=LOSSES, Recovered=PRICES, Net=LOSSES - PRICES, X=RETURNS),
            "losses",
            "other columns|sums some",
        ),
        (np.column_stack([PRICES, 100 * RETURNS, PRICES + 100 * RETURNS]), "pnl", "made of other"),
        ([[1, 0.5], [0.5, 1]], "cov", "correlation matrix"),
        ([[100, 50], [50, 100]], "cov", "correlation matrix"),
        ([[1, 2], [2, 3]], "cov", "indefinite"),
        ([["frequency", "severity"], ["poisson(3)", "gamma(2)"]], "lines", "gamma"),
        ([[_], [_]], "losses", "Is blank"),
    ],
)
def test_doubts_and_refusals(cells, holds, doubt):
    found = " ".join(doubts_in(udfs.XLRISK_READ_TABLE(cells, holds)))
    assert any(words in found for words in doubt.split("|"))


@pytest.mark.parametrize(
    ("cells", "holds"),
    [
        (table(Date=DAYS, A=PRICES, Cash=[1] * 40), "prices"),
        (table(Date=DAYS, A=RETURNS, Cash=[0] * 40), "returns"),
        (table(Date=DAYS, **{"P&L": 1e9 * RETURNS}), "pnl"),
        (table(Year=range(1, 41), Premium=LOSSES, Reserve=LOSSES[::-1].round()), "losses"),
        (table(Year=[2019, 2019, 2021], Claim=LOSSES[:3]), "claims"),
        (LOSSES.reshape(-1, 2), "losses"),
        ([[_, "A", "B"], ["A", 4e-4, _], ["B", 1e-4, 9e-4]], "cov"),
        ([["Covariance", 1, 2], [1, 4, 1], [2, 1, 9]], "cov"),
        ([[4, 1], [1, 9], [8, 2], [2, 18]], "cov"),
        ([["line", "frequency", "severity"], ["A", "poisson(3)", "gamma(2, 1)"]], "lines"),
    ],
)
def test_sound_tables_raise_no_doubt(cells, holds):
    assert not doubts_in(udfs.XLRISK_READ_TABLE(cells, holds))


def test_a_doubt_and_a_refusal_name_the_cell_where_the_host_knows_it():
    cells = table(Date=DAYS, A=with_values(PRICES, 3, 1))
    reading, _cause = FUNCTIONS["XLRISK_READ_TABLE"].answer([cells, "prices"], ["'My data'!Z9"])
    assert "row 5, column 2 ('My data'!AA13)" in reading[2][-1]
    cells[2][1] = "x"
    _result, cause = FUNCTIONS["PRICE_RETURNS"].answer([cells], ["Prices!$B$2:$C$42"])
    assert "row 3, column 2 (Prices!C4) is the text" in cause


EVENTS = [
    ["Period", "EventId", "Line", "Loss"],
    *([4, 11, "Motor", 30e9], [2, 12, "Fire", 40e9], [2, 13, "fire ", 50e9], [4, 14, "Fire", -5e9]),
]


@pytest.mark.parametrize(
    ("combine", "second", "fourth"),
    [("sum", 90e9, [30e9, -5e9]), ("max", 50e9, [30e9, -5e9]), ("count", 2, [1, 1])],
)
def test_a_row_a_period_and_a_column_a_line(combine, second, fourth):
    expected = [
        ["Period", "Motor", "Fire"],
        [1, 0, 0],
        [2, 0, second],
        [3, 0, 0],
        [4, *fourth],
        [5, 0, 0],
    ]
    dressed = [["Events"], [], *EVENTS, ["Total", _, _, 115e9], [], []]
    assert udfs.LOSSES_BY_PERIOD_TABLE(dressed, " period", "LOSS", "Line", 5, combine) == expected


@pytest.mark.parametrize(
    "form",
    [
        lambda day: f"{day:%Y-%m-%d}",
        lambda day: f"{day:%m/%d/%y}",
        lambda day: datetime.datetime.combine(day, datetime.time(23)),
        lambda day: (day - datetime.date(1899, 12, 30)).days,
        lambda day: int(f"{day:%Y%m%d}"),
        lambda day: f"FY{day.year}",
        lambda day: day.year,
    ],
)
def test_the_danish_fires_by_calendar_year(form):
    header, *rows = sheet_of("danishmulti.csv")
    rows = [row for row in rows if row[0][:4] != "1983"]
    totals = collections.defaultdict(lambda: np.zeros(2))
    for row in rows:
        totals[int(row[0][:4])] += row[1:3]
    cells = [header, *([form(datetime.date.fromisoformat(day)), *rest] for day, *rest in rows)]
    expected = [["Year", *header[1:3]], *([year, *totals[year]] for year in range(1980, 1991))]
    assert_result(udfs.LOSSES_BY_PERIOD_TABLE(cells, "Date", [header[1:3]]), expected, 1e-13)


def test_lines_that_are_numbers_are_read_back_as_names():
    cells = table(Year=[1, 2, 2, 3], Class=[10, 20, 10, 20], Loss=[1, 2, 4, 3])
    years = udfs.LOSSES_BY_PERIOD_TABLE(cells, "Year", "Loss", "Class")
    assert udfs.SCENARIO_CONTRIB(years, "loss", 0.9) == [[4], [2]]


MODEL = table(Period=[1, 1, 3], PeriodWeight=[0.1] * 3, SampleId=[-1, 1, 1], Loss=[5, 6, 7])


@pytest.mark.parametrize(
    ("args", "cause"),
    [
        ((EVENTS, "Period", "Loss"), "periods: is needed.*only 2 of"),
        ((EVENTS, "Period", "Loss", _, 2), "periods: is 2, but .* from 1 to 4"),
        ((EVENTS, "Period", "Loss", _, 10**9), "over the limit"),
        ((EVENTS, "Year", "Loss"), 'period: "Year" is no heading.*"Period", "EventId"'),
        ((EVENTS, "Period", "Line", _, 4), 'row 2, column 3 is the text "Motor"'),
        ((EVENTS, "Period", "Loss", "Loss"), "same column twice"),
        (([*EVENTS, [_, 15, "Fire", 1]], "Period", "Loss"), "row 6, column 1 is blank"),
        (([*EVENTS, [1.5, 15, "Fire", 1]], "Period", "Loss"), "row 6, column 1 is 1.5"),
        (([*EVENTS, [1, 15, _, 1]], "Period", "Loss", "Line", 4), "give every row its line"),
        (([*EVENTS, [4, 15, "All", 1]], "Period", "Loss", _, 4), "count losses twice"),
        ((MODEL, "Period", "Loss", _, 10), '"SampleId", mixes "-1", "1"'),
        ((MODEL, "Period", "Loss", "SampleId"), "its weights say 10"),
        ((MODEL, "Period", "Loss", "SampleId", 3), "weights say 10"),
        (
            (
                table(type=[1, 2], summary_id=[1, 1], period_no=[1, 1], mean=[5, 6]),
                "period_no",
                "mean",
            ),
            '"type", mixes',
        ),
        (
            (
                table(
                    AccidentYear=[1988, 1988, 1989], DevelopmentLag=[1, 2, 1], CumPaidLoss=[5, 8, 6]
                ),
                *("AccidentYear", "CumPaidLoss"),
            ),
            "run-off triangle",
        ),
    ],
)
def test_listings_that_are_refused(args, cause):
    with pytest.raises(InputError, match=cause):
        udfs.LOSSES_BY_PERIOD_TABLE(*args)
