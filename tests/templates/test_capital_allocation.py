import numpy as np
import pytest
from scipy import stats

from tests.support import ROOT
from tests.templates.books import padded
from xlrisk.hosts.embedded import recalculate
from xlrisk.templates.books.capital_allocation.observed import MAX_LINES, MAX_ROWS

pytestmark = pytest.mark.slow

BOOK = ROOT / "workbooks" / "capital-allocation.xlsx"
QUICK = {"paths": 2000, "replications": 50}


def correlations(sheet, top, rows):
    """The input triangle, whose second row is at `top`, cleared and then filled with `rows`."""
    lower = padded(rows, 9, 9)
    return {
        f"'{sheet}'!B{top + i}:{'BCDEFGHIJ'[i]}{top + i}": [lower[i][: i + 1]] for i in range(9)
    }


def test_the_book_follows_data_of_another_size():
    losses = np.random.default_rng(0).normal(50_000, 1000 * np.arange(1, 8), (400, 7))
    names = [f"Region {letter}" for letter in "ABCDEFG"]
    margins = [["Fire", "exponential", 0.1], ["Flood", "exponential", 0.05]]
    changes = {
        "losses": padded([names, *losses.tolist()], MAX_ROWS + 1, MAX_LINES + 2),
        "confidence": 0.9,
        "margins": padded(margins, 10, 5),
        "copula_confidence": 0.9,
        "risks": padded([["Market", 3], [], ["Life", 5]], 10, 2),
        **correlations("Copula inputs", 30, [[1]]),
        **correlations("Aggregation", 27, [[], [0.5]]),
    }
    found = recalculate(BOOK, changes=QUICK | changes)
    assert found.value("status") == "OK"

    parts = losses[np.argsort(losses.sum(axis=1))[-40:]].mean(axis=0)
    assert [row[0] for row in found.value("capital")[1:10]] == [*names, "Total", ""]
    np.testing.assert_allclose([row[5] for row in found.value("capital")[1:8]], parts)
    assert found.value("total_es") == pytest.approx(parts.sum())
    totals = losses.sum(axis=1)
    fitted = totals.mean() + totals.std(ddof=1) * stats.norm.pdf(stats.norm.ppf(0.9)) / 0.1
    assert found.value("fitted")[8][1] == pytest.approx(fitted)

    # Fully dependent exponentials sum to an exponential of mean 30.
    for var, es in found.value("copula_totals"):
        assert (var, es) == pytest.approx((30 * np.log(10), 30 * np.log(10) + 30), rel=0.1)
    assert found.value("aggregate_capital") == pytest.approx(7)
    first, empty, third = (row[0] for row in found.value("risk_parts")[:3])
    assert (first, empty, third) == (pytest.approx(16.5 / 7), "", pytest.approx(32.5 / 7))


def test_a_law_that_misses_the_tail_and_a_line_with_no_mean_are_flagged():
    found = recalculate(BOOK, changes=QUICK | {"confidence": 0.99, "'Copula inputs'!C18": 0.9})
    assert found.value("fitted")[4][1] < found.value("total_es") / 2
    assert "does not fit" in found.value("fit_verdict")
    assert "infinite ES" in found.value("status")
