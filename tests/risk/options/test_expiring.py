import numpy as np
import pytest
from scipy import stats

from tests.risk.options.awkward_books import (
    awkward_book,
    model_of,
    position_losses,
    price,
    revalued,
)
from xlrisk.errors import InputError
from xlrisk.risk.laws import Normal, Student
from xlrisk.risk.model import Model
from xlrisk.risk.options import Book, Contract, Position, book_contributions, book_risk
from xlrisk.risk.options.expiring import ExpiryCheck
from xlrisk.risk.options.full import Revaluation
from xlrisk.risk.options.measures import BookRisk
from xlrisk.risk.quadratic import quadratic_risk

DAILY = Model.of([[4e-4]])
TWO = np.array([[4e-4, 1e-4], [1e-4, 4e-4]])


def held(quantity, side, strike, expiry, factor=0):
    return Position(factor, quantity, 100, Contract(side, strike, expiry, 0.3, 0))


def straddle(expiry):
    return [held(100, side, 100, expiry) for side in (1, -1)]


@pytest.mark.parametrize(
    ("positions", "horizon", "method", "measure", "true"),
    [
        (straddle(0.008), 10, "fitted", "VaR", 206.2),
        (straddle(0.003), 1, "delta-gamma", "VaR", 128.6),
        ([held(-100, -1, 90, 0.012)], 10, "fitted", "ES", 549.5),
        ([held(100, 1, 100, 0.02)], 10, "delta-gamma", "VaR", 169.2),
    ],
)
def test_figures_that_were_far_off(positions, horizon, method, measure, true):
    book = Book(["A"], positions)
    with pytest.raises(InputError, match=f'position 1 expires .* about {true}; .* "full"'):
        book_risk(book, DAILY, 0.99, measure, horizon, method)
    with pytest.raises(InputError, match='"full"'):
        book_contributions(book, DAILY, 0.99, measure, horizon)
    assert book_risk(book, DAILY, 0.99, measure, horizon, "full") == pytest.approx(true, rel=0.01)


def check_awkward_books(count, seeds):
    given = refused = 0
    for seed in seeds:
        book, cov, regimes, horizon, level = awkward_book(np.random.default_rng(seed), count)
        true, model = revalued(book, cov, regimes, horizon, level), model_of(cov, regimes)
        risk = BookRisk(book, model, level, horizon, 20_000)
        heavy = isinstance(regimes[-1][1], Student)
        rounding = 1e-13 * sum(abs(p.quantity) * p.spot for p in book.positions)
        for measure, expected in true.items():
            if measure == "ES" and heavy and (book.rising_exposure(horizon) < 0).any():
                continue
            for method in ("delta", "delta-gamma", "fitted", "full"):
                try:
                    figure = risk.with_error(measure, method)[0]
                except InputError:
                    assert method != "full", seed
                    refused += 1
                else:
                    assert figure == pytest.approx(expected, rel=0.1, abs=rounding), seed
                    given += method != "full"
    assert min(given, refused) >= len(seeds) / 2


@pytest.mark.parametrize(("count", "seeds"), [(1, range(8)), (2, range(2))])
def test_every_figure_given_for_an_awkward_book_is_within_a_tenth(count, seeds):
    check_awkward_books(count, seeds)


@pytest.mark.slow
@pytest.mark.parametrize(("count", "seeds"), [(1, range(8, 100)), (2, range(2, 40))])
def test_many_more_awkward_books(count, seeds):
    check_awkward_books(count, seeds)


@pytest.mark.parametrize("measure", ["VaR", "ES"])
def test_the_check_tells_nine_per_cent_from_eleven(measure):
    book = Book("AB", [held(-100, -1, 92, 0.01), held(-60, 1, 106, 0.03, 1)])
    true = revalued(book, TWO, [(1, Normal(), 1)], 10, 0.99)[measure]
    check = ExpiryCheck(Revaluation(book.holdings(), Model.of(10 * TWO), 10), 0.99)
    for sign in (1, -1):
        check.confirm(true * (1 + sign * 0.09), measure, "delta")
        with pytest.raises(InputError, match="more than 10%"):
            check.confirm(true * (1 + sign * 0.11), measure, "delta")


