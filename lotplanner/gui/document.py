"""The open project. Every view reads it here, and every change to it is one undo step."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from lotplanner.model import Calendar, Problem, Project, Result


class Document(QObject):
    problem_changed = Signal()
    result_changed = Signal()
    changed = Signal()  # anything in the project; comes after the two above
    loaded = Signal()  # another project took this one's place; comes after the three above
    item_selected = Signal(str)  # the item that all views follow; "" is none

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.project = Project(Problem(Calendar.numbered(12)))
        self.path: Path | None = None
        self.selected_item = ""
        self.undo_stack = QUndoStack(self)

    @property
    def problem(self) -> Problem:
        return self.project.problem

    @property
    def result(self) -> Result | None:
        return self.project.result

    @property
    def is_modified(self) -> bool:
        return not self.undo_stack.isClean()

    def load(self, project: Project, path: Path | None = None) -> None:
        self.path = path
        self.undo_stack.clear()
        self.select_item("")
        self._show(project)
        self.loaded.emit()

    def edit(self, label: str, project: Project) -> None:
        """`label` follows "Undo" in the menu."""
        if project != self.project:
            self.undo_stack.push(_Edit(self, label, project))

    def edit_problem(self, label: str, problem: Problem) -> None:
        self.edit(label, replace(self.project, problem=problem))

    def select_item(self, code: str) -> None:
        if code != self.selected_item:
            self.selected_item = code
            self.item_selected.emit(code)

    def _show(self, project: Project) -> None:
        before, self.project = self.project, project
        if project.problem is not before.problem:
            self.problem_changed.emit()
        if project.result is not before.result:
            self.result_changed.emit()
        self.changed.emit()


class _Edit(QUndoCommand):
    """Projects are immutable and share what is unchanged, so a step just keeps both."""

    def __init__(self, document: Document, label: str, after: Project) -> None:
        super().__init__(label)
        self._document, self._before, self._after = document, document.project, after

    def redo(self) -> None:
        self._document._show(self._after)

    def undo(self) -> None:
        self._document._show(self._before)
