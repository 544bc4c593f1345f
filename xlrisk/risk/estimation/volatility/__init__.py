"""Volatility that changes from period to period: GARCH, and returns filtered by it."""
