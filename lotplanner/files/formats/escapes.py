"""Getting any text into a spreadsheet and out again unchanged."""

import re

from lotplanner.files.formats.sheet import SPACES

# The reader trims text before it unescapes it, so spaces at the ends are escaped too.
_NEEDS_ESCAPE = re.compile(
    r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4})" + rf"|\A[{SPACES}]|[{SPACES}]\Z"
)
_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")
_FORMULA = re.compile("'*(?:[=+@-].|#[A-Z])", re.DOTALL)


def escaped(text: str) -> str:
    """With characters that XML cannot hold spelled as Excel spells them: _x0007_."""
    return _NEEDS_ESCAPE.sub(lambda match: f"_x{ord(match[0]):04X}_", text)


def unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text) if "_x" in text else text


def defused(text: str) -> str:
    """CSV has no cell types, so only a leading apostrophe keeps Excel from running text as a formula."""
    return "'" + text if _FORMULA.match(text) else text


def undefused(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text
