"""The folder for this version of the compiled code."""

import hashlib
import platform
import sys
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from lotplanner import paths


@cache
def cache_path() -> Path:
    if getattr(sys, "frozen", False):
        return paths.COMPILED
    digest = hashlib.sha256(f"{sys.version} {platform.machine()}".encode())
    numba = find_spec("numba")
    if numba and numba.origin:
        digest.update(Path(numba.origin).with_name("_version.py").read_bytes())
    for source in sorted(Path(__file__).parent.glob("*.py")):
        digest.update(source.read_bytes())
    return paths.cache_folder() / f"compiled-{digest.hexdigest()[:16]}"


def is_ready() -> bool:
    return (cache_path() / "ready").exists()


def mark_ready() -> None:
    (cache_path() / "ready").touch()
