from collections import Counter

import pytest

from tests.support import published
from tests.templates.books import recalculated

TABLES = [f"I.1.{number}" for number in range(1, 10)]


def test_the_flags_count_the_known_differences():
    *rows, _ = recalculated("thesis-linear").value("overview")
    for table, (_, agree, differ, _) in zip(TABLES, rows, strict=True):
        known = Counter(cell["status"] for cell in published("sadefo-kamdem-2004", table))
        assert (agree, differ) == (known["agrees"], known["differs"] + known["wrong formula"])


def test_the_live_values_are_the_exact_ones_in_their_printed_order():
    results = recalculated("thesis-linear").results
    sheets = {
        "Student VaR": ("I.1.1", "I.1.2"),
        "Student ES": ("I.1.6", "I.1.7"),
        "Mixture VaR": ("I.1.3", "I.1.4", "I.1.5"),
        "Mixture ES": ("I.1.8", "I.1.9"),
    }
    for sheet, tables in sheets.items():
        exact = [float(c["exact"]) for c in published("sadefo-kamdem-2004", *tables) if c["exact"]]
        live = [result.block[0][0] for result in results if result.area.sheet == sheet]
        assert live == pytest.approx(exact, rel=1e-8)


def test_the_square_root_formula_gives_the_risk_of_both_markets():
    _, _, direct, aggregated, _ = recalculated("thesis-linear").value("aggregation")
    assert aggregated == pytest.approx(direct, rel=1e-12)


def test_the_frontier_starts_at_the_least_risk():
    found = recalculated("thesis-linear")
    risks = [row[2] for row in found.value("frontier")[1:]]
    assert risks == sorted(risks)
    assert risks[0] == pytest.approx(found.value("least_risk"), rel=1e-9)


def test_the_inputs_on_market_are_the_rounded_estimates_on_prices():
    found = recalculated("thesis-linear")
    for name, estimates in zip(("means", "vols"), found.value("estimated"), strict=True):
        assert [row[0] for row in found.value(name)] == pytest.approx(estimates, abs=5e-5)
