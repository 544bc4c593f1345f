"""Portfolios of least risk."""


def elliptical_seconds(assets: int, portfolios: int) -> float:
    return portfolios * (1.5e-10 * float(assets) ** 3 + 2e-3)


def face_seconds(held: int) -> float:
    """One solution on a set of held assets. How many a search needs is not known beforehand."""
    return 3e-11 * float(held) ** 3


def mixture_roots(portfolios: int, probes: int, descents: int) -> int:
    """How many times a mixture's VaR is solved for."""
    return portfolios * (probes + 30 * descents)


def mixture_descent_seconds(assets: int, descents: int, long_only: bool) -> float:
    return descents * 2e-7 * float(assets) ** 3 * (1 if long_only else 0.002)
