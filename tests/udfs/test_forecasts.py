import math

import numpy as np
import pytest

from xlrisk import InputError, udfs

RETURNS = 0.01 * np.random.default_rng(0).standard_t(3, (120, 3))
HELD = np.array([4e9, -1e9, 2e9])


def by_definition(sample, decay):
    """The 90% VaR and ES, by a plain recursion and a sort."""
    variances = [np.mean(sample**2, axis=0)]
    for row in sample:
        variances.append(decay * variances[-1] + (1 - decay) * row**2)
    losses = np.sort(-(sample * np.sqrt(variances[-1] / variances[:-1])) @ HELD)[::-1]
    tail = len(sample) / 10
    whole = math.floor(tail)
    return losses[whole], (losses[:whole].sum() + (tail - whole) * losses[whole]) / tail


@pytest.mark.parametrize("decay", [None, 0.94, 0.5])
@pytest.mark.parametrize(("window", "warm_up"), [(40, None), (40, 15), (40, 70), (500, 25)])
def test_each_forecast_comes_from_the_window_before_its_day(window, warm_up, decay):
    header, *rows = udfs.ROLLING_VAR_TABLE(RETURNS, HELD, 0.9, window, decay, warm_up)
    expected = [
        [t + 1, RETURNS[t] @ HELD, *by_definition(RETURNS[max(0, t - window) : t], decay or 1)]
        for t in range(warm_up or window, len(RETURNS))
    ]
    assert header[1:] == ["P&L", "VaR", "ES"]
    np.testing.assert_allclose(rows, expected, rtol=1e-11)


def test_dates_and_names_are_matched_and_idle_columns_add_nothing():
    stale = np.r_[0.01, np.zeros(len(RETURNS) - 1)]
    table = np.column_stack([45_000 + np.arange(len(RETURNS)), RETURNS, stale, 0 * stale])
    returns = [["Date", "A", "B", "C", "Stale", "Cash"], *table[::-1].tolist()]
    held = [["Cash", 5e9], ["Stale", 0], ["C", HELD[2]], ["A", HELD[0]], ["B", HELD[1]]]
    last = udfs.ROLLING_VAR_TABLE(returns, held, 0.9, 40, 0.9)[-1]
    assert last[0] == "2023-07-12"
    assert last[2:] == pytest.approx(by_definition(RETURNS[-41:-1], 0.9), rel=1e-11)
    held[1][1] = 1e9
    with pytest.raises(InputError, match=r"Stale.*run of zero returns"):
        udfs.ROLLING_VAR_TABLE(returns, held, 0.9, 40, 0.9)


def test_a_history_with_no_day_to_forecast_is_refused():
    with pytest.raises(InputError, match="has 120 rows, and the first 120 get no forecast"):
        udfs.ROLLING_VAR_TABLE(RETURNS, HELD, 0.9, 120)
