"""Which periods a listing covers, those with no loss included."""

import numpy as np

from xlrisk.cells.arguments.listing import Listing
from xlrisk.cells.arguments.scalars import read_count
from xlrisk.cells.blocks import is_skipped
from xlrisk.cells.values import Cells
from xlrisk.errors import InputError
from xlrisk.limits import check_cells


def read_periods(listing: Listing, cells: Cells) -> range:
    """Calendar years run from the first to the last. Simulated periods count from 1, or from 0."""
    first, last = int(listing.periods.min()), int(listing.periods.max())
    span, stated = last - first + 1, listing.stated_periods
    check_cells("period", span * len(listing.names))
    given = None if is_skipped(cells) else read_count("periods", cells)
    if first > 1 and not listing.calendar and given != span:
        first = 1
    needed = last - first + 1
    count = given or needed
    check_cells("periods", count * len(listing.names))
    if count < needed:
        raise InputError(
            f"periods: is {count:,}, but the listing runs from {first} to {last}; give at least "
            f"{needed:,}"
        )
    # Weights are printed to a few digits.
    if given and stated and abs(given - stated) > 0.05 * stated:
        raise InputError(
            f"periods: is {given:,}, but the listing's weights say {stated:,}; give that number"
        )
    if not given and not listing.calendar:
        present = np.count_nonzero(np.bincount((listing.periods - first).astype(np.intp)))
        if present < max(count, stated or 0):
            hint = f" (its weights say {stated:,})" if stated else ""
            raise InputError(
                f"periods: is needed, as the listing has losses in only {present:,} of its "
                f"periods; give the number that were simulated{hint}"
            )
    return range(first, first + count)
