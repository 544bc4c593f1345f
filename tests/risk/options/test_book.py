from dataclasses import replace

import mpmath
import numpy as np
import pytest
from scipy import stats

from xlrisk.errors import InputError
from xlrisk.risk.laws import GED, GStudent, Normal, Student
from xlrisk.risk.model import Model
from xlrisk.risk.options import Book, Contract, Position, book_contributions, book_risk
from xlrisk.risk.options.fitting import fitted_portfolio

CALL = Contract(1, strike=42, expiry=0.25, vol=0.3, rate=0.05, dividend=0.02)
PUT = Contract(-1, strike=60, expiry=0.5, vol=0.4, rate=-0.01, dividend=0.03)
BOOK = Book(
    ("A", "B"), (Position(0, -100, 40, CALL), Position(0, 30, 40), Position(1, -80, 64, PUT))
)
COV = np.array([[4e-4, 2e-4], [2e-4, 6e-4]])
VARIANCE = [[4e-4]]


def price(option, spot, elapsed=0, vol_shift=0, rate_shift=0):
    """Black's formula on the forward, in mpmath."""
    time, rate = option.expiry - elapsed, option.rate + rate_shift
    forward = spot * mpmath.exp((rate - option.dividend) * time)
    width = (option.vol + vol_shift) * mpmath.sqrt(time)
    moneyness = mpmath.log(forward / option.strike) / width
    high, low = (mpmath.ncdf(option.side * (moneyness + half)) for half in (width / 2, -width / 2))
    return option.side * mpmath.exp(-rate * time) * (forward * high - option.strike * low)


def on_one_share(*holdings):
    return Book(("A",), tuple(Position(0, quantity, 40, option) for quantity, option in holdings))


def test_hull_example():
    # Hull, Options, Futures, and Other Derivatives: spot 42, strike 40, six months, 10%, vol 20%.
    values = [
        Position(0, 1, 42, Contract(side, 40, 0.5, 0.2, 0.1)).greeks().value for side in (1, -1)
    ]
    assert values == pytest.approx([4.76, 0.81], abs=0.005)


@pytest.mark.parametrize("option", [CALL, PUT])
def test_greeks_are_the_derivatives_of_the_price(option):
    orders = [(0, 0, 0, 0), (1, 0, 0, 0), (2, 0, 0, 0), (0, 1, 0, 0), (0, 0, 1, 0), (0, 0, 0, 1)]
    expected = [float(mpmath.diff(lambda *x: price(option, *x), (50, 0, 0, 0), k)) for k in orders]
    expected[3] /= 252
    assert Position(0, -3, 50, option).greeks() == pytest.approx(np.multiply(expected, -3), 1e-10)


def test_revaluation_prices_each_position_afresh():
    a, b, elapsed = 40 * np.exp(0.1), 64 * np.exp(-0.2), 10 / 252
    expected = [
        -100 * (price(CALL, a, elapsed) - price(CALL, 40)) + 30 * (a - 40),
        -80 * (price(PUT, b, elapsed) - price(PUT, 64)),
    ]
    assert BOOK.revalue(np.array([[0.1, -0.2]]), 10)[0] == pytest.approx(list(map(float, expected)))


def test_a_covered_call_nets_exactly_at_any_price():
    call = replace(CALL, dividend=0.0)
    pnl = on_one_share((-1, call), (1, None)).revalue(np.array([[50.0], [1e6]]), 63)
    assert pnl.ravel() == pytest.approx([42 - 40 + float(price(call, 40))] * 2)


def test_full_var_of_a_sold_call_is_its_loss_at_the_quantile():
    move = stats.norm.ppf(0.99) * np.sqrt(10 * 4e-4)
    expected = float(price(CALL, 40 * np.exp(move), 10 / 252) - price(CALL, 40))
    var = book_risk(on_one_share((-1, CALL)), Model.of(VARIANCE), 0.99, "VaR", 10, "full", 500_000)
    assert var == pytest.approx(expected, rel=0.012)


def test_full_es_of_a_share_is_the_lognormal_one():
    z, sd = stats.norm.ppf(0.05), 0.2
    expected = 40 * (1 - np.exp(sd**2 / 2) * stats.norm.cdf(z - sd) / 0.05)
    es = book_risk(on_one_share((1, None)), Model.of(VARIANCE), 0.95, "ES", 100, "full")
    assert es == pytest.approx(expected, rel=0.01)


def test_an_option_that_expires_inside_the_horizon_pays_off_under_revaluation():
    put = Contract(-1, 40, 5 / 252, 0.3, 0.0)
    book, model = on_one_share((1, put)), Model.of(VARIANCE)
    assert book_risk(book, model, 0.99, "ES", 10, "full") == pytest.approx(float(price(put, 40)))


