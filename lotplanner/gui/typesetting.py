"""What Qt's Markdown leaves undone: spacing, tables, link targets, and pictures that fit and stay sharp."""

import re
from collections.abc import Iterator
from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import (
    QFont,
    QImage,
    QTextBlock,
    QTextBlockFormat,
    QTextCharFormat,
    QTextCursor,
    QTextDocument,
    QTextFormat,
    QTextLength,
    QTextTable,
)

from lotplanner.gui import theme

_MARGIN = 24
_LINE_HEIGHT = 125  # per cent


def typeset(document: QTextDocument, folder: Path, width: int, pixel_ratio: float) -> None:
    cursor = QTextCursor(document)
    cursor.beginEditBlock()
    document.setDocumentMargin(_MARGIN)
    document.setIndentWidth(24)
    for frame in document.rootFrame().childFrames():
        if isinstance(frame, QTextTable):
            _rule(frame)
    block = document.begin()
    while block.isValid():
        has_picture = False
        for span, look in list(_spans(block)):
            if look.isImageFormat():
                has_picture = True
                _fit_picture(span, look, folder, max(width - 2 * _MARGIN, _MARGIN), pixel_ratio)
            elif block.blockFormat().headingLevel():
                span.mergeCharFormat(_heading_look(block.text()))
        _space(block, has_picture)
        block = block.next()
    cursor.endEditBlock()


def _spans(block: QTextBlock) -> Iterator[tuple[QTextCursor, QTextCharFormat]]:
    for run in block.textFormats():
        span = QTextCursor(block)
        span.setPosition(block.position() + run.start)
        span.setPosition(block.position() + run.start + run.length, QTextCursor.MoveMode.KeepAnchor)
        yield span, QTextCharFormat(run.format)


def _heading_look(text: str) -> QTextCharFormat:
    look = QTextCharFormat()
    look.setFontWeight(QFont.Weight.DemiBold)
    look.setAnchor(True)
    look.setAnchorNames([re.sub(r"[^\w\- ]", "", text.lower()).replace(" ", "-")])  # as GitHub names them
    return look


def _space(block: QTextBlock, has_picture: bool) -> None:
    cursor, spacing = QTextCursor(block), block.blockFormat()
    if cursor.currentTable():
        return
    if spacing.hasProperty(QTextFormat.Property.BlockCodeLanguage):
        spacing.setBackground(theme.colours().window)
    elif spacing.headingLevel():
        spacing.setTopMargin(20 if block.position() else 0)
        spacing.setBottomMargin(8)
    else:
        spacing.setTopMargin(0)
        spacing.setBottomMargin(4 if block.textList() else 10)
    if not has_picture:
        spacing.setLineHeight(_LINE_HEIGHT, QTextBlockFormat.LineHeightTypes.ProportionalHeight.value)
    cursor.setBlockFormat(spacing)


def _rule(table: QTextTable) -> None:
    look = table.format()
    look.setBorderCollapse(True)
    look.setBorder(1)
    look.setBorderBrush(theme.colours().border)
    look.setCellPadding(6)
    look.setCellSpacing(0)
    look.setBottomMargin(12)
    table.setFormat(look)


def _fit_picture(
    span: QTextCursor, look: QTextCharFormat, folder: Path, width: int, pixel_ratio: float
) -> None:
    picture = look.toImageFormat()
    image = QImage(str(folder / picture.name()))
    if image.isNull():
        return
    width = min(width, image.width())
    scaled = image.scaledToWidth(round(width * pixel_ratio), Qt.TransformationMode.SmoothTransformation)
    span.document().addResource(QTextDocument.ResourceType.ImageResource, QUrl(picture.name()), scaled)
    picture.setWidth(width)
    picture.setMaximumWidth(QTextLength(QTextLength.Type.PercentageLength, 100))
    span.setCharFormat(picture)
