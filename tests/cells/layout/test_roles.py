"""A column's role comes from its heading and its values together."""

import numpy as np
import pytest

from tests.support import doubts_in, sheet_of
from xlrisk import InputError, udfs

RNG = np.random.default_rng(5)
FIRE, MOTOR = RNG.lognormal(18, 1.5, (2, 30)).round(2).tolist()
CODES = RNG.integers(4_000_000, 4_200_000, 30).tolist()
WHOLE = RNG.lognormal(8, 1.5, 30).round().tolist()
YEARS = RNG.integers(2005, 2024, 30).tolist()
SUM = np.add(FIRE, MOTOR).round(2).tolist()


def table(**columns):
    return [list(columns), *map(list, zip(*columns.values(), strict=True))]


def role_of(heading, values, first, holds="claims"):
    own, rest = {heading: values}, {"Fire loss": FIRE, "Motor loss": MOTOR}
    reading = udfs.XLRISK_READ_TABLE(table(**(own | rest if first else rest | own)), holds)
    assert reading[-1][0] != "Refused" or heading == "Rate"
    return next(row[2] for row in reading if row[1] == heading)


IDS = "IDpol|PolicyNumber|policy_id|Claim No.|claimno|Policy|Account|Ref|Zip code|EventId|ID|Claim"
IDS += "|N° police|Vertragsnummer|CLM_NBR|Case"
YEAR_HEADINGS = "Year|AY|UW Year|accidentyear|YOA|Year of loss|Exercice|Schadenjahr|年度"


@pytest.mark.parametrize("first", [True, False], ids=["first", "last"])
@pytest.mark.parametrize(
    ("heading", "values", "role"),
    [
        *((heading, CODES, "label") for heading in IDS.split("|")),
        *((heading, YEARS, "date") for heading in YEAR_HEADINGS.split("|")),
        ("Development year", [k % 4 for k in range(30)], "date"),
        ("Hour", [k * 7 % 24 for k in range(30)], "date"),
        ("Policy no", [*CODES[1:], "X17"], "label"),
        ("Comment", ["late", 3, "open", *[None] * 27], "remark"),
        ("Closed", [True, False] * 15, "remark"),
        ("Incurred", SUM, "total"),
        ("Group", SUM, "total"),
        ("Rate", RNG.uniform(0.001, 0.1, 30).tolist(), "weight"),
        *((h, WHOLE, "amount") for h in ("Claim", "Event", "Contract", "AY", "Rate", "Hour")),
        *((h, FIRE[::-1], "amount") for h in ("Policy", "Reference", "Weight", "Incurred")),
        ("Copy", FIRE, "amount"),
    ],
)
def test_roles(heading, values, role, first):
    assert role_of(heading, values, first) == role


def test_lines_in_proportion_are_no_total():
    cells = table(A=FIRE, B=[2 * x for x in FIRE], C=[3 * x for x in FIRE])
    assert udfs.SCENARIO_VAR(cells, "loss", 0.99) == pytest.approx(6 * max(FIRE))


def test_a_sum_is_a_position_where_nothing_adds_the_columns():
    cells = table(Fire=FIRE, Motor=MOTOR, Group=SUM)
    assert np.shape(udfs.EWMA_COV(cells)) == (3, 3)
    assert udfs.SCENARIO_VAR(cells, "loss", 0.99, [0, 0, 1]) == max(SUM)
    assert udfs.SCENARIO_VAR(cells, "loss", 0.99, [1, 0]) == max(FIRE)


def test_an_identifier_with_an_exposure_of_zero_still_fits():
    assert udfs.SCENARIO_VAR(table(IDpol=CODES, Paid=FIRE), "loss", 0.99, [0, 1]) == max(FIRE)


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        (table(Paid=FIRE, Reserve=MOTOR, Incurred=SUM, Fees=WHOLE), '"Incurred", sums some'),
        (table(Paid=FIRE, Reserve=MOTOR, Group=[*SUM[:-1], 5]), "row 31, column 3 is a total of 5"),
        (table(**{"Motor SE": WHOLE, "Motor NO": WHOLE[::-1]}), "may hold labels or amounts"),
        (table(**{"Return period": [250, 100, 10], "Loss": [9, 5, 1]}), "points of a curve"),
        (table(Period=[1, 2, 5], PeriodWeight=[0.001] * 3, Loss=FIRE[:3]), "weights of periods"),
        (table(Run=[1, 1, 2], Loss=FIRE[:3]), 'repeats "Run" 1'),
        (table(Frequency=[0.1, 0.02, 0.001], Value=FIRE[:3]), "rates of events"),
        (table(Loss=[*FIRE[:5], -9999]), "row 7, column 1 is -9999"),
        (table(Trial=[1, 1, 2], Loss=FIRE[:3]), 'row 3, column 1 repeats "Trial" 1'),
        (table(Year=[1, 1, 4], Day=[20, 300, 7], EventId=[5, 9, 2], Loss=FIRE[:3]), "events"),
    ],
)
def test_refusals(cells, cause):
    with pytest.raises(InputError, match=f"^scenarios: .*{cause}"):
        udfs.SCENARIO_ES(cells, "loss", 0.9)
    last = udfs.XLRISK_READ_TABLE(cells, "losses")[-1]
    assert last[0] == "Refused"
    assert cause[1:] in last[-1]


@pytest.mark.parametrize("heading", ["Trade", "Security", "Key person", "Reference", "10 year"])
@pytest.mark.parametrize("rows", [3, 30])
def test_a_line_in_whole_units_is_not_dropped_for_its_name(heading, rows):
    rising = sorted(WHOLE[:rows]) if rows == 3 else WHOLE
    cells = table(**{heading: rising, "Loss": WHOLE[::-1][:rows]})
    assert udfs.SCENARIO_VAR(cells, "loss", 0.99) == np.sum(cells[1:], axis=1).max()


def test_months_of_counted_years_are_no_events():
    cells = table(
        Year=[1 + k // 12 for k in range(30)], Month=[1 + k % 12 for k in range(30)], Loss=FIRE
    )
    assert udfs.SCENARIO_VAR(cells, "loss", 0.99) == max(FIRE)


@pytest.mark.parametrize(
    ("name", "holds"),
    [
        ("danishmulti.csv", "losses"),
        ("danishmulti.csv", "claims"),
        ("eustockmarkets.csv", "prices"),
    ],
)
def test_real_tables_raise_no_doubt(name, holds):
    assert not doubts_in(udfs.XLRISK_READ_TABLE(sheet_of(name), holds))
