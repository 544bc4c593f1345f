import numpy as np
import pytest
from scipy import stats

from tests.templates.books import content, differences, padded, recalculated
from xlrisk.cells.values import CellError
from xlrisk.hosts.embedded import recalculate
from xlrisk.templates.books.option_book.inputs import MAX_COLUMNS, MAX_POSITIONS, MAX_UNDERLYINGS

HEADER = ["Underlying", "Type", "Quantity", "Spot", "Strike", "Expiry", "Vol", "Rate"]
HORIZON, CONFIDENCE = 5, 0.99
SCENARIOS = 100_000


def with_data(positions, cov, **inputs):
    changes = {
        "positions": padded(positions, MAX_POSITIONS + 1, MAX_COLUMNS),
        "covariance": padded(cov, MAX_UNDERLYINGS + 1, MAX_UNDERLYINGS + 1),
    }
    return recalculate(content("option-book"), changes | {"paths": 20_000} | inputs)


def random_book(count, underlyings):
    """Positions, and a covariance that lists their underlyings in the reverse order."""
    rng = np.random.default_rng(count)
    names, spots = [f"Share {k}" for k in range(underlyings)], rng.uniform(20, 200, underlyings)
    positions = [HEADER]
    for i in range(count):
        k, kind = i % underlyings, ("call", "put", "stock")[i % 7 % 3]
        terms = [spots[k] * rng.uniform(0.9, 1.1), rng.uniform(0.3, 1), 0.3, 0.03]
        held = [names[k], kind, rng.normal(0, 1000), spots[k]]
        positions.append(held + ([None] * 4 if kind == "stock" else terms))
    loadings = 0.01 * rng.normal(0.5, 1, (underlyings, 3))
    cov = loadings @ loadings.T + 1e-4 * np.eye(underlyings)
    rows = zip(names[::-1], cov.tolist(), strict=True)
    return positions, [[None, *names[::-1]], *([name, *row] for name, row in rows)]


def value(position, move=0.0, days=0.0):
    """Black-Scholes, after a log return and some days."""
    _, kind, quantity, spot, strike, expiry, vol, rate = position
    price = spot * np.exp(move)
    if kind == "stock":
        return quantity * price
    side, years = (1 if kind == "call" else -1), expiry - days / 252
    spread, discounted = vol * np.sqrt(years), strike * np.exp(-rate * years)
    d = np.log(price / discounted) / spread + spread / 2
    chances = stats.norm.cdf(side * d), stats.norm.cdf(side * (d - spread))
    return quantity * side * (price * chances[0] - discounted * chances[1])


def greeks(position, step=1e-4):
    """Delta and gamma in the log return, and theta, by differences."""
    down, now, up = (value(position, move) for move in (-step, 0, step))
    theta = (value(position, days=0.01) - value(position, days=-0.01)) / 0.02
    return (up - down) / (2 * step), (up - 2 * now + down) / step**2, theta


def assert_follows(found, positions, cov):
    """Every sheet's figures under the normal law, by differences and by simulation."""
    assert found.value("status") == "OK"
    assert not any(isinstance(cell, CellError) for cell in found.values.values())
    names, matrix = cov[0][1:], HORIZON * np.array([row[1:] for row in cov[1:]])
    held = np.array([[position[0] == name for name in names] for position in positions[1:]])
    deltas, gammas, thetas = np.transpose([greeks(position) for position in positions[1:]])
    assert found.value("book_value") == pytest.approx(sum(map(value, positions[1:])), rel=1e-9)
    for name, expected in (("deltas", deltas @ held), ("gammas", gammas @ held)):
        listed = [row[0] for row in found.value(name)[: len(names)]]
        assert listed == pytest.approx(expected, abs=1e-5 * np.abs(expected).max())

    linear, quadratic, fitted, full = found.value("risks")
    sd = np.sqrt(deltas @ held @ matrix @ (deltas @ held))
    assert linear[0] == pytest.approx(stats.norm.ppf(CONFIDENCE) * sd - HORIZON * thetas.sum())
    rng = np.random.default_rng(7)
    moves = rng.multivariate_normal(np.zeros(len(names)), matrix, SCENARIOS) @ held.T
    parts = -(HORIZON * thetas + moves * deltas + moves**2 * gammas / 2)
    losses = parts.sum(axis=1)
    var = np.quantile(losses, CONFIDENCE)
    assert quadratic == pytest.approx([var, losses[losses > var].mean()], rel=0.02)
    listed = [row[0] for row in found.value("contributions")[: len(held)]]
    assert listed == pytest.approx(parts[losses > var].mean(axis=0), abs=0.03 * var)
    assert sum(row[1] for row in found.value("largest") if row[0] != "") == pytest.approx(
        quadratic[1]
    )
    pairs = zip(positions[1:], moves.T, strict=True)
    revalued = sum(value(position) - value(position, move, HORIZON) for position, move in pairs)
    assert [fitted[0], full[0]] == pytest.approx([np.quantile(revalued, CONFIDENCE)] * 2, rel=0.05)

    assert found.value("routes")[1][1:3] == pytest.approx(quadratic, rel=1e-9)
    chance, *on_curve = found.value("loss_curve")[5][:5]
    assert chance == pytest.approx(1 - CONFIDENCE)
    assert on_curve == pytest.approx([linear[0], quadratic[0], fitted[0], full[0]], rel=1e-7)
    beyond = np.mean(losses > found.value("loss_limit"))
    assert found.value("limit_chance") == pytest.approx(beyond, abs=4 * (0.01 / SCENARIOS) ** 0.5)
    fall = -HORIZON * thetas.sum() + 0.1 * deltas.sum() - 0.005 * gammas.sum()
    assert found.value("profile")[0][1] == pytest.approx(fall, rel=1e-5)


