"""Random books with expiring options, and their risk by a quadrature that shares no code."""

import numpy as np
from scipy import stats

from xlrisk.risk.laws import GED, Normal, Student
from xlrisk.risk.model import Model
from xlrisk.risk.options import Book, Contract, Position

# Each regime is a weight, a distribution and a multiple of the covariance.
REGIMES = (
    [(1, Normal(), 1)],
    [(1, Normal(), 1)],
    [(1, Student(4), 1)],
    [(1, GED(1.2), 1)],
    [(0.97, Normal(), 1), (0.03, Student(6), 9)],
    [(0.9999, Normal(), 1), (0.0001, Normal(), 100)],
)


def price(position, moves, periods):
    spots, option = position.spot * np.exp(np.minimum(moves, 15)), position.option
    if option is None:
        return spots
    side, years = option.side, option.expiry - periods / 252
    if years <= 0:
        return np.maximum(side * (spots - option.strike), 0)
    width, forward = option.vol * years**0.5, spots * np.exp(option.rate * years)
    with np.errstate(divide="ignore"):
        d = np.log(forward / option.strike) / width
    high, low = (stats.norm.cdf(side * (d + half)) for half in (width / 2, -width / 2))
    return side * np.exp(-option.rate * years) * (forward * high - option.strike * low)


def position_losses(book, moves, horizon):
    return [
        p.quantity * (price(p, 0.0, 0) - price(p, moves[p.factor], horizon)) for p in book.positions
    ]


def awkward_book(rng, count):
    """A book on `count` underlyings, with its covariance, regimes, horizon and confidence."""
    horizon, positions = rng.choice([1, 5, 10]), []
    sds = rng.uniform(0.01, 0.03, count)
    for factor, sd in enumerate(sds.tolist()):
        spot, size = rng.uniform(20, 5000), 10 ** rng.uniform(2, 7) if not factor else None
        size = size or abs(positions[0].quantity) * positions[0].spot / spot
        reach, mine = rng.choice([0.3, 1.5, 4.5]), []
        for leg in range(rng.integers(1, 6)):
            side = rng.choice([-1, 1])
            strike = spot * np.exp(side * rng.uniform(0.5, 1.1) * reach * sd * horizon**0.5)
            expiry = horizon / 252 * (rng.uniform(0.05, 2) if leg < 2 else rng.uniform(0.1, 20))
            option = Contract(side, strike, expiry, sd * 16 * rng.uniform(0.8, 1.3), 0.03)
            mine.append(Position(factor, size * rng.choice([-1, -0.5, 1]), spot, option))
        if rng.random() < 0.4:
            mine.append(Position(factor, -sum(p.greeks().delta for p in mine), spot))
        elif rng.random() < 0.3:
            mine.append(Position(factor, 3 * size, spot))
        positions += mine
    correlation = rng.choice([-0.5, 0.3, 0.95])
    cov = np.outer(sds, sds) * np.where(np.eye(count), 1, correlation)
    regimes, level = REGIMES[rng.integers(len(REGIMES))], rng.choice([0.95, 0.99, 0.99, 0.999])
    return Book("AB"[:count], positions), cov, regimes, float(horizon), float(level)


def model_of(cov, regimes):
    models = [Model.of(multiple * np.asarray(cov), law) for _, law, multiple in regimes]
    return Model.mixture([weight for weight, _, _ in regimes], models)


def revalued(book, cov, regimes, horizon, level):
    """The VaR and the ES, on a grid of the standardised moves weighted by their density."""
    count = len(cov)
    steps = np.linspace(-4.5, 4.5, 40_000 if count == 1 else 500)
    rng = np.random.default_rng(0)
    # Jittered, so that a kink does not meet a whole line of the grid alike.
    nodes = np.reshape(np.meshgrid(*[steps] * count), (count, -1))
    nodes = nodes + (count > 1) * (steps[1] - steps[0]) * rng.uniform(-0.5, 0.5, nodes.shape)
    points, volumes = np.sinh(nodes), np.cosh(nodes).prod(axis=0)
    losses, chances = [], []
    for weight, law, multiple in regimes:
        density = volumes * _kernel(law, (points**2).sum(axis=0), count)
        variance = law.dof / (law.dof - 2) if isinstance(law, Student) else None
        variance = variance or density @ points[0] ** 2 / density.sum()
        root = np.linalg.cholesky(horizon * multiple * np.asarray(cov) / variance)
        losses.append(sum(position_losses(book, root @ points, horizon)))
        chances.append(weight * density / density.sum())
    losses, chances = np.concatenate(losses), np.concatenate(chances)
    order = np.argsort(-losses)
    var = losses[order][np.searchsorted(np.cumsum(chances[order]), 1 - level)]
    return {"VaR": var, "ES": var + chances @ np.maximum(losses - var, 0) / (1 - level)}


def _kernel(law, squares, count):
    if isinstance(law, Student):
        return (1 + squares / law.dof) ** (-(law.dof + count) / 2)
    return np.exp(-(squares ** (law.shape / 2)) / (2 if law.shape == 2 else 1))
