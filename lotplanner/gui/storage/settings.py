"""What is remembered between runs: the layout, the look, recent files and the last folder."""

from pathlib import Path

from PySide6.QtCore import QByteArray, QObject, QSettings, QStandardPaths, Signal

from lotplanner import paths
from lotplanner.gui.theme import Appearance

_MOST_RECENT = 8


class Settings(QObject):
    recent_changed = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._store = QSettings(str(paths.state_folder() / "settings.ini"), QSettings.Format.IniFormat, self)

    @property
    def appearance(self) -> Appearance:
        return Appearance.__members__.get(str(self._store.value("appearance")), Appearance.SYSTEM)

    @appearance.setter
    def appearance(self, appearance: Appearance) -> None:
        self._set("appearance", appearance.name)

    @property
    def folder(self) -> Path:
        documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
        return Path(str(self._store.value("folder", documents)))

    @folder.setter
    def folder(self, folder: Path) -> None:
        self._set("folder", str(folder))

    @property
    def recent(self) -> list[Path]:
        stored = self._store.value("recent", [], list)
        return [Path(str(path)) for path in stored if path] if isinstance(stored, list) else []

    @recent.setter
    def recent(self, recent: list[Path]) -> None:
        self._set("recent", [str(path) for path in dict.fromkeys(recent)][:_MOST_RECENT])
        self.recent_changed.emit()

    def layout(self, name: str) -> QByteArray:
        """Empty if there is none, which Qt's restore functions ignore."""
        stored = self._store.value(f"layout/{name}")
        return stored if isinstance(stored, QByteArray) else QByteArray()

    def keep_layout(self, name: str, state: QByteArray) -> None:
        self._set(f"layout/{name}", state)

    def _set(self, key: str, value: object) -> None:
        self._store.setValue(key, value)
        self._store.sync()
