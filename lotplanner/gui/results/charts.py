"""A card for a chart. The plotting library loads with the first one drawn, so the window opens sooner."""

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QFrame, QVBoxLayout

from lotplanner.gui.results.series import Series

if TYPE_CHECKING:
    from lotplanner.gui.results.period_plot import PeriodPlot


class PeriodChart(QFrame):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.series: Sequence[Series] = ()
        self.setAccessibleName(name)
        self.setProperty("role", "card")
        self.setMinimumHeight(130)
        self._layout = QVBoxLayout(self)
        self._layout.setContentsMargins(8, 4, 12, 4)

    def draw(self, labels: Sequence[str], series: Sequence[Series]) -> None:
        self.series = series
        self._plot.draw(labels, series)

    @cached_property
    def _plot(self) -> "PeriodPlot":
        from lotplanner.gui.results.period_plot import PeriodPlot

        plot = PeriodPlot()
        self._layout.addWidget(plot.widget)
        return plot
