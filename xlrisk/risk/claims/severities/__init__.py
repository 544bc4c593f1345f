"""The distributions of a claim's size. A module here that defines one is all that it takes."""

import importlib
import pkgutil

from xlrisk.risk.claims.severities.base import SEVERITIES, Severity

for _module in pkgutil.iter_modules(__path__):
    importlib.import_module(f"{__name__}.{_module.name}")

__all__ = ["SEVERITIES", "Severity"]
