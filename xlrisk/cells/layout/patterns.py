"""What a column of numbers looks like, whatever its heading says."""

import numpy as np

from xlrisk.cells.text.dates import serials_of
from xlrisk.risk.types import Floats

# With fewer rows, a column of losses may well count 1, 2, 3 by chance.
TELLING_ROWS = 20
LONG_CODE = 10_000

# Records of hurricanes start in 1851.
_YEARS = (1800, 2200)
_SERIAL_DATES = (7_000, 80_000)
_COMPACT_DATES = (1900_01_01, 2200_01_01)
_UNIX_SECONDS, _UNIX_DAY_ZERO = (631_152_000, 2_524_608_000), 25_569
_COMPACT_MONTHS = (1900_01, 2200_01)
# With no word from a heading, only these are taken for years, and for dates (1970 to 2064).
_LIKELY_YEARS, _LIKELY_SERIALS = (1950, 2050), (25_569, 60_000)
# The least, the usual and the most days between rows, from daily to yearly.
_CALENDAR_STEPS = ((1, 1, 11), (4, 7, 10), (26, 30, 35), (87, 91, 95), (362, 365, 369))


def are_whole(numbers: Floats) -> bool:
    return not (numbers[:TELLING_ROWS] % 1).any() and not (numbers % 1).any()


def are_years(numbers: Floats) -> bool:
    return _are_within(numbers, _YEARS)


def are_serials(numbers: Floats) -> bool:
    return _are_within(numbers, _SERIAL_DATES)


def are_dates(numbers: Floats) -> bool:
    """Whether they are serial numbers, or written like 20240304."""
    return are_serials(numbers) or _are_within(numbers, _COMPACT_DATES)


def are_months(numbers: Floats) -> bool:
    """Whether they are written like 202403."""
    return _are_within(numbers, _COMPACT_MONTHS) and _are_within(numbers % 100, (1, 12))


def are_timestamps(numbers: Floats) -> bool:
    """Whether they are seconds or milliseconds since 1970, from 1990 to 2050."""
    return _are_within(numbers, _UNIX_SECONDS) or _are_within(numbers / 1000, _UNIX_SECONDS)


def as_serials(numbers: Floats) -> Floats:
    """Dates written like 20240304, 202403 or a timestamp as serial numbers; others unchanged."""
    if len(numbers) and are_timestamps(numbers):
        return numbers / (1000 if numbers[0] > _UNIX_SECONDS[1] else 1) / 86_400 + _UNIX_DAY_ZERO
    if are_months(numbers):
        serials = serials_of(numbers // 100, numbers % 100, np.ones(len(numbers)))
    elif _are_within(numbers, _COMPACT_DATES):
        serials = serials_of(numbers // 10_000, numbers // 100 % 100, numbers % 100)
    else:
        return numbers
    return numbers if np.isnan(serials).any() else serials


def is_monotone(numbers: Floats) -> bool:
    steps = np.diff(numbers)
    return bool((steps >= 0).all() or (steps <= 0).all())


def counts(numbers: Floats) -> bool:
    """Whether a column runs like row numbers, years or dates."""
    # The first rows settle it for nearly all real data, without a pass over the rest.
    for part in (numbers[:TELLING_ROWS], numbers):
        steps = np.diff(part)
        if not is_monotone(part) or (np.abs(steps - np.round(steps)) > 1e-6).any():
            return False
    running = numbers[0] % 1 == 0 and numbers.min() >= 0 and np.median(np.abs(steps)) == 1
    if running and steps.all():
        return True
    return are_dates(numbers) and numbers[0] != numbers[-1] and np.median(np.abs(steps)) <= 366


def run_like_dates(numbers: Floats) -> bool:
    """Whether they go by days, weeks, months, quarters or years, which no amounts do by chance."""
    if len(numbers) < 4 or numbers[0] < _LIKELY_SERIALS[0] or not is_monotone(numbers):
        return False
    serials = as_serials(numbers)
    steps = np.abs(np.diff(serials))
    return (serials is not numbers or _are_within(serials, _LIKELY_SERIALS)) and any(
        _are_within(steps, (least, most)) and abs(np.median(steps) - usual) <= 1
        for least, usual, most in _CALENDAR_STEPS
    )


def scatter_like_years(numbers: Floats) -> bool:
    """Whether they all fall among recent years, and are not round figures."""
    recent = len(numbers) > 4 and _are_within(numbers, _LIKELY_YEARS)
    return bool(recent and np.ptp(numbers) and are_unrounded(numbers, 5))


def is_count(numbers: Floats) -> bool:
    """Whether they number the rows from 0 or 1, in any order."""
    return numbers.min() in (0, 1) and are_consecutive(np.sort(numbers))


def are_consecutive(numbers: Floats) -> bool:
    return bool((np.abs(np.diff(numbers)) == 1).all()) and is_monotone(numbers)


def are_codes(numbers: Floats, fewest: int = 3) -> bool:
    """Whether whole numbers look assigned, not measured: they rise, or are long and alike."""
    if numbers.min() <= 0 or len(numbers) < fewest:
        return False
    return bool((np.diff(numbers) > 0).all()) or are_alike(numbers, fewest)


def are_alike(numbers: Floats, fewest: int = 6) -> bool:
    """Whether most are long, share their first digits, and are not round."""
    low, middle, high = np.quantile(numbers, [0.3, 0.5, 0.7])
    close = middle >= LONG_CODE and 0 < high - low < 0.03 * middle
    return bool(len(numbers) >= fewest and close and are_unrounded(numbers))


def are_unrounded(numbers: Floats, unit: int = 10) -> bool:
    return bool((numbers % unit > 0).mean() > 0.5)


def moves_like_a_price(numbers: Floats) -> bool:
    """Whether a column is positive and changes by little from each row to the next."""
    if len(numbers) < 3 or numbers[:TELLING_ROWS].min() <= 0 or numbers.min() <= 0:
        return False
    return bool(np.ptp(numbers) > 0 and np.median(np.abs(np.diff(np.log(numbers)))) < 0.1)


def is_persistent(numbers: Floats) -> bool:
    """Whether each row is far nearer to the one before than to the mean, as in a random walk."""
    return bool(np.var(np.diff(numbers)) < np.var(numbers))


def _are_within(numbers: Floats, span: tuple[int, int]) -> bool:
    return bool(((numbers >= span[0]) & (numbers <= span[1])).all())
