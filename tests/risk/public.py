"""The public names of the library."""

import importlib
import pkgutil

import xlrisk.risk


def public_names():
    """{"risk.claims.Poisson": the class, ...}, from `__all__` of risk and of its subpackages."""
    found = pkgutil.iter_modules(xlrisk.risk.__path__, "risk.")
    # The distributions are public as names of `risk` itself.
    packages = ["risk", *(each.name for each in found if each.ispkg and each.name != "risk.laws")]
    modules = {package: importlib.import_module(f"xlrisk.{package}") for package in packages}
    return {
        f"{package}.{name}": getattr(module, name)
        for package, module in modules.items()
        for name in getattr(module, "__all__", ())
    }
