import pytest
from PySide6.QtCore import QSize

from lotplanner.gui import theme


def contrast(*pair):
    def luminance(colour):
        linear = [c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in colour.getRgbF()[:3]]
        return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2]

    darker, lighter = sorted(map(luminance, pair))
    return (lighter + 0.05) / (darker + 0.05)


@pytest.mark.parametrize("colours", [theme.LIGHT, theme.DARK])
def test_text_has_the_contrast_that_wcag_asks(colours):
    pairs = [(text, ground) for text in ("text", "muted", "accent") for ground in ("window", "surface")]
    pairs += [(name, f"{name}_soft") for name in ("accent", "good", "warning", "danger")]
    for text, ground in [*pairs, ("text", "selection"), ("on_accent", "accent")]:
        assert contrast(getattr(colours, text), getattr(colours, ground)) >= 4.5, (text, ground)


def test_an_icon_follows_the_theme_and_is_sharp_on_a_dense_screen(qapp):
    icon = theme.icon("stop")
    for appearance, colours in ((theme.Appearance.DARK, theme.DARK), (theme.Appearance.LIGHT, theme.LIGHT)):
        theme.apply(appearance)
        image = icon.pixmap(QSize(16, 16), 2.0).toImage()
        assert (image.width(), image.pixelColor(16, 16)) == (32, colours.text)
