"""Gets the compiled code ready in the background.

Loading it from the cache takes a moment, on a thread. Compiling it, once on each computer, takes
most of a minute and cannot be interrupted, so that is done in a process of its own. That process
may outlive a short command, or a series of short commands would never get the code.
"""

import atexit
import logging
import subprocess
import threading
from types import ModuleType

from lotplanner.optimizer.compiled import cache
from lotplanner.optimizer.processes import children


class Loader:
    def __init__(self) -> None:
        self.done = threading.Event()
        self.is_compiling = False
        self.failure: str | None = None
        self._lock, self._closing = threading.Lock(), threading.Event()
        self._thread: threading.Thread | None = None
        self._compiler: subprocess.Popen[bytes] | None = None

    @property
    def is_ready(self) -> bool:
        return self.done.is_set() and self.failure is None

    def start(self) -> None:
        with self._lock:
            if self._thread is None:
                self._closing.clear()
                self.is_compiling = cache.needs_compiling() or cache.cache_path() is None
                self._thread = threading.Thread(target=self._load, name="load compiled code", daemon=True)
                self._thread.start()

    def wait_unless_compiling(self) -> None:
        """Only loading shows whether the cached code fits this computer."""
        while not (self.is_compiling or self.done.wait(0.02)):
            pass

    def leave(self) -> None:
        """Ends the thread, and lets a compiler finish."""
        with self._lock:
            self._closing.set()
            if self._thread:
                self._thread.join()
            if not self.done.is_set():
                self._thread = None

    def shut_down(self) -> None:
        self.leave()
        if self._compiler:
            with self._compiler as compiler:
                children.end(compiler)
            self._compiler = None

    def _load(self) -> None:
        try:
            if self.is_compiling or not _compiled_code().load_from_cache():
                self.is_compiling = True
                self._have_it_compiled()
                if self._closing.is_set():
                    return
                _compiled_code().warm_up()
        except Exception as error:
            logging.getLogger(__name__).exception("The compiled search could not be loaded")
            self.failure = str(error) or type(error).__name__
        self.is_compiling = False
        self.done.set()

    def _have_it_compiled(self) -> None:
        while cache.needs_compiling() and not self._closing.is_set():
            if self._compiler is None and not cache.is_being_compiled():
                cache.mark_busy()
                self._compiler = children.start("compiler", cache.cache_path())
            if self._compiler and self._compiler.poll() is not None:
                return  # if it failed, loading will say why
            self._closing.wait(0.1)


def _compiled_code() -> ModuleType:
    """Imported late, since numba takes a second."""
    from lotplanner.optimizer.processes import compiler_main

    return compiler_main


loader = Loader()
atexit.register(loader.leave)
