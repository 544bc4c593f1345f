"""Greeks, risk and contributions of a book of European options and shares."""

import numpy as np

from xlrisk.cells.arguments.book import read_book, read_book_model, read_named_book
from xlrisk.cells.arguments.scalars import (
    read_horizon,
    read_keyword,
    read_level,
    read_levels,
    read_measure,
    read_paths,
    read_seed,
)
from xlrisk.cells.results import block, labelled_table, number, number_or_block
from xlrisk.cells.values import Cells, Result
from xlrisk.risk.options import book_contributions, book_risk
from xlrisk.risk.options.measures import Method
from xlrisk.risk.types import Measure
from xlrisk.udfs.declaration import Category, Example, twin_udfs, udf

_BOOK_HELP = (
    "A table with a header, columns in any order: underlying, type (call, put, stock), quantity "
    "(negative if short), spot, strike, expiry (years), vol, rate, and optionally dividend and "
    "name. Rates are annual and continuous."
)
_COV_HELP = (
    "Covariance matrix of the underlyings' log returns over one period, 1/252 of a year. Matched "
    "to the book by its labels, else in the order in which the underlyings first appear."
)
_ORDER_HELP = (
    "A labelled covariance matrix, to put the result in the order of its labels. Default: the "
    "order in which the underlyings first appear."
)
_METHODS: dict[str, Method] = {
    "delta-gamma": "delta-gamma",
    "delta": "delta",
    "fitted": "fitted",
    "full": "full",
}
_GREEKS_HEADER = ["Position", "Value", "Delta", "Gamma", "Theta", "Vega", "Rho"]

_BOOK = [
    ["underlying", "type", "quantity", "spot", "strike", "expiry", "vol", "rate"],
    ["ABC", "call", -100, 40, 42, 0.25, 0.3, 0.05],
    ["ABC", "stock", 20, 40, "", "", "", ""],
]
_GREEKS_SOURCE = "The Black-Scholes price, differentiated numerically with mpmath."
_RISK_SOURCE = "The roots of the one-factor quadratic, and its tail integrated with mpmath."


@udf(
    Category.OPTIONS,
    Example(
        (_BOOK,),
        [
            _GREEKS_HEADER,
            [1, -176.725939, -43.3710822, -6.55703574, 2.18258905, -786.844289, -389.529337],
            [2, 800, 20, 0, 0, 0, 0],
        ],
        _GREEKS_SOURCE,
    ),
    book=_BOOK_HELP,
)
def BOOK_GREEKS_TABLE(book: Cells) -> Result:
    """The Black-Scholes value, delta, gamma, theta, vega and rho of each position, times its
    quantity.

    Delta is in shares, and gamma in shares per unit of the spot. Theta is per period, 1/252 of a
    year. Vega and rho are per unit of vol and of rate: divide by 100 for one percentage point.
    Options are European, each on one share. A stock needs no strike, expiry, vol or rate, and its
    dividends are not counted.
    """
    held, names = read_named_book(book)
    greeks = np.transpose([position.greeks() for position in held.positions])
    return labelled_table(_GREEKS_HEADER, names, list(greeks))


@udf(
    Category.OPTIONS,
    Example((_BOOK,), [[-934.843287513]], _GREEKS_SOURCE),
    book=_BOOK_HELP,
    cov=_ORDER_HELP,
)
def BOOK_DELTA(book: Cells, cov: Cells = None) -> Result:
    """The book's delta in each underlying's log return, as a column for DELTA_GAMMA_VAR: the spot
    times the delta in shares.

    The result has no labels. If your covariance matrix lists the underlyings in another order than
    the book does, give it as `cov`.
    """
    return block(read_book(book, cov).portfolio().delta)


@udf(
    Category.OPTIONS,
    Example((_BOOK,), [[-11426.1004719]], _GREEKS_SOURCE),
    book=_BOOK_HELP,
    cov=_ORDER_HELP,
)
def BOOK_GAMMA(book: Cells, cov: Cells = None) -> Result:
    """The book's gamma in the underlyings' log returns, as a diagonal matrix for DELTA_GAMMA_VAR:
    spot² × gamma + spot × delta.

    Its rows and columns are in the order of `BOOK_DELTA`.
    """
    return block(np.diag(read_book(book, cov).portfolio().gamma))


@udf(Category.OPTIONS, Example((_BOOK,), 2.18258905044, _GREEKS_SOURCE), book=_BOOK_HELP)
def BOOK_THETA(book: Cells) -> Result:
    """The book's profit from the passing of one period, 1/252 of a year, for DELTA_GAMMA_VAR.
    Negative for decay.
    """
    return number(read_book(book).portfolio().theta)


@twin_udfs(
    Category.OPTIONS,
    Example((_BOOK, 0.0004, 0.99), 53.6801947414, _RISK_SOURCE),
    Example((_BOOK, 0.0004, 0.99), 64.1026404198, _RISK_SOURCE),
    book=_BOOK_HELP,
    cov=_COV_HELP,
    method='"delta-gamma" (default), "delta" (with theta, no gamma), "fitted" (least-squares '
    'quadratic) or "full" (Black-Scholes revaluation of simulated scenarios).',
)
def BOOK(
    measure: Measure,
    book: Cells,
    cov: Cells,
    confidence: Cells,
    law: Cells = None,
    horizon: Cells = None,
    method: Cells = None,
    paths: Cells = None,
    seed: Cells = None,
) -> Result:
    """{measure} of a book of European options and shares, from the covariance of the underlyings'
    log returns. Positive is a loss.

    Vols and rates stay fixed. "delta-gamma", "delta" and "fitted" are exact for their approximation
    of the book. "full" is a simulation: at 99% its standard error is about 1%, and more under heavy
    tails, so try another seed.

    An option that expires inside the horizon pays on the horizon's price under "full" and "fitted",
    which suit it best. The other methods run its greeks on to the horizon, and refuse if the decay
    past expiry would exceed the worth of all the book's options.

    Under Student tails or a GED shape below 1, a book that is net short a rising price has an
    infinite fully revalued ES, which is refused.
    """
    held, model = read_book_model(book, cov, law)
    levels, periods = read_levels(confidence), read_horizon(horizon)
    chosen = read_keyword("method", method, _METHODS, "delta-gamma")
    return number_or_block(
        book_risk(held, model, levels, measure, periods, chosen, read_paths(paths), read_seed(seed))
    )


@udf(
    Category.OPTIONS,
    Example((_BOOK, 0.0004, 0.99), [[107.898102415], [-43.7954619952]], _RISK_SOURCE),
    book=_BOOK_HELP,
    cov=_COV_HELP,
)
def BOOK_CONTRIB(
    book: Cells,
    cov: Cells,
    confidence: Cells,
    measure: Cells = None,
    law: Cells = None,
    horizon: Cells = None,
) -> Result:
    """Each position's Euler contribution to the book's delta-gamma risk, as a column that sums to
    it. A hedge has a negative one.

    They are exact under the same laws as `DELTA_GAMMA_VAR`. Under other laws the standard error of
    each is at most 0.1% of the sum of their sizes.
    """
    held, model = read_book_model(book, cov, law)
    level = read_level(confidence)
    return block(
        book_contributions(held, model, level, read_measure(measure), read_horizon(horizon))
    )
