"""Asking for one value."""

from collections.abc import Callable, Sequence

from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QLineEdit, QSpinBox, QVBoxLayout, QWidget

from lotplanner.gui.controls import label


class Prompt(QDialog):
    def __init__(self, parent: QWidget, verb: str, text: str, field: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(verb)
        self.setMinimumWidth(460)
        self.field, self.outcome = field, label(role="muted", wrap=True)
        field.setAccessibleName(text)
        buttons = QDialogButtonBox()
        buttons.addButton("Cancel", QDialogButtonBox.ButtonRole.RejectRole)
        self.go = buttons.addButton(verb, QDialogButtonBox.ButtonRole.AcceptRole)
        self.go.setDefault(True)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(20, 20, 20, 16)
        layout.setSpacing(10)
        for widget in (label(text, "heading", wrap=True), field, self.outcome, buttons):
            layout.addWidget(widget)
        field.setFocus()

    def is_accepted(self) -> bool:
        accepted = bool(self.exec())
        self.deleteLater()
        return accepted


def ask_number(
    parent: QWidget, verb: str, text: str, allowed: range, outcome: Callable[[int], str], first: int = 1
) -> int | None:
    """`outcome` says what a number would do."""
    box = QSpinBox(minimum=allowed[0], maximum=allowed[-1])
    box.setValue(first)
    box.selectAll()
    prompt = Prompt(parent, verb, text, box)
    prompt.outcome.setText(outcome(first))
    box.valueChanged.connect(lambda number: prompt.outcome.setText(outcome(number)))
    return box.value() if prompt.is_accepted() else None


def ask_name(parent: QWidget, verb: str, text: str, first: str, outcome: Callable[[str], str]) -> str | None:
    box = QLineEdit(first, maxLength=80)
    box.selectAll()
    prompt = Prompt(parent, verb, text, box)
    prompt.outcome.setText(outcome(first))
    box.textChanged.connect(lambda name: prompt.outcome.setText(outcome(name.strip())))
    box.textChanged.connect(lambda name: prompt.go.setEnabled(bool(name.strip())))
    return box.text().strip() if prompt.is_accepted() else None


def ask_choice(parent: QWidget, verb: str, text: str, choices: Sequence[str], outcome: str) -> int | None:
    box = QComboBox()
    box.addItems(list(choices))
    prompt = Prompt(parent, verb, text, box)
    prompt.outcome.setText(outcome)
    return box.currentIndex() if prompt.is_accepted() else None
