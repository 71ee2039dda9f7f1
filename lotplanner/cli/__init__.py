"""The `lotplanner` command."""

from lotplanner.cli.commands import main

__all__ = ["main"]
