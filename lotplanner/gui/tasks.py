"""Work in the background, so that the window never freezes."""

from collections.abc import Callable
from typing import Any, Generic, TypeVar

from PySide6.QtCore import QEventLoop, QObject, Qt, QThread, QTimer, Signal
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QDialog, QProgressBar, QPushButton, QVBoxLayout, QWidget

from lotplanner.gui.controls import label

T = TypeVar("T")
Report = Callable[[Any], None]

_MS_BEFORE_DIALOG = 250


class Cancelled(BaseException):
    """Raised in the work when it next reports. Not an Exception, so that no handler on the way takes it."""


class Task(QThread, Generic[T]):
    """Runs `work(report)`. Whoever starts it keeps it until `finished`, and then reads `outcome`."""

    progressed = Signal(object)  # whatever `work` reports

    def __init__(self, work: Callable[[Report], T], parent: QObject | None = None) -> None:
        super().__init__(parent)
        # macOS gives a thread half a megabyte, too little for a solver.
        self.setStackSize(16 * 2**20)
        self._work = work
        self._error: BaseException | None = None

    def run(self) -> None:
        try:
            self._value = self._work(self._report)
        except (Exception, Cancelled) as error:
            self._error = error

    def _report(self, progress: object) -> None:
        if self.isInterruptionRequested():
            raise Cancelled
        self.progressed.emit(progress)

    def outcome(self) -> T:
        """Waits for the work, and returns what it returned or raises what it raised."""
        self.wait()
        if self._error:
            raise self._error
        return self._value


def wait_for(
    parent: QWidget | None, activity: str, work: Callable[[Report], T], may_cancel: bool = False
) -> T:
    """Like calling `work(report)`, but the window keeps painting, and shows progress if it takes long.

    `work` may report its fraction done. It must not touch widgets. With `may_cancel`, work that
    reports gets a Cancel button, and this may raise Cancelled.
    """
    # The dialog owns the rest, so that all of it ends here, even if an error keeps this frame alive.
    dialog = ProgressDialog(activity, parent, may_cancel)
    task, loop, patience = Task(work, dialog), QEventLoop(dialog), QTimer(dialog, singleShot=True)
    task.progressed.connect(dialog.show_fraction)
    dialog.cancel.clicked.connect(task.requestInterruption)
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
    def __init__(self, activity: str, parent: QWidget | None, may_cancel: bool) -> None:
        super().__init__(parent)
        self.setWindowTitle("Lot Planner")
        self.setWindowFlag(Qt.WindowType.WindowCloseButtonHint, False)
        self.setMinimumWidth(380)
        self._bar = QProgressBar(maximum=0)
        self._may_cancel, self.cancel = may_cancel, QPushButton("Cancel", autoDefault=False)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(20, 20, 20, 24)
        layout.setSpacing(12)
        layout.addWidget(label(activity))
        layout.addWidget(self._bar)
        layout.addWidget(self.cancel, alignment=Qt.AlignmentFlag.AlignRight)
        self.cancel.hide()

    def show_fraction(self, fraction: float) -> None:
        self.cancel.setVisible(self._may_cancel)
        self._bar.setMaximum(1000)
        self._bar.setValue(round(fraction * 1000))

    def reject(self) -> None:
        """The dialog stays until the work has ended."""
        if self.cancel.isVisible():
            self.cancel.click()

    def closeEvent(self, event: QCloseEvent) -> None:
        event.ignore()
