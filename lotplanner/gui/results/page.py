"""A part of the results area that is filled only while it can be seen."""

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from lotplanner.gui import theme
from lotplanner.gui.document import Document
from lotplanner.model import Result


class Page(QWidget):
    cell_chosen = Signal(int, int)  # an item and a period to show in the schedule

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self.column = QVBoxLayout(self)
        self.column.setContentsMargins(0, 8, 0, 0)
        self.column.setSpacing(8)
        self._is_stale = True
        document.changed.connect(self.refresh)
        theme.changed.connect(self.refresh)

    def fill(self, result: Result) -> None:
        raise NotImplementedError

    def refresh(self) -> None:
        self._is_stale = not self.isVisible()
        if not self._is_stale and self.document.result:
            self.fill(self.document.result)

    def add_row(self, *widgets: QWidget | None) -> None:
        """None is the space that stretches."""
        row = QHBoxLayout()
        row.setSpacing(8)
        for widget in widgets:
            if widget:
                row.addWidget(widget)
            else:
                row.addStretch()
        self.column.addLayout(row)

    def showEvent(self, event: QShowEvent) -> None:
        if self._is_stale:
            self.refresh()
