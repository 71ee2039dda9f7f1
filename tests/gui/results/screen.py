"""Reading the results as they stand on screen."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication


def rows_of(table):
    model = table.model()
    return [[model.index(r, c).data() for c in range(model.columnCount())] for r in range(model.rowCount())]


def headings(table, side=Qt.Orientation.Vertical):
    model = table.model()
    count = model.rowCount() if side == Qt.Orientation.Vertical else model.columnCount()
    return [model.headerData(section, side) for section in range(count)]


def open_tab(view, page):
    bar = view.tabs.tabBar()
    QTest.mouseClick(bar, Qt.MouseButton.LeftButton, pos=bar.tabRect(view.tabs.indexOf(page)).center())
    QApplication.processEvents()
    return page


def choose(box, text):
    """As from the list of a combo box."""
    index = box.findText(text)
    assert index >= 0, f"{text} is not offered"
    box.setCurrentIndex(index)
    box.textActivated.emit(text)
    box.activated.emit(index)


def click_heading(table, column):
    header = table.horizontalHeader()
    place = header.rect().center()
    place.setX(header.sectionViewportPosition(column) + 12)
    QTest.mouseClick(header.viewport(), Qt.MouseButton.LeftButton, pos=place)


def typing(text):
    """An answer to a prompt."""

    def answer(prompt):
        QTest.keyClicks(prompt.field, text)
        prompt.go.click()

    return answer


def wait_for_plan(qtbot, window):
    qtbot.waitUntil(lambda: not window.planner.is_running, timeout=90_000)
    QApplication.processEvents()
