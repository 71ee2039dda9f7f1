"""Telling and asking the user, always in plain text."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QObject, QPoint, QRect, Qt, QTimer
from PySide6.QtGui import QAccessible, QAccessibleAnnouncementEvent, QIcon, QShowEvent
from PySide6.QtWidgets import (
    QApplication,
    QDialog,
    QDialogButtonBox,
    QGridLayout,
    QLabel,
    QPlainTextEdit,
    QPushButton,
    QWidget,
)

from lotplanner.gui import theme
from lotplanner.gui.controls import Picture, label, menu_text

_ICON_COLOURS = {"info": "accent", "help": "accent", "warning": "warning", "error": "danger"}


class Message(QDialog):
    """QMessageBox reads its smaller text as HTML, and hides a long list behind a button."""

    def __init__(
        self, parent: QWidget | None, icon: str | QIcon, headline: str, text: str, lines: Sequence[str] = ()
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Lot Planner")
        self.setWindowModality(Qt.WindowModality.WindowModal)
        self.buttons = QDialogButtonBox()
        self.buttons.clicked.connect(self._choose)
        self.choice: str | None = None
        picture = (
            Picture(theme.icon(icon, _ICON_COLOURS[icon]), 32) if isinstance(icon, str) else Picture(icon, 64)
        )
        body = label(text, wrap=True)
        body.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        layout = QGridLayout(self)
        layout.setContentsMargins(20, 20, 20, 16)
        layout.setSpacing(12)
        layout.setColumnMinimumWidth(1, 620 if lines else 400)
        layout.setColumnStretch(1, 1)
        layout.addWidget(picture, 0, 0, 2, 1, Qt.AlignmentFlag.AlignTop)
        layout.addWidget(label(headline, "heading", wrap=True), 0, 1)
        layout.addWidget(body, 1, 1)
        body.setVisible(bool(text))
        if lines:
            layout.addWidget(QPlainTextEdit("\n\n".join(lines), readOnly=True, tabChangesFocus=True), 2, 1)
        layout.addWidget(self.buttons, 3, 0, 1, 2)

    def ask(self, choices: Sequence[str], cancel: str = "") -> str | None:
        roles = QDialogButtonBox.ButtonRole
        buttons = [self.buttons.addButton(menu_text(choice), roles.AcceptRole) for choice in choices]
        for button, choice in zip(buttons, choices, strict=True):
            button.setProperty("choice", choice)
        if cancel:
            self.buttons.addButton(cancel, roles.RejectRole)
        buttons[0].setDefault(True)
        buttons[0].setFocus()
        self.exec()
        self.deleteLater()
        return self.choice

    def _choose(self, button: QPushButton) -> None:
        self.choice = button.property("choice")
        self.accept()


def tell(
    parent: QWidget | None, headline: str, text: str = "", lines: Sequence[str] = (), icon: str = "error"
) -> None:
    """`lines` go in a list that scrolls. `icon` is error, warning or info."""
    Message(parent, icon, headline, text, lines).ask(["OK"])


def tell_all(parent: QWidget | None, headline: str, faults: Sequence[str]) -> None:
    if len(faults) == 1:
        tell(parent, headline, faults[0])
    else:
        tell(parent, headline, "Put these right, and then try again.", faults)


def ask(
    parent: QWidget | None, headline: str, text: str, *choices: str, cancel: str = "Cancel"
) -> str | None:
    """The choice made, or None. The first is the default."""
    return Message(parent, "help", headline, text).ask(choices, cancel)


def bullets(lead: str, points: Sequence[str]) -> str:
    return "\n".join([lead, *(f"•  {point}" for point in points)])


def refuse(widget: QWidget, reason: str, place: QRect | None = None) -> None:
    """Says why an entry was not taken, next to it and without taking the keyboard."""
    window = widget.window()
    callout = window.findChild(Callout, options=Qt.FindChildOption.FindDirectChildrenOnly) or Callout(window)
    place = (place or widget.rect()).intersected(widget.rect())
    callout.point_at(QRect(widget.mapTo(window, place.topLeft()), place.size()), reason)


class Callout(QLabel):
    """Goes at the next key or click."""

    def __init__(self, window: QWidget) -> None:
        super().__init__(window, textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self.setProperty("role", "refusal")

    def point_at(self, place: QRect, reason: str) -> None:
        self.setText(reason)
        self.ensurePolished()
        width = min(self.fontMetrics().horizontalAdvance(reason) + 32, 420)
        self.resize(width, self.heightForWidth(width))
        room = self.window().rect()
        below = place.bottom() + 4
        top = below if below + self.height() < room.height() else place.top() - self.height() - 4
        self.move(QPoint(max(min(place.left(), room.width() - width - 8), 0), top))
        self.show()
        self.raise_()
        QAccessible.updateAccessibility(QAccessibleAnnouncementEvent(self, reason))

    def showEvent(self, event: QShowEvent) -> None:
        # Later, since the key or click that caused the refusal may still be on its way.
        QTimer.singleShot(0, self, self._watch_for_input)

    def _watch_for_input(self) -> None:
        if app := QApplication.instance():
            app.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        inputs = (QEvent.Type.KeyPress, QEvent.Type.MouseButtonPress, QEvent.Type.Wheel)
        if event.type() in inputs and (app := QApplication.instance()):
            app.removeEventFilter(self)
            self.hide()
        return False
