"""Work in the background, so that the window never freezes."""

from collections.abc import Callable
from typing import Any, Generic, TypeVar

from PySide6.QtCore import QEventLoop, QObject, Qt, QThread, QTimer, Signal
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QDialog, QProgressBar, QVBoxLayout, QWidget

from lotplanner.gui.controls import label

T = TypeVar("T")
Report = Callable[[Any], None]

_MS_BEFORE_DIALOG = 250


class Task(QThread, Generic[T]):
    """Runs `work(report)`. Whoever starts it keeps it until `finished`, and then reads `outcome`."""

    progressed = Signal(object)  # whatever `work` reports

    def __init__(self, work: Callable[[Report], T], parent: QObject | None = None) -> None:
        super().__init__(parent)
        # macOS gives a thread half a megabyte, too little for a solver.
        self.setStackSize(16 * 2**20)
        self._work = work
        self._error: Exception | None = None

    def run(self) -> None:
        try:
            self._value = self._work(self.progressed.emit)
        except Exception as error:
            self._error = error

    def outcome(self) -> T:
        """Waits for the work, and returns what it returned or raises what it raised."""
        self.wait()
        if self._error:
            raise self._error
        return self._value


def wait_for(parent: QWidget | None, activity: str, work: Callable[[Report], T]) -> T:
    """Like calling `work(report)`, but the window keeps painting, and shows progress if it takes long.

    `work` may report its fraction done. It must not touch widgets.
    """
    # The dialog owns the rest, so that all of it ends here, even if an error keeps this frame alive.
    dialog = ProgressDialog(activity, parent)
    task, loop, patience = Task(work, dialog), QEventLoop(dialog), QTimer(dialog, singleShot=True)
    task.progressed.connect(dialog.show_fraction)
    task.finished.connect(loop.quit)
    task.finished.connect(dialog.accept)
    patience.timeout.connect(loop.quit)
    patience.start(_MS_BEFORE_DIALOG)
    task.start()
    loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
    patience.stop()
    if not dialog.result():
        dialog.exec()
    dialog.deleteLater()
    return task.outcome()


class ProgressDialog(QDialog):
    def __init__(self, activity: str, parent: QWidget | None) -> None:
        super().__init__(parent)
        self.setWindowTitle("Lot Planner")
        self.setWindowFlag(Qt.WindowType.WindowCloseButtonHint, False)
        self.setMinimumWidth(380)
        self._bar = QProgressBar(maximum=0)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(20, 20, 20, 24)
        layout.setSpacing(12)
        layout.addWidget(label(activity))
        layout.addWidget(self._bar)

    def show_fraction(self, fraction: float) -> None:
        self._bar.setMaximum(1000)
        self._bar.setValue(round(fraction * 1000))

    def reject(self) -> None:
        """Escape does nothing: the work cannot be left half done."""

    def closeEvent(self, event: QCloseEvent) -> None:
        event.ignore()
