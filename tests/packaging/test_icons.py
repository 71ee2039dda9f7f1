import pytest
from PySide6.QtGui import QImageReader

from bundling import icons


@pytest.mark.parametrize(
    ("name", "sizes"), [("lotplanner.ico", {16, 48, 256}), ("lotplanner.icns", {32, 1024})]
)
def test_an_icon_reads_back_at_the_sizes_that_its_system_shows(qapp, tmp_path, name, sizes):
    icons.write(tmp_path)
    reader, drawn = QImageReader(str(tmp_path / name)), set()
    for index in range(reader.imageCount()):
        reader.jumpToImage(index)
        picture = reader.read()
        assert picture.pixelColor(picture.rect().center()).alpha() == 255
        drawn.add(picture.width())
    assert sizes <= drawn
