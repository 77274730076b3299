"""Arguments and terminal output."""

from stdcalc.cli.app import main

__all__ = ["main"]
