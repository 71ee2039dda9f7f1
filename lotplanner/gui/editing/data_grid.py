"""The grid over a table of the data."""

from typing import Any

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QFont, QFontMetrics, QHideEvent, QPainter, QPaintEvent, QShowEvent
from PySide6.QtWidgets import QStyle, QStyleOptionViewItem

from lotplanner.gui import theme
from lotplanner.gui.editing.table_model import Origin, TableModel, fault_icon
from lotplanner.gui.entry import EntryDelegate, Index
from lotplanner.gui.grid import GridView

_PADDING, _ICON_SIZE = 6, 16
_WIDEST_FOR_TEXT = 280
_SELECTED = QStyle.StateFlag.State_Selected
_LEFT, _RIGHT = (
    (side | Qt.AlignmentFlag.AlignVCenter).value | Qt.TextFlag.TextSingleLine.value
    for side in (Qt.AlignmentFlag.AlignLeft, Qt.AlignmentFlag.AlignRight)
)


class DataGrid(GridView):
    """A column widens as soon as a cell on screen needs it, so no number is ever cut short."""

    def __init__(self, model: TableModel[Any]) -> None:
        super().__init__()
        self.setModel(model)
        self.setAccessibleName(model.table.name)
        self._table, self._cells = model, _Cells(self, model)
        self.set_entry_delegate(self._cells)
        model.headerDataChanged.connect(self._fit_headers)
        model.modelReset.connect(self.narrow_columns)
        self.narrow_columns()

    def narrow_columns(self) -> None:
        digit = self.fontMetrics().horizontalAdvance("0")
        for column in range(self.model().columnCount()):
            self.setColumnWidth(column, digit * (9 if self._table.holds_numbers(column) else 16))
        self._fit_headers()

    def showEvent(self, event: QShowEvent) -> None:
        self._table.set_shown(True)
        super().showEvent(event)

    def hideEvent(self, event: QHideEvent) -> None:
        self._table.set_shown(False)
        super().hideEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self._cells.widths_wanted:
            QTimer.singleShot(0, self, self._widen_columns)

    def _fit_headers(self) -> None:
        header = self.horizontalHeader()
        for column in range(header.count()):
            header.resizeSection(column, max(header.sectionSize(column), header.sectionSizeHint(column)))
        self.updateGeometries()  # for the width of the row headers

    def _widen_columns(self) -> None:
        while self._cells.widths_wanted:
            column, width = self._cells.widths_wanted.popitem()
            self.setColumnWidth(column, max(width, self.columnWidth(column)))


class _Cells(EntryDelegate):
    """Paints with one question to the model for each cell, where Qt's own delegate would put seven."""

    def __init__(self, grid: GridView, model: TableModel[Any]) -> None:
        super().__init__(grid)
        self._model = model
        self.widths_wanted: dict[int, int] = {}  # by the columns that were too narrow when painted
        fonts = {origin: QFont(grid.font()) for origin in Origin}
        fonts[Origin.IMPLIED].setItalic(True)
        fonts[Origin.OVERRIDE].setBold(True)
        self._fonts = {origin: (font, QFontMetrics(font)) for origin, font in fonts.items()}

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        model, colours, rect = self._model, theme.colours(), option.rect
        row, column = model.rows[index.row()], index.column()
        shown, fault = model.shown(row, column), model.fault_at(row, column)
        if option.state & _SELECTED:
            painter.fillRect(rect, colours.selection)
        elif fault:
            painter.fillRect(rect, colours.danger_soft if fault.is_error else colours.warning_soft)
        if fault:
            fault_icon(fault).paint(painter, rect.x() + 4, rect.y(), _ICON_SIZE, rect.height())
        if not shown.text:
            return
        room = rect.adjusted(_PADDING + (_ICON_SIZE if fault else 0), 0, -_PADDING, 0)
        font, metrics = self._fonts[shown.origin]
        painter.setFont(font)
        painter.setPen(getattr(colours, shown.origin.value))
        text = shown.text
        if (missing := metrics.horizontalAdvance(text) - room.width()) > 0:
            text = metrics.elidedText(text, Qt.TextElideMode.ElideRight, room.width())
            wanted = rect.width() + missing + _PADDING
            wanted = wanted if shown.is_number else min(wanted, _WIDEST_FOR_TEXT)
            self.widths_wanted[column] = max(wanted, self.widths_wanted.get(column, 0))
        painter.drawText(room, _RIGHT if shown.is_number else _LEFT, text)
