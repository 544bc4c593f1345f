"""The `xlrisk` command."""

from xlrisk.cli.commands import main

__all__ = ["main"]
