"""How Excel's own functions take ranges.

The engine gives a wrong answer, often silently, when a function gets an array where it expects
one value. A function that is not listed here takes one value in every argument.
"""

import enum


class RangeUse(enum.Enum):
    """What Excel makes of a range in some place of a formula."""

    ARRAY = enum.auto()  # all its values, also beside an operator, as in an array formula
    RANGE = enum.auto()  # the range itself, but one cell of it beside an operator
    CELL = enum.auto()  # its cell in the formula's own row or column: "implicit intersection"


def _names(text: str) -> frozenset[str]:
    return frozenset(text.split())


# These hand a range on to their result, and the engine applies them cell by cell itself.
PASS_THROUGH = _names("IF IFERROR IFNA") | {""}
# These hand on the one argument that their first one selects.
SELECTORS = _names("CHOOSE SWITCH")

# These take ranges anywhere and may return an array.
_ARRAY_FUNCTIONS = _names("""
    BYCOL BYROW CHOOSECOLS CHOOSEROWS COLUMN DROP EXPAND FILTER FREQUENCY GROUPBY GROWTH HSTACK
    LAMBDA LET LINEST LOGEST MAKEARRAY MAP MINVERSE MMULT MODE.MULT MUNIT PIVOTBY RANDARRAY REDUCE
    ROW SCAN SEQUENCE SORT SORTBY TAKE TEXTSPLIT TOCOL TOROW TRANSPOSE TREND TRIMRANGE UNIQUE VSTACK
    WRAPCOLS WRAPROWS
""")
# These take ranges, but compute on arrays only inside an array formula.
_PLAIN_AGGREGATES = _names("""
    AND AVEDEV AVERAGE AVERAGEA COUNT COUNTA DEVSQ GEOMEAN HARMEAN KURT MAX MAXA MEDIAN MIN MINA OR
    PRODUCT SKEW STDEV STDEV.P STDEV.S STDEVA STDEVP STDEVPA SUM SUMSQ VAR VAR.P VAR.S VARA VARP
    VARPA
""")
# All that take ranges anywhere and return one value.
_AGGREGATES = _PLAIN_AGGREGATES | _names("""
    AGGREGATE ARRAYTOTEXT CHISQ.TEST CHITEST COLUMNS CONCAT CORREL COUNTBLANK COVAR COVARIANCE.P
    COVARIANCE.S DAVERAGE DCOUNT DCOUNTA DGET DMAX DMIN DPRODUCT DSTDEV DSTDEVP DSUM DVAR DVARP
    F.TEST FTEST GCD IMPRODUCT IMSUM INTERCEPT ISREF LCM MDETERM MODE MODE.SNGL MULTINOMIAL PEARSON
    PERCENTOF ROWS RSQ SKEW.P SLOPE STEYX SUBTOTAL SUMPRODUCT SUMX2MY2 SUMX2PY2 SUMXMY2 TEXTJOIN
    TYPE XOR
""")
# These take ranges in the given places, counted from 0, and one value in the others.
_RANGE_PLACES = {
    name: frozenset(places)
    for names, places in (
        ("INDEX IRR LARGE MIRR SMALL TRIMMEAN Z.TEST ZTEST", [0]),
        ("PERCENTILE PERCENTILE.EXC PERCENTILE.INC QUARTILE QUARTILE.EXC QUARTILE.INC", [0]),
        ("PERCENTRANK PERCENTRANK.EXC PERCENTRANK.INC", [0]),
        ("PROB T.TEST TTEST XIRR", [0, 1]),
        ("FVSCHEDULE HLOOKUP MATCH RANK RANK.AVG RANK.EQ VLOOKUP XMATCH", [1]),
        ("FORECAST FORECAST.LINEAR LOOKUP XLOOKUP XNPV", [1, 2]),
        ("NETWORKDAYS WORKDAY", [2]),
        ("NETWORKDAYS.INTL SERIESSUM WORKDAY.INTL", [3]),
        ("NPV", range(1, 255)),
        ("AVERAGEIF COUNTIF COUNTIFS SUMIF", range(0, 255, 2)),
        ("AVERAGEIFS MAXIFS MINIFS SUMIFS", [0, *range(1, 255, 2)]),
    )
    for name in names.split()
}


def takes_range(function: str, place: int) -> bool:
    if function in _ARRAY_FUNCTIONS or function in _AGGREGATES:
        return True
    return place in _RANGE_PLACES.get(function, ())


def may_return_array(function: str) -> bool:
    """Whether it may do so even when given one value wherever it expects one."""
    return function in _ARRAY_FUNCTIONS or function in ("INDEX", "XLOOKUP")


def range_use(function: str, place: int, outer: RangeUse) -> RangeUse:
    """What an argument stands for, in a call that is itself in an `outer` place."""
    is_handed_on = function == "" or (place > 0 and function in ("IF", "CHOOSE"))
    if outer is RangeUse.ARRAY or is_handed_on:
        return outer
    if function in _PLAIN_AGGREGATES:
        return RangeUse.RANGE
    return RangeUse.ARRAY if takes_range(function, place) else RangeUse.CELL
