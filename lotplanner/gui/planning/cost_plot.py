"""The best cost and the lower bound against time."""

from bisect import bisect_left
from collections.abc import Sequence

import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QVBoxLayout, QWidget

from lotplanner.gui import numbers, theme

_SHARE_LEFT_OFF_SCALE = 0.1


class CostPlot(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._view = pg.PlotWidget(axisItems={"left": _Axis("left", ""), "bottom": _Axis("bottom", " s")})
        self._view.setAccessibleName("Cost against time")
        self._view.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._view.setMouseEnabled(False, False)
        self._view.setMenuEnabled(False)
        self._view.hideButtons()
        self._view.showGrid(y=True, alpha=0.15)
        self.cost, self.bound = Steps(self._view), Steps(self._view)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self._view)
        theme.changed.connect(self._restyle)
        self._restyle()

    def clear(self) -> None:
        self.cost.clear()
        self.bound.clear()

    def add(self, seconds: float, cost: float | None, bound: float | None) -> None:
        self.cost.add(seconds, cost)
        self.bound.add(seconds, bound)
        # The first rough plans and bounds would flatten everything that comes after them.
        settled = seconds * _SHARE_LEFT_OFF_SCALE
        if shown := self.cost.since(settled) + self.bound.since(settled):
            margin = max((max(shown) - min(shown)) * 0.1, max(shown) * 1e-3, 0.01)
            y_range = (max(min(shown) - margin, 0), max(shown) + margin)
            self._view.setRange(xRange=(0, max(seconds * 1.02, 0.1)), yRange=y_range, padding=0)

    def _restyle(self) -> None:
        colours = theme.colours()
        self._view.setBackground(colours.surface)
        for side in ("left", "bottom"):
            self._view.getAxis(side).setPen(colours.outline)
            self._view.getAxis(side).setTextPen(colours.muted)
        self.cost.curve.setPen(pg.mkPen(colours.accent, width=2))
        self.bound.curve.setPen(pg.mkPen(colours.good, width=2, style=Qt.PenStyle.DashLine))


class Steps:
    """A value that holds until it changes. Only its corners are kept, however long the run."""

    def __init__(self, view: pg.PlotWidget) -> None:
        self.curve = view.plot(antialias=True)
        self.times: list[float] = []
        self.values: list[float] = []

    def clear(self) -> None:
        self.times, self.values = [], []
        self.curve.setData([], [])

    def since(self, seconds: float) -> list[float]:
        return self.values[bisect_left(self.times, seconds) :]

    def add(self, seconds: float, value: float | None) -> None:
        if value is None:
            return
        if self.times:
            self.times[-1] = seconds
        if self.values[-1:] != [value]:
            self.times += [seconds, seconds]
            self.values += [value, value]
        self.curve.setData(self.times, self.values)


class _Axis(pg.AxisItem):  # type: ignore[misc]
    def __init__(self, side: str, unit: str) -> None:
        super().__init__(side)
        self._unit = unit
        self.setStyle(maxTickLevel=0, tickLength=0, tickTextOffset=6)

    def tickStrings(self, values: Sequence[float], scale: float, spacing: float) -> list[str]:
        return [numbers.show(value) + self._unit for value in values]
