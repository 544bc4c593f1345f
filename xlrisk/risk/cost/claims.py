"""Running times of compound losses."""


def transform_seconds(points: int) -> float:
    """Building transforms that hold so many complex numbers."""
    return 1e-4 + 4e-8 * points


def payment_seconds(pieces: int, frequencies: float) -> float:
    """Integrating the pieces of payments against so many frequencies."""
    return pieces * (3e-4 + 1.5e-6 * frequencies)


def inversion_seconds(rows: int, frequencies: int) -> float:
    return 1e-4 + frequencies * (1e-7 + 5e-9 * rows)


def claim_seconds(severity: str) -> float:
    """Drawing one claim of a family, and applying the terms."""
    return 2e-6 if severity == "gamma" else 8e-8


def figure_seconds(figures: int, lines: int) -> float:
    """So many figures of a smooth total, which share most of their transforms."""
    return figures * (2e-3 + 2e-5 * lines)