def test_the_example():
    found = recalculated("option-book")
    positions = [row[1:9] for row in found.value("positions") if row[0]]
    assert_follows(found, positions, [row[:5] for row in found.value("covariance")[:5]])


@pytest.mark.slow
@pytest.mark.parametrize("size", [(MAX_POSITIONS, MAX_UNDERLYINGS), (1, 1)])
def test_the_largest_and_the_smallest_book(size):
    positions, cov = random_book(*size)
    assert_follows(with_data(positions, cov), positions, cov)


@pytest.mark.slow
def test_columns_in_another_order_and_underlyings_that_are_not_held(in_libreoffice):
    positions, cov = random_book(12, 6)
    positions = positions[:4]
    found = with_data([row[::-1] for row in positions], cov)
    assert_follows(found, positions, cov)
    shown = {cell: value for cell, value in found.values.items() if value != ""}
    assert not differences(shown, in_libreoffice(found.stored()).values)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"Positions!A210": "One too many"}, f"paste at most {MAX_POSITIONS} positions"),
        ({"Covariance!AF9": "One too many"}, f"paste at most {MAX_UNDERLYINGS} underlyings"),
        ({"Positions!B15:B16": [["Nikkei"]] * 2}, 'lacks the label "Nikkei"'),
        ({"Positions!H10": 27}, "row 2, column 8 has the vol 27"),
    ],
)
def test_data_that_cannot_be_used_give_a_cause_and_no_figures(changes, cause):
    found = recalculate(content("option-book"), changes)
    assert cause in found.value("status")
    figures = [*found.value("risks"), found.value("routes")[1], [found.value("limit_chance")]]
    assert all(isinstance(cell, CellError) for row in figures for cell in row)


@pytest.mark.slow
def test_volatilities_follow_the_names_when_rows_and_columns_differ_in_order():
    positions, (header, *rows) = random_book(3, 3)
    found = with_data(positions, [header, *rows[::-1]])
    assert found.value("status") == "OK"
    listed = {row[0]: row[3] ** 2 for row in found.value("Underlyings!A8:E10")}
    assert listed == pytest.approx({row[0]: row[i] for i, row in enumerate(rows, 1)})


@pytest.mark.slow
def test_an_annual_or_an_unnamed_covariance_is_caught():
    positions, (header, (name, variance)) = random_book(2, 1)
    annual = with_data(positions, [header, [name, 252 * variance]])
    assert "Divide an annual covariance by 252" in annual.value("status")
    assert "paste the underlyings' names" in with_data(positions, [[variance]]).value("status")


@pytest.mark.slow
def test_an_option_that_expires_far_inside_the_horizon_is_only_revalued():
    (header, option), cov = random_book(1, 1)
    option[HEADER.index("Expiry")] = 0.01
    found = with_data([header, option], cov)
    assert "inside the horizon" in found.value("status")
    assert [isinstance(var, float) for var, _ in found.value("risks")] == [False, False, True, True]
    assert isinstance(found.value("limit_chance"), CellError)


@pytest.mark.slow
def test_a_naked_short_call_under_student_tails_says_which_input_to_change():
    (header, option), cov = random_book(1, 1)
    option[HEADER.index("Quantity")] = -100
    refused = with_data([header, option], cov, law="student(5)")
    assert 'set "Compute its ES" to no' in refused.value("status")
    mended = with_data([header, option], cov, law="student(5)", full_es="no")
    assert mended.value("status") == "OK"
