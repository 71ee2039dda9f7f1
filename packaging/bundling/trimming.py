"""What PyInstaller would collect and the program never uses."""

from collections.abc import Callable, Iterable
from fnmatch import fnmatch
from pathlib import Path, PurePath

Entry = tuple[str, str, str]  # PyInstaller's: the place in the bundle, the source and the kind

UNUSED_MODULES = [
    # Without these there is no OpenSSL in the bundle; hashlib has its own digests.
    *("ssl", "_ssl", "_hashlib", "PySide6.QtNetwork"),
    *("PySide6.QtDBus", "PySide6.QtTest", "PySide6.QtUiTools", "pyqtgraph.examples", "pyqtgraph.opengl"),
    *("numba.cuda", "numba.np.ufunc.omppool", "numba.np.ufunc.tbbpool", "numba.pycc", "numba.tests"),
    *("curses", "readline", "sqlite3", "tkinter"),
    # The spec adds the one CBC that is needed.
    "cbcbox",
    # Libraries import these if they happen to be installed.
    *("mypy", "pygments", "pytest", "setuptools"),
]

_QT_PLUGINS = [
    *("platforms/*cocoa*", "platforms/*windows*", "platforms/*xcb*", "platforms/*offscreen*"),
    *("iconengines/*", "imageformats/*svg*", "printsupport/*", "styles/*"),
    *("platforminputcontexts/*compose*", "platforminputcontexts/*ibus*", "platformthemes/*portal*"),
]
_UNUSED_FILES = ["PySide6*/translations/*", "PySide6/opengl32sw.dll", "pulp/solverdir/*"]


def is_wanted(place: str) -> bool:
    place = place.replace("\\", "/")
    if _is_plugin(place):
        return any(fnmatch(place.partition("/plugins/")[2], pattern) for pattern in _QT_PLUGINS)
    return not any(fnmatch(place, pattern) for pattern in _UNUSED_FILES)


def trimmed(
    binaries: list[Entry], datas: list[Entry], links_of: Callable[[str], Iterable[str]]
) -> tuple[list[Entry], list[Entry]]:
    """Also drops the libraries that only unwanted plugins link to. `links_of` names a file's libraries."""
    sources = {_name(place): source for place, source, kind in binaries if kind != "SYMLINK"}

    def linked(files: Iterable[str]) -> set[str]:
        found: set[str] = set()
        waiting = list(files)
        while waiting:
            names = {_name(link) for link in links_of(waiting.pop())} & sources.keys() - found
            found |= names
            waiting += [sources[name] for name in names]
        return found

    doubtful = linked(source for place, source, _ in binaries if not is_wanted(place))
    certain = [source for place, source, _ in binaries if is_wanted(place) and _name(place) not in doubtful]
    unused = doubtful - linked(certain)

    def is_kept(place: str) -> bool:
        frameworks = {part.lower().removesuffix(".framework") for part in PurePath(place).parts[:-1]}
        return is_wanted(place) and _name(place) not in unused and not frameworks & unused

    return [each for each in binaries if is_kept(each[0])], [each for each in datas if is_kept(each[0])]


def _is_plugin(place: str) -> bool:
    return place.startswith("PySide6/") and "/plugins/" in place


def _name(place: str) -> str:
    return Path(place).name.lower()
