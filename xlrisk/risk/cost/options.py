"""Running times of option books."""

# Scenarios are added of our own accord for about this long, but never fewer or more than these.
_REFINING_SECONDS = 8
_REFINED_PATHS = (110_000, 3_000_000)


def reading_seconds(positions: int) -> float:
    """Reading a book, and tabulating or fitting its options."""
    return 3e-4 * positions


def affordable_paths(factors: int, pricings: int) -> int:
    """The most aimed draws worth making, if each prices so many options."""
    seconds = 4e-7 + 5e-8 * factors + 2e-10 * factors**2 + 6e-8 * pricings
    least, most = _REFINED_PATHS
    return min(max(round(_REFINING_SECONDS / seconds), least), most)