def test_a_small_expiring_position_leaves_the_approximation_as_it_is():
    book = Book("AB", [held(1, -1, 100, 0.004), held(-100, -1, 100, 1), Position(1, 50, 100)])
    model = Model.of(TWO)
    expected = quadratic_risk(book.portfolio().over(5), model.over(5), 0.99)
    assert book_risk(book, model, 0.99, "ES", 5) == expected
    assert book_contributions(book, model, 0.99, "ES", 5).sum() == pytest.approx(expected)
    for measure in ("VaR", "SD"):
        assert book_contributions(book, model, 0.99, measure, 5)[1:].min() > 0


def test_a_later_expiry_is_not_checked():
    book = Book("A", [held(100, 1, 100, 21 / 252)])
    assert book_risk(book, DAILY, 0.99, "VaR", 10, "delta") > 2 * book.positions[0].greeks().value


@pytest.mark.parametrize("measure", ["VaR", "ES", "SD"])
def test_parts_whose_errors_offset_are_refused(measure):
    book = Book("A", [*(held(q, 1, 102, 0.01) for q in (300, -300)), Position(0, 100, 100)])
    book_risk(book, DAILY, 0.99, "ES", 10)
    with pytest.raises(InputError, match="contribution of position 1"):
        book_contributions(book, DAILY, 0.99, measure, 10)


def test_full_finds_one_far_strike_among_many_underlyings():
    # The puts pay once in ten million: the ES is their mean payoff over the tail, less the premium.
    count, sd, strike = 30, 0.02 * 10**0.5, 72
    positions = [held(-1e9, -1, strike, 0.03, 7), *(held(1, 1, 200, 0.01, k) for k in range(count))]
    model, d = Model.of(2e-4 * (1 + np.eye(count))), np.log(strike / 100) / sd
    payoff = strike * stats.norm.cdf(d) - 100 * np.exp(sd**2 / 2) * stats.norm.cdf(d - sd)
    expected = 1e9 * (payoff / 0.01 - price(positions[0], 0.0, 0))
    es = book_risk(Book([""] * count, positions), model, 0.99, "ES", 10, "full", 20_000)
    assert es == pytest.approx(expected, rel=0.05)


def test_a_var_that_sampling_cannot_settle():
    # A regime with the chance of the tail leaves the VaR in the gap between the two.
    crash = Model.of(TWO / 100, mean=[-0.3, -0.3])
    model = Model.mixture([0.99, 0.01], [Model.of(TWO / 100), crash])
    book = Book("AB", [held(-100, -1, 100, 0.001, k) for k in (0, 1)])
    with pytest.raises(InputError, match="paths: .* more than 10% either way"):
        book_risk(book, model, 0.99, "VaR", 1, "full", 1_100_000)


@pytest.mark.parametrize("expiry", [0.012, 0.1])
def test_the_standard_error_is_the_scatter_between_seeds(expiry):
    book = Book("A", [held(-100, -1, 88, expiry)])
    runs = [BookRisk(book, DAILY, 0.99, 10, 20_000, seed) for seed in range(40)]
    for measure in ("VaR", "ES"):
        figures, errors = np.transpose([run.with_error(measure, "full") for run in runs])
        assert figures.std(ddof=1) / errors.mean() == pytest.approx(1, abs=0.3)


def test_tabulated_curves_are_the_priced_ones():
    rng = np.random.default_rng(1)
    expiries = [0.0, 0.01, 10 / 252 + 1e-9, 10 / 252 + 1e-5, 0.05, 0.3, 2] * 3
    positions = [
        held(rng.normal(0, 1e6), rng.choice([-1, 1]), rng.uniform(70, 130), t) for t in expiries
    ]
    book, moves = Book("A", positions), 0.06 * rng.standard_t(3, (1, 20_000)).clip(-50, 50)
    profile = Revaluation(book.holdings(), DAILY.over(10), 10).profile
    expected = -sum(position_losses(book, moves, 10))
    np.testing.assert_allclose(profile.pnl(moves.T), expected, 1e-6, 1e-8 * expected.std())
