import re

import pytest
from PySide6.QtCore import QUrl
from PySide6.QtGui import QImage, QTextDocument

from lotplanner import __version__, paths
from lotplanner.gui.guide import Guide


@pytest.fixture
def guide(window, tmp_path):
    picture = QImage(3000, 300, QImage.Format.Format_RGB32)
    picture.fill(0)
    picture.save(str(tmp_path / "wide.png"))
    (tmp_path / "first-plan.md").write_text("# First\n\n![Wide](wide.png)\n\n[On](about.md#far-down)\n")
    (tmp_path / "about.md").write_text("# Second\n\n" + "Text.\n\n" * 100 + "## Far down\n\nEnd.\n")
    guide = Guide(window, tmp_path)
    guide.show()
    return guide


def test_a_link_leads_to_its_heading_on_another_page_and_back(guide):
    assert [guide.contents.item(row).text() for row in range(2)] == ["First", "Second"]
    guide.follow(QUrl("about.md#far-down"))
    assert guide.contents.currentRow() == 1
    assert guide.text.verticalScrollBar().value() > 1000
    guide.text.backward()
    assert guide.contents.currentRow() == 0


def test_a_wide_picture_fits_the_page(guide):
    shown = guide.text.document().resource(QTextDocument.ResourceType.ImageResource, QUrl("wide.png"))
    assert shown.width() > 0
    assert guide.text.horizontalScrollBar().maximum() == 0


def test_f1_shows_the_first_plan_and_every_page_opens(window, user):
    user.press("F1")
    guide = window.findChild(Guide)
    assert guide.text.toPlainText().startswith("A first plan in five minutes")
    for row in range(guide.contents.count()):
        guide.contents.setCurrentRow(row)
        assert guide.text.toPlainText().startswith(guide.contents.item(row).text())


def test_every_link_and_picture_of_the_guide_exists():
    for page in paths.DOCS.glob("*.md"):
        for target in re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), f"{page.name}: {target}"


def test_about_names_the_version(window, user):
    user.will_answer("OK")
    window.commands.about.trigger()
    assert __version__ in user.read[0]
