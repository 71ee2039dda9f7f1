from dataclasses import replace
from itertools import pairwise

import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QDropEvent, QTextDocumentFragment
from PySide6.QtTest import QAbstractItemModelTester, QTest

from lotplanner.model import BomLine, Item, Project
from lotplanner.model.fields import DEMAND
from tests.problems import problem_of


@pytest.fixture
def tree(window, bikes):
    return window.workspace.structure.tree


def choose(user, tree, *path):
    user.click_cell(tree, tree.nodes.index_of(path))


def on_screen(tree):
    paths, index = [], tree.nodes.index(0, 0)
    while index.isValid():
        paths.append("/".join(tree.nodes.node(index).path))
        index = tree.indexBelow(index)
    return paths


def drag(tree, source, target):
    place = QPointF(tree.visualRect(tree.nodes.index_of(target)).center())
    dragged = tree.nodes.mimeData([tree.nodes.index_of(source)])
    held = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    tree.dropEvent(QDropEvent(place, Qt.DropAction.CopyAction, dragged, *held))


def test_the_model_keeps_qts_rules(tree, bikes, qtlog):
    tester = QAbstractItemModelTester(tree.nodes, QAbstractItemModelTester.FailureReportingMode.Warning)
    bikes.edit_problem("Edit", replace(bikes.problem, bom=bikes.problem.bom[1:]))
    assert tester.model().rowCount() == 2
    assert not [record.message for record in qtlog.records if "FAIL" in record.message]


def test_a_shared_component_is_under_each_parent_and_marked_in_both(user, tree):
    choose(user, tree, "Trike", "Wheel")
    assert on_screen(tree) == ["Bike", "Bike/Wheel", "Trike", "Trike/Wheel"]
    other = tree.nodes.index_of(("Bike", "Wheel"))
    assert other.data(Qt.ItemDataRole.BackgroundRole)
    assert "used in 2 places" in other.data(Qt.ItemDataRole.ToolTipRole)


def test_renaming_keeps_the_branches_open_and_the_item_selected(user, tree, bikes):
    choose(user, tree, "Bike")
    user.press("F2")
    user.type("Cycle\n")
    assert on_screen(tree) == ["Cycle", "Cycle/Wheel", "Trike"]
    assert bikes.selected_item == tree.current.code == "Cycle"
    assert bikes.problem.row(DEMAND, "Cycle") == (10, 20, None, 30)


def test_a_quantity_is_edited_in_place(user, tree, bikes):
    index = tree.nodes.index_of(("Bike", "Wheel")).siblingAtColumn(1)
    user.click_cell(tree, index)
    QTest.mouseDClick(tree.viewport(), Qt.MouseButton.LeftButton, pos=tree.visualRect(index).center())
    user.type("2.5\n")
    assert bikes.problem.bom[0] == BomLine("Bike", "Wheel", 2.5)


def test_dragging_adds_a_component_unless_that_makes_a_loop(user, tree, bikes):
    drag(tree, ("Bike",), ("Bike", "Wheel"))
    assert "Wheel → Bike → Wheel" in user.refusal
    assert not bikes.is_modified
    drag(tree, ("Trike",), ("Bike",))
    assert on_screen(tree) == ["Bike", "Bike/Wheel", "Bike/Trike"]


def test_a_component_is_completed_as_it_is_typed(user, tree, bikes):
    user.press("Ctrl+Shift+A")
    user.type("pok")
    user.press("Down")
    user.type("\t4\n")
    assert bikes.problem.bom[-1] == BomLine("Bike", "Spoke", 4)


def test_a_component_typed_without_its_capitals_is_not_a_new_item(user, tree, bikes):
    user.press("Ctrl+Shift+A")
    user.type("spoke\n")
    assert bikes.problem.bom[-1] == BomLine("Bike", "Spoke", 1)


def test_deleting_says_what_else_goes(user, tree, bikes):
    choose(user, tree, "Bike")
    user.will_answer("Cancel", "Delete")
    user.press("Del")
    assert not bikes.is_modified
    user.press("Del")
    assert "1 row of BOM" in user.read[0]
    assert "3 values of Demand" in user.read[0]
    assert "Bike" not in bikes.problem.item_index


def test_a_component_can_leave_one_parent_and_stay_with_the_other(user, tree, bikes):
    choose(user, tree, "Bike", "Wheel")
    user.will_answer("Remove from parent")
    user.press("Del")
    assert [line.parent for line in bikes.problem.bom] == ["Trike", "Wheel"]


def test_a_duplicate_is_named_at_once(user, tree, bikes):
    user.press("Ctrl+Shift+D")
    user.type("Tandem\n")
    assert bikes.problem.items[1] == replace(bikes.problem.items[0], code="Tandem")


def test_search_and_where_used(window, user, tree):
    user.press("Ctrl+F")
    user.type("spo\n")
    assert on_screen(tree) == ["Spoke"]
    user.press("Ctrl+U", "Down", "Right")
    assert on_screen(tree) == ["Spoke", "Spoke/Wheel", "Spoke/Wheel/Bike", "Spoke/Wheel/Trike"]


def test_a_bom_with_billions_of_paths_opens_only_what_is_asked_for(user, tree, bikes):
    levels = [[f"{side}{level}" for side in "AB"] for level in range(60)]
    bom = [(p, c) for upper, lower in pairwise(levels) for p in upper for c in lower]
    bikes.load(Project(problem_of([Item(code) for level in levels for code in level], {"A0": [1]}, bom)))
    user.press("*")
    bikes.select_item("B59")
    assert len(tree.current.path) == 60
    assert len(on_screen(tree)) == 120


def test_items_in_a_loop_from_a_file_are_still_shown(tree, bikes):
    bikes.load(Project(problem_of([Item("A"), Item("B")], {"A": [1]}, [("A", "B"), ("B", "A")])))
    assert on_screen(tree)[0] == "A"


def test_a_name_that_looks_like_html_shows_as_typed(window, user, tree, bikes):
    name = "<b>R&D</b>"
    user.press("F2")
    user.type(f"{name}\n")
    index = tree.nodes.index_of((name,))
    assert index.data() == name
    assert name in QTextDocumentFragment.fromHtml(index.data(Qt.ItemDataRole.ToolTipRole)).toPlainText()
    user.will_answer("Delete")
    user.press("Del")
    assert window.commands.undo.text() == '&Undo delete "<b>R&&D</b>"'
