import ast
from pathlib import Path

import pytest

import lotplanner

PACKAGE = Path(lotplanner.__file__).parent
MIDDLE = {"files", "analysis", "optimizer"}
QT = {"PySide6", "pyqtgraph"}
FORBIDDEN = {"model": {*MIDDLE, "gui", "cli", *QT}, "gui": {"cli"}, "cli": QT} | {
    layer: {*MIDDLE, "gui", "cli", *QT} - {layer} for layer in MIDDLE
}


def imported(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import | ast.ImportFrom):
            for alias in node.names:
                name = f"{node.module}.{alias.name}" if isinstance(node, ast.ImportFrom) else alias.name
                yield name.removeprefix("lotplanner.").split(".")[0]


@pytest.mark.parametrize("layer", sorted(FORBIDDEN))
def test_imports_point_one_way_and_only_the_window_imports_qt(layer):
    modules = list((PACKAGE / layer).rglob("*.py"))
    assert modules
    assert [
        (path.name, name) for path in modules for name in imported(path) if name in FORBIDDEN[layer]
    ] == []
