"""Putting the question that an ambiguous file raises."""

from collections.abc import Iterable
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QDialogButtonBox, QGridLayout, QWidget

from lotplanner.files import Ambiguous, ReadOptions
from lotplanner.gui.messages import Message


class AnswerBox(QComboBox):
    """Nothing is chosen at first, so that Enter alone cannot settle a doubt."""

    answered = Signal()

    def __init__(self, ambiguous: Ambiguous, suggestions: Iterable[str] = ()) -> None:
        super().__init__(editable=not ambiguous.choices, placeholderText="Choose…")
        self.setAccessibleName(ambiguous.question)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        for value, meaning in ambiguous.choices.items():
            self.addItem(meaning[:1].upper() + meaning[1:], str(value))
        if line := self.lineEdit():
            self.addItems(list(suggestions))
            line.setPlaceholderText("Type an item's code, or choose one")
        self.setCurrentIndex(-1)
        self.currentTextChanged.connect(self.answered)

    @property
    def answer(self) -> Any:
        """None until there is one."""
        return (self.currentText().strip() or None) if self.isEditable() else self.currentData()


class Question(Message):
    def __init__(self, ambiguous: Ambiguous, parent: QWidget | None) -> None:
        super().__init__(parent, "help", "This file can be read in more than one way", ambiguous.question)
        self.box = AnswerBox(ambiguous)
        self.box.answered.connect(self._allow_answer)
        self._continue = self.buttons.addButton("Continue", QDialogButtonBox.ButtonRole.AcceptRole)
        self._continue.setProperty("choice", "Continue")
        self._continue.setDefault(True)
        self.buttons.addButton("Cancel", QDialogButtonBox.ButtonRole.RejectRole)
        if isinstance(layout := self.layout(), QGridLayout):
            layout.addWidget(self.box, 2, 1)
        self.box.setFocus()
        self._allow_answer()

    def _allow_answer(self) -> None:
        self._continue.setEnabled(self.box.answer is not None)


def ask(ambiguous: Ambiguous, parent: QWidget | None) -> ReadOptions | None:
    """The options to read again with, or None if the planner gives up."""
    dialog = Question(ambiguous, parent)
    dialog.exec()
    dialog.deleteLater()
    return ambiguous.answered(dialog.box.answer) if dialog.choice else None
