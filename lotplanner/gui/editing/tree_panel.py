"""The BOM tree with its search and the commands on items."""

from collections.abc import Callable

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from lotplanner.gui import messages
from lotplanner.gui.controls import action, search_box, tool_button
from lotplanner.gui.document import Document
from lotplanner.gui.editing.record_grid import delete_records
from lotplanner.gui.editing.tree_view import TreeView
from lotplanner.gui.entry import finish_editing
from lotplanner.model import Problem, edits
from lotplanner.model.fields import BOM, ITEMS


class TreePanel(QWidget):
    needed = Signal()  # a command from the menu needs the tree on screen
    component_wanted = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.tree, self.search = TreeView(document), search_box("Find an item")
        self.add_action = action(self, "Add &item", self._add, "Ctrl+Shift+N", "add")
        self.component_action = action(
            self, "Add c&omponent", self.component_wanted.emit, "Ctrl+Shift+A", "component"
        )
        self.rename_action = action(self, "Re&name item", self._rename, icon="edit")
        self.duplicate_action = action(self, "Dup&licate item", self._duplicate, "Ctrl+Shift+D", "duplicate")
        self.delete_action = action(self, "D&elete item", self._delete, icon="delete")
        self.where_used_action = action(self, "&Where used", self._show_where_used, "Ctrl+U", "where-used")
        self.where_used_action.setCheckable(True)
        self._remove_action = action(self, "Remove from its parent", self._remove, icon="close")
        self._on_selected = [
            self.component_action,
            self.rename_action,
            self.duplicate_action,
            self.delete_action,
        ]
        self.commands = [self.add_action, *self._on_selected, self.where_used_action]
        self.tree.addActions([*self.commands[:4], self._remove_action, *self.commands[4:]])
        self.tree.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        delete_key = QShortcut(self.tree)
        delete_key.setContext(Qt.ShortcutContext.WidgetShortcut)
        delete_key.setKeys([QKeySequence(Qt.Key.Key_Delete), QKeySequence(Qt.Key.Key_Backspace)])
        delete_key.activated.connect(self._remove_or_delete)

        buttons = QHBoxLayout()
        buttons.setSpacing(0)
        buttons.addWidget(tool_button(self.add_action))
        buttons.addStretch()
        for command in (
            self.component_action,
            self.duplicate_action,
            self.delete_action,
            self.where_used_action,
        ):
            buttons.addWidget(tool_button(command, with_text=False))
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(buttons)
        layout.addWidget(self.search)
        layout.addWidget(self.tree)
        self.setFocusProxy(self.tree)

        self.search.textChanged.connect(self._search)
        self.search.returnPressed.connect(self._go_to_first_found)
        self.tree.selectionModel().currentChanged.connect(self._enable)
        document.item_selected.connect(self._enable)
        document.problem_changed.connect(self._enable)
        document.loaded.connect(self._show_everything)
        self._enable()

    def _enable(self) -> None:
        problem, node = self._document.problem, self.tree.current
        has_item = self._document.selected_item in problem.item_index
        for command in self._on_selected:
            command.setEnabled(has_item)
        self.where_used_action.setEnabled(has_item or self.where_used_action.isChecked())
        self._remove_action.setEnabled(node is not None and node.line is not None)

    def _search(self, text: str) -> None:
        self.where_used_action.setChecked(False)
        self.tree.nodes.search, self.tree.nodes.where_used = text.strip(), ""
        self.tree.refresh()

    def _go_to_first_found(self) -> None:
        self.tree.setCurrentIndex(self.tree.nodes.index(0, 0))
        self.tree.setFocus()

    def _show_everything(self) -> None:
        self.search.clear()
        self._search("")

    def _show_where_used(self) -> None:
        self.needed.emit()
        code = self._document.selected_item if self.where_used_action.isChecked() else ""
        self.tree.nodes.where_used = code
        self.tree.refresh()
        self.tree.show_components(code)

    def _add(self) -> None:
        if finish_editing(self.window()):
            problem = self._document.problem
            code = edits.unused_code(problem, "New item")
            self._create("Add item", code, lambda: edits.add_item(problem, code))

    def _duplicate(self) -> None:
        if finish_editing(self.window()):
            problem, code = self._document.problem, self._document.selected_item
            copy = edits.unused_code(problem, f"{code} copy")
            self._create(f'Duplicate "{code}"', copy, lambda: edits.duplicate_item(problem, code, copy))

    def _create(self, step: str, code: str, edit: Callable[[], Problem]) -> None:
        try:
            self._document.edit_problem(step, edit())
        except edits.Refused as refusal:
            messages.tell(self, "No more items can be added", f"{refusal}.")
        else:
            self._show_everything()
            self._document.select_item(code)
            self._rename()

    def _rename(self) -> None:
        self.needed.emit()
        if not self.tree.current:
            self._show_everything()
        self.tree.rename()

    def _delete(self) -> None:
        if finish_editing(self.window()):
            row = self._document.problem.item_index[self._document.selected_item]
            delete_records(self, self._document, ITEMS, [row])

    def _remove(self) -> None:
        if (node := self.tree.current) and node.line is not None:
            problem = self._document.problem
            line = problem.bom[node.line]
            step = f'Remove "{line.component}" from "{line.parent}"'
            self._document.edit_problem(step, edits.delete_rows(problem, BOM, [node.line]))

    def _remove_or_delete(self) -> None:
        if not (node := self.tree.current):
            return
        if node.line is None:
            self._delete()
            return
        line = self._document.problem.bom[node.line]
        remove, delete = "Remove from parent", "Delete item"
        question = f'Remove "{line.component}" from "{line.parent}"?'
        choice = messages.ask(
            self, question, f'Or delete "{node.code}" from the whole project.', remove, delete
        )
        if choice:
            (self._remove if choice == remove else self._delete)()
