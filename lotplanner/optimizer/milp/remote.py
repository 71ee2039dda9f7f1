"""The run's side of a solver process. Whatever the process does, calls here return on time."""

import contextlib
import pickle
import queue
import tempfile
import threading
import time
from collections.abc import Callable
from dataclasses import replace
from math import inf
from pathlib import Path
from typing import IO, Self

from lotplanner.model import Plan, Plant, Solver
from lotplanner.optimizer import processes
from lotplanner.optimizer.milp.job import Bound, Done, Ending, Goal, Job, Pulse
from lotplanner.optimizer.run import Run

_NAMES = {Solver.CBC: "CBC", Solver.HIGHS: "HiGHS"}
# A solver counts as hung this many seconds after its limit, or after twice as long without a pulse.
_PATIENCE = 4.0
_MOST_FAILURES = 2


class _Process:
    """Reads and writes on threads of its own, since a stuck process would block either."""

    def __init__(self, plant: Plant) -> None:
        self.answers: queue.SimpleQueue[object] = queue.SimpleQueue()
        self.requests: queue.SimpleQueue[object] = queue.SimpleQueue()
        self._folder = tempfile.TemporaryDirectory(prefix="lotplanner-", ignore_cleanup_errors=True)
        self._process = processes.start("solver", Path(self._folder.name))
        self.requests.put(replace(plant))
        for target, pipe in ((self._write, self._process.stdin), (self._read, self._process.stdout)):
            threading.Thread(target=target, args=(pipe,), daemon=True).start()

    def _write(self, pipe: IO[bytes]) -> None:
        with contextlib.suppress(OSError), pipe:
            while (request := self.requests.get()) is not None:
                pickle.dump(request, pipe)
                pipe.flush()

    def _read(self, pipe: IO[bytes]) -> None:
        with contextlib.suppress(EOFError, OSError, pickle.UnpicklingError), pipe:
            while True:
                self.answers.put(pickle.load(pipe))
        self.answers.put(Done(Ending.FAILED, "its process ended unexpectedly"))

    def close(self) -> None:
        processes.end(self._process)
        self.requests.put(None)
        self._folder.cleanup()


class RemoteSolver:
    """One job at a time. A solver that crashes or hangs is given up with a notice, and the other tried."""

    def __init__(self, run: Run, solver: Solver) -> None:
        self._run = run
        self._solvers = [solver, *(other for other in Solver if other is not solver)]
        self._failures = 0
        self.gives_up: Callable[[], bool] = lambda: False  # asked while a job runs
        self.bound = 0.0  # on the last job's own objective
        self._process: _Process | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._close()

    @property
    def is_usable(self) -> bool:
        return self._failures < _MOST_FAILURES * len(self._solvers)

    def start(self) -> None:
        """Optional: lets the process load while the caller does something else."""
        with contextlib.suppress(OSError):
            self._connect()

    def solve(self, job: Job, on_plan: Callable[[Plan], object] | None = None) -> Ending:
        """Plans go to `on_plan` or else to the run, and so do the bounds of a whole problem."""
        self.bound = 0.0
        while self.is_usable and not self._run.is_over:
            solver = self._solvers[self._failures // _MOST_FAILURES]
            seconds = inf if self._run.counts_work else min(job.seconds, self._run.left)
            began = time.monotonic()
            try:
                done = self._follow(replace(job, seconds=seconds), solver, on_plan or self._run.offer)
            except OSError as error:
                done = Done(Ending.FAILED, str(error))
            if done.ending is not Ending.FAILED:
                return done.ending
            self._close()
            self._failures += 1
            self._run.notify(f"The solver {_NAMES[solver]} failed ({done.reason}). Planning went on.")
            job = replace(job, seconds=max(job.seconds - (time.monotonic() - began), 0.1))
        return Ending.CUT_SHORT if self.is_usable else Ending.FAILED

    def _follow(self, job: Job, solver: Solver, on_plan: Callable[[Plan], object]) -> Done:
        run, process = self._run, self._connect()
        process.requests.put(replace(job, solver=solver))
        gives_bounds = job.is_whole and job.goal is Goal.COST and not job.may_fall_short
        began = heard_at = time.monotonic()
        known, has_answered = job.start, False
        while not run.is_over and not self.gives_up():
            if time.monotonic() > min(began + 1.5 * job.seconds, heard_at + _PATIENCE) + _PATIENCE:
                return Done(Ending.FAILED, "it did not answer")
            if gives_bounds and run.best.plan is not known:
                process.requests.put(known := run.best.plan)
            try:
                answer = process.answers.get(timeout=0.02)
            except queue.Empty:
                continue
            heard_at, has_answered = time.monotonic(), has_answered or not isinstance(answer, Pulse)
            match answer:
                case Done():
                    return answer
                case Bound(value):
                    self.bound = value
                    if gives_bounds:
                        run.offer_bound(value)
                case Plan():
                    on_plan(answer)
                    known = answer if run.best.plan is answer else known
        if not has_answered and run.left <= 0 and time.monotonic() - began > _PATIENCE:
            run.notify(f"The solver {_NAMES[solver]} did not answer within the time limit.")
        self._close()
        return Done(Ending.CUT_SHORT)

    def _connect(self) -> _Process:
        self._process = self._process or _Process(self._run.plant)
        return self._process

    def _close(self) -> None:
        if self._process:
            self._process.close()
            self._process = None
