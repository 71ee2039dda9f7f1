"""The results area: the plan, its cost, and why it is as it is."""

from lotplanner.gui.results.view import ResultsView

__all__ = ["ResultsView"]
