"""The user guide, shown from the Markdown pages that come with the program, and About."""

import re
from pathlib import Path

from PySide6.QtCore import QSignalBlocker, QSize, Qt, QTimer, QUrl, qVersion
from PySide6.QtGui import QDesktopServices, QKeySequence, QResizeEvent, QTextCursor
from PySide6.QtWidgets import QHBoxLayout, QListWidget, QTextBrowser, QVBoxLayout, QWidget

from lotplanner import __version__, paths
from lotplanner.gui import messages, theme
from lotplanner.gui.controls import action, search_box, tool_button
from lotplanner.gui.crashes import log_file
from lotplanner.gui.typesetting import typeset

# What a planner needs comes first. Other pages follow by name.
_FIRST_PAGES = ("first-plan", "weekly-routine", "window", "files", "model", "commands")


class Guide(QWidget):
    def __init__(self, parent: QWidget, folder: Path = paths.DOCS) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle("Lot Planner user guide")
        self.resize(QSize(1180, 720).boundedTo(self.screen().availableSize() * 0.92))
        self._folder = folder
        self._resized = QTimer(self, singleShot=True, interval=100)
        self._resized.timeout.connect(self._typeset)
        self._pages = sorted(folder.glob("*.md"), key=_reading_order)
        self.contents, self.text = QListWidget(), QTextBrowser(openLinks=False)
        self.contents.addItems([_title(page) for page in self._pages])
        self.contents.setWordWrap(True)
        self.text.zoomIn()
        self.contents.setAccessibleName("Pages")
        self.contents.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._search = search_box("Find on this page")
        back = action(self, "Back", self.text.backward, QKeySequence.StandardKey.Back, "back")
        back.setEnabled(False)
        find = action(self, "Find", self._search.setFocus, QKeySequence.StandardKey.Find)
        self.addActions([back, find, action(self, "Close", self.close, "Ctrl+W")])

        above = QHBoxLayout()
        above.addWidget(tool_button(back, with_text=False))
        above.addWidget(self._search)
        side = QWidget()
        side.setFixedWidth(240)
        column = QVBoxLayout(side)
        column.setContentsMargins(0, 0, 0, 0)
        column.addLayout(above)
        column.addWidget(self.contents)
        layout = QHBoxLayout(self)
        layout.addWidget(side)
        layout.addWidget(self.text)

        self.contents.currentRowChanged.connect(self._show_page)
        self.text.anchorClicked.connect(self.follow)
        self.text.sourceChanged.connect(self._finish_page)
        self.text.backwardAvailable.connect(back.setEnabled)
        self._search.returnPressed.connect(self._find_next)
        theme.changed.connect(self.text.reload)
        self.contents.setCurrentRow(0)
        self.text.setFocus()

    def follow(self, link: QUrl) -> None:
        url = self.text.source().resolved(link)
        if not url.isLocalFile():
            QDesktopServices.openUrl(url)
        elif Path(url.toLocalFile()) in self._pages:
            self.text.setSource(url)
        else:
            text = f"{link.toString()} is part of the program's source code."
            messages.tell(self, "That page is not in the guide", text, icon="info")

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._resized.start()

    def _show_page(self, row: int) -> None:
        self.text.setSource(QUrl.fromLocalFile(self._pages[row]))

    def _finish_page(self, url: QUrl) -> None:
        with QSignalBlocker(self.contents):
            self.contents.setCurrentRow(self._pages.index(Path(url.toLocalFile())))
        self._typeset()
        self.text.scrollToAnchor(url.fragment())

    def _typeset(self) -> None:
        typeset(self.text.document(), self._folder, self.text.viewport().width(), self.devicePixelRatioF())

    def _find_next(self) -> None:
        if not self.text.find(self._search.text()):
            self.text.moveCursor(QTextCursor.MoveOperation.Start)
            if not self.text.find(self._search.text()):
                messages.refuse(self._search, "That is not on this page")


def show_guide(window: QWidget) -> None:
    guide = window.findChild(Guide) or Guide(window)
    guide.showNormal()
    guide.raise_()
    guide.activateWindow()


def show_about(window: QWidget) -> None:
    text = (
        "Works out what to make, when and how much, at the lowest cost. It works offline, "
        "and your data stays on this computer.\n\n"
        "The model extends that of You, Xiao, Zhang, Zhou, Yang and Pan (Entropy, 2019).\n\n"
        f"Free software under the MIT licence. Built with Qt {qVersion()} (LGPL), CBC, HiGHS, PuLP, NumPy, "
        f"Numba, openpyxl and pyqtgraph, each under its own licence.\n\nThe log is in {log_file()}"
    )
    messages.Message(window, theme.application_icon(), f"Lot Planner {__version__}", text).ask(["OK"])


def _reading_order(page: Path) -> tuple[int, str]:
    return (*_FIRST_PAGES, page.stem).index(page.stem), page.stem


def _title(page: Path) -> str:
    heading = re.search(r"^# (.+)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return heading[1] if heading else page.stem
