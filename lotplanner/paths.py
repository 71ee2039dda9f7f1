"""Where the program's own files are, in a checkout, a wheel or a bundle, and where it may write."""

import os
from pathlib import Path

import platformdirs

_PACKAGE = Path(__file__).resolve().parent
_SHIPPED = _PACKAGE / "data" if (_PACKAGE / "data").is_dir() else _PACKAGE.parent
_FOLDERS = platformdirs.PlatformDirs("Lot Planner", appauthor=False)

CBC = _SHIPPED / "cbc"  # in a bundle only
COMPILED = _SHIPPED / "compiled"  # in a bundle only
DOCS = _SHIPPED / "docs"
RESOURCES = _SHIPPED / "resources"
SAMPLES = _SHIPPED / "samples"


def state_folder() -> Path:
    """Settings, autosaves and the log. LOTPLANNER_HOME moves it."""
    return Path(os.environ.get("LOTPLANNER_HOME") or _FOLDERS.user_data_dir)


def cache_folder() -> Path:
    """The compiled search; safe to delete. LOTPLANNER_CACHE moves it."""
    return Path(os.environ.get("LOTPLANNER_CACHE") or _FOLDERS.user_cache_dir).absolute()