def test_the_fit_is_the_regression_on_many_scenarios():
    model = Model.mixture([0.7, 0.3], [Model.of(COV), Model.of(COV, GED(1.5), [0.001, 0])]).over(10)
    moves = model.sample(200_000, np.random.default_rng(0))
    design = np.column_stack([np.ones(len(moves)), moves, moves**2 / 2])
    expected = np.linalg.lstsq(design, BOOK.revalue(moves, 10).sum(axis=1))[0]
    fitted = fitted_portfolio(BOOK, model, 10)
    assert [fitted.theta, *fitted.delta, *fitted.gamma] == pytest.approx(expected, rel=0.025)


@pytest.mark.parametrize("law", [Normal(), Student(4)], ids=str)
def test_methods_agree_over_one_period(law):
    model = Model.of(COV, law)
    full = book_risk(BOOK, model, 0.95, "VaR", 1, "full", 400_000)
    for method in ("delta-gamma", "fitted"):
        assert book_risk(BOOK, model, 0.95, "VaR", 1, method) == pytest.approx(full, rel=0.02)


def test_a_factor_that_cannot_move_is_fitted_by_its_decay():
    expected = float(price(CALL, 40) - price(CALL, 40, 3 / 252))
    var = book_risk(on_one_share((1, CALL)), Model.of([[0.0]]), 0.99, "VaR", 3, "fitted")
    assert var == pytest.approx(expected)


PLAIN_CALL = replace(CALL, dividend=0.0)


@pytest.mark.parametrize(
    ("holdings", "law", "variance", "infinite"),
    [
        ([(-1, CALL)], Student(30), 4e-4, True),
        ([(-1, None)], GED(0.99), 4e-4, True),
        ([(-1, None), (-5, PUT)], GStudent(5, 2), 4e-4, True),
        ([(1, CALL), (-1, None)], Student(5), 4e-4, True),  # the call lacks the dividends
        ([(-1, None)], GED(1), 2.01, True),
        ([(-1, None)], GED(1), 4e-4, False),
        ([(-1, None)], Normal(), 4e-4, False),
        ([(-1, None)], Student(5), 0.0, False),
        ([(-5, PUT)], Student(3), 4e-4, False),
        ([(-0.1, PLAIN_CALL), (-0.2, PLAIN_CALL), (0.3, None)], Student(3), 4e-4, False),
    ],
)
def test_full_es_is_refused_just_where_it_is_infinite(holdings, law, variance, infinite):
    def risk(measure):
        model = Model.of([[variance]], law)
        return book_risk(on_one_share(*holdings), model, 0.99, measure, 1, "full", 5000)

    if infinite:
        assert np.isfinite(risk("VaR"))
        with pytest.raises(InputError, match="net short of A .* infinite"):
            risk("ES")
    else:
        assert risk("VaR") <= risk("ES") < 1000


@pytest.mark.parametrize("measure", ["VaR", "ES"])
def test_contributions_are_the_derivatives_in_the_quantities(measure):
    model = Model.of(COV, Student(6))

    def risk(index, factor):
        positions = list(BOOK.positions)
        held = positions[index]
        positions[index] = Position(held.factor, held.quantity * factor, held.spot, held.option)
        return book_risk(Book(BOOK.underlyings, tuple(positions)), model, 0.99, measure, 5)

    slopes = [(risk(i, 1.001) - risk(i, 0.999)) / 0.002 for i in range(3)]
    assert book_contributions(BOOK, model, 0.99, measure, 5) == pytest.approx(slopes, rel=1e-5)


def test_a_book_may_be_given_as_lists():
    listed, model = Book(["A", "B"], list(BOOK.positions)), Model.of(COV.tolist())
    assert book_risk(listed, model, [0.99])[0] == book_risk(BOOK, model, 0.99)


@pytest.mark.parametrize(
    ("build", "argument"),
    [
        (lambda: replace(CALL, side="call"), "side"),
        (lambda: replace(CALL, strike=0), "strike"),
        (lambda: replace(CALL, expiry=-1), "expiry"),
        (lambda: replace(CALL, vol=-0.2), "vol"),
        (lambda: replace(CALL, dividend=np.nan), "dividend"),
        (lambda: Position(0, "ten", 40), "quantity"),
        (lambda: Position(0, 1, -40), "spot"),
        (lambda: Position(0, 1, 40, "call"), "option"),
        (lambda: Book(["A"], []), "positions"),
        (lambda: Book(["A"], [Position(1, 1, 40)]), "positions"),
        (lambda: Book(["A"], [Position(-1, 1, 40)]), "positions"),
        (lambda: book_risk(BOOK, Model.of(VARIANCE), 0.99), "cov"),
        (lambda: book_risk(BOOK, Model.of(COV), 0.99, horizon=np.inf), "horizon"),
        (lambda: book_risk(BOOK, Model.of(COV), 0.99, method="full", paths=0), "paths"),
        (lambda: book_risk(BOOK, Model.of(COV), 0.99, method="full", seed=-1), "seed"),
        (lambda: book_contributions(BOOK, Model.of(COV), [0.9, 0.99]), "confidence"),
    ],
)
def test_the_library_refuses_bad_terms(build, argument):
    with pytest.raises(InputError, match=f"^{argument}: "):
        build()
