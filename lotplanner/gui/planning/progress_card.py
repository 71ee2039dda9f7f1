"""How a run is going: a bar, the figures so far, and their plot."""

from functools import cached_property
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QGridLayout, QHBoxLayout, QProgressBar, QVBoxLayout, QWidget

from lotplanner.gui import numbers
from lotplanner.gui.controls import label
from lotplanner.gui.planning.planner import Planner
from lotplanner.model import Result, Status
from lotplanner.model.result import is_proved
from lotplanner.model.wording import gap_text

if TYPE_CHECKING:
    from lotplanner.gui.planning.cost_plot import CostPlot
    from lotplanner.optimizer import Progress

_STEPS = 1000


class ProgressCard(QFrame):
    def __init__(self, planner: Planner) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self.bar = QProgressBar(maximum=_STEPS)
        self.bar.setAccessibleName("Planning")
        self._activity, self._gap = label(role="heading"), label(role="muted", wrap=True)
        self._cost, self._bound = label(role="field"), label(role="field")
        self._seconds = 0.0
        figures = QGridLayout()
        for row, (name, role, value) in enumerate(
            (
                ("━━  Best plan so far", "accent", self._cost),
                ("╍╍  No plan costs less than", "good", self._bound),
            )
        ):
            figures.addWidget(label(name, role), row, 0)
            figures.addWidget(value, row, 1, Qt.AlignmentFlag.AlignRight)
        words = QWidget()
        words.setFixedWidth(self.fontMetrics().horizontalAdvance("0") * 40)
        column = QVBoxLayout(words)
        column.setContentsMargins(0, 0, 12, 0)
        column.setSpacing(8)
        column.addWidget(self._activity)
        column.addWidget(self.bar)
        column.addLayout(figures)
        column.addWidget(self._gap)
        column.addStretch()
        self._layout = QHBoxLayout(self)
        self._layout.setContentsMargins(16, 12, 12, 8)
        self._layout.addWidget(words)
        planner.started.connect(self._begin)
        planner.progressed.connect(self._show_progress)
        planner.ended.connect(self._end)

    @cached_property
    def plot(self) -> "CostPlot":
        """Made at the first run, so that the window need not wait for pyqtgraph."""
        from lotplanner.gui.planning.cost_plot import CostPlot

        plot = CostPlot()
        self._layout.addWidget(plot, 1)
        return plot

    def _begin(self) -> None:
        self.plot.clear()
        self._seconds = 0.0
        self.bar.setValue(0)
        self._activity.setText("Planning…")
        self._show_figures(0.0, None, None, is_short=False)

    def _show_progress(self, progress: "Progress") -> None:
        self.bar.setValue(round(progress.fraction * _STEPS))
        self._activity.setText(f"Planning… {progress.seconds:.0f} s")
        self.bar.setToolTip(progress.activity)
        self._show_figures(progress.seconds, progress.cost, progress.bound, progress.is_short)

    def _end(self, result: Result | None) -> None:
        if result:
            self.bar.setValue(_STEPS)
            self._activity.setText(f"Planned in {numbers.show(round(result.seconds, 1))} s")
            self._show_figures(result.seconds, result.cost, result.bound, result.status is Status.SHORT)
            self._gap.setText(result.verdict)

    def _show_figures(self, seconds: float, cost: float | None, bound: float | None, is_short: bool) -> None:
        # The bound is on plans that meet every rule, and says nothing about one that does not.
        bound = None if is_short else bound
        self._seconds = max(self._seconds, seconds)
        self.plot.add(self._seconds, cost, bound)
        self._cost.setText("–" if cost is None else numbers.money(cost))
        self._bound.setText("–" if bound is None else numbers.money(bound))
        self._gap.setText(_standing(cost, bound, is_short))


def _standing(cost: float | None, bound: float | None, is_short: bool) -> str:
    if cost is None:
        return "Looking for a first plan."
    if is_short:
        return "The best plan so far has shortages. Removing them comes before cost."
    if bound is not None and is_proved(cost, bound):
        return "This is the best possible plan."
    gap = (
        f"At most {numbers.localised(gap_text(cost / bound - 1))} above the best possible. " if bound else ""
    )
    return f"{gap}Stop keeps this plan."
