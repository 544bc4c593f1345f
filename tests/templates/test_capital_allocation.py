import numpy as np
import pytest
from scipy import stats

from benchmarks.book_data import with_data
from tests.support import sheet_of
from tests.templates.books import committed, recalculated
from xlrisk.templates.books.capital_allocation import inputs

NAME = "capital-allocation"
LOSSES = np.random.default_rng(0).gamma(2, [3e6, 1e6], (500, 2)).round(2)


def changed(**changes):
    return with_data(committed(NAME), changes)


def capital_by_line(losses, tail):
    return losses[np.argsort(losses.sum(axis=1))[-tail:]].mean(axis=0) - losses.mean(axis=0)


def column(found, name, index, count):
    return [row[index] for row in found.value(name)[:count]]


def test_the_danish_claims_are_not_called_years_and_the_bscr_is_the_square_root():
    found = recalculated(NAME)
    totals = 1e6 * np.sort(np.array(sheet_of("danishmulti.csv"))[1:, 1:4].astype(float).sum(axis=1))
    es = (totals[-21:].sum() + 0.67 * totals[-22]) / 21.67
    capital, lower, upper = found.value("losses_totals")[-1]
    assert capital == pytest.approx(es - totals.mean())
    assert upper - capital > capital - lower > 0
    assert found.value("'From losses'!A5").startswith("For ONE EVENT")
    assert column(found, "losses_by_line", -1, 4) == [""] * 4

    assert found.value("headline") == pytest.approx(found.value("model_totals")[-1][0] / 1e6)
    modules = 1e6 * np.array([1240, 215, 580, 135, 910])
    corr = np.full((5, 5), 0.25) + 0.75 * np.eye(5)
    corr[4, 1:4] = corr[1:4, 4] = 0.5, 0, 0
    basic = np.sqrt(modules @ corr @ modules)
    assert (found.value("bscr"), found.value("scr")) == pytest.approx((basic, basic - 190e6))
    assert column(found, "module_parts", 0, 5) == pytest.approx(modules * (corr @ modules) / basic)


@pytest.mark.slow
def test_a_listing_of_events_is_added_by_year_and_earns_its_return(in_libreoffice):
    years = np.vstack([LOSSES, np.zeros((100, 2))])
    events = [
        [year, line, loss / 2]
        for year, row in enumerate(LOSSES.tolist(), 1)
        for line, loss in [*zip(("Wind", "Flood"), row, strict=True)] * 2
    ]
    premiums = np.array([7e6, 2e6])
    found = changed(
        losses=[["Year", "Peril", "Loss"], *events],
        lines=[["Flood", None, None, None, premiums[1]], ["Wind", None, None, None, premiums[0]]],
        source="losses",
        row_kind=inputs.EVENTS_BY_YEAR,
        line_heading="Peril",
        years_covered=600,
        confidence=0.95,
    )
    capital, profit = capital_by_line(years, 30), premiums - years.mean(axis=0)
    for result in (found, in_libreoffice(found.stored())):
        assert result.value("headline") == pytest.approx(capital.sum() / 1e6)
        assert column(result, "losses_by_line", 2, 2) == pytest.approx(capital)
        returns = [*profit / capital, profit.sum() / capital.sum()]
        assert column(result, "losses_by_line", -1, 3) == pytest.approx(returns)


@pytest.mark.slow
def test_separate_models_are_joined_and_the_var_is_measured_above_the_mean():
    found = changed(
        losses=[["Wind", "Flood"], *LOSSES.tolist()],
        lines=[["Flood"], ["Wind"]],
        corr=[[], [1]],
        source="losses",
        row_kind=inputs.SEPARATE_YEARS,
        measure="VaR",
        confidence=0.9,
        unit=1,
    )
    totals = np.sort(LOSSES, axis=0).sum(axis=1)
    assert found.value("status") == "OK"
    assert found.value("headline") == pytest.approx(totals[449] - totals.mean())
    *parts, total = column(found, "losses_by_line", 2, 3)
    assert sum(parts) == pytest.approx(total) == found.value("headline")


@pytest.mark.slow
def test_a_model_by_mean_and_cv_needs_no_losses():
    lines = [["Fire", "normal", 100, 0.3, 120], ["Motor", "normal", 400, 0.1]]
    found = changed(losses=[], lines=lines, corr=[[], [0]], source="model", copula="normal")
    capital, lower, upper = found.value("model_totals")[-1]
    exact = 50 * stats.norm.pdf(stats.norm.ppf(0.99)) / 0.01
    assert lower < exact < upper < 1.05 * capital
    assert column(found, "model_by_line", 2, 2) == pytest.approx([0.36 * exact, 0.64 * exact], 0.1)
    assert column(found, "model_by_line", 5, 3) == [120, "", ""]
    assert "some lines have no premium" in found.value("status")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("changes", "colour", "words"),
    [
        ({"Losses!C10": "Motor"}, "amber", "Set Work from"),
        ({"row_kind": inputs.YEARS}, "amber", "seem to be events"),
        ({"row_kind": inputs.EVENTS_BY_YEAR, "source": "losses"}, "amber", "of the 11 years"),
        ({"Losses!D20": "oops"}, "red", "Losses!D20"),
    ],
)
def test_a_slip_is_reported(changes, colour, words):
    found = changed(paths=2000, **changes)
    assert found.value("status_colour") == colour
    assert words in found.value("status")
