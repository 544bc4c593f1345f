"""Greeks, risk and contributions of a book of European options and shares."""

import numpy as np

from xlrisk.cells.arguments.option_book.holdings import read_book, read_book_model, read_named_book
from xlrisk.cells.arguments.option_book.moves import position_headings, read_moves, read_vol_moves
from xlrisk.cells.arguments.scalars import (
    read_horizon,
    read_keyword,
    read_level,
    read_levels,
    read_measure,
    read_number,
    read_paths,
    read_seed,
)
from xlrisk.cells.blocks import is_skipped
from xlrisk.cells.results import block, labelled_table, number, number_or_block
from xlrisk.cells.values import Cells, Result
from xlrisk.risk.options import book_contributions, book_pnl, book_risk
from xlrisk.risk.options.comparison import compare_methods
from xlrisk.risk.options.measures import Method
from xlrisk.risk.types import Measure
from xlrisk.udfs.declaration import Category, Example, twin_udfs, udf

_BOOK_HELP = (
    "A table with a header, columns in any order: underlying, type (call, put, stock), quantity "
    "(negative if short), spot, strike, expiry (years, days or a date), vol, rate (continuous). "
    "Optional: multiplier, side, valuation date, dividend, name."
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
_METHODS_HEADER = ["Method", "VaR", "ES", "VaR standard error", "ES standard error"]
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
    Options are European, each on one share unless the book has a multiplier. A stock needs no
    strike, expiry, vol or rate, and its dividends are not counted. An option with an expiry of 0 is
    worth its payoff.

    An expiry is in years, unless its heading says days or it is a date. A date needs a valuation
    date, in a column or a line above the header ("As of"). A year has 365 such days.
    `XLRISK_READ_TABLE(book, "book")` shows what each column was read as.
    """
    held, names = read_named_book(book)
    labels = [name or place for place, name in enumerate(names, 1)]
    return labelled_table(_GREEKS_HEADER, labels, [greek.tolist() for greek in held.greeks()])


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
    of the book. "full" is a simulation, whose standard error `BOOK_METHODS_TABLE` gives: it can be
    several per cent for sold options out of the money.

    Use "full" if an option expires within twice the horizon, or two periods after it. One that has
    expired pays on the horizon's price. The other methods are then checked against revaluation and
    refused if they are more than 10% off, and "full" adds paths until it is within 10%.

    Under a mixture one regime lasts the whole horizon: with a 1% chance of a daily crash, ten days
    have a 1% chance of ten crashes.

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

    They are exact under the same distributions as `DELTA_GAMMA_VAR`. Under others the standard
    error of each is at most 0.1% of the sum of their sizes.

    If an option expires within twice the horizon, or two periods after it, they are checked against
    revaluation. They are refused if their sum is more than 10% off, or one of them by more than 10%
    of the risk and of the largest part. `SCENARIO_CONTRIB` of `BOOK_PNL_TABLE` suits such a book.
    """
    held, model = read_book_model(book, cov, law)
    level = read_level(confidence)
    return block(
        book_contributions(held, model, level, read_measure(measure), read_horizon(horizon))
    )


@udf(
    Category.OPTIONS,
    Example(
        (_BOOK, 0.0004, 0.99),
        [
            _METHODS_HEADER,
            ["Delta", 41.312825, 47.648563, "", ""],
            ["Delta-gamma", 53.680195, 64.102640, "", ""],
            ["Fitted", 53.704520, 64.129711, "", ""],
            ["Full", 54.147214, 64.959032, 0.342865, 0.477844],
        ],
        "The quadratics with mpmath, and numpy's draws for seed 0 priced with scipy.",
        rel=1e-5,
    ),
    book=_BOOK_HELP,
    cov=_COV_HELP,
)
def BOOK_METHODS_TABLE(
    book: Cells,
    cov: Cells,
    confidence: Cells,
    law: Cells = None,
    horizon: Cells = None,
    paths: Cells = None,
    seed: Cells = None,
) -> Result:
    """The VaR and ES of an option book by its four valuation methods, with standard errors where a
    method samples.

    The figures are those of `BOOK_VAR` and `BOOK_ES`. One that they refuse is #N/A: call them with
    that method to learn why. The usual causes are an approximation that is more than 10% off near
    an expiry, and a fully revalued ES that is infinite.
    """
    held, model = read_book_model(book, cov, law)
    level, periods, count = read_level(confidence), read_horizon(horizon), read_paths(paths)
    rows = compare_methods(held, model, level, periods, count, read_seed(seed))
    cells = [[var, es, *(errors or ("", ""))] for var, es, errors in rows.values()]
    labels = [method.capitalize() for method in rows]
    return labelled_table(_METHODS_HEADER, labels, list(zip(*cells, strict=True)))


@udf(
    Category.OPTIONS,
    Example(
        (
            _BOOK,
            [["Scenario", "ABC"], ["Crash", -0.1], ["Rally", 0.05]],
            [["Scenario", "ABC"], ["Crash", 0.05], ["Rally", -0.02]],
        ),
        [
            ["Name", "Position 1", "Position 2"],
            ["Crash", 94.0579118563, -76.1300655712],
            ["Rally", -83.8242836360, 41.0168771008],
        ],
        "The Black-Scholes prices, with mpmath.",
    ),
    book=_BOOK_HELP,
    moves="The underlyings' log returns over the horizon: a row a date or scenario, and a column "
    "an underlying. Matched to the book by its header, else in the order in which the underlyings "
    "first appear.",
    vol_moves="The changes in the implied vols, laid out as moves and matched by name and date; "
    "0.01 is one point. One row serves every scenario, and one number every underlying. Default 0.",
    horizon="Periods of 1/252 of a year by which the options age; 0 for an instant shock. It does "
    "not scale the moves. Default 1.",
)
def BOOK_PNL_TABLE(
    book: Cells, moves: Cells, vol_moves: Cells = None, horizon: Cells = None
) -> Result:
    """Each position's P&L by full revaluation in your own scenarios of prices and vols: a row a
    scenario and a column a position. Positive is a gain.

    Give it to `SCENARIO_VAR` or `SCENARIO_CONTRIB` with the sign "pnl", for a historical VaR with
    vega risk. For a stress test give named rows, with LN(0.8) for a fall of 20%.

    The rows keep the dates or names of `moves`, with dates oldest first. Both tables may cover
    more underlyings than the book holds, and `vol_moves` more dates. A position whose name is
    missing, repeated or like a label gets its number in the book.

    An option that has expired by the horizon pays on the scenario's price. A vol that a scenario
    takes below 0 stays at 0, where the option is worth its discounted payoff on the forward.
    """
    held, names = read_named_book(book)
    periods = read_number("horizon", horizon, 1.0, at_least=0)
    table, returns = read_moves(held, moves, periods)
    vols = None if is_skipped(vol_moves) else read_vol_moves(held, vol_moves, table, periods)
    pnl = book_pnl(held, returns, vols, periods)
    return table.labelled(pnl, position_headings(names, pnl))
