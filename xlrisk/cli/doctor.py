"""`xlrisk doctor`: what is installed, what is wrong and what to do."""

import importlib
import importlib.metadata
import platform
import sys

import xlrisk
from xlrisk.errors import CommandError
from xlrisk.files.installation import Finding, Status
from xlrisk.hosts import HOSTS

_LIBRARIES = ("numpy", "scipy", "xlwings")
_REINSTALL = "Install xlrisk again, with `pip install .` in the downloaded folder."


def report() -> tuple[list[str], bool]:
    """The lines to print, and whether all is well."""
    findings = [_check_functions()]
    # The hosts are built from the functions, and would only repeat their failure.
    if findings[0].status is Status.OK:
        findings += [finding for host in HOSTS for finding in _check_host(host)]
    lines = [f"xlrisk {xlrisk.__version__} on Python {platform.python_version()}, {sys.executable}"]
    width = max(len(status.value) for status in Status) + 2
    for finding in findings:
        lines.append(f"{finding.status.value:<{width}}{finding.text}")
        if finding.fix:
            lines.append(" " * width + finding.fix)
    problems = sum(finding.status is Status.PROBLEM for finding in findings)
    lines.append(f"Problems to fix: {problems}." if problems else "No problem was found.")
    return lines, not problems


def _check_functions() -> Finding:
    """Imports here, so that a broken library is a finding and no traceback."""
    try:
        from xlrisk.udfs.catalogue import FUNCTIONS

        versions = ", ".join(f"{name} {importlib.metadata.version(name)}" for name in _LIBRARIES)
    except Exception as error:
        return Finding(Status.PROBLEM, f"The functions cannot be loaded: {error}.", _REINSTALL)
    return Finding(Status.OK, f"{len(FUNCTIONS)} functions load, with {versions}.")


def _check_host(host: str) -> list[Finding]:
    try:
        return importlib.import_module(f"xlrisk.hosts.{host}").diagnose()
    except ImportError as error:
        return [Finding(Status.PROBLEM, f"Support for {host} cannot load: {error}.", _REINSTALL)]
    except (CommandError, OSError) as error:
        return [Finding(Status.PROBLEM, f"The {host} install cannot be checked: {error}.")]
