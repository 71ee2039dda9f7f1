"""Gets the compiled code ready in the background.

Loading it from the cache takes a moment, on a thread. Compiling it, once on each computer, takes
some seconds and cannot be interrupted, so that is done in a process of its own.
"""

import atexit
import contextlib
import logging
import subprocess
import threading

from lotplanner.optimizer import processes
from lotplanner.optimizer.compiled import cache


class _Loader:
    def __init__(self) -> None:
        self.done = threading.Event()
        self.failure: str | None = None
        self._lock = threading.Lock()
        self._thread: threading.Thread | None = None
        self._compiler: subprocess.Popen[bytes] | None = None
        self._is_closing = False

    @property
    def is_ready(self) -> bool:
        return self.done.is_set() and self.failure is None

    @property
    def is_compiling(self) -> bool:
        return self._compiler is not None

    def start(self) -> None:
        with self._lock:
            if self._thread is not None:
                return
            self._is_closing = False
            if cache.needs_compiling():
                with contextlib.suppress(OSError):
                    self._compiler = processes.start("compiler")
            self._thread = threading.Thread(target=self._load, name="load compiled code", daemon=True)
            self._thread.start()

    def shut_down(self) -> None:
        with self._lock:
            self._is_closing = True
            if compiler := self._compiler:
                processes.end(compiler)
            if self._thread:
                self._thread.join()
            if not self.done.is_set():
                self._thread = None

    def _load(self) -> None:
        if self._compiler:
            with self._compiler as compiler:
                compiler.wait()
            self._compiler = None
        if self._is_closing:
            return
        try:
            from lotplanner.optimizer.compiled.warm_up import warm_up

            warm_up()
        except Exception as error:
            logging.getLogger(__name__).exception("The compiled search could not be loaded")
            self.failure = str(error) or type(error).__name__
        self.done.set()


loader = _Loader()
atexit.register(loader.shut_down)
